"""The working of variates as text, for the Steps view and `rvg explain`."""

from collections.abc import Iterable, Sequence

from rvg_tui.basics.errors import printable
from rvg_tui.basics.formats import exact
from rvg_tui.charts.picture import INDENT, Colour, Picture, Row, paragraph, paragraphs, words
from rvg_tui.charts.remarks import remark_rows
from rvg_tui.experiment.explanation import Explanation
from rvg_tui.experiment.request import Request
from rvg_tui.methods.samplers import WorkedVariate


def explain_page(explanation: Explanation, width: int) -> Iterable[Row]:
    request = explanation.request
    yield from request_heading(request, width)
    yield from paragraph(f"{request.method.name}: {request.method.summary}", width, Colour.FAINT)
    if lines := explanation.closed_form.lines:
        yield from [[], *closed_form_rows(lines, width)]
    for number, worked in enumerate(explanation.walk(), 1):
        value = value_text(worked.shown, request.model.names)
        yield from [[], [words(f"Variate {number:,} = {value}", Colour.STRONG)]]
        yield from steps_rows(worked, width)
    remarks = remark_rows(request.model.warnings, request.notes, width)
    yield from [[], *remarks] if remarks else []


def closed_form_rows(lines: Iterable[str], width: int, colour: Colour = Colour.THEORY) -> Picture:
    return paragraphs(lines, width, colour, INDENT)


def steps_rows(worked: WorkedVariate, width: int) -> Picture:
    return paragraphs(worked.steps, width, lead=INDENT)


def value_text(value: float | list[float], names: Sequence[str] = ()) -> str:
    if names and not isinstance(value, list):
        return printable(names[int(value)])
    return ", ".join(map(exact, value if isinstance(value, list) else [value]))


def request_heading(request: Request, width: int) -> Picture:
    how = f"n = {request.size:,}, method {request.method.name}, "
    how += request.source.describe(request.seed)
    return paragraph(request.model.title, width, Colour.STRONG) + paragraph(how, width, Colour.FAINT)
