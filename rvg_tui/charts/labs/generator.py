"""The generator lab's pictures."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.charts import remarks, tables
from rvg_tui.charts.cells import draw_chart
from rvg_tui.charts.chart import Axis, CanvasSize, Chart, Points
from rvg_tui.charts.labs.cube import triples_chart
from rvg_tui.charts.labs.display import Display, LabView, study_remarks
from rvg_tui.charts.labs.empirical_tests import examination_rows
from rvg_tui.charts.picture import (
    CHART_ROWS,
    UNWRAPPED,
    Colour,
    Picture,
    Row,
    TableRow,
    paragraph,
    paragraphs,
    stack,
    width_of,
    words,
)
from rvg_tui.charts.view_state import most_points
from rvg_tui.labs.generator import neutral_summary
from rvg_tui.labs.generator_study import SHORT_CYCLE, GeneratorStudy, StateListing


def pairs_chart(uniforms: Array, size: CanvasSize | None = None) -> Chart:
    shown = uniforms[: most_points(size) + 1]
    marker = "●" * (len(np.unique(shown)) <= 64)
    points = Points(shown[:-1], shown[1:], label="U →, next U ↑" if size else "(U, next U)", marker=marker)
    different = len(np.unique(shown[:-1] + 1j * shown[1:]))
    what = "pairs plotted" if different == len(shown) - 1 else "different pair" + "s" * (different > 1)
    axes = Axis(0, 1, "U"), Axis(0, 1, "next U")
    return Chart(*axes, [points], note=f"{different:,} {what}", equal_aspect=size is None)


def period_rows(study: GeneratorStudy, width: int) -> Picture:
    if not study.listed:
        return []
    period = study.listed.period
    length = f"{period.length:,}" if period.length < 10**21 else f"about 2^{math.log2(period.length):.0f}"
    lead = words(f"Period {length}, {'full' if period.full else 'not full'}. ", Colour.STRONG)
    first, *rest = paragraph(lead.text + period.reason, width)
    opening = first[-1].text
    return [[lead._replace(text=opening[: len(lead.text)]), words(opening[len(lead.text) :])], *rest]


class _StateRows(Sequence[Row]):
    """The table of states between other rows. A row is written only when it is asked for."""

    def __init__(
        self, listed: StateListing, mirrored: bool, above: Picture, below: Picture, width: int
    ) -> None:
        count = len(listed.states)
        self._states, self._above, self._below = listed.states, above, below
        numbers = {"x/m": listed.fractions} if listed.fractions else {}
        if mirrored or not numbers:
            numbers["1 − U" if mirrored else "uniform"] = listed.uniforms.tolist()
        self._numbers = numbers
        self._widths = len(str(count)), max(5, *map(len, listed.states)), *[10] * len(numbers)
        self._heads = self._align(["i", "state", *numbers], Colour.FAINT)
        columns = min(max(1, width // width_of(self._heads)), count) if count <= SHORT_CYCLE else 1
        self._tall = math.ceil(count / columns)

    def _align(self, cells: list[str], colour: Colour = Colour.TEXT) -> Row:
        gaps = ["  "] * (len(cells) - 1) + ["   "]
        padded = map(str.rjust, cells, self._widths)
        return [words(cell + gap, colour) for cell, gap in zip(padded, gaps, strict=True)]

    def _entry(self, index: int) -> Row:
        numbers = (f"{column[index]:.8f}" for column in self._numbers.values())
        return self._align([str(index + 1), self._states[index], *numbers])

    def __len__(self) -> int:
        return len(self._above) + 1 + self._tall + len(self._below)

    def __getitem__(self, index: Any) -> Any:
        line = index - len(self._above) - 1
        if line < -1:
            return self._above[index]
        if line == -1:
            return TableRow(self._heads * math.ceil(len(self._states) / self._tall))
        if line >= self._tall:
            return self._below[line - self._tall]
        entries = map(self._entry, range(line, len(self._states), self._tall))
        return TableRow(chain.from_iterable(entries))


def state_rows(study: GeneratorStudy, width: int, side_by_side: bool = True) -> Sequence[Row]:
    listed = study.listed
    if not listed:
        return paragraph("Given uniforms have no states. Empty the Uniforms field to see a source's.", width)
    jump = f"State {study.asked.at:,} is {listed.state_at}." if study.asked.at else ""
    period, remarks = listed.period, [listed.generator.state_note]
    first = max(period.lead_in, 1)
    if first + period.length - 1 <= len(listed.states):
        remarks.insert(0, f"State {first + period.length:,} is state {first:,} again, and so on for ever.")
    above, below = paragraphs([jump], width, Colour.STRONG), paragraphs(remarks, width, Colour.FAINT)
    room = width if side_by_side and width < UNWRAPPED else 0
    return _StateRows(listed, study.stream.source.antithetic, above, below, room)


def _verdict(study: GeneratorStudy, width: int) -> Picture:
    return tables.verdict_rows(study.verdict, width) + study_remarks(study, width)


def _own_verdict(name: str, study: GeneratorStudy, width: int) -> Picture:
    """A picture has its own test beneath it, so that each shows only what it can show."""
    verdict = study.verdict_of(name)
    if verdict is None:
        return _verdict(study, width)
    rows = tables.verdict_rows(verdict, width) + remarks.warning_rows(study.warnings, width)
    pointer = f"This tests {name} only. The Tests tab has the overall verdict."
    return rows + paragraph(pointer, width, Colour.FAINT)


def _footnote(name: str, study: GeneratorStudy) -> str:
    return (study.verdict_of(name) or study.verdict).message


def _headings(study: GeneratorStudy) -> tuple[str, str]:
    source = study.stream.source
    name = source.name if study.listed else "your own numbers"
    return f"Generator lab: {name}{', antithetic' * source.antithetic}", neutral_summary(source)


def _implied(study: GeneratorStudy) -> dict[str, float]:
    implied = {"size": len(study.values), "intervals": study.examination.counts["uniformity"]["divisions"]}
    return implied | ({"states": len(study.listed.states)} if study.listed else {})


def _page(study: GeneratorStudy, width: int) -> Picture:
    source, seed = study.stream
    how = source.describe(seed).removeprefix("source ")
    heading = f"{how}, {len(study.values):,} uniforms" if study.listed else how
    pairs, cube = (width if width == UNWRAPPED else min(width, 60), CHART_ROWS), (width, 20)
    return stack(
        paragraph(heading, width, Colour.STRONG) + paragraph(source.summary, width, Colour.FAINT),
        list(state_rows(study, width, side_by_side=False)) if study.listed else [],
        period_rows(study, width),
        draw_chart(pairs_chart(study.values, pairs), *pairs),
        draw_chart(triples_chart(study.values, cube), *cube) if study.verdict_of("triples") else [],
        examination_rows(study, width),
        _verdict(study, width),
    )


DISPLAY = Display(
    (
        LabView(
            "pairs",
            "Pairs",
            "Each uniform against the next",
            partial(_own_verdict, "pairs"),
            charts=lambda study, view: [pairs_chart(study.values, view.size)],
            footnote=partial(_footnote, "pairs"),
            summary=period_rows,
        ),
        LabView(
            "triples",
            "Triples",
            "Three at a time, in a cube that turns",
            partial(_own_verdict, "triples"),
            charts=lambda study, view: [triples_chart(study.values, view.size, view.rotation)],
            footnote=partial(_footnote, "triples"),
            turns=True,
        ),
        LabView(
            "states",
            "States",
            "The first states, or any other",
            study_remarks,
            text=state_rows,
            summary=period_rows,
        ),
        LabView(
            "tests", "Tests", "Every test with its counts, and the verdict", _verdict, text=examination_rows
        ),
    ),
    _headings,
    page=_page,
    implied=_implied,
    for_given="tests",
)
