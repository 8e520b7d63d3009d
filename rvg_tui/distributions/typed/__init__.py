"""A typed pdf, cdf or pmf: its parameters, its integration and its sampler."""
