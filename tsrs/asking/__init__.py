"""What all questions are built from. The front ends know these, and no question by name."""
