"""What stands in, and what is raised, where no exact distribution is known."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.law import Law, Moments

# This very object marks moments that could not be worked out. Other NaNs, such as a Cauchy's, are undefined.
NO_MOMENTS = Moments(math.nan, math.nan, math.nan, math.nan)
UNDEFINED = "it is undefined or too large for some draws"


class NoExactDistribution(Exception):
    """The message is the reason, as `Unknown` takes it."""


class Unknown(Law):
    """`reason` completes "no exact distribution is known, since …"."""

    known = False
    support = -math.inf, math.inf

    def __init__(self, reason: str) -> None:
        self.reason = reason

    def cdf(self, x: Array) -> Array:
        return np.full(np.shape(x), math.nan)

    density = cdf

    def quantile(self, q: Array) -> Array:
        return self.cdf(q)

    def _moments(self) -> Moments:
        return NO_MOMENTS


def require_exact(law: Law) -> Law:
    if isinstance(law, Unknown):
        raise NoExactDistribution(law.reason)
    return law
