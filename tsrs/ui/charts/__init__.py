"""Drawing figures, and previews of them."""
