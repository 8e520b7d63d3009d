"""Lessons: their reader, and the built-in ones as Markdown beside their data."""
