"""Tools for developers. Run one from the root of a clone: `python -m scripts.NAME`."""
