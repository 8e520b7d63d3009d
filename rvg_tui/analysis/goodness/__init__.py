"""Goodness of fit: the tests, and the verdict that they give."""
