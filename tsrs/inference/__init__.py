"""From replicates to an answer: estimates, intervals and comparisons."""
