"""From bytes to a table to a series; transforms; the samples."""
