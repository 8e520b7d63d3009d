"""Parameter binding: a catalogue entry with its parameters read, checked and filled in."""

from collections.abc import Mapping
from typing import Any

from rvg_tui.basics.errors import InputError, either, quote, unknown
from rvg_tui.basics.wording import setting
from rvg_tui.distributions.distribution import Distribution
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameters.constants import doubtful_text, two_meanings_warning
from rvg_tui.distributions.parameters.scalars import Alternative, Parameter, ReadValue


def read_model(distribution: Distribution, arguments: Mapping[str, object]) -> Model:
    """Check the parameters that a user gave, under any of their names, and fill in the rest."""
    named = by_declared_name(distribution, arguments)
    values: dict[str, Any] = {}
    given: dict[Parameter, Any] = {}
    supplied: dict[str, Any] = {}
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    # A computed default may depend on any of the others.
    for main in sorted(distribution.parameters, key=lambda each: _has_computed_default(each, named)):
        if alternative := _chosen_alternative(main, named):
            loaded = _load_alternative(main, alternative, named, values, given)
        elif main.name in supplied and main.name not in named:
            loaded = main.load(supplied[main.name])
            if not _is_from_file(distribution, given):
                given[main] = loaded.value
        else:
            loaded = _load(main, named[main.name] if main.name in named else _default(main, values))
            given[main] = loaded.value
        values[main.name] = loaded.value
        supplied |= loaded.supplies
        warnings, notes = warnings + loaded.warnings, notes + loaded.notes
    values = {main.name: values[main.name] for main in distribution.parameters}
    order = list(declared_names(distribution))
    given = dict(sorted(given.items(), key=lambda pair: order.index(pair[0].name)))
    distribution.check(**values)
    doubtful = {form: text for form in given if (text := doubtful_text(form, named.get(form.name)))}
    for form, text in doubtful.items():
        warnings += (two_meanings_warning(distribution.name, form.name, text, given[form]),)
    # With nothing given, the model is the catalogue's own example, and no choice of the user's is in doubt.
    return Model(distribution, values, given, warnings if named else (), notes, doubtful)


def _has_computed_default(main: Parameter, named: Mapping[str, object]) -> bool:
    return callable(main.default) and not any(form.name in named for form in main.forms)


def _chosen_alternative(main: Parameter, named: Mapping[str, object]) -> Alternative | None:
    forms = [form.name for form in main.forms if form.name in named]
    if len(forms) > 1:
        got = either([f"{name} = {quote(named[name])}" for name in forms], "and")
        raise InputError(f"give only one of {either(forms)}; got {got}", forms[1])
    chosen = next((other for other in main.alternatives if other.parameter.name in forms), None)
    for other in main.alternatives:
        for extra in other.companions:
            if extra.name in named and not (chosen and extra in chosen.companions):
                raise InputError(f"{extra.name} goes with {other.parameter.name}; got it alone", extra.name)
    return chosen


def _default(main: Parameter, values: dict[str, Any]) -> object:
    return main.default(**values) if callable(main.default) else main.default


def _is_from_file(distribution: Distribution, given: Mapping[Parameter, Any]) -> bool:
    """What a file supplies stays out of the texts, as its name stands for it."""
    others = (other for main in distribution.parameters for other in main.alternatives)
    return any(other.parameter in given and other.from_main is None for other in others)


def _load(main: Parameter, source: object) -> ReadValue:
    """A default or a conversion may bring warnings and notes of its own."""
    if not isinstance(source, ReadValue):
        return main.load(source)
    loaded = main.load(source.value)
    warnings, notes = source.warnings + loaded.warnings, source.notes + loaded.notes
    return ReadValue(loaded.value, warnings, notes, {**source.supplies, **loaded.supplies})


def _load_alternative(
    main: Parameter, alternative: Alternative, named: dict[str, object], values: dict[str, Any], given: dict
) -> ReadValue:
    form, context = alternative.parameter, dict(values)
    for parameter in (form, *alternative.companions):
        if parameter.name in named:
            context[parameter.name] = given[parameter] = parameter.read(named[parameter.name])
    for parameter in alternative.looks_ahead:
        if parameter.name in named:
            context[parameter.name] = parameter.read(named[parameter.name])
    converted = alternative.to_main(given[form], context)
    try:
        return _load(main, converted)
    except InputError as error:
        raise InputError(f"with {form.name} {quote(form.write(given[form]))}, {error}", form.name) from None


def declared_names(distribution: Distribution) -> dict[str, str]:
    """Every name and symbol that the distribution accepts, with the declared name it stands for."""
    names: dict[str, str] = {}
    for main in distribution.parameters:
        for form in (*main.forms, *(extra for other in main.alternatives for extra in other.companions)):
            names |= dict.fromkeys((form.name, *form.symbols), form.name)
    return names


def by_declared_name(distribution: Distribution, arguments: Mapping[str, object]) -> dict[str, object]:
    names = declared_names(distribution)
    named: dict[str, object] = {}
    for key, value in arguments.items():
        spelling = key.strip().replace("µ", "μ")  # keyboards give the micro sign for mu
        # N and n differ in textbooks, so only whole words forgive their case.
        spelling = spelling if spelling in names or len(spelling) == 1 else spelling.lower()
        if spelling in distribution.disputed:
            problem = f"books disagree on what {key} means for {distribution.name}"
            raise InputError(f"{problem}: write {distribution.disputed[spelling]}", key)
        if spelling not in names:
            offer = f"{distribution.title} takes {either(dict.fromkeys(names.values()), 'and')}."
            if spelling in ("n", "N"):
                offer += f" For the sample count, use {setting('size')}."
            raise unknown("parameter", key, set(names.values()), offer)
        name = names[spelling]
        if name in named:
            raise InputError(f"{name} is given twice: {quote(named[name])} and {quote(value)}", name)
        if value is not None:
            named[name] = value
    return named
