"""The hypergeometric distribution."""

import math
from dataclasses import replace

from rvg_tui.basics.errors import refusal
from rvg_tui.basics.lazy import stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.parameters.scalars import Whole
from rvg_tui.laws.discrete import TabulatedCounts, degenerate
from rvg_tui.laws.law import Law, Moments
from rvg_tui.methods.inversion import TABLE_SUMMARY, table_from_ratios, table_span
from rvg_tui.methods.method import Inversion
from rvg_tui.methods.samplers import FixedWidth

_LARGEST = 10**9


def check(population: int, successes: int, draws: int) -> None:
    for name, value in (("successes", successes), ("draws", draws)):
        if value > population:
            raise refusal(name, f"at most the population, {population:,}", value)


class _Hypergeometric(TabulatedCounts):
    def _moments(self) -> Moments:
        # In a large population the masses keep only six digits.
        mean, variance = _mean_and_variance(*map(int, self._shapes))
        return replace(super()._moments(), mean=mean, sd=math.sqrt(variance))


def law(population: int, successes: int, draws: int) -> Law:
    first, last = _ends(population, successes, draws)
    if first == last:
        return degenerate(first)
    mean, variance = _mean_and_variance(population, successes, draws)
    reach = 40 * math.sqrt(variance) + 400
    span = range(max(first, int(mean - reach)), min(last, int(mean + reach)) + 1)
    return _Hypergeometric(stats.hypergeom, population, successes, draws, span=span)


def table(population: int, successes: int, draws: int) -> FixedWidth:
    first, last = _ends(population, successes, draws)
    span = table_span(*_mean_and_variance(population, successes, draws), last=last)
    counts, spare = range(max(first, span.start), span.stop), population - successes - draws
    return table_from_ratios(counts, lambda k: (successes - k) * (draws - k) / ((k + 1) * (spare + k + 1)))


def _ends(population: int, successes: int, draws: int) -> tuple[int, int]:
    return max(0, successes + draws - population), min(successes, draws)


def _mean_and_variance(population: int, successes: int, draws: int) -> tuple[float, float]:
    spread = draws * successes * (population - successes) * (population - draws)
    return draws * successes / population, spread / (population**2 * max(population - 1, 1))


DISTRIBUTION = Distribution(
    name="hypergeometric",
    aliases=("hypergeom",),
    story="The successes among n items drawn without replacement from N, of which K are successes.",
    formula="P(x) = C(K, x) C(N − K, n − x) / C(N, n)",
    support="max(0, n + K − N), …, min(n, K)",
    moments="mean np, variance np(1 − p)(N − n)/(N − 1), with p = K/N",
    conventions="NumPy and R take the successes and the failures; SciPy takes the "
    "population and the successes.",
    relatives={
        "A = U1 < 2/4; A + (U2 < (2 - A)/3)": "hypergeometric(population=4, successes=2, draws=2): an urn"
    },
    uses=("cards", "urn", "lottery", "sampling without replacement", "quality control"),
    parameters=(
        Whole("population", "Population N", 50, "the items in all", 1, _LARGEST),
        Whole("successes", "Successes K", 20, "the items that count", 0, _LARGEST),
        Whole("draws", "Draws n", 10, "the items drawn", 0, _LARGEST),
    ),
    disputed=dict.fromkeys(("N", "n", "K", "k", "M", "m"), "population, successes or draws"),
    check=check,
    law=law,
    methods=(Inversion(TABLE_SUMMARY, table),),
    estimator="counts alone cannot tell its three sizes apart",
    calls=lambda n, population, successes, draws: Calls(
        f"rng.hypergeometric({successes}, {population - successes}, {draws}, {n})",
        f"stats.hypergeom.rvs({population}, {successes}, {draws}, size={n})",
        f"rhyper({n}, {successes}, {population - successes}, {draws})",
    ),
)
