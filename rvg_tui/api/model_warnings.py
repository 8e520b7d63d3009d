"""A model's warnings as Python's own, for the functions that return bare numbers."""

import warnings

from rvg_tui.distributions.model import Model


def issue_warnings(model: Model) -> Model:
    for text in model.warnings:
        warnings.warn(text, stacklevel=3)
    return model
