"""The catalogue of distributions, their families, and the types that declare them."""
