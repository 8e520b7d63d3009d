"""Text to tree to array: one grammar for every law, formula, density and event that a user types."""
