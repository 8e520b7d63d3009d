"""Formulas of random variables: what they mention, how they are drawn, and their laws."""
