"""What can be said of a uniform source: its period, and tests of its numbers."""
