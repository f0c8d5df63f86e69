"""Cached calls of the core."""
