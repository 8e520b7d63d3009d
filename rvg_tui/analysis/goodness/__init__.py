"""Goodness-of-fit tests, and the verdict that they give."""
