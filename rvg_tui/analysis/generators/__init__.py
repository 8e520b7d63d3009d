"""Analysing a uniform source: its period, and empirical tests of its numbers."""
