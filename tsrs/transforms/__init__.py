"""What is done to a series before a question is asked of it."""
