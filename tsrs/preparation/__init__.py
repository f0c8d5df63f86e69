"""How a series was made: its source, its range and the steps taken."""
