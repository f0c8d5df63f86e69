"""Widgets, text and the other parts that several pages show."""
