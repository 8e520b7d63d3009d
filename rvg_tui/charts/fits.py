"""The pages of a fit: the table that ranks many, and the whole report on one."""

from rvg_tui.analysis.goodness.verdict import p_text
from rvg_tui.analysis.grouped_sample import marginal_sample_of
from rvg_tui.basics.errors import either
from rvg_tui.basics.formats import brief, digits_to_resolve, plural
from rvg_tui.basics.wording import switch
from rvg_tui.charts import tables
from rvg_tui.charts.cells import draw_chart
from rvg_tui.charts.curves import cdf_chart
from rvg_tui.charts.histogram import HistogramSpec
from rvg_tui.charts.picture import (
    CHART_ROWS,
    INDENT,
    Cells,
    Colour,
    Picture,
    Span,
    TableRow,
    paragraph,
    paragraphs,
    stack,
    table,
    width_of,
    words,
)
from rvg_tui.charts.remarks import remark_rows
from rvg_tui.fitting.fit import Fit
from rvg_tui.fitting.ranking import Ranking

_NONE = "none"


def fit_page(ranking: Ranking, width: int, alone: bool = True) -> Picture:
    """Unless it stands `alone`, the heading and the chart are shown elsewhere."""
    dataset, reading = ranking.dataset, ranking.reading
    heading = f"{dataset.label}: {plural(dataset.size, 'value')}, taken as {reading.kind}"
    remarks = remark_rows(ranking.warnings, ranking.notes, width)
    body = []
    if alone and ranking.fits and (ranking.request.family or reading.sample.censored):
        margin = marginal_sample_of(ranking.fits[0].data_beside(dataset.content), ranking.fits[0].law)
        if reading.sample.censored:
            chart = cdf_chart(margin, None, "data", curve="fit")
        else:
            chart = HistogramSpec(margin, name="data").chart((width, CHART_ROWS))
        body.append(paragraph(ranking.fits[0].title, width) + draw_chart(chart, width, CHART_ROWS))
        body.append(tables.summary_table(margin, width))
    if ranking.request.family:
        verdict = [row for each in ranking.verdicts for row in tables.verdict_rows(each, width)]
        body += [fit_report(ranking, 0, width), verdict + remarks]
    else:
        body += [ranking_table(ranking, width)]
        if ranking.fits:
            best = reading.best if ranking.judged else ranking.fits[0]
            title = paragraph(best.family.title, width, Colour.STRONG)
            body.append(title + estimates_table(ranking, best, width))
        body.append(remarks)
        if not (ranking.most_judged and ranking.fits):
            body.append(_not_fitted_rows(ranking, width))
    return stack(paragraph(heading, width, Colour.STRONG) if alone else [], *body)


def fit_report(ranking: Ranking, index: int, width: int) -> Picture:
    """One fit's estimates, tests and cells."""
    fit = ranking.fits[index]
    held = f" Held fixed: {', '.join(fit.family.held)}." if fit.family.held else ""
    held += f" At the edge of the search: {', '.join(fit.edges)}." if fit.edges else ""
    scores = f"Log-likelihood {_fixed(fit.log_likelihood, 2)}, AIC {_fixed(fit.aic)}"
    scores += f", D {brief(fit.distance, 3)}."
    estimates = paragraph(fit.as_typed, width, Colour.STRONG) + estimates_table(ranking, fit, width)
    account = f"{plural(len(fit.free), 'parameter')} estimated.{held} {scores}"
    estimates += paragraph(account, width, Colour.FAINT)
    if index >= len(ranking.verdicts):
        return estimates
    findings = ranking.reading.findings(fit)
    cells = tables.cells_table(findings.table, fit.law.whole) if findings.table else []
    tests = tables.tests_table(findings.tests, findings.deciding, ranking.alpha, width)
    return stack(estimates, tests, cells)


def estimates_table(ranking: Ranking, fit: Fit, width: int) -> Picture:
    """A row for each estimate, with its standard error and interval or the reason why it has none."""
    heads, *rows = _estimate_cells(ranking, fit)
    reasons = paragraphs(why_no_interval(ranking, fit), width, Colour.FAINT)
    return table(heads, rows, gap=3) + reasons if rows else []


def estimates_strip(ranking: Ranking, fit: Fit, width: int) -> Picture:
    """A column for each estimate, so that the height stays the same from one fit to the next."""
    heads, *rows = _estimate_cells(ranking, fit)
    columns = [(name, value + f" ± {error}" * (error != _NONE), span) for name, value, error, span in rows]
    names, *lines = zip(("", "estimate ± SE", heads[-1]), *columns, strict=True)
    picture = table(names, lines, gap=3)
    return picture if width_of(picture[0]) <= width else table(heads, rows, gap=3)


def _estimate_cells(ranking: Ranking, fit: Fit) -> list[tuple[str, str, str, str]]:
    cells = [("", "estimate", "std. error", f"{brief(100 - 100 * ranking.alpha, 6)}% interval")]
    for name, (error, interval, _) in ranking.reading.uncertainties(fit).items():
        span = _NONE
        if interval:
            tenth = (interval[1] - interval[0]) / 10
            span = " to ".join(brief(end, digits_to_resolve(end, tenth, 4)) for end in interval)
        cells.append((name, fit.texts[name], _NONE if error is None else brief(error), span))
    return cells


def why_no_interval(ranking: Ranking, fit: Fit) -> list[str]:
    missing: dict[tuple[str, str], list[str]] = {}
    for name, (_, interval, reason) in ranking.reading.uncertainties(fit).items():
        if reason:
            missing.setdefault(("standard error" if interval else "interval", reason), []).append(name)
    return [f"No {what} for {either(names)}: {reason}." for (what, reason), names in missing.items()]


def leader_heading(ranking: Ranking) -> str:
    return "first" if ranking.verdicts and ranking.verdicts[0].outcome == "rejected" else "suggested"


def ranking_table(ranking: Ranking, width: int) -> Picture:
    """A fit too long for its column has a line to itself, so that no digit is cut."""
    if not ranking.fits:
        return []
    listed = ranking.fits[: ranking.most_judged]
    figures = table(("verdict", "p", "D", "AIC"), (_ranking_row(ranking, fit) for fit in listed))
    names = [words(f"{leader_heading(ranking)} fit", Colour.FAINT)]
    names += [words(fit.as_typed + " *" * bool(fit.edges)) for fit in listed]
    room = max(width - width_of(figures[0]), 0)
    room = max((len(name.text) + 2 for name in names if len(name.text) + 2 <= room), default=0)
    picture: Picture = []
    for place, (name, row) in enumerate(zip(names, figures, strict=True)):
        if place == 2:
            picture.append(TableRow([words("the others, by AIC", Colour.FAINT), *[Span("")] * len(row)]))
        inline = len(name.text) + 2 <= room
        picture += [] if inline else paragraph(name.text, width, name.colour)
        picture.append(TableRow([name._replace(text=(name.text * inline).ljust(room)), *row]))
    legend = f"Lower AIC is better. D is the widest gap between the CDFs; α = {brief(ranking.alpha)}."
    if any(fit.edges for fit in listed):
        legend += " * is at the edge of the search."
    more, unfitted = len(ranking.fits) - len(listed), len(ranking.reading.unfitted)
    if ranking.most_judged and more + unfitted:
        counts = [plural(more, "more fit")] * bool(more) + [f"{unfitted} not fitted"] * bool(unfitted)
        picture += paragraph(f"{either(counts, 'and')}: {switch('full')} lists them.", width, Colour.FAINT)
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
    return [[words("Not fitted")], *paragraphs(lines, width, Colour.FAINT, INDENT)] if by_reason else []
