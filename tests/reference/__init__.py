"""Plain numpy versions of every statistic, written from the formulas and sharing no library code."""
