"""From columns of text to numbers."""
