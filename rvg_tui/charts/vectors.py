"""Charts and tables of a sample of vectors."""

import math
from dataclasses import replace

import numpy as np

from rvg_tui.analysis.summary import Statistic
from rvg_tui.basics.formats import brief
from rvg_tui.charts.chart import CanvasSize, Chart, Curve, Points, Series
from rvg_tui.charts.curves import value_axis
from rvg_tui.charts.picture import Cells, Colour, Picture, table, words
from rvg_tui.charts.tables import sample_beside_theory
from rvg_tui.charts.view_state import most_points
from rvg_tui.experiment.report import VectorReport
from rvg_tui.laws.multinormal import correlation_of

_ELLIPSE_RADIUS = math.sqrt(-2 * math.log(0.05))


def scatter_chart(report: VectorReport, pair: tuple[int, int], size: CanvasSize | None = None) -> Chart:
    vectors, margins, law = report.values, report.margins, report.law
    angle = np.linspace(0, 2 * math.pi, 121)
    first, second = pair
    sd, correlation = correlation_of(law.cov)
    r = np.clip(correlation[pair], -1, 1)
    x = law.mean[first] + _ELLIPSE_RADIUS * sd[first] * np.cos(angle)
    y = law.mean[second] + _ELLIPSE_RADIUS * sd[second] * np.cos(angle - math.acos(r))
    shown, names = vectors[: most_points(size)], (f"X{first + 1}", f"X{second + 1}")
    series: list[Series] = [
        Points(shown[:, first], shown[:, second], label="{} → {} ↑".format(*names) if size else "sample"),
        Curve(x, y, label="holds 95%"),
    ]
    return Chart(
        replace(value_axis(margins[first], x.min(), x.max()), label=names[0]),
        replace(value_axis(margins[second], y.min(), y.max()), label=names[1]),
        series,
        note=f"{len(shown):,} of {len(vectors):,}" if len(shown) < len(vectors) else "",
    )


def pair_table(report: VectorReport, pair: tuple[int, int], width: int) -> Picture:
    law = report.law
    statistics: dict[str, Statistic] = {}
    for name in ("mean", "variance"):
        statistics |= {f"{name} X{index + 1}": report.margins[index].summary[name] for index in pair}
    matrices = report.covariance, law.cov
    statistics["covariance"] = Statistic(*(cov[pair] for cov in matrices))
    with np.errstate(all="ignore"):
        correlations = [cov[pair] / np.sqrt(np.diag(cov))[list(pair)].prod() for cov in matrices]
    statistics["correlation"] = Statistic(*correlations)
    texts = {name: [brief(value) for value in both] for name, both in statistics.items()}
    return sample_beside_theory(texts, list(texts), width)


def moments_table(report: VectorReport) -> Picture:
    """A multinormal's mean and covariance, each row of the sample's above the true one."""
    law = report.law
    rows: list[Cells] = []
    for index, margin in enumerate(report.margins):
        sample = map(brief, [margin.summary["mean"].sample, *report.covariance[index]])
        theory = map(brief, [law.mean[index], *law.cov[index]])
        rows += [
            [f"X{index + 1}", words("sample", Colour.SAMPLE), *sample],
            ["", words("theory", Colour.THEORY), *theory],
        ]
    return table(["", "", "mean", *(f"cov X{index + 1}" for index in range(len(law.mean)))], rows, left=2)
