"""From a grid of cells to the named columns of the table in it."""
