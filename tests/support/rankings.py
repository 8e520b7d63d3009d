"""Rankings of fits, with no verdict worked out until a test asks for it."""

from functools import cache

import numpy as np

from rvg_tui.experiment.dataset import dataset_of, read_dataset
from rvg_tui.fitting.ranking import rank
from rvg_tui.fitting.request import read_fit_request
from tests.support.known import DATA

CASES = DATA / "cases"
HEIGHTS = [172, 165, 180, 158, 169, 175, 171, 163, 177, 168, 184, 170]


def values_of(name):
    return np.loadtxt(CASES / f"{name}.csv", skiprows=1)


def unjudged(values, family=None, held=None, frequencies=None, **settings):
    return rank(dataset_of(values, frequencies), read_fit_request(family, held, **settings))


@cache
def case(name):
    return rank(read_dataset(str(CASES / f"{name}.csv")), read_fit_request())


def leader_alone(ranking):
    """The document of the leading family, which spares the others' verdicts and standard errors."""
    return rank(ranking.dataset, read_fit_request(ranking.fits[0].family.name)).complete().to_dict()


def said(document):
    return " ".join(document["warnings"] + document["notes"])
