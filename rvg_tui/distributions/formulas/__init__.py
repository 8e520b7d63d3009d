"""Formulas of random variables: their variables, their samplers and their exact distributions."""
