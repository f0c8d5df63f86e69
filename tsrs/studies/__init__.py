"""What many simulated series reveal."""
