"""From the bytes of a file, in whatever format, to a grid of cells."""
