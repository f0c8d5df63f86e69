"""Choosing a setting: by a rule, or by eye on a curve."""
