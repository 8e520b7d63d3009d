"""The public functions of the labs. Each result has `values` and `to_dict()`."""

from typing import TYPE_CHECKING, Any

from rvg_tui.labs.index import load_lab

if TYPE_CHECKING:
    from rvg_tui.labs.means import MeansStudy
    from rvg_tui.labs.process import Arrivals
    from rvg_tui.labs.source_study import SourceStudy


def arrivals(rate: float | str | None = None, horizon: float | None = None, **settings: Any) -> "Arrivals":
    """A Poisson process, whose `values` are the arrival times. The rate may be a formula of t.

    It also takes interval, bound, seed, source, uniforms, antithetic and alpha.

    >>> arrivals(rate=4, uniforms=[0.62, 0.15, 0.88]).values.round(4).tolist()
    [0.2419, 0.2825, 0.8126]
    """
    return load_lab("arrivals").study({"rate": rate, "horizon": horizon, **settings})


def generator(source: str | None = None, size: int | None = None, **settings: Any) -> "SourceStudy":
    """A source's states, period and tests, or the tests of your own `uniforms`.

    It also takes a, c, m, seed, antithetic, alpha, states, at, intervals, lag and start.

    >>> generator(a=9, c=5, m=32, seed=3, at=1000).to_dict()["state_at"]
    '11'
    """
    return load_lab("generator").study({"source": source, "size": size, **settings})


def means(
    of: str | None = None, k: int | None = None, size: int | None = None, **settings: Any
) -> "MeansStudy":
    """Means of k draws from a distribution or a formula, tested against their normal limit.

    It also takes seed, source, antithetic and alpha.
    """
    return load_lab("means").study({"of": of, "k": k, "size": size, **settings})
