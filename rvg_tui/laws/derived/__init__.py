"""Laws worked out from other laws: shifts, truncations, extremes, sums and functions."""
