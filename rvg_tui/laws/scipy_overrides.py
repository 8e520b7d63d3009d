"""Two ways to write a SciPy family's functions again, where its own lose the far tails."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.continuous import Functions
from rvg_tui.laws.law import MAX_EXACT_INTEGER
from rvg_tui.numerics.roots import bisect


def functions_by_transform(
    base: Any,
    to_base: Callable[[Array], Array],
    log_slope: Callable[[Array], Array],
    from_base: Callable[[Array], Array],
) -> Functions:
    """For X such that the increasing `to_base`(X) is SciPy's `base`. Outside the support it must give ±∞."""

    def through(function: str) -> Callable[[Array], Array]:
        return lambda z: getattr(base, function)(to_base(z))

    def logpdf(z: Array) -> Array:
        y = to_base(z)
        return np.where(np.isinf(y), -np.inf, base.logpdf(y) + log_slope(z))

    return {
        **{function: through(function) for function in ("cdf", "sf", "logcdf", "logsf")},
        "logpdf": logpdf,
        "ppf": lambda q: from_base(base.ppf(q)),
        "isf": lambda q: from_base(base.isf(q)),
    }


def functions_from_log_tails(
    logcdf: Callable[[Array], Array], logsf: Callable[[Array], Array], along: Callable[[Array], Array]
) -> Functions:
    """The quantiles are found by bisection. `along` maps the numbers from 0 to 1 onto the support."""

    def last_before(reached: Callable[[Array], Array], q: Array) -> Array:
        low, high = np.zeros(q.shape, np.int64), np.full(q.shape, MAX_EXACT_INTEGER, np.int64)
        first = bisect(lambda k: reached(along(k / MAX_EXACT_INTEGER)), low, high)
        return along((first - 1) / MAX_EXACT_INTEGER)

    def quantile(below: Array, above: Array) -> Array:
        """From whichever of the two tails is the smaller, and so holds the digits."""
        lower, upper = below[below < above], above[below >= above]
        z = np.empty(below.shape)
        z[below < above] = last_before(lambda at: logcdf(at) >= np.log(lower), lower)
        z[below >= above] = last_before(lambda at: logsf(at) <= np.log(upper), upper)
        return z

    return {
        "logcdf": logcdf,
        "logsf": logsf,
        "cdf": lambda z: np.exp(logcdf(z)),
        "sf": lambda z: np.exp(logsf(z)),
        "ppf": lambda q: quantile(q, 1 - q),
        "isf": lambda q: quantile(1 - q, q),
    }
