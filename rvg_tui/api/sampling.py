"""The public functions that draw variates and judge them."""

from typing import TYPE_CHECKING, Any

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.numbers import read_real
from rvg_tui.distributions.binding import declared_names
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.experiment import report as reports
from rvg_tui.experiment.dataset import dataset_of
from rvg_tui.experiment.explanation import USUAL_SIZE, Explanation
from rvg_tui.experiment.question import read_question
from rvg_tui.experiment.repeat import TIMES, Repeats
from rvg_tui.experiment.report import Report
from rvg_tui.experiment.request import read_bins, read_request, read_size
from rvg_tui.experiment.streams import read_stream
from rvg_tui.files.write.saving import named

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def uniforms(
    size: int = 1000, *, seed: int | None = None, source: str | None = None, antithetic: bool = False
) -> Array:
    """A source's first uniforms, each strictly between 0 and 1. The default source is mrg32k3a."""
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
    """Variates as float64, int64 for counts, or text for named categories; a vector has a row.

    With no size there are 1,000, or as many as the given `uniforms` make.

    >>> sample("binomial", 3, trials=10, p=0.5, seed=0).tolist()
    [3, 4, 4]
    """
    most = limits.ARRAY_SIZE
    request = read_request(distribution, parameters, size, seed, source, method, most, uniforms, antithetic)
    return named(request.draw()[0], request.model.names)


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
    """The steps that made each variate: of the first five, or of all that the given `uniforms` make."""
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
    """Draw a sample and judge it, against its own law or against one like "normal(mean=0, sd=1)"."""
    _refuse_alpha_as_shape(distribution, alpha, parameters)
    most = limits.REPORT_SIZE
    request = read_request(distribution, parameters, size, seed, source, method, most, uniforms, antithetic)
    question = read_question(request.model, alpha, against, cuts, intervals)
    result = reports.run(request, question, read_bins(bins))
    return reports.compared(result) if compare else result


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
    """Judge many samples, and count the rejections."""
    _refuse_alpha_as_shape(distribution, alpha, parameters)
    request = read_request(distribution, parameters, size, seed, source, method, antithetic=antithetic)
    question = read_question(request.model, alpha, against, cuts, intervals)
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
    """Judge your own data against a law chosen without looking at them. To estimate one, use `fit`.

    A value may be a class or censored, as text: "10-20" or "120+".
    """
    _refuse_alpha_as_shape(distribution, alpha, parameters)
    model = model_of(distribution, parameters)
    question = read_question(model, alpha, None, cuts, intervals, step)
    return reports.check(dataset_of(values, frequencies, bool(model.names)), model, question, read_bins(bins))


def _refuse_alpha_as_shape(distribution: str, alpha: float, parameters: dict[str, Any]) -> None:
    """`report("beta", alpha=0.5, beta=0.5)` would otherwise test the default shape at a level of 0.5."""
    if read_real(alpha, "alpha") <= 0.1 or "(" in str(distribution):
        return
    names = declared_names(model_of(distribution, parameters).distribution)
    shape = names.get("alpha")
    if shape and shape not in map(names.get, parameters):
        raise InputError(
            f"alpha is the test's false-alarm rate here; got {alpha}. Give the shape as {shape}=", "alpha"
        )
