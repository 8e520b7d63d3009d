"""The catalogue and each distribution's help, from their declarations."""

import re

from rvg_tui.charts.picture import Colour, Picture, bullets, paragraph, paragraphs, stack, words
from rvg_tui.distributions.catalogue import distributions
from rvg_tui.distributions.distribution import Calls, Distribution
from rvg_tui.distributions.model import Model
from rvg_tui.distributions.parameter_binding import read_model
from rvg_tui.distributions.parameters.scalars import Parameter
from rvg_tui.distributions.rejection.parameters import method_summaries
from rvg_tui.methods.method import Method
from rvg_tui.sources.catalogue import SOURCES

_LABEL_WIDTH = 9
_ROOM_FOR_LABELS = 48


def introduction(distribution: Distribution, width: int) -> Picture:
    facts = {
        "formula": distribution.formula,
        "support": distribution.support,
        "moments": distribution.moments,
        "made by": distribution.methods[0].summary,
    }
    story = [*paragraph(distribution.story, width, Colour.STRONG), []]
    if width >= _ROOM_FOR_LABELS:
        return story + _labelled_rows(facts, _LABEL_WIDTH, width)
    lines = [*distribution.formula.split("  "), f"support: {distribution.support}"]
    lines += distribution.moments.replace(", variance", "\nvariance").splitlines()
    return story + paragraphs(lines, width)


def help_page(model: Model, size: int, width: int) -> Picture:
    """Everything about a distribution, with this model's values in the other libraries' calls."""
    distribution = model.distribution
    calls = call_lines(model.calls(size))
    relatives = {
        f"{number}. ": f"{formula} is {relation}."
        for number, (formula, relation) in enumerate(distribution.relatives.items(), 1)
    }
    sections = {
        "Parameters": bullets(parameter_lines(distribution), width),
        "Conventions": paragraphs([distribution.conventions], width),
        "Slips to avoid": bullets(distribution.pitfalls, width),
        "Relatives": _labelled_rows(relatives, 0, width),
        "Methods": bullets(method_lines(distribution), width),
        "The same distribution elsewhere": _labelled_rows(calls, _LABEL_WIDTH, width),
    }
    picture = introduction(distribution, width)
    for heading, rows in sections.items():
        picture += [[], [words(heading, Colour.STRONG)], *rows] if rows else []
    return picture


def parameter_lines(distribution: Distribution) -> list[str]:
    defaults = read_model(distribution, {}).texts
    lines = []
    for main in distribution.parameters:
        default = "" if callable(main.default) else f" Default {defaults[main.name]}."
        lines.append(f"{_name_and_symbols(main)}: {main.meaning}; {main.rule}.{default}")
        for other in main.alternatives:
            form = other.parameter
            lines.append(f"{_name_and_symbols(form)}, in place of {main.name}: {form.meaning}.")
            lines += [f"{extra.name}, with {form.name}: {extra.meaning}." for extra in other.companions]
    return lines


def call_lines(calls: Calls | None) -> dict[str, str]:
    """By library. An R call that is not in base R comes with the way to get its package."""
    if not calls:
        return {}
    lines = {"NumPy": calls.numpy, "SciPy": calls.scipy, "R": calls.r}
    if packages := dict.fromkeys(re.findall(r"\b([\w.]+)::\w+\(", calls.r)):
        lines["R needs"] = "; ".join(f'install.packages("{package}")' for package in packages)
    return lines


def method_lines(distribution: Distribution) -> list[str]:
    own = {method.name: _method_line(method) for method in distribution.methods}
    return [own.get(name, f"{name}: {summary}.") for name, summary in method_summaries(distribution).items()]


def _method_line(method: Method) -> str:
    needs = f" Needs {method.valid.text}." if method.valid.text else ""
    default = f" The default only with {method.preferred.text}." if method.preferred.text else ""
    return f"{method.name}: {method.summary}.{needs}{default}"


def _name_and_symbols(parameter: Parameter) -> str:
    return parameter.name + (f" ({', '.join(parameter.symbols)})" if parameter.symbols else "")


def _labelled_rows(facts: dict[str, str], indent: int, width: int, colour: Colour = Colour.FAINT) -> Picture:
    return [
        row
        for label, text in facts.items()
        for row in paragraph(text, width, lead=words(label.ljust(indent), colour))
    ]


def catalogue_page(width: int) -> Picture:
    picture: Picture = []
    for number, distribution in enumerate(distributions(), 1):
        parameters = " ".join("|".join(form.name for form in main.forms) for main in distribution.parameters)
        methods = ", ".join(method.name for method in distribution.methods)
        name, kind = f"{number:2} {distribution.name:22}", f"   {distribution.kind:22}"
        picture += paragraph(parameters, width, lead=words(name, Colour.STRONG))
        picture += paragraph(f"by {methods}", width, Colour.FAINT, words(kind, Colour.FAINT))
    sources = _labelled_rows({each.name: each.summary for each in SOURCES}, 30, width, Colour.STRONG)
    advice = "a|b means one of the two. `rvg list gamma` tells all about one distribution."
    return stack(picture, [[words("Sources")], *sources], paragraph(advice, width, Colour.FAINT))
