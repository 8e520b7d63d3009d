"""Saving variates and reports."""
