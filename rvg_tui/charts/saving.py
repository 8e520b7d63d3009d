"""Saving any result: as JSON, as a figure, or as Markdown to hand in."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from io import BytesIO
from itertools import islice
from typing import Any

from rvg_tui.basics.observations import Observations
from rvg_tui.basics.shells import join_command
from rvg_tui.charts import pages, tables
from rvg_tui.charts.drawing import describe_figure, save_figure
from rvg_tui.charts.labs.display import display_of
from rvg_tui.charts.markdown import rows_markdown
from rvg_tui.charts.picture import UNWRAPPED, PageRows, Picture, Row, paragraph, paragraphs, stack, table
from rvg_tui.charts.probabilities import probability_rows
from rvg_tui.charts.remarks import remark_rows, warning_rows
from rvg_tui.charts.view_state import NoChartError, ViewState
from rvg_tui.charts.views import view_name, view_of, views_of
from rvg_tui.charts.working import explain_page, value_text
from rvg_tui.experiment.dataset import Dataset
from rvg_tui.experiment.request import Request
from rvg_tui.experiment.saved import save_document
from rvg_tui.files.write.markdown import command_block, escape, save_markdown
from rvg_tui.files.write.saving import FIGURE_FORMATS, format_of
from rvg_tui.labs.index import LABS, load_lab

# This many values are listed unasked, and a view that is a list gives this many of its rows.
FEW_VALUES, _MOST_ROWS = 30, 1000


def save_result(
    path: str, result: Any, view: str | None, state: ViewState, page: PageRows | None = None
) -> None:
    ending = format_of(path, ("json", "md", *FIGURE_FORMATS))
    name = view and view_name(views_of(result), view)
    if ending == "md":
        hand_in(path, result, name, state, page)
    elif ending in FIGURE_FORMATS:
        save_figure(path, result, name, state)
    else:
        data, pins = getattr(result, "dataset", None) or getattr(result, "origin", None), _pins(state)
        screen = {"screen": {"view": name, "pins": pins}} if name or pins else {}
        save_document(path, result.to_dict() | screen, data if isinstance(data, Dataset) else None)


def hand_in(
    path: str,
    result: Any,
    view: str | None,
    state: ViewState,
    page: PageRows | None = None,
    reopens: str = "",
) -> str | None:
    """Write a view as Markdown, and give its figure's path. One with no chart takes the result's first."""
    from rvg_tui.charts.figure import write_figure

    png, title, first = BytesIO(), "", next(iter(views_of(result)))
    for chart in (view if view and view in views_of(result) else first, first):
        with suppress(NoChartError):
            charts, title, lines = describe_figure(result, chart, state)
            write_figure(png, "png", charts, title, lines)
            break
    heading, *rows = _view_rows(result, view, state, page)
    options = ["--view", chart] if chart != first else []
    options += [word for pin in _pins(state) for word in ("--pin", pin)]
    parts = [
        f"# {escape(''.join(span.text for span in heading))}",
        rows_markdown(stack(_question_rows(result), rows, _value_rows(result, view in ("values", "times")))),
    ]
    if 0 < state.fit < len(getattr(result, "fits", ())):  # the command of the fit that was chosen
        result = replace(result, request=replace(result.request, family=result.fits[state.fit].family))
    commands = ["To repeat this:", command_block(f"{result.command} {join_command(options)}".strip())]
    commands += ["To open it in the app:", command_block(reopens)] * bool(reopens)

    def text_linking(link: str) -> str:
        alternative = escape(title).replace("]", r"\]")
        return "\n\n".join([*parts, *[f"![{alternative}]({link})"] * bool(title), *commands]) + "\n"

    return save_markdown(path, text_linking, png.getvalue())


def _pins(state: ViewState) -> list[str]:
    return [pin.expression for pin in state.overlays.pins]


def _view_rows(result: Any, view: str | None, state: ViewState, page: PageRows | None) -> Iterable[Row]:
    """The first is the title. A report's `page` has the tables that its command asked for."""
    match result.result_type:
        case "report":
            return page(UNWRAPPED) if page else pages.report_page(result, UNWRAPPED, view == "tests")
        case "probability" if state.report and not result.simulation:  # the sample stands beside the theory
            origin = paragraph(view_of(result, None).words(result, state)[-1], UNWRAPPED)
            warnings = warning_rows(result.warnings, UNWRAPPED)
            return stack(paragraph(result.model.title, UNWRAPPED), origin, probability_rows(result), warnings)
        case "probability":
            return pages.probability_page(result, UNWRAPPED)
        case "repeat":
            return pages.repeat_page(result, UNWRAPPED)
        case "explain":
            return explain_page(result, UNWRAPPED)
        case "fit":
            return _fit_rows(result, view, state.fit)
    return _lab_rows(result, view)


def _fit_rows(ranking: Any, view: str | None, index: int) -> Picture:
    from rvg_tui.charts.fits import fit_page, fit_report, ranking_table

    page = fit_page(ranking, UNWRAPPED)
    if view == "table" or ranking.request.family or index >= len(ranking.verdicts):
        return page
    verdict = tables.verdict_rows(ranking.verdicts[index], UNWRAPPED)
    remarks = remark_rows(ranking.warnings, ranking.notes, UNWRAPPED)
    report = fit_report(ranking, index, UNWRAPPED)
    return stack(page[:1], ranking_table(ranking, UNWRAPPED), report, verdict, remarks)


def _lab_rows(study: Any, view: str | None) -> Picture:
    display = display_of(study.result_type)
    if view is None and display.page:
        return display.page(study, UNWRAPPED)
    view = view or (display.for_given if study.stream.source.given is not None else None)
    tab = next((each for each in display.views if each.name == view), display.views[0])
    origin = study.stream.source.describe(study.stream.seed)
    text = tab.text(study, UNWRAPPED) if tab.text else []
    return stack(
        paragraphs([(tab.headings or display.headings)(study)[0], origin], UNWRAPPED),
        list(islice(text, _MOST_ROWS)),
        paragraph(f"…and {len(text) - _MOST_ROWS:,} more rows.", UNWRAPPED) * (len(text) > _MOST_ROWS),
        tab.summary(study, UNWRAPPED) if tab.summary else [],
        tab.verdict(study, UNWRAPPED),
    )


def _question_rows(result: Any) -> Picture:
    """A formula that is too long for the title, and the uniforms that an exercise gives."""
    request = getattr(result, "request", None) or getattr(result, "origin", None)
    model, lines = getattr(result, "model", None) or getattr(request, "model", None), []
    if model and model.name in ("formula", "mixture", "custom") and model.title.endswith("...)"):
        texts = (text if len(model.texts) == 1 else f"{name}={text}" for name, text in model.texts.items())
        lines.append(f"In full: {', '.join(texts)}")
    given = request.source.given if isinstance(request, Request) else None
    if given is not None and len(given) <= FEW_VALUES:
        lines.append(f"Given uniforms: {value_text(given.tolist())}.")
    return paragraphs(lines, UNWRAPPED)


def _value_rows(result: Any, asked: bool) -> Picture:
    """The values, where they are few or are what the view shows."""
    holder = getattr(result, "dataset", result)
    values: Any = holder.content if hasattr(holder, "content") else getattr(holder, "values", ())
    names: Sequence[str] = result.model.names if result.result_type == "report" else ()
    size = len(values.counts if isinstance(values, Observations) else values)
    if not size or (size > FEW_VALUES and not asked):
        return []
    more = paragraph(f"These are the first {_MOST_ROWS:,} of {size:,}.", UNWRAPPED) * (size > _MOST_ROWS)
    if isinstance(values, Observations):
        part = values.where(slice(_MOST_ROWS))
        texts = [names[int(text)] for text in part.texts] if names else part.texts
        return table(("value", "count"), zip(texts, map(str, part.counts.tolist()), strict=True)) + more
    texts = [value_text(value, names) for value in values[:_MOST_ROWS].tolist()]
    if not asked and values.ndim == 1:
        label = load_lab(result.result_type).values if result.result_type in LABS else "Values"
        return paragraph(f"{label}: {', '.join(texts)}.", UNWRAPPED)
    return table(("i", "value"), ((str(place), text) for place, text in enumerate(texts, 1))) + more
