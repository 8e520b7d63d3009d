"""Every distribution, in menu order, and the ways to name one."""

import math
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from functools import cache
from importlib import import_module

from rvg_tui.basics import wording
from rvg_tui.basics.errors import InputError, quoted, unknown
from rvg_tui.basics.formats import exact
from rvg_tui.basics.numbers import is_real
from rvg_tui.distributions.binding import DeclaredModel, read_model
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.index import TITLES
from rvg_tui.distributions.parameters.scalars import Parameter, Probability, Real
from rvg_tui.distributions.rejection.parameters import read_with_envelope
from rvg_tui.formulas.calls import Call, call_in, catalogue_key, checked_text
from rvg_tui.formulas.errors import LocatedError


def distributions() -> list[Distribution]:
    return [_load(name) for name in TITLES]


def find(name: object, field: str = "distribution") -> Distribution:
    """A distribution by its name, an alias or its menu number."""
    if not (found := _named(name)):
        advice = f"See {wording.catalogue()} for them all."
        raise InputError(str(unknown("distribution", name, model_names(), advice)), field)
    return found


def model_names() -> Collection[str]:
    """Every name and alias."""
    return _by_name().keys()


def _named(name: object) -> Distribution | None:
    key = catalogue_key(str(name))
    key = {str(number): each for number, each in enumerate(TITLES, 1)}.get(key, key)
    return _load(key) if key in TITLES else _by_name().get(key)


@cache
def _by_name() -> dict[str, Distribution]:
    return {alias: each for each in distributions() for alias in (each.name, *each.aliases)}


def _load(name: str) -> Distribution:
    """On first use, so that a declaration may itself name other distributions, as the mixture does."""
    return import_module(f"{__package__}.families.{name.replace('-', '_')}").DISTRIBUTION


def model_of(name: object, arguments: Mapping[str, object]) -> DeclaredModel:
    """From a name and its parameters, or from a call or a formula, which holds its own."""
    if distribution := _named(name):
        return read_with_envelope(distribution, arguments, read_expression)
    if not isinstance(name, str) or not name.strip() or name.strip().isdecimal():
        return read_with_envelope(find(name), arguments, read_expression)
    model = expression_model(name, "distribution")
    if arguments:
        key = next(iter(arguments))
        advice = "Write each parameter inside its distribution's brackets."
        raise InputError(f"{quoted(name)} takes no parameters beside it; got {quoted(key)}. {advice}", key)
    return model


def read_expression(text: object, field: str) -> DeclaredModel:
    """A model from `normal(mean=0, sd=1)` or from a formula. Any error is laid at `field`."""
    try:
        return expression_model(text, field)
    except InputError as error:
        if str(error).startswith((f"{field}:", f"{field} must be written", f"{field} must be at most")):
            raise
        raise InputError(f"{field}: {error}", field) from None


def expression_model(given: object, field: str) -> DeclaredModel:
    text = checked_text(given, field, "written like normal(mean=0, sd=1), or as a formula")
    call = call_in(text, field)
    if call and _named(call.name) and not _is_exponent(call):
        return model_of_call(call)
    from rvg_tui.distributions.formulas.parameter import read_formula  # which reads its parts through here

    try:
        return read_model(find("formula"), {"of": read_formula(text, field)})
    except LocatedError:
        if call and _is_mistyped_distribution(call.name):
            find(call.name, field)
        raise


def _is_mistyped_distribution(name: str) -> bool:
    """`normla(1)`, as against `sqr(U)`, `ln U` and `dice - dise`."""
    from rvg_tui.formulas.operations import FUNCTION_NAMES

    in_formulas = {*FUNCTION_NAMES, "u", "z", "n"}
    nearest = get_close_matches(catalogue_key(name)[:40], {*model_names(), *in_formulas}, n=1)
    is_ambiguous = bool(nearest) and nearest[0] in model_names() and nearest[0] != name.lower()
    return " - " not in name and (is_ambiguous or not in_formulas.intersection(nearest))


def _is_exponent(call: Call) -> bool:
    """`exp(Z)`, as against `exp`, `exp(rate=2)` and `exp(1)`."""
    return call.name.lower() == "exp" and bool(call.positional) and not is_real(call.positional[0])


def model_of_call(call: Call) -> DeclaredModel:
    distribution = find(call.name)
    reals = {name for main in distribution.parameters if isinstance(main, Real) for name in _spellings(main)}
    arguments = {name: _worked_out(text) if name in reals else text for name, text in call.named}
    if "file" in map(str.lower, arguments):
        raise InputError("file= cannot be used inside an expression; write the numbers as data=")
    if len(call.positional) > len(distribution.parameters):
        raise InputError(
            f"{distribution.name} was given {len(call.positional)} values; write each as name=value"
        )
    for parameter, text in zip(distribution.parameters, call.positional, strict=False):
        if parameter.name in arguments:
            raise InputError(f"{parameter.name} is given twice")
        arguments[parameter.name] = _worked_out(text) if parameter.name in reals else text
        _refuse_if_ambiguous(distribution, parameter, arguments[parameter.name])
    return read_with_envelope(distribution, arguments, read_expression)


def _spellings(main: Parameter) -> list[str]:
    return [name for form in main.forms for name in (form.name, *form.symbols)]


def _worked_out(text: str) -> str:
    """`2*pi` as a number. Anything else is left for the parameter to read or refuse."""
    if is_real(text):
        return text
    from rvg_tui.formulas.functions import read_function  # a plain number never waits for the parser

    try:
        function = read_function(text, "x", "")
    except InputError:
        return text
    return exact(value) if function.is_constant and math.isfinite(value := float(function(0))) else text


def _refuse_if_ambiguous(distribution: Distribution, parameter: Parameter, text: str) -> None:
    """`normal(0, 4)` has sd 4 in one book and variance 4 in the next; `normal(0, 1)` is safe."""
    if isinstance(parameter, Probability) or not (other := parameter.rival):
        return
    value = parameter.read(text)
    if other.from_main is None or other.from_main(value, {}) != value:
        choices = f"{parameter.name}={text} or {other.parameter.name}={text}"
        raise InputError(f"{quoted(text)} is ambiguous for {distribution.name}; write {choices}")
