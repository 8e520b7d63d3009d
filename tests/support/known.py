"""Figures computed outside this project, and the data they were computed from."""

import json
from pathlib import Path

import numpy as np

DATA = Path(__file__).parents[1] / "data"
ANSWERS = json.loads((DATA / "known-answers.json").read_text())


def column(file, name):
    return np.genfromtxt(DATA / file, delimiter=",", names=True)[name]
