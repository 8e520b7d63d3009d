"""The Zipf distribution."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import brief
from rvg_tui.basics.lazy import special, stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, clip_search_result, maximise_profile, need_positive
from rvg_tui.distributions.parameters.common import HEAVIER_IF_SMALL
from rvg_tui.distributions.parameters.scalars import Positive
from rvg_tui.laws.law import QUANTILE_SLACK, Law, Moments
from rvg_tui.laws.moment_formulas import moments_from_logs, weighted_moments
from rvg_tui.methods.diagrams import Outlines, RejectionDiagram
from rvg_tui.methods.method import Method, inversion
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show, verdict

# Below this exponent a variate could overflow a double.
_LEAST, _MOST = 1.1, 50
# From this exponent on, P(X > the largest integer) < 3e-10. Below it, variates are floats.
_LEAST_FOR_INTEGERS = 1.5
_LARGEST_INTEGER = 2.0**63 - 1024


class _Zipf(Law):
    """The tail is Hurwitz's zeta function. SciPy's own adds up the masses one by one."""

    discrete = True
    support = 1, math.inf

    def __init__(self, exponent: float) -> None:
        self._exponent, self._total = exponent, special.zeta(exponent)
        self.whole = exponent >= _LEAST_FOR_INTEGERS

    def cdf(self, x: Array) -> Array:
        return 1 - self.sf(x)

    def sf(self, x: Array) -> Array:
        return np.exp(self.log_sf(x))

    def log_sf(self, x: Array) -> Array:
        s, k = self._exponent, np.floor(np.maximum(x, 0))
        integral = (1 - s) * np.log(k + 0.5) - math.log(s - 1)
        # Past 1e5 the sum's first correction to the integral leaves only rounding.
        far = integral - s * (s - 1) / 24 / (k + 0.5) / (k + 0.5)
        near = np.log(special.zeta(s, np.minimum(k, 1e5) + 1))
        return np.where(k < 1, 0, np.where(k < 1e5, near, far) - math.log(self._total))

    def log_density(self, x: Array) -> Array:
        logs = -self._exponent * np.log(np.maximum(x, 1)) - math.log(self._total)
        return np.where(self.possible(x), logs, -np.inf)

    def possible(self, x: Array) -> Array:
        return (x >= 1) & (x == np.floor(x))

    def quantile(self, q: Array) -> Array:
        return self.upper_quantile(1 - q * QUANTILE_SLACK)

    def upper_quantile(self, q: Array) -> Array:
        with np.errstate(all="ignore"):
            return _first_with_tail(q, self._exponent)

    def points(self, low: float, high: float, most: int) -> Array | None:
        first, last = np.ceil(max(low, 1)), np.floor(high)
        return np.arange(first, last + 1) if last - first < most and last < 2**53 else None

    def reference_sample(self, size: int, generator: "np.random.Generator") -> Array:
        if not self.whole:  # SciPy's leaves out what an integer cannot hold
            return super().reference_sample(size, generator)
        return stats.zipf.rvs(self._exponent, size=size, random_state=generator)

    def _moments(self) -> Moments:
        s = self._exponent
        if s > 12:  # the zeta functions cancel, and the sums end soon
            k = np.arange(1.0, 1000)
            return weighted_moments(k, k**-s)
        return moments_from_logs(lambda k: math.log(special.zeta(s - k) / self._total), index=s - 1)


def _first_with_tail(tail: Array, exponent: float) -> Array:
    """The least k with P(X > k) ≤ tail. The integral from k + ½ bounds the sum, and gives k or k + 1."""
    total = tail * special.zeta(exponent)
    k = np.maximum(np.ceil(np.power((exponent - 1) * total, 1 / (1 - exponent)) - 0.5), 1)
    return k - ((k > 1) & (special.zeta(exponent, k) <= total))


def _as_variates(k: Array, exponent: float) -> Array:
    return np.minimum(k, _LARGEST_INTEGER).astype(np.int64) if exponent >= _LEAST_FOR_INTEGERS else k


def devroye(exponent: float) -> FixedWidth:
    """Devroye (1986), Non-Uniform Random Variate Generation, section X.6.1.

    1. Set b = 2^(a − 1), where a is the exponent.
    2. Draw U and V. Set X = ⌊U^(−1/(a − 1))⌋ and T = (1 + 1/X)^(a − 1).
    3. If V·X·(T − 1)/(b − 1) ≤ T/b, return X; otherwise start again.

    The test is divided through by T, and both 1 − 1/T and 1 − 1/b are found without subtracting.
    """
    power = exponent - 1
    largest = _LARGEST_INTEGER if exponent >= _LEAST_FOR_INTEGERS else np.finfo(float).max

    def acceptance(k: Array) -> Array:
        return math.expm1(-power * math.log(2)) / (k * np.expm1(-power * np.log1p(1 / k)))

    def outlines() -> Outlines:
        u = np.linspace(0.002, 1, 500)
        box = np.array([0, 0, 1, 1]), np.array([0, 1, 1, 0])
        return Outlines(box, (u, acceptance(np.floor(u ** (-1 / power)))), "(U, V) and the part that is kept")

    def attempt(u: Array, show: Show) -> tuple[Array, Array]:
        k = np.floor(np.power(u[0], -1 / power))
        bound = acceptance(k)
        x, accepted = _as_variates(k, exponent), (u[1] <= bound) & (k <= largest)
        if show:
            shown, t = x if k[0] <= largest else k, (1 + 1 / k) ** power
            show("U = {} → k = ⌊U^(−1/{})⌋ = {}, T = (1 + 1/k)^{} = {}", u[0], power, shown, power, t)
            show.lead("V = {} {} ", u[1], "≤" if u[1, 0] <= bound[0] else ">")
            show("(1 − 1/{})/(k·(1 − 1/T)) = {} → {}", 2**power, bound, verdict(accepted))
            if k[0] > largest:
                show("k is too large to hold")
            if accepted[0]:
                show("X = k = {}", x)
            show.diagram(RejectionDiagram(u[0, 0], u[1, 0], accepted[0], outlines))
        return x, accepted

    return FixedWidth(attempt, width=2, rejects=True)


def invert(u: Array, show: Show, exponent: float) -> Array:
    lost = _probability_too_large(exponent)
    x = _as_variates(_first_with_tail(lost + (1 - lost) * (1 - u), exponent), exponent)
    show("the zipf({}) CDF reaches U at X = {}", exponent, x)
    return x


def _probability_too_large(exponent: float) -> float:
    if exponent < _LEAST_FOR_INTEGERS:
        return 0
    return _LARGEST_INTEGER ** (1 - exponent) / (exponent - 1) / special.zeta(exponent)


def notes(exponent: float) -> tuple[str, ...]:
    if exponent < _LEAST_FOR_INTEGERS:
        return (
            "Below an exponent of 1.5, values may pass the largest integer, so they are written as floats.",
        )
    if exponent < 2:
        return ("Values past the largest integer, 2^63, are left out. Their probability is below 3e-10.",)
    return ()


def estimate(x: Array) -> Estimates:
    need_positive(x)
    mean_log = np.log(x).mean()
    found = maximise_profile(lambda s: -s * mean_log - math.log1p(special.zetac(s)), _LEAST, _MOST)
    return {"exponent": clip_search_result("exponent", found, _LEAST, _MOST)}


DISTRIBUTION = Distribution(
    name="zipf",
    aliases=("zeta",),
    story="A power law of whole numbers, as for how often words occur: 1 is commonest, and a few are huge.",
    formula="P(x) = x^(−a) / ζ(a)",
    support="1, 2, 3, …",
    moments="mean ζ(a − 1)/ζ(a) for a > 2, variance ζ(a − 2)/ζ(a) − mean² for a > 3",
    conventions="There is no largest rank. Below an exponent of 1.5, variates are whole numbers held as "
    "floats. From 1.5 they are integers, and those past 2^63, under 3e-10 of the distribution, are left out.",
    relatives={"zipf(exponent=2) > 1": "bernoulli(p=0.392073): the chance of more than 1 is 1 − 6/π²"},
    uses=("word frequencies", "ranks", "city sizes", "links", "power law"),
    parameters=(Positive("exponent", "Exponent a", 2, HEAVIER_IF_SMALL, _LEAST, _MOST, symbols=("a", "s")),),
    law=_Zipf,
    notes=notes,
    methods=(
        Method("devroye", "Devroye's rejection from a Pareto, rounded down", devroye),
        inversion(invert, "invert the zeta function's tail", takes_arrays=False),
    ),
    estimator=estimate,
    rare=True,
    calls=lambda n, exponent: Calls(
        f"rng.zipf({exponent}, {n})",
        f"stats.zipf.rvs({exponent}, size={n})",
        f"VGAM::rzeta({n}, shape={brief(exponent - 1, 15)})",
    ),
)
