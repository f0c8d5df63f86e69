"""How a series depends on its own past."""
