"""What runs many tests: diagnosis, batches, critical values and the choice of units."""
