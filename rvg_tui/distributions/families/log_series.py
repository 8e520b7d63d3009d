"""The logarithmic series distribution."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special, stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, need_positive, solve_score
from rvg_tui.distributions.parameters.scalars import Probability
from rvg_tui.laws.discrete import Counts
from rvg_tui.methods.diagrams import ConvolutionDiagram
from rvg_tui.methods.inversion import TABLE_SUMMARY, table_from_ratios
from rvg_tui.methods.method import Inversion, Method, Range, fixed_width
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import Show

_LEAST, _MOST = 1e-6, 0.999999
# As its second shape falls to 0, the incomplete beta function becomes the series' tail.
_NEARLY_ZERO = 1e-30


class _LogSeries(Counts):
    """SciPy's own CDF adds up the masses one by one, and its masses underflow."""

    def log_density(self, x: Array) -> Array:
        (p,), k = self._shapes, np.maximum(x, 1)
        return np.where(self.possible(x), k * math.log(p) - np.log(k) - math.log(-math.log1p(-p)), -np.inf)

    def density(self, x: Array) -> Array:
        return np.exp(self.log_density(x))

    def _count_cdf(self, k: Array) -> Array:
        return 1 - self._count_sf(k)

    def _count_sf(self, k: Array) -> Array:
        (p,) = self._shapes
        tail = special.betainc(np.maximum(k, 1) + 1, _NEARLY_ZERO, p)
        # Once this begins to underflow it is given up, and the tail is summed term by term.
        return np.where(k < 1, 1, np.where(tail > 1e-300, tail, 0) / _NEARLY_ZERO / -math.log1p(-p))


def kemp(u: Array, show: Show, p: float) -> Array:
    """Kemp (1981), "Efficient generation of logarithmically distributed pseudo-random variables".

    1. Draw U, and set q = 1 − (1 − p)^U.
    2. Draw V, and return the geometric ⌊1 + ln V/ln q⌋.

    Her short cuts for 1 and 2 are left out, as they only skip logarithms that cost less here than a branch.
    """
    q = -np.expm1(math.log1p(-p) * u[0])
    x = (1 + np.log(u[1]) / np.log(q)).astype(np.int64)
    if show:
        show("U = {} → q = 1 − (1 − {})^U = {}", u[0], p, q)
        show("V = {} → X = ⌊1 + ln V/ln q⌋ = {}", u[1], x)
        powers = np.unique(np.linspace(1, x[0], 200).round())
        show.diagram(ConvolutionDiagram(q[0] ** powers, "powers of q, until below V", u[1, 0]))
    return x


def table(p: float) -> FixedWidth:
    return table_from_ratios(range(1, 2 + math.ceil(50 / (1 - p))), lambda k: p * k / (k + 1))


def estimate(x: Array) -> Estimates:
    """The distribution's mean, (e^t − 1)/t with t = −ln(1 − p), equals the data's."""
    need_positive(x)
    t = solve_score(
        lambda t: x.mean() - special.exprel(t), -math.log1p(-_LEAST), -math.log1p(-_MOST), "−ln(1 − p)"
    )
    return {"p": np.clip(-math.expm1(-t), _LEAST, _MOST)}


DISTRIBUTION = Distribution(
    name="log-series",
    aliases=("logarithmic", "logseries", "logser"),
    story="How many of a species turn up in a catch: most are seen once, and a few very often.",
    formula="P(x) = p^x / (x·L),  L = −ln(1 − p)",
    support="1, 2, 3, …",
    moments="mean p/((1 − p)L), variance mean/(1 − p) − mean²",
    relatives={
        "floor(1 + ln(U2)/ln(1 - 0.3^U1))": "log-series(p=0.7): a geometric whose chance is itself drawn"
    },
    uses=("species abundance", "items per purchase", "batch sizes"),
    parameters=(Probability("p", "Ratio p", 0.7, "the nearer to 1, the longer the tail", _LEAST, _MOST),),
    law=lambda p: _LogSeries(stats.logser, p),
    methods=(
        Method("kemp", "Kemp's geometric, whose chance is itself drawn", fixed_width(kemp, 2)),
        Inversion(TABLE_SUMMARY, table, Range("p of at most 0.9999", lambda p: p <= 0.9999)),
    ),
    estimator=estimate,
    rare=True,
    calls=lambda n, p: Calls(
        f"rng.logseries({p}, {n})", f"stats.logser.rvs({p}, size={n})", f"VGAM::rlog({n}, shape={p})"
    ),
)
