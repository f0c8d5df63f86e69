"""The version of tsrs."""

__version__ = "0.2.0"
