"""What runs many tests: diagnosis, batches, tables and the choice of units."""
