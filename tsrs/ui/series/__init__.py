"""From the settings to the series on show."""
