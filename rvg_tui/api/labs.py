"""The public functions of the labs. Each result has `values` and `to_dict()`."""

from typing import TYPE_CHECKING, Any

from rvg_tui.labs.index import load_lab

if TYPE_CHECKING:
    from rvg_tui.labs.generator_study import GeneratorStudy
    from rvg_tui.labs.means import MeansStudy
    from rvg_tui.labs.process import Arrivals


def arrivals(rate: float | str | None = None, horizon: float | None = None, **settings: Any) -> "Arrivals":
    """Simulate a Poisson process, and test its gaps and its counts.

    Parameters
    ----------
    rate : float or str, default 2
        Arrivals per unit of time. A formula of t, such as "2 + sin(t)", is simulated by thinning.
    horizon : float, optional
        When the process ends. By default at 10, or where the given `uniforms` run out.
    **settings
        `interval`, the length of time in which arrivals are counted; `bound`, the rate of the candidates
        in thinning; and `seed`, `source`, `uniforms`, `antithetic` and `alpha`, as in `report`.

    Returns
    -------
    Arrivals
        `values` are the arrival times. `gaps` and `counts` are reports on the interarrival times and on
        the counts per interval. `to_dict()` is what `rvg arrivals --json` prints.

    Examples
    --------
    >>> arrivals(rate=4, uniforms=[0.62, 0.15, 0.88]).values.round(4).tolist()
    [0.2419, 0.2825, 0.8126]
    """
    return load_lab("arrivals").study({"rate": rate, "horizon": horizon, **settings})


def generator(source: str | None = None, size: int | None = None, **settings: Any) -> "GeneratorStudy":
    """Find a uniform generator's states and period, and test its numbers or your own.

    Parameters
    ----------
    source : str, default "mrg32k3a"
        A generator from `rvg list`.
    size : int, optional
        How many numbers to test. By default 100,000, or all the given `uniforms`.
    **settings
        `a`, `c` and `m`, for the generator x ← (a·x + c) mod m in place of a `source`; `states`, how many
        states to list; `at`, the number of steps to jump ahead; `intervals`, for the chi-square test of
        uniformity; `lag` and `start`, for the autocorrelation test; and `seed`, `uniforms`, `antithetic`
        and `alpha`, as in `report`.

    Returns
    -------
    GeneratorStudy
        `values` are the uniforms, and `verdict` combines the tests. `to_dict()` adds the `states`,
        `state_at`, the `period` with its `reason`, and each of the `tests`.

    Examples
    --------
    >>> found = generator(size=100, a=9, c=5, m=32, seed=3, at=1000).to_dict()
    >>> found["period"], found["state_at"]
    (32, '11')
    """
    return load_lab("generator").study({"source": source, "size": size, **settings})


def means(
    of: str | None = None, k: int | None = None, size: int | None = None, **settings: Any
) -> "MeansStudy":
    """Take many sample means, and test them against the central limit theorem's normal distribution.

    Parameters
    ----------
    of : str, default "exponential(rate=1)"
        The distribution or formula to draw from.
    k : int, default 2
        The number of draws in each mean.
    size : int, default 2000
        The number of means.
    **settings
        `seed`, `source`, `antithetic` and `alpha`, as in `report`.

    Returns
    -------
    MeansStudy
        `values` are the means, and `verdict` is the test against the normal limit. `to_dict()` adds that
        `limit`, the `summary` statistics and the `running_mean`.

    Examples
    --------
    >>> study = means("normal(mean=10, sd=6)", k=9, size=100, seed=1)
    >>> len(study.values), study.to_dict()["limit"]
    (100, {'mean': 10.0, 'sd': 2.0})
    """
    return load_lab("means").study({"of": of, "k": k, "size": size, **settings})
