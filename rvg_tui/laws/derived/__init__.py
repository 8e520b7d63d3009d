"""Distributions derived from others: affine maps, truncations, extremes, sums and changes of variable."""
