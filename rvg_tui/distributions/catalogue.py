"""The catalogue of distributions, and the model that a name, a call or a formula stands for."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

from rvg_tui.basics import wording
from rvg_tui.basics.errors import InputError, quote, refusal, unknown
from rvg_tui.basics.numbers import is_real
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.index import TITLES
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameter_binding import read_model
from rvg_tui.distributions.parameters.constants import Constant
from rvg_tui.distributions.parameters.scalars import Parameter, Probability, Real, Whole
from rvg_tui.distributions.rejection.parameters import BOUND, read_with_envelope
from rvg_tui.formulas.calls import Call, catalogue_key, limit_nesting, match_call, require_text
from rvg_tui.formulas.errors import LocatedError

if TYPE_CHECKING:
    from rvg_tui.formulas.tree import Argument, Draw

_STANDARD_WORD = re.compile(r"[UZ]\d*|d\d+|resample")
# Stands for a drawn value where two forms of a parameter are compared.
_ANY_DRAWN_VALUE = 2


def distributions() -> list[Distribution]:
    return [_load(name) for name in TITLES]


def find(name: object) -> Distribution:
    """A distribution by its name, an alias or its menu number."""
    if not (found := _look_up(name)):
        raise _unknown_distribution(name)
    return found


def _unknown_distribution(name: object, field: str = "distribution") -> InputError:
    advice = f"See {wording.catalogue()} for them all."
    return InputError(str(unknown("distribution", name, model_names(), advice)), field)


def model_names() -> Collection[str]:
    """Every name and alias."""
    return _by_name().keys()


def _look_up(name: object) -> Distribution | None:
    key = catalogue_key(str(name))
    key = {str(number): each for number, each in enumerate(TITLES, 1)}.get(key, key)
    return _load(key) if key in TITLES else _by_name().get(key)


@cache
def _by_name() -> dict[str, Distribution]:
    return {alias: each for each in distributions() for alias in (each.name, *each.aliases)}


def _load(name: str) -> Distribution:
    """On first use, so that a declaration may itself name other distributions, as the mixture does."""
    return import_module(f"{__package__}.families.{name.replace('-', '_')}").DISTRIBUTION


def model_of(name: object, arguments: Mapping[str, object]) -> Model:
    """From a name and its parameters, or from a call or a formula, which holds its own."""
    if distribution := _look_up(name):
        if _has_random_parameter(distribution, arguments):
            return _model_as_call(distribution.name, arguments, random_names(distribution, arguments)[0])
        return read_with_envelope(distribution, arguments, read_expression)
    if str(name).lower() == "resample" and arguments:
        return _model_as_call("resample", arguments, next(iter(arguments)))
    if not isinstance(name, str) or not name.strip() or name.strip().isdecimal():
        raise _unknown_distribution(name)
    model = expression_model(name, "distribution")
    if arguments:
        key = next(iter(arguments))
        advice = "Write each parameter inside its distribution's brackets."
        raise InputError(f"{quote(name)} takes no parameters beside it; got {quote(key)}. {advice}", key)
    return model


def _model_as_call(name: str, arguments: Mapping[str, object], field: str) -> Model:
    """For parameters that only a formula can take. Any error names `field`."""
    texts = {key: _as_argument(value) for key, value in arguments.items() if value is not None}
    text = f"{name}({', '.join(f'{key}={value}' for key, value in texts.items())})"
    try:
        if not (call := match_call(text, field)) or len(call.arguments) != len(texts):
            raise refusal(field, "a number or one formula", arguments[field])
        return expression_model(text, field)
    except InputError as error:  # its place is in a text that the user did not type
        raise InputError(str(error), field) from None


def _as_argument(value: object) -> object:
    return ",".join(map(str, value)) if isinstance(value, Iterable) and not isinstance(value, str) else value


def read_expression(text: object, field: str) -> Model:
    """A model from `normal(mean=0, sd=1)` or from a formula. Any error names `field`."""
    try:
        return expression_model(text, field)
    except InputError as error:
        if str(error).startswith((f"{field}:", f"{field} must be written", f"{field} must be at most")):
            raise
        raise InputError(f"{field}: {error}", field) from None


def expression_model(given: object, field: str) -> Model:
    text = require_text(given, field, "written like normal(mean=0, sd=1), or as a formula")
    with limit_nesting(text, field):
        return _call_or_formula(text, field)


def _call_or_formula(text: str, field: str) -> Model:
    call = match_call(text, field)
    distribution = call and _look_up(call.name)
    if call and distribution and not _is_exp_function(call):
        from rvg_tui.formulas.parsing import parse_call  # a name with name=value beside it needs no parser

        draw = parse_call(text, call)
        if not _has_random_parameter(distribution, call_arguments(distribution, draw)):
            return model_of_call(draw)
    formula = find("formula")
    try:
        # Under the field's name, so that an error names the field.
        return read_model(formula, {"of": replace(formula.parameters[0], name=field).read(text)})
    except LocatedError:
        if call and not distribution and _is_mistyped_distribution(call.name):
            raise _unknown_distribution(call.name, field) from None
        raise


def _is_mistyped_distribution(name: str) -> bool:
    """`normla(1)`, as against `sqr(U)`, `ln U` and `dice - dise`."""
    from rvg_tui.formulas.builtin_functions import FUNCTION_NAMES

    in_formulas = {*FUNCTION_NAMES, "u", "z", "n"}
    nearest = get_close_matches(catalogue_key(name)[:40], {*model_names(), *in_formulas}, n=1)
    is_ambiguous = bool(nearest) and nearest[0] in model_names() and nearest[0] != name.lower()
    return " - " not in name and (is_ambiguous or not in_formulas.intersection(nearest))


def _is_exp_function(call: Call) -> bool:
    """`exp(Z)`, as against `exp`, `exp(rate=2)` and `exp(1)`."""
    return call.name.lower() == "exp" and bool(call.positional) and not is_real(call.positional[0])


def model_of_call(call: "Draw") -> Model:
    distribution = find(call.name)
    return read_with_envelope(distribution, call_arguments(distribution, call), read_expression)


def call_arguments(distribution: Distribution, call: "Draw") -> dict[str, float | str]:
    """By name, with each constant expression as its value."""
    numeric = _numeric_names(distribution)
    named = named_arguments(distribution, call)
    arguments = {name: _value(each, name in numeric) for name, each in named.items()}
    if "file" in map(str.lower, arguments):
        raise InputError("file= cannot be used inside an expression; write the numbers as data=")
    for parameter in distribution.parameters:
        if (argument := named.get(parameter.name)) and not argument.name:
            is_random = parameter.name in random_names(distribution, arguments)
            given = _ANY_DRAWN_VALUE if is_random else arguments[parameter.name]
            _refuse_if_ambiguous(distribution, parameter, given, argument.text)
    return arguments


def named_arguments(distribution: Distribution, call: "Draw") -> dict[str, "Argument"]:
    named = {each.name: each for each in call.arguments if each.name}
    positional = [each for each in call.arguments if not each.name]
    if len(positional) > len(distribution.parameters):
        raise InputError(f"{distribution.name} was given {len(positional)} values; write each as name=value")
    for parameter, argument in zip(distribution.parameters, positional, strict=False):
        if named.setdefault(parameter.name, argument) is not argument:
            raise InputError(f"{parameter.name} is given twice")
    return named


def random_names(distribution: Distribution, arguments: Mapping[str, object]) -> list[str]:
    """The numeric parameters whose text is no constant, and mentions a draw or a name."""
    numeric = _numeric_names(distribution) - {BOUND.name}
    texts = {
        name: text
        for name, text in arguments.items()
        if {name, name.lower()} & numeric and isinstance(text, str) and not is_real(text)
    }
    if not texts:
        return []
    from rvg_tui.formulas.parsing import parse_constant

    return [name for name, text in texts.items() if re.search(r"[^\W\d]", text) and not parse_constant(text)]


def mentions_a_draw(text: str) -> bool:
    """`gamma(shape=2)` or `2*U` in a parameter, as against a mistyped number."""
    words = re.findall(r"[^\W\d][\w-]*", text) + re.findall(r"[^\W\d]\w*", text)
    return "=" in text or any(
        _STANDARD_WORD.fullmatch(word) or catalogue_key(word) in model_names() for word in words
    )


def _has_random_parameter(distribution: Distribution, arguments: Mapping[str, object]) -> bool:
    return any(mentions_a_draw(str(arguments[name])) for name in random_names(distribution, arguments))


def _numeric_names(distribution: Distribution) -> set[str]:
    forms = [BOUND, *(form for main in distribution.parameters for form in main.forms)]
    return {name for form in forms if isinstance(form, Real | Whole) for name in (form.name, *form.symbols)}


def _value(argument: "Argument", is_numeric: bool) -> float | str:
    """`2*pi` as a number. Anything else is left for the parameter to read or refuse."""
    from rvg_tui.formulas.user_function import constant_value

    value = constant_value(argument.tree) if is_numeric else None
    return argument.text if value is None else Constant.written(value, argument.text)


def _refuse_if_ambiguous(distribution: Distribution, parameter: Parameter, given: object, text: str) -> None:
    """`normal(0, 4)` has sd 4 in one book and variance 4 in the next; `normal(0, 1)` is safe."""
    if isinstance(parameter, Probability) or not (other := parameter.rival):
        return
    value = parameter.read(given)
    if other.from_main is None or other.from_main(value, {}) != value:
        choices = f"{parameter.name}={text} or {other.parameter.name}={text}"
        raise InputError(f"{quote(text)} is ambiguous for {distribution.name}; write {choices}")
