"""The default method. `plan.py` chooses a route, and `recommended.py` runs it."""
