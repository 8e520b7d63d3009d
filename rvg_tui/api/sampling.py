"""The public functions that draw variates and test their goodness of fit."""

from typing import TYPE_CHECKING, Any

from rvg_tui.api.model_warnings import issue_warnings
from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.numbers import read_real
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.distributions.parameter_binding import declared_names
from rvg_tui.experiment import report as reports
from rvg_tui.experiment.dataset import dataset_of
from rvg_tui.experiment.explanation import USUAL_SIZE, Explanation
from rvg_tui.experiment.hypothesis_test import read_hypothesis_test
from rvg_tui.experiment.repeat import TIMES, Repeats
from rvg_tui.experiment.report import Report
from rvg_tui.experiment.request import read_bins, read_request, read_size
from rvg_tui.experiment.streams import read_stream
from rvg_tui.files.write.saving import values_as_names

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def uniforms(
    size: int = 1000, *, seed: int | None = None, source: str | None = None, antithetic: bool = False
) -> Array:
    """Generate uniform random numbers.

    Parameters
    ----------
    size : int, default 1000
        How many.
    seed : int, optional
        The same seed gives the same numbers. Left out, a fresh one is chosen.
    source : str, default "mrg32k3a"
        A generator from `rvg list`, or your own, such as "lcg(a=5, c=3, m=16)".
    antithetic : bool, default False
        Give 1 − U in place of each U.

    Returns
    -------
    numpy.ndarray
        The generator's first `size` numbers, each strictly between 0 and 1.

    Examples
    --------
    >>> uniforms(3, seed=1, source="lcg(a=5, c=3, m=16)").tolist()
    [0.5, 0.6875, 0.625]
    """
    generator, start = read_stream(seed, source, None, antithetic)
    return generator.open(start).take(read_size(size, limits.ARRAY_SIZE))


def sample(
    distribution: str,
    /,
    size: int | None = None,
    *,
    seed: int | None = None,
    source: str | None = None,
    method: str | None = None,
    uniforms: "ArrayLike | None" = None,
    antithetic: bool = False,
    **parameters: Any,
) -> Array:
    """Generate random variates from a distribution.

    Parameters
    ----------
    distribution : str
        A name from `rvg list`, a call such as "gamma(shape=2)", or a formula such as "dice + dice".
    size : int, optional
        How many. By default 1,000, or as many as the given `uniforms` make.
    seed : int, optional
        The same seed gives the same variates. Left out, a fresh one is chosen.
    source : str, default "mrg32k3a"
        The uniform generator: one from `rvg list`, or your own, such as "lcg(a=5, c=3, m=16)".
    method : str, optional
        The algorithm, such as "inversion". `rvg list NAME` shows a distribution's methods.
    uniforms : array_like, optional
        Your own numbers between 0 and 1, or the name of their file, in place of a source.
    antithetic : bool, default False
        Use 1 − U in place of each U.
    **parameters
        The distribution's parameters, such as rate=2. Those left out take their defaults.

    Returns
    -------
    numpy.ndarray
        float64; int64 for counts; or text for named categories. Random vectors have a row each.

    Examples
    --------
    >>> sample("binomial", 3, trials=10, p=0.5, seed=0).tolist()
    [3, 4, 4]
    >>> sample("uniform", low=10, high=20, uniforms=[0.25, 0.5]).tolist()
    [12.5, 15.0]
    """
    most = limits.ARRAY_SIZE
    request = read_request(distribution, parameters, size, seed, source, method, most, uniforms, antithetic)
    issue_warnings(request.model)
    return values_as_names(request.draw()[0], request.model.names)


def explain(
    distribution: str,
    /,
    size: int | None = None,
    *,
    seed: int | None = None,
    source: str | None = None,
    method: str | None = None,
    uniforms: "ArrayLike | None" = None,
    antithetic: bool = False,
    **parameters: Any,
) -> Explanation:
    """Show the arithmetic that turns uniforms into each variate.

    Parameters
    ----------
    distribution : str
        A name from `rvg list`, a call such as "gamma(shape=2)", or a formula such as "dice + dice".
    size : int, optional
        How many variates. By default 5, or as many as the given `uniforms` make.
    seed, source, method, uniforms, antithetic
        As in `sample`.
    **parameters
        The distribution's parameters, such as rate=2. Those left out take their defaults.

    Returns
    -------
    Explanation
        `to_dict()["variates"]` lists each variate's `value`, the `uniforms` it used and its `steps`.
        For a typed density or CDF, `to_dict()["closed_form"]` has the `cdf` and its `inverse`, if found.

    Examples
    --------
    >>> (variate,) = explain("exponential", rate=2, uniforms=[0.5]).to_dict()["variates"]
    >>> variate["steps"][0]
    'U = 0.5000 → X = −ln(1 − 0.5000)/2 = 0.3466'
    """
    count, most = USUAL_SIZE if size is None and uniforms is None else size, limits.EXPLAIN_SIZE
    return Explanation(
        read_request(distribution, parameters, count, seed, source, method, most, uniforms, antithetic)
    )


def report(
    distribution: str,
    /,
    size: int | None = None,
    *,
    seed: int | None = None,
    source: str | None = None,
    method: str | None = None,
    uniforms: "ArrayLike | None" = None,
    antithetic: bool = False,
    alpha: float = 0.05,
    against: str | None = None,
    compare: bool = False,
    bins: int | None = None,
    cuts: "ArrayLike | None" = None,
    intervals: int | None = None,
    **parameters: Any,
) -> Report:
    """Draw a sample, summarise it and test its goodness of fit.

    Parameters
    ----------
    distribution : str
        A name from `rvg list`, a call such as "gamma(shape=2)", or a formula such as "dice + dice".
    size : int, optional
        The sample size. By default 1,000, or as many as the given `uniforms` make.
    seed, source, method, uniforms, antithetic
        As in `sample`.
    alpha : float, default 0.05
        The significance level.
    against : str, optional
        The null distribution, such as "normal(mean=0, sd=1)". By default, the one that is drawn from.
    compare : bool, default False
        Add a two-sample test against SciPy's sample of the same distribution.
    bins : int, optional
        The number of bins in the histogram.
    cuts : array_like, optional
        The boundaries of your own chi-square cells. A cell includes its upper boundary.
    intervals : int, optional
        In place of `cuts`, this many chi-square cells of equal probability.
    **parameters
        The distribution's parameters, such as rate=2. Those left out take their defaults.

    Returns
    -------
    Report
        `verdict` has the `outcome` ("consistent", "rejected" or "inconclusive"), and the deciding `test`
        with its `statistic`, `p_value` and a `message`. `values` is the sample, and `tests` lists every test.
        `to_dict()` adds the summary statistics and the histogram, as `rvg report --json` prints them.

    Examples
    --------
    >>> result = report("normal", 200, seed=1, against="normal(mean=1, sd=1)")
    >>> result.verdict.outcome, result.verdict.test, len(result.values)
    ('rejected', 'kolmogorov-smirnov', 200)
    """
    _refuse_alpha_as_shape(distribution, alpha, parameters)
    most = limits.REPORT_SIZE
    request = read_request(distribution, parameters, size, seed, source, method, most, uniforms, antithetic)
    question = read_hypothesis_test(request.model, alpha, against, cuts, intervals)
    result = reports.run(request, question, read_bins(bins))
    return reports.add_comparison(result) if compare else result


def repeat(
    distribution: str,
    /,
    size: int = 1000,
    *,
    times: int = 1000,
    seed: int | None = None,
    source: str | None = None,
    method: str | None = None,
    antithetic: bool = False,
    alpha: float = 0.05,
    against: str | None = None,
    cuts: "ArrayLike | None" = None,
    intervals: int | None = None,
    **parameters: Any,
) -> Repeats:
    """Test many independent samples, to estimate a test's type I error rate or its power.

    Parameters
    ----------
    distribution : str
        A name from `rvg list`, a call such as "gamma(shape=2)", or a formula such as "dice + dice".
    size : int, default 1000
        The size of each sample.
    times : int, default 1000
        The number of samples.
    seed, source, method, antithetic
        As in `sample`.
    alpha, against, cuts, intervals
        As in `report`. With `against`, the rejection rate is the power.
    **parameters
        The distribution's parameters, such as rate=2. Those left out take their defaults.

    Returns
    -------
    Repeats
        It has the `p_values` (NaN for an inconclusive run), the number of `rejections`, the
        `rejection_rate` with its exact 95% confidence `interval`, a `message` and `to_dict()`.

    Examples
    --------
    >>> runs = repeat("normal", 50, times=20, seed=1, against="normal(mean=2, sd=1)")
    >>> runs.rejections, runs.rejection_rate
    (20, 1.0)
    """
    _refuse_alpha_as_shape(distribution, alpha, parameters)
    request = read_request(distribution, parameters, size, seed, source, method, antithetic=antithetic)
    question = read_hypothesis_test(request.model, alpha, against, cuts, intervals)
    return Repeats(request, question, TIMES.read(times)).complete()


def check(
    values: "ArrayLike",
    distribution: str,
    /,
    *,
    frequencies: "ArrayLike | None" = None,
    alpha: float = 0.05,
    bins: int | None = None,
    cuts: "ArrayLike | None" = None,
    intervals: int | None = None,
    step: float | None = None,
    **parameters: Any,
) -> Report:
    """Test your data against a fully specified distribution.

    The distribution must be chosen without looking at the data. To estimate its parameters, use `fit`.

    Parameters
    ----------
    values : array_like or mapping
        The data, or each value with its frequency. A class or a censored value is text: "10-20", "120+".
    distribution : str
        A name from `rvg list`, a call such as "gamma(shape=2)", or a formula such as "dice + dice".
    frequencies : array_like, optional
        How often each value occurred.
    alpha : float, default 0.05
        The significance level.
    bins : int, optional
        The number of bins in the histogram.
    cuts : array_like, optional
        The boundaries of your own chi-square cells. A cell includes its upper boundary.
    intervals : int, optional
        In place of `cuts`, this many chi-square cells of equal probability.
    step : float, optional
        What the data were rounded to; 0 takes them as exact. By default it is found from the data.
    **parameters
        The distribution's parameters, such as rate=2. Those left out take their defaults.

    Returns
    -------
    Report
        `verdict` has the `outcome` ("consistent", "rejected" or "inconclusive"), and the deciding `test`
        with its `statistic`, `p_value` and a `message`. `tests` lists every test.
        `to_dict()` adds the summary statistics and the histogram, as `rvg check --json` prints them.

    Examples
    --------
    Is this die fair?

    >>> rolls = {1: 8, 2: 12, 3: 9, 4: 11, 5: 10, 6: 10}
    >>> verdict = check(rolls, "discrete-uniform", low=1, high=6).verdict
    >>> verdict.outcome, round(verdict.statistic, 3), round(verdict.p_value, 3)
    ('consistent', 1.0, 0.963)
    """
    _refuse_alpha_as_shape(distribution, alpha, parameters)
    model = model_of(distribution, parameters)
    question = read_hypothesis_test(model, alpha, None, cuts, intervals, step)
    return reports.check(dataset_of(values, frequencies, bool(model.names)), model, question, read_bins(bins))


def _refuse_alpha_as_shape(distribution: str, alpha: float, parameters: dict[str, Any]) -> None:
    """`report("beta", alpha=0.5, beta=0.5)` would otherwise test the default shape at a level of 0.5."""
    if read_real(alpha, "alpha") <= 0.1 or "(" in str(distribution):
        return
    names = declared_names(model_of(distribution, parameters).distribution)
    shape = names.get("alpha")
    if shape and shape not in map(names.get, parameters):
        raise InputError(
            f"alpha is the test's significance level here; got {alpha}. Give the shape as {shape}=", "alpha"
        )
