"""The Probability view: an event as it is written, shaded on the histogram, and quantiles."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from rvg_tui.app.screens.export import Export, document_export
from rvg_tui.app.screens.view import no_rows
from rvg_tui.app.widgets.chart_canvas import ChartCanvas
from rvg_tui.app.widgets.form import Form
from rvg_tui.app.workbench.results import Results
from rvg_tui.app.workbench.sweep import Sweep
from rvg_tui.app.workbench.view import WorkbenchView
from rvg_tui.basics.formats import brief, digits_to_resolve
from rvg_tui.basics.progress import Progress
from rvg_tui.charts.picture import Colour, Picture, beside, width_of, words
from rvg_tui.charts.probabilities import probability_rows
from rvg_tui.charts.remarks import remark_rows
from rvg_tui.charts.view_state import ViewState
from rvg_tui.experiment.fields import FieldSpec
from rvg_tui.experiment.probability import (
    EVENT,
    QUANTILES,
    Probabilities,
    add_simulation,
    compute_probabilities,
)
from rvg_tui.experiment.request import Request

_EVENTS = "X >= 3", "2 <= X < 5", "X > 5 | X > 2"
_FIELDS = (
    FieldSpec(EVENT, f"e.g. {_EVENTS[0]}", long=True, leads=True, examples=_EVENTS),
    FieldSpec(QUANTILES, "e.g. 0.9"),
)
_MOST_ROWS, _GAP = 5, 4


def probability_view(sweep: Sweep) -> WorkbenchView:
    return WorkbenchView(
        "probability",
        "Probability",
        "The probability of an event, and quantiles",
        ChartCanvas("probability", partial(_select, sweep)),
        work=_calculate,
        fields=_FIELDS,
        starting_texts=_starting_texts,
        suggest=_offer_events,
        answer_rows=_answer_columns,
        summary_rows=no_rows,
        verdict_rows=_remark_rows,
        command=lambda results: (_repeatable_answers(results) or results.report).command,
        exports=_exports,
    )


def _calculate(results: Results, texts: dict[str, str], progress: Progress) -> Iterator[Results]:
    report, asked = results.report, (texts.get(EVENT.name), texts.get(QUANTILES.name))
    answers = compute_probabilities(report.tested, *asked, results.margin, EVENT.name)
    if isinstance(report.origin, Request) and not report.question.against:
        answers = add_simulation(answers, report.origin, results.margin)
    yield replace(results, answers=answers)


def _offer_events(results: Results, form: Form) -> None:
    names = results.margin.law.names
    form[EVENT.name].offer((f"X = {names[0]}", f"X != {names[-1]}") if names else _EVENTS)


def _starting_texts(results: Results) -> dict[str, str]:
    """The middle half of the distribution, or of the sample where no exact one is known."""
    margin, levels = results.margin, np.array([0.25, 0.75])
    law = margin.law
    low, high = (law.quantile(levels) if law.known else margin.sample_quantiles(levels)).tolist()
    if law.names:
        event = f"X = {law.names[0]}" * law.names[0].isidentifier()
    else:
        spread = (high - low) / 10
        first, last = (
            brief(end, digits_to_resolve(end, spread, 2) if not law.discrete else 17) for end in (low, high)
        )
        event = f"{first} <= X <= {last}" if high > low else f"X = {first}" * (high == low)
    return {EVENT.name: event, QUANTILES.name: "" if law.names else "0.95"}


def _select(sweep: Sweep, results: Results) -> tuple[Probabilities, ViewState]:
    answers = results.answers or compute_probabilities(results.report.tested, margin=results.margin)
    overlays = replace(results.overlays, previous=sweep.previous)
    return answers, ViewState(overlays=overlays, held=sweep.held["probability"], report=results.report)


def _answer_columns(results: Results, width: int) -> Picture:
    heads, *rows = probability_rows(results.answers) or [[]] if results.answers else [[]]
    if results.answers and results.margin.law.known and (width_of(heads) > width or len(rows) > _MOST_ROWS):
        heads, *rows = probability_rows(results.answers, with_interval=False)
    each = width_of(heads) + _GAP
    columns = max((width + _GAP) // each, 1)
    tall = min(max(-(-len(rows) // columns), 2), _MOST_ROWS)
    if len(rows) > tall * columns:
        left_out = len(rows) - tall * columns + 1
        rows = [*rows[: tall * columns - 1], [words(f"{left_out} more: Ctrl+S saves all", Colour.FAINT)]]
    picture = [heads, *rows[:tall], *[[]] * (tall - len(rows))]
    for column, start in enumerate(range(tall, len(rows), tall), 1):
        picture = beside(picture, [heads, *rows[start : start + tall]], column * each)
    return picture


def _remark_rows(results: Results, width: int) -> Picture:
    answers = results.answers
    warnings = dict.fromkeys([*results.report.warnings, *(answers.warnings if answers else ())])
    return remark_rows(warnings, answers.simulation_notes if answers else (), width)


def _repeatable_answers(results: Results) -> Probabilities | None:
    """The answers, if `rvg probability` can give them. Exact ones need no sample."""
    answers = results.answers
    if not (answers and (answers.event or len(answers.levels))):
        return None
    if results.margin.law.known:
        return replace(answers, simulation=None)
    return answers if answers.simulation else None


def _exports(results: Results) -> list[Export]:
    answers = _repeatable_answers(results)
    return [document_export("Probabilities", answers.to_dict)] if answers else []
