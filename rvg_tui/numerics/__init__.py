"""Numerical tools: roots, meshes, quadrature, tail exponents, optimisation. None knows a distribution."""
