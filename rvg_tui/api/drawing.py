"""The public functions that draw variates and judge them."""

from typing import TYPE_CHECKING, Any

from rvg_tui.basics import limits
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.errors import InputError
from rvg_tui.basics.numbers import read_real
from rvg_tui.distributions.catalogue import find, model_of
from rvg_tui.distributions.declared import declared_names
from rvg_tui.experiment import report as reports
from rvg_tui.experiment.dataset import dataset_of
from rvg_tui.experiment.report import Report
from rvg_tui.experiment.request import read_bins, read_question, read_request, read_size
from rvg_tui.sources.catalogue import read_source

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def uniforms(size: int = 1000, *, seed: int | None = None, source: str | None = None) -> Array:
    """A source's first uniforms, each strictly between 0 and 1. The default source is mrg32k3a."""
    generator = read_source(source)
    return generator.open(generator.read_seed(seed)).take(read_size(size, limits.ARRAY_SIZE))


def sample(
    distribution: str,
    /,
    size: int = 1000,
    *,
    seed: int | None = None,
    source: str | None = None,
    method: str | None = None,
    **parameters: Any,
) -> Array:
    """Variates as float64, or int64 for counts; a multinormal's have one row each.

    >>> sample("binomial", 3, trials=10, p=0.5, seed=0).tolist()
    [3, 4, 4]
    """
    return read_request(distribution, parameters, size, seed, source, method, limits.ARRAY_SIZE).draw()[0]


def report(
    distribution: str,
    /,
    size: int = 1000,
    *,
    seed: int | None = None,
    source: str | None = None,
    method: str | None = None,
    alpha: float = 0.05,
    against: str | None = None,
    compare: bool = False,
    bins: int | None = None,
    **parameters: Any,
) -> Report:
    """Draw a sample and judge it, against its own law or against one like "normal(mean=0, sd=1)"."""
    _refuse_alpha_as_shape(distribution, alpha, parameters)
    request = read_request(distribution, parameters, size, seed, source, method)
    result = reports.run(request, read_question(request.model, alpha, against), read_bins(bins))
    return reports.compared(result) if compare else result


def check(
    values: "ArrayLike",
    distribution: str,
    /,
    *,
    alpha: float = 0.05,
    bins: int | None = None,
    **parameters: Any,
) -> Report:
    """Judge your own data against a law chosen without looking at them. To estimate one, use `fit`."""
    _refuse_alpha_as_shape(distribution, alpha, parameters)
    model = model_of(distribution, parameters)
    return reports.check(dataset_of(values), model, read_question(model, alpha), read_bins(bins))


def _refuse_alpha_as_shape(distribution: str, alpha: float, parameters: dict[str, Any]) -> None:
    """`report("beta", alpha=0.5, beta=0.5)` would otherwise test the default shape at a level of 0.5."""
    names = declared_names(find(distribution))
    shape = names.get("alpha")
    if shape and shape not in map(names.get, parameters) and read_real(alpha, "alpha") > 0.1:
        raise InputError(
            f"alpha is the test's false-alarm rate here; got {alpha}. Give the shape as {shape}=", "alpha"
        )
