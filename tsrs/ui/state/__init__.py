"""The settings, their names in a URL, and the pages' paths."""
