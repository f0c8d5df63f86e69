"""From bytes to a table to a series; the samples."""
