"""Questions about an answer: sensitivity, comparison with another, and its tables."""
