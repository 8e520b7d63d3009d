"""The noncentral chi-square distribution."""

import math
from collections.abc import Callable

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special, stats
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.estimators import Estimates, clip_search_result, maximise_likelihood, need_positive
from rvg_tui.distributions.families import poisson
from rvg_tui.distributions.parameters.scalars import Positive, Real
from rvg_tui.laws.continuous import Continuous, Functions
from rvg_tui.laws.gamma import gamma_law
from rvg_tui.laws.law import Law
from rvg_tui.methods.convolution import add_up
from rvg_tui.methods.inversion import table_span
from rvg_tui.methods.log_pmf import log_poisson
from rvg_tui.methods.marsaglia_tsang import MarsagliaTsang, normal_and_gamma_sampler
from rvg_tui.methods.method import Method, Range
from rvg_tui.methods.normals import normal_pair, one_normal
from rvg_tui.methods.numerical_inversion import invert_density, numerical_inversion
from rvg_tui.methods.samplers import FixedWidth
from rvg_tui.methods.show import SILENT, Show

_LEAST, _MOST = 0.1, 1e6
# Every shape of gamma is accepted at least this often.
_COMMON_ACCEPTANCE = 0.95
_FAR_FROM_ZERO = 100
# Below the first, SciPy's Bessel function nears underflow. Below the second, one term of its series will do.
_LEAST_BESSEL, _ONE_TERM = 1e-280, 1e-6


def _log_density(x: Array, df: float, noncentrality: float) -> Array:
    """The chi-square's, times e^(−λ/2) and a Bessel function. SciPy's underflows at a large df."""
    order, inside = df / 2 - 1, (x > 0) & (x < math.inf)
    x = np.where(inside, x, 1)
    root = np.sqrt(x) * math.sqrt(noncentrality)
    central = (
        order * (np.log(x) - math.log(2)) - (x + noncentrality) / 2 - special.gammaln(order + 1) - math.log(2)
    )
    scaled = special.ive(order, root)
    # Where that fails, the order or the argument is large enough for Debye's expansion.
    size = np.hypot(order, root)
    debye = (
        order * order / (size + root)
        + order * np.log(root / (order + size))
        + np.log1p((3 - 5 * np.square(order / size)) / (24 * size))
        - np.log(2 * math.pi * size) / 2
    )
    log_bessel = np.where(scaled > _LEAST_BESSEL, np.log(scaled), debye)
    exponent = np.square(np.sqrt(x) - math.sqrt(noncentrality)) / 2
    logs = order / 2 * (np.log(x) - np.log(noncentrality)) - exponent + log_bessel - math.log(2)
    series = root * root / (4 * (order + 1))
    return np.where(inside, np.where(series < _ONE_TERM, central + series, logs), -np.inf)


def _tails(df: float, noncentrality: float) -> Functions:
    """Beside 0 SciPy's underflow, or raise an overflow. There the Poisson mixture needs few terms."""
    edge, mean, counts = _FAR_FROM_ZERO / noncentrality, noncentrality / 2, np.arange(30.0)[:, None]

    def log_cdf(x: Array) -> Array:
        parts = np.log(special.gammainc(df / 2 + counts, np.maximum(x, 0) / 2))
        return np.logaddexp.reduce(log_poisson(counts, mean) + parts)

    def override(name: str, from_log_cdf: Callable[[Array], Array]) -> Callable[[Array], Array]:
        def function(x: Array) -> Array:
            values = np.array(getattr(stats.ncx2, name)(np.maximum(x, edge), df, noncentrality))
            values[x < edge] = from_log_cdf(log_cdf(x[x < edge]))
            return values

        return function

    return {
        "cdf": override("cdf", np.exp),
        "logcdf": override("logcdf", lambda logs: logs),
        "sf": override("sf", lambda logs: -np.expm1(logs)),
        "logsf": override("logsf", lambda logs: -np.exp(logs)),
    }


def law(df: float, noncentrality: float) -> Law:
    if not noncentrality:
        return gamma_law(df / 2, 0.5)
    functions: Functions = {"logpdf": lambda x: _log_density(x, df, noncentrality)}
    if noncentrality > _FAR_FROM_ZERO:
        functions = {**functions, **_tails(df, noncentrality)}
    return Continuous(stats.ncx2, df, noncentrality, functions=functions)


def shifted_normal(df: float, noncentrality: float) -> FixedWidth:
    """One of the normals takes all of the shift, and the other df − 1 make a plain chi-square.

    That is nothing at a df of 1, an exponential at a df of 3, and otherwise a gamma.
    """
    shift = math.sqrt(noncentrality)

    def one_square(u: Array, show: Show) -> Array:
        term = np.square(one_normal(u[0], u[1], show) + shift)
        show("(Z + √{})² = {}", noncentrality, term)
        return add_up(term[None], show, "one square")

    def with_exponentials(u: Array, show: Show) -> Array:
        """Each of a pair of normals makes a variate, with a uniform of its own."""
        pair = []
        for part, z in enumerate(normal_pair(u[0], u[1], show)):
            own = u[2 + part]
            pair.append(np.square(z + shift) - 2 * np.log(own))
            show("Z = R·{} θ = {}", ("cos", "sin")[part], z, only=part)
            show("X = (Z + √{})² − 2·ln {} = {}", noncentrality, own, pair[-1], only=part)
        return np.stack(pair, axis=1)

    def with_gamma(z: Array, g: Array, show: Show) -> Array:
        x = np.square(z + shift) + 2 * g
        show("X = (Z2 + √{})² + 2·G1 = {}", noncentrality, x)
        return x

    if df == 1:
        return FixedWidth(one_square, width=2)
    if df == 3:
        return FixedWidth(with_exponentials, width=4, yields=2)
    return normal_and_gamma_sampler((df - 1) / 2, with_gamma)


def poisson_mixture(df: float, noncentrality: float) -> FixedWidth:
    """A chi-square of df + 2N, where N is a Poisson count of mean λ/2.

    A rejection draws N again, so its probability must not depend on N. Each shape's is thinned to the same.
    """
    mean = noncentrality / 2
    span, counts = table_span(mean, mean), poisson.table(mean)
    thinnings = MarsagliaTsang(df / 2 + np.array(span), boosted=True).acceptance() / _COMMON_ACCEPTANCE

    def attempt(u: Array, show: Show) -> tuple[Array, Array]:
        count = counts.attempt(u, SILENT)
        thinning = thinnings.take(count - span.start)
        thinned = u[3] * thinning
        show("U = {} → the Poisson({}) CDF reaches U at N = {}", u[0], mean, count)
        z = one_normal(u[1], u[2], show)
        show("so that a rejection favours no N, the next uniform becomes {}·{} = {}", thinning, u[3], thinned)
        gammas = MarsagliaTsang(df / 2 + count, boosted=True).attempt(z, np.array([thinned, u[4]]), show)
        x = 2 * gammas.values()
        if gammas.accepted[0]:
            show("X = 2·G = {}", x)
        return x, gammas.accepted

    return FixedWidth(attempt, width=5, rejects=True)


def solve_cdf(u: Array, df: Array, noncentrality: Array) -> Array:
    # Not `special.chndtrix`, whose last five digits depend on the release of SciPy.
    return stats.ncx2.ppf(u, df, noncentrality)


def table(df: float, noncentrality: float) -> FixedWidth:
    peak = df + noncentrality
    return invert_density(lambda x: np.exp(_log_density(x, df, noncentrality)), 0, math.inf, [peak])


def estimate(x: Array) -> Estimates:
    """The noncentrality is searched by its square root, so that it can reach 0."""
    need_positive(x)
    unit = x.mean()

    def parameters(at: Array) -> tuple[float, float]:
        return np.clip(unit * math.exp(min(at[0], 30)), _LEAST, _MOST), min(unit * at[1] ** 2, _MOST)

    at = maximise_likelihood(lambda at: _log_density(x, *parameters(at)).mean(), (-0.7, 0.7), 0.2)
    df, noncentrality = parameters(at)
    return {
        "df": clip_search_result("df", df, _LEAST, _MOST),
        "noncentrality": clip_search_result("noncentrality", noncentrality, -1, _MOST),
    }


DISTRIBUTION = Distribution(
    name="noncentral-chi-square",
    aliases=("noncentral-chi-squared", "non-central-chi-square", "noncentral-chisquare", "ncx2"),
    story="The sum of the squares of ν normals whose means are not 0: a test statistic under a false null.",
    formula="X = (Z + √λ)² + χ²(ν − 1)",
    support="x > 0",
    moments="mean ν + λ, variance 2(ν + 2λ)",
    conventions="λ is the sum of the squared means, as in NumPy, SciPy and R. Some books use half of that.",
    relatives={
        "(Z + 2)^2 + chi-square(df=3)": "noncentral-chi-square(df=4, noncentrality=4): one normal is shifted"
    },
    uses=("power of a test", "signal in noise", "interest rates"),
    parameters=(
        Positive("df", "df ν", 4, "the degrees of freedom", _LEAST, _MOST, symbols=("nu", "ν", "k")),
        Real(
            "noncentrality",
            "Shift λ",
            3,
            "the noncentrality: the sum of the squared means",
            0,
            _MOST,
            symbols=("lambda", "λ", "nc", "ncp", "nonc"),
        ),
    ),
    law=law,
    methods=(
        Method(
            "shifted-normal",
            "a shifted normal squared, plus a chi-square of ν − 1",
            shifted_normal,
            Range("df of at least 1", lambda df, noncentrality: df >= 1),
        ),
        Method("poisson-mixture", "a chi-square of ν + 2N, where N is a Poisson count", poisson_mixture),
        numerical_inversion(table, solve_cdf),
    ),
    estimator=estimate,
    rare=True,
    calls=lambda n, df, noncentrality: Calls(
        f"rng.noncentral_chisquare({df}, {noncentrality}, {n})",
        f"stats.ncx2.rvs({df}, {noncentrality}, size={n})",
        f"rchisq({n}, {df}, ncp={noncentrality})",
    ),
)
