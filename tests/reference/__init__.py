"""Plain numpy versions of every statistic, written from the formulas."""
