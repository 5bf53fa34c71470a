"""From the user's labels and tables to matrices on a calendar."""
