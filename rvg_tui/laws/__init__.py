"""Densities, CDFs and moments. A family's come from SciPy, and a formula's are derived from those."""
