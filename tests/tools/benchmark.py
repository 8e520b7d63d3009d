"""Our time beside another program's, as a Markdown table: `python -m tests.tools.benchmark [WORD ...]`.

Words choose sections by name. Each pair is timed in turns and keeps its best times, so a busy
machine slows both sides alike. A section is a function that yields rows; list it in `SECTIONS`.
"""

import platform
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from statistics import geometric_mean

import numpy as np
import scipy
from scipy import stats

import rvg_tui
from tests.tools.benchmark_terminal import command_times, key_times, launch_times

SIZE = 10**6
rng = np.random.default_rng(1)


@dataclass(frozen=True)
class Row:
    work: str
    beside: str
    ratio: float
    limit: float
    seconds: tuple[float, float] | None = None

    def __str__(self) -> str:
        ours, theirs = (f"{1000 * each:.1f}" for each in self.seconds) if self.seconds else ("", "")
        goal = f"≤ {self.limit:g}×" + ("" if self.ratio <= self.limit else ", missed")
        return f"| {self.work} | {self.beside} | {ours} | {theirs} | {self.ratio:.2f}× | {goal} |"


def race(work: str, ours: Callable, beside: str, theirs: Callable, limit: float, rounds: int = 15) -> Row:
    times = [(seconds(ours), seconds(theirs)) for _ in range(rounds)]
    best, their_best = (min(side) for side in zip(*times, strict=True))
    return Row(work, beside, best / their_best, limit, (best, their_best))


def seconds(work: Callable) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def uniforms() -> Iterator[Row]:
    ours = partial(rvg_tui.uniforms, SIZE, seed=1)
    yield race("10^6 `mrg32k3a` uniforms", ours, "`Generator.random`", partial(rng.random, SIZE), 4)


# NumPy's call for each of our distributions at its defaults. Its Pareto starts at 0 and its
# negative binomial counts failures; it is not charged for the shift.
NUMPY = {
    "bernoulli": partial(rng.binomial, 1, 0.5),
    "binomial": partial(rng.binomial, 10, 0.5),
    "geometric": partial(rng.geometric, 0.3),
    "poisson": partial(rng.poisson, 4),
    "uniform": partial(rng.uniform, 0, 1),
    "exponential": partial(rng.exponential, 1),
    "normal": partial(rng.normal, 0, 1),
    "erlang": partial(rng.gamma, 3, 1),
    "triangular": partial(rng.triangular, 0, 0.5, 1),
    "gamma": partial(rng.gamma, 2, 1),
    "weibull": partial(rng.weibull, 1.5),
    "negative-binomial": partial(rng.negative_binomial, 3, 0.5),
    "discrete-uniform": partial(rng.integers, 1, 7),
    "hypergeometric": partial(rng.hypergeometric, 20, 30, 10),
    "categorical": partial(rng.choice, [1, 2, 3], p=[0.2, 0.5, 0.3]),
    "beta": partial(rng.beta, 2, 5),
    "cauchy": partial(rng.standard_cauchy),
    "chi-square": partial(rng.chisquare, 4),
    "f": partial(rng.f, 5, 10),
    "student-t": partial(rng.standard_t, 5),
    "lognormal": partial(rng.lognormal, 0, 0.5),
    "logistic": partial(rng.logistic, 0, 1),
    "pareto": partial(rng.pareto, 3),
    "quadratic": partial(rng.power, 2),
    "laplace": partial(rng.laplace, 0, 1),
    "gumbel": partial(rng.gumbel, 0, 1),
    "rayleigh": partial(rng.rayleigh, 1),
    "multinormal": partial(rng.multivariate_normal, [0, 0], [[1, 0.5], [0.5, 1]]),
}


def samples() -> Iterator[Row]:
    rows = {}
    for name, call in NUMPY.items():
        ours, beside = partial(rvg_tui.sample, name, SIZE, seed=1), f"`Generator.{call.func.__name__}`"
        rows[name] = race(f"10^6 {name} variates", ours, beside, partial(call, size=SIZE), 5)
        yield rows[name]
    mean = geometric_mean(row.ratio for row in rows.values())
    yield Row(f"**Geometric mean of the {len(rows)}**", "`Generator`", mean, 1.5)
    worst = max(rows, key=lambda name: rows[name].ratio)
    yield Row(f"**The worst, {worst}**", "`Generator`", rows[worst].ratio, 5)


def hard_samples() -> Iterator[Row]:
    """Parameters at which our method changes, or at which NumPy has a short cut."""
    for name, parameters, call in [
        ("poisson", {"rate": 1e7}, partial(rng.poisson, 1e7)),
        ("poisson", {"rate": 1e12}, partial(rng.poisson, 1e12)),
        ("binomial", {"trials": 1e9}, partial(rng.binomial, 10**9, 0.5)),
        ("negative-binomial", {"p": 1e-5}, partial(rng.negative_binomial, 3, 1e-5)),
        ("erlang", {"stages": 10}, partial(rng.gamma, 10)),
        ("gamma", {"shape": 0.5}, partial(rng.gamma, 0.5)),
        ("gamma", {"shape": 1}, partial(rng.gamma, 1)),
        ("discrete-uniform", {"high": 1e9}, partial(rng.integers, 1, 10**9)),
    ]:
        ours = partial(rvg_tui.sample, name, SIZE, seed=1, **parameters)
        work = f"10^6 {name} variates, " + ", ".join(f"{key}={value:g}" for key, value in parameters.items())
        yield race(work, ours, f"`Generator.{call.func.__name__}`", partial(call, size=SIZE), 5, 7)


def scipy_script(law) -> None:
    x = law.rvs(SIZE, random_state=rng)
    stats.describe(x)
    np.quantile(x, [0.25, 0.5, 0.75])
    np.histogram(x, 40)
    if x.dtype.kind == "f":
        stats.kstest(x, law.cdf)
    else:
        observed = np.bincount(x)
        stats.chisquare(observed, SIZE * np.diff(law.cdf(np.arange(len(observed) - 1)), prepend=0, append=1))


def reports() -> Iterator[Row]:
    for name, law in {"normal": stats.norm(), "gamma": stats.gamma(2), "poisson": stats.poisson(4)}.items():
        ours = partial(lambda name: rvg_tui.report(name, SIZE, seed=1).to_dict(), name)
        yield race(
            f"Report on 10^6 {name} variates", ours, "a SciPy script", partial(scipy_script, law), 1, 7
        )


def scaling() -> Iterator[Row]:
    for function in (rvg_tui.sample, rvg_tui.report):
        for name in ("normal", "gamma", "poisson"):
            large, small = (partial(function, name, size, seed=1) for size in (10 * SIZE, SIZE))
            yield race(
                f"`{function.__name__}` of 10^7 {name} variates", large, "the same of 10^6", small, 13, 5
            )


def terminal() -> Iterator[Row]:
    for work, beside, (ours, theirs), limit in (
        ("Launch to a painted menu", "a bare Textual app", launch_times(), 1.5),
        ("`rvg sample normal -n 10`", '`python -c "import numpy"`', command_times(), 3),
    ):
        yield Row(work, beside, ours / theirs, limit, (ours, theirs))
    for size in ((80, 24), (200, 50)):
        (single, held), where = key_times(size), f"n = 10,000, {size[0]}×{size[1]}"
        yield Row(f"A key to the redrawn result, {where}", "100 ms", single / 0.1, 1, (single, 0.1))
        # With no backlog, the last key waits for the redraw under way and then for its own.
        yield Row(f"The last of 60 held keys, {where}", "two redraws of 100 ms", held / 0.2, 1, (held, 0.2))


SECTIONS = [uniforms, samples, hard_samples, reports, scaling, terminal]


def main(words: list[str]) -> None:
    names = [section.__name__ for section in SECTIONS]
    if not set(words) <= set(names):
        sys.exit(f"the sections are {', '.join(names)}; got {' '.join(words)}")
    versions = f"Python {platform.python_version()}, NumPy {np.__version__}, SciPy {scipy.__version__}"
    print(f"{versions}, {platform.system()} on {platform.machine()}\n")
    print("| Work | Beside | Ours, ms | Theirs, ms | Ratio | Goal |\n|---|---|--:|--:|--:|---|")
    for section in SECTIONS:
        if not words or section.__name__ in words:
            for row in section():
                print(row, flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
