"""What is regular in time: declared terms, which are fitted together."""
