"""SciPy's families, with some of their functions written again where SciPy's lose the far tails."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.continuous import Continuous
from rvg_tui.laws.law import MAX_EXACT_INTEGER
from rvg_tui.numerics.roots import bisect

# Of a family's standard form, under SciPy's names: cdf, sf, logcdf, logsf, logpdf, ppf and isf.
Functions = Mapping[str, Callable[[Array], Array]]

# So many doubles beside a singular end count as one value, if they hold more than this probability.
_UNRESOLVED_DOUBLES, _UNRESOLVED_MASS = 1e6, 1e-6


class ScipyOverride(Continuous):
    """With `singular_ends`, the mass may lie so close to an end that doubles cannot resolve it."""

    def __init__(
        self, family: Any, *shapes: float, functions: Functions, singular_ends: bool = False, **placing: Any
    ) -> None:
        super().__init__(family, *shapes, **placing)
        self._functions, self._singular_ends = functions, singular_ends

    @property
    def unresolved(self) -> tuple[tuple[float, float], ...]:  # type: ignore[override]
        ranges = list(super().unresolved)
        for end, inwards in zip(self.support, (1, -1), strict=True):
            if self._singular_ends and math.isfinite(end):
                width = _UNRESOLVED_DOUBLES * math.ulp(max(abs(end), abs(end - self._loc)))
                span = np.sort([end, end + inwards * width])
                if np.diff(self.cdf(span))[0] > _UNRESOLVED_MASS:
                    ranges.append((span[0], span[1]))
        return tuple(ranges)

    def _standard(self, function: str, z: Array) -> Array:
        if function in self._functions:
            return self._functions[function](np.asarray(z, dtype=float))
        return super()._standard(function, z)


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
