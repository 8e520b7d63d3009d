"""Fitting distributions to data by maximum likelihood, ranking the fits, and testing each."""
