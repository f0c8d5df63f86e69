"""A method taken apart, for the pictures that explain it."""
