"""A result as a sentence, a script, JSON or CSV."""
