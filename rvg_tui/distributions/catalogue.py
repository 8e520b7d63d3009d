"""Every distribution, in menu order, and the ways to name one."""

from collections.abc import Mapping
from importlib import import_module

from rvg_tui.basics import wording
from rvg_tui.basics.calls import Call, read_call
from rvg_tui.basics.errors import InputError, quoted, unknown
from rvg_tui.distributions.declared import DeclaredModel, read_model
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.index import TITLES
from rvg_tui.distributions.parameters import Parameter, Probability


def distributions() -> list[Distribution]:
    return [_load(name) for name in TITLES]


def find(name: object, field: str = "distribution") -> Distribution:
    """A distribution by its name, an alias or its menu number."""
    key = "-".join(str(name).lower().replace("_", " ").split())
    key = {str(number): each for number, each in enumerate(TITLES, 1)}.get(key, key)
    if key in TITLES:
        return _load(key)
    by_name = {alias: each for each in distributions() for alias in (each.name, *each.aliases)}
    if key not in by_name:
        raise InputError(
            str(unknown("distribution", name, by_name, f"See {wording.catalogue()} for them all.")), field
        )
    return by_name[key]


def _load(name: str) -> Distribution:
    """On first use, so that a declaration may itself name other distributions, as the mixture does."""
    return import_module(f"{__package__}.families.{name.replace('-', '_')}").DISTRIBUTION


def model_of(name: object, arguments: Mapping[str, object]) -> DeclaredModel:
    return read_model(find(name), arguments)


def read_expression(text: object, field: str) -> DeclaredModel:
    """A model from `normal(mean=0, sd=1)`. Any error is laid at `field`."""
    call = read_call(text, field, "normal(mean=0, sd=1)")
    try:
        return model_of_call(call)
    except InputError as error:
        raise InputError(f"{field}: {error}", field) from None


def model_of_call(call: Call) -> DeclaredModel:
    distribution = find(call.name)
    if "file" in map(str.lower, call.named):
        raise InputError("file= cannot be used inside an expression; write the numbers as data=")
    if len(call.positional) > len(distribution.parameters):
        raise InputError(
            f"{distribution.name} was given {len(call.positional)} values; write each as name=value"
        )
    arguments = dict(call.named)
    for parameter, text in zip(distribution.parameters, call.positional, strict=False):
        if parameter.name in arguments:
            raise InputError(f"{parameter.name} is given twice")
        _refuse_if_ambiguous(distribution, parameter, text)
        arguments[parameter.name] = text
    return read_model(distribution, arguments)


def _refuse_if_ambiguous(distribution: Distribution, parameter: Parameter, text: str) -> None:
    """`normal(0, 4)` has sd 4 in one book and variance 4 in the next; `normal(0, 1)` is safe."""
    if isinstance(parameter, Probability) or not parameter.alternatives:
        return
    other = parameter.alternatives[0]
    value = parameter.read(text)
    if other.from_main is None or other.from_main(value, {}) != value:
        choices = f"{parameter.name}={text} or {other.parameter.name}={text}"
        raise InputError(f"{quoted(text)} is ambiguous for {distribution.name}; write {choices}")
