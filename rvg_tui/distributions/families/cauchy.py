"""The Cauchy distribution."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import NOT_CONVERGED, CannotFit, Estimates
from rvg_tui.distributions.parameters.common import LOCATION, SCALE
from rvg_tui.laws.continuous import Continuous
from rvg_tui.methods.method import inversion
from rvg_tui.methods.show import Show

# The reweighting has converged once a round moves the estimates by this fraction of the scale.
_TOLERANCE, _MOST_ROUNDS = 1e-8, 1000


def invert(u: Array, show: Show, location: float, scale: float) -> Array:
    x = location + scale * np.tan(math.pi * (u - 0.5))
    show("X = {} + {}·tan(π({} − ½)) = {}", location, scale, u, x)
    return x


def estimate(x: Array) -> Estimates:
    """Reweighting: values far from the centre count for less, until centre and scale settle."""
    if 2 * np.unique(x, return_counts=True)[1].max() > len(x):
        raise CannotFit("over half of the values are tied, so the best scale is 0")
    q1, median, q3 = np.quantile(x, [0.25, 0.5, 0.75])
    centred, offset, scale = x - median, 0, (q3 - q1) / 2
    for _ in range(_MOST_ROUNDS):
        z = (centred - offset) / scale
        weights = 1 / (1 + z * z)
        total = weights.sum()
        shift, stretch = weights @ z / total, math.sqrt(len(x) / total - 1)
        offset, scale = offset + scale * shift, scale * stretch
        if abs(shift) + abs(stretch - 1) < _TOLERANCE:
            return {"location": median + offset, "scale": scale}
    raise CannotFit(NOT_CONVERGED)


DISTRIBUTION = Distribution(
    name="cauchy",
    aliases=("lorentz",),
    story="Where a beam at a random angle strikes a wall. Its tails are so heavy that it has no mean.",
    formula="f(x) = 1/(πs(1 + z²)),  z = (x − location)/s",
    support="any x",
    moments="no mean, no variance",
    conventions="The location is the median, and the scale is half the distance between the quartiles.",
    pitfalls=("A Cauchy has no mean. The average of a sample is as wild as a single value.",),
    relatives={
        "Z1/Z2": "cauchy(location=0, scale=1): one normal over another",
        "tan(pi*(U - 0.5))": "cauchy(location=0, scale=1): a random angle's slope",
    },
    uses=("outliers", "heavy tails", "ratio of normals"),
    parameters=(LOCATION, SCALE),
    law=lambda location, scale: Continuous(stats.cauchy, loc=location, scale=scale),
    methods=(inversion(invert, "location + s·tan(π(U − ½))"),),
    estimator=estimate,
    calls=lambda n, location, scale: Calls(
        f"{location} + {scale} * rng.standard_cauchy({n})",
        f"stats.cauchy.rvs({location}, {scale}, size={n})",
        f"rcauchy({n}, {location}, {scale})",
    ),
)
