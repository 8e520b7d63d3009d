"""Fitting the user's data: choosing the data, then the ranking of fits."""
