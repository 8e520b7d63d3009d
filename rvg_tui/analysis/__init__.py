"""Analysing a sample: summary statistics, binning, goodness of fit, and tests of a uniform source."""
