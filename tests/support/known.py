"""Figures computed outside this project, and the data they were computed from."""

import json
from pathlib import Path

import numpy as np

DATA = Path(__file__).parents[1] / "data"
ANSWERS = json.loads((DATA / "known-answers.json").read_text())


def column(file, name):
    return np.genfromtxt(DATA / file, delimiter=",", names=True)[name]


def leaves(value, path=()):
    """Each number or word of a JSON document, by its path."""
    if not isinstance(value, dict | list):
        return {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {place: leaf for key, item in items for place, leaf in leaves(item, (*path, key)).items()}
