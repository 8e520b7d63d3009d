"""Statistics, tests and verdicts, as rows of text."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from rvg_tui.analysis.goodness.results import ChiSquareTable, Result
from rvg_tui.analysis.goodness.verdict import Verdict, p_text, title_of
from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.analysis.summary import moments_are_incomplete
from rvg_tui.basics.errors import quote
from rvg_tui.basics.formats import brief, digits_to_resolve, percent
from rvg_tui.charts.picture import Cells, Colour, Picture, paragraph, shorten, spread, table, width_of, words
from rvg_tui.experiment.report import Report
from rvg_tui.experiment.request import Request

SIGNS = {
    "consistent": ("✓", Colour.GOOD),
    "rejected": ("✗", Colour.BAD),
    "inconclusive": ("?", Colour.CAUTION),
}
# Where the room runs out, the last of these go first.
_BY_IMPORTANCE = ("mean", "sd", "min", "max", "variance", "median", "skewness", "kurtosis", "q1", "q3")
# Up to this width the statistics run down the page, and only the first few are shown.
_COLUMN_WIDTH, _COLUMN_ROWS = 30, 5
_HEADINGS = {"kurtosis": "ex. kurtosis"}
_SHORTER = {"ex. kurtosis": "ex. kurt"}
_PLACES = ("mean", "min", "q1", "median", "q3", "max")
_CUT_TOLERANCE = 1e-13  # a typed boundary is still known for one after rounding


def verdict_rows(verdict: Verdict, width: int, about: str = "") -> Picture:
    sign, colour = SIGNS[verdict.outcome]
    return paragraph(about + verdict.message, width, colour, words(f"{sign} ", colour))


def cost_text(report: Report) -> str:
    if not isinstance(report.origin, Request) or report.uniforms_per_variate is None:
        return ""
    uniforms = brief(report.uniforms_per_variate, 3)
    accepted = "" if report.acceptance_rate is None else f", {percent(report.acceptance_rate)} accepted"
    return f"{uniforms} uniform{'s' * (uniforms != '1')} per variate{accepted}"


def summary_table(margin: MarginalSample, width: int, theory: str = "theory") -> Picture:
    """`theory` labels the second row."""
    if margin.law.names:
        return _proportions_table(margin, width, theory)
    spread = margin.summary["q3"].sample - margin.summary["q1"].sample
    digits = digits_to_resolve(margin.summary["median"].sample, spread / 10, 4)
    # What censoring hides, or no exact distribution gives, is not known. That is not the same as undefined.
    missing = (
        "" if margin.exact else "unknown",
        "" if margin.law.known and not moments_are_incomplete(margin.law) else "unknown",
    )
    texts = {
        _HEADINGS.get(name, name): [
            (math.isnan(value) and word) or brief(value, digits if name in _PLACES else 4)
            for value, word in zip(pair, missing, strict=True)
        ]
        for name, pair in margin.summary.items()
    }
    return sample_beside_theory(texts, [_HEADINGS.get(name, name) for name in _BY_IMPORTANCE], width, theory)


def theory_label(report: Report) -> str:
    """Whose distribution the theory row gives, when it is not the sample's own."""
    against = report.question.against
    return quote(against.title, 24).strip("'") if against else "theory"


def _proportions_table(margin: MarginalSample, width: int, theory: str) -> Picture:
    """Named categories have proportions, and no mean."""
    values = np.arange(min(len(margin.law.names), max(width // 6, _COLUMN_ROWS + 1)), dtype=float)
    proportions = zip(margin.fraction_between(values - 0.5, values), margin.law.density(values), strict=True)
    names = (quote(name, 14).strip("'") for name in margin.law.names)
    texts = {name: list(map(brief, pair)) for name, pair in zip(names, proportions, strict=False)}
    return sample_beside_theory(texts, list(texts), width, theory)


def sample_beside_theory(
    texts: dict[str, list[str]], by_importance: Sequence[str], width: int, theory: str = "theory"
) -> Picture:
    if width <= _COLUMN_WIDTH:
        shown = by_importance[: _COLUMN_ROWS + (len(texts) == _COLUMN_ROWS + 1)]
        return _summary_column({name: texts[name] for name in texts if name in shown}, width, theory)
    for count in range(len(texts), 0, -1):
        names = [name for name in texts if name in by_importance[:count]]
        if "q1" in names and "q3" not in names:
            continue
        for gap, shorter in ((5, {}), (4, {}), (3, {}), (2, {}), (2, _SHORTER)):
            rows: list[Cells] = [
                [words(label, colour), *(texts[name][side] for name in names)]
                for side, (label, colour) in enumerate([("sample", Colour.SAMPLE), (theory, Colour.THEORY)])
            ]
            picture = table(["", *(shorter.get(name, name) for name in names)], rows, gap=gap)
            if width_of(picture[0]) <= width:
                return picture
    return picture


def _summary_column(texts: dict[str, list[str]], width: int, theory: str) -> Picture:
    """Names give way to the numbers, which are never cut: the longest go one under the other."""
    rows = [
        ("", "sample", shorten(theory.replace("(", " ").split()[0], 9)),
        *((name, *pair) for name, pair in texts.items()),
    ]
    last = max(len(row[2]) for row in rows) + 1
    if any(len(name + ours) + last >= width for name, ours, _ in rows):
        rows = [
            (re.sub(r"^(var|cov|corr)(iance|ariance|elation)\b", r"\1", name), ours, theirs)
            for name, ours, theirs in rows
        ]
    picture = []
    for name, ours, theirs in rows:
        numbers = [words(ours, Colour.SAMPLE), words(theirs.rjust(last), Colour.THEORY)]
        room = width - width_of(numbers) - 1
        if room < min(len(name), 3):
            picture.append(spread([words(name, Colour.FAINT)], numbers[:1], width))
            picture.append(spread([], numbers[1:], width))
        else:
            picture.append(spread([words(shorten(name, room), Colour.FAINT)], numbers, width))
    return picture


def tests_table(tests: Sequence[Result], deciding: Result | None, alpha: float, width: int) -> Picture:
    rows = []
    for test in tests:
        colour = Colour.STRONG if deciding and test.name == deciding.name else Colour.TEXT
        name = title_of(test) if len(title_of(test)) < 20 else test.name
        critical = brief(test.critical(alpha)) if test.critical else ""
        cells = (name + "*" * (colour == Colour.STRONG), brief(test.statistic), str(test.df or ""), critical)
        p_value = p_text(test, alpha, 2 if test.basis else 4)
        p_colour = Colour.BAD if test.p_value <= alpha else colour
        rows.append([*(words(cell, colour) for cell in cells), words(p_value, p_colour)])
    heads = ("test", "statistic", "df", "critical", "p")
    picture = table(heads, rows)
    if width_of(picture[0]) > width:
        picture = table(heads, rows, gap=1)
    if width_of(picture[0]) > width:  # the critical values give way, so that the p-values stay in view
        picture = table((*heads[:3], "p"), ([*row[:3], row[4]] for row in rows))
    if deciding and deciding.name in ("support", "far-value"):
        picture += paragraph("* decides, whatever the others say.", width, Colour.FAINT)
    elif any(row[0].colour == Colour.STRONG for row in rows):
        picture += paragraph("* decides; it was chosen before the data.", width, Colour.FAINT)
    return picture if rows else []


def _cut_text(cut: float, step: float) -> str:
    """In full if someone could have typed it, since 100.5 rounded would name another cell."""
    is_short = abs(float(f"{cut:.9g}") - cut) <= _CUT_TOLERANCE * abs(cut)
    return brief(cut, 9 if is_short else digits_to_resolve(cut, step / 10, 3))


def cells_table(cells: ChiSquareTable, whole: bool, categories: Sequence[str] = ()) -> Picture:
    cuts = cells.cuts().tolist()
    step = min((high - low for low, high in pairwise(cuts) if high > low), default=math.inf)
    texts = [f"{cut:.0f}" if whole else _cut_text(cut, step) for cut in cuts]
    if categories:
        spans = pairwise([-1, *map(int, cuts), len(categories) - 1])
        names = [quote(", ".join(categories[low + 1 : high + 1]), 30).strip("'") for low, high in spans]
    elif whole:
        inner = [f"{low + 1:.0f}" + f" to {high:.0f}" * (high > low + 1) for low, high in pairwise(cuts)]
        names = [f"≤ {texts[0]}", *inner, f"≥ {cuts[-1] + 1:.0f}"]
    else:
        names = [f"≤ {texts[0]}", *(f"({low}, {high}]" for low, high in pairwise(texts)), f"> {texts[-1]}"]
    terms = (cells.observed - cells.expected) ** 2 / cells.expected
    columns = (np.append(each, each.sum()) for each in (cells.observed, cells.expected, terms))
    rows = [
        (name, f"{observed:,}", brief(expected), f"{term:.3f}")
        for name, observed, expected, term in zip([*names, "total"], *columns, strict=True)
    ]
    return table(("cell", "observed", "expected", "(O−E)²/E"), rows)


def all_tests(report: Report, width: int, cells: bool = True) -> Picture:
    findings, law = report.findings, report.margins[0].law
    picture = tests_table(report.tests, findings.deciding, report.question.alpha, width)
    if cells and findings.table:
        picture += [[], *cells_table(findings.table, law.whole, law.names)]
    return picture or paragraph("No test applies to this sample.", width, Colour.FAINT)
