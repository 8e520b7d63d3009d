"""Text to tree to array: one grammar for every distribution, formula, density and event that a user types."""
