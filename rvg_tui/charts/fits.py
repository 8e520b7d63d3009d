"""The pages of a fit: the table that ranks many, and the whole report on one."""

from functools import partial

from rvg_tui.analysis.goodness.verdict import p_text
from rvg_tui.analysis.grouped_sample import marginal_sample_of
from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics.formats import brief, plural
from rvg_tui.charts import tables
from rvg_tui.charts.curves import cdf_chart
from rvg_tui.charts.histogram import histogram
from rvg_tui.charts.pages import CHART_ROWS, stack
from rvg_tui.charts.picture import (
    Cells,
    Colour,
    Picture,
    Span,
    fit_to_width,
    paragraph,
    table,
    width_of,
    words,
)
from rvg_tui.fitting.aic_order import END_PENALTY, TIE
from rvg_tui.fitting.fit import Fit
from rvg_tui.fitting.ranking import Ranking


def fit_page(ranking: Ranking, width: int, alone: bool = True) -> Picture:
    """Unless it stands `alone`, the heading and the chart are shown elsewhere."""
    dataset, reading = ranking.dataset, ranking.reading
    heading = f"{dataset.label}: {plural(dataset.size, 'value')}, taken as {reading.kind}"
    remarks = tables.note_rows(ranking.notes, width) + tables.warning_rows(ranking.warnings, width)
    body = []
    if alone and ranking.fits and (ranking.request.family or reading.sample.censored):
        margin = marginal_sample_of(dataset.content, ranking.fits[0].law)
        chart = cdf_beside_data if reading.sample.censored else partial(histogram, name="data")
        body.append(paragraph(ranking.fits[0].title, width) + chart(margin, width, CHART_ROWS))
        body.append(tables.summary_table(margin, width))
    if ranking.request.family:
        verdict = [row for each in ranking.verdicts for row in tables.verdict_rows(each, width)]
        body += [fit_report(ranking, 0, width), verdict + remarks]
    else:
        body += [ranking_table(ranking, width), _not_fitted_rows(ranking, width), remarks]
    return stack(paragraph(heading, width, Colour.STRONG) if alone else [], *body)


def fit_report(ranking: Ranking, index: int, width: int) -> Picture:
    """One fit's estimates, tests and cells."""
    fit = ranking.fits[index]
    held = f" Held fixed: {', '.join(fit.family.held)}." if fit.family.held else ""
    held += f" At the edge of the search: {', '.join(fit.edges)}." if fit.edges else ""
    scores = f"Log-likelihood {_fixed(fit.log_likelihood, 2)}, AIC {_fixed(fit.aic)}"
    scores += f", D {brief(fit.distance, 3)}."
    estimates = paragraph(fit.as_typed, width, Colour.STRONG) + paragraph(
        f"{plural(len(fit.free), 'parameter')} estimated.{held} {scores}", width, Colour.FAINT
    )
    if index >= len(ranking.verdicts):
        return estimates
    findings = ranking.reading.findings(fit)
    cells = tables.cells_table(findings.table, fit.law.whole) if findings.table else []
    return stack(
        estimates, tables.tests_table(findings.tests, findings.deciding, ranking.alpha, width), cells
    )


def ranking_table(ranking: Ranking, width: int) -> Picture:
    """A fit too long for its column has a line to itself, so that no digit is cut."""
    if not ranking.fits:
        return []
    figures = table(("verdict", "p", "D", "AIC"), (_ranking_row(ranking, fit) for fit in ranking.fits))
    names = [
        words("fit", Colour.FAINT),
        *(words(fit.as_typed + " *" * bool(fit.edges)) for fit in ranking.fits),
    ]
    room = max(width - width_of(figures[0]), 0)
    room = max((len(name.text) + 2 for name in names if len(name.text) + 2 <= room), default=0)
    picture: Picture = []
    for name, row in zip(names, figures, strict=True):
        inline = len(name.text) + 2 <= room
        picture += [] if inline else paragraph(name.text, width, name.colour)
        picture.append([*fit_to_width([name] if inline else [], room), *row])
    legend = (
        f"Best first, by AIC. An end taken from the data must gain {END_PENALTY}, and of fits "
        f"within {TIE} the most familiar leads. D is the widest gap between the CDFs. "
        f"Each p-value allows for the estimating; α = {brief(ranking.alpha)}."
    )
    if any(fit.edges for fit in ranking.fits):
        legend += " * is at the edge of the search."
    return picture + paragraph(legend, width, Colour.FAINT)


def _ranking_row(ranking: Ranking, fit: Fit) -> Cells:
    verdict, p_value = words("· not yet", Colour.FAINT), ""
    if (index := ranking.fits.index(fit)) < len(ranking.verdicts):
        outcome, test = ranking.verdicts[index].outcome, ranking.reading.findings(fit).deciding
        sign, colour = tables.SIGNS[outcome]
        verdict = words(f"{sign} {outcome}", colour)
        p_value = p_text(test, ranking.alpha) if test and outcome != "inconclusive" else ""
    return verdict, p_value, distance_text(fit.distance), _fixed(fit.aic)


def distance_text(distance: float) -> str:
    return f"{distance:.3f}" if distance >= 0.01 else brief(distance, 2)


def _fixed(value: float, decimals: int = 1) -> str:
    return f"{value:.{decimals}f}" if abs(value) < 1e12 else brief(value, 6)


def _not_fitted_rows(ranking: Ranking, width: int) -> Picture:
    by_reason: dict[str, list[str]] = {}
    for family, reason in ranking.reading.unfitted.items():
        by_reason.setdefault(reason, []).append(family.name)
    lines = (f"{', '.join(names)}: {reason}" for reason, names in by_reason.items())
    rows = [row for line in lines for row in paragraph(line, width, Colour.FAINT, Span("  "))]
    return [[words("Not fitted")], *rows] if rows else []


def cdf_beside_data(margin: MarginalSample, width: int, height: int) -> Picture:
    return cdf_chart(margin, None, width, height, "Kaplan–Meier" if margin.censored else "data", curve="fit")
