"""Estimating a family's parameters, and testing the fit."""
