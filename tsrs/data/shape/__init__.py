"""From rows as the file has them to one series a column, oldest first."""
