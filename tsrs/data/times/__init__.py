"""Finding the column that tells the time, and reading it."""
