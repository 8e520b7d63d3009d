"""Charts and tables of a sample of vectors."""

import math

import numpy as np

from rvg_tui.analysis.summary import Statistic
from rvg_tui.basics.formats import brief
from rvg_tui.charts.curves import value_scale
from rvg_tui.charts.histogram import histogram
from rvg_tui.charts.picture import Cells, Colour, Picture, beside, table, words
from rvg_tui.charts.plot import DOTS, LINE, Plot
from rvg_tui.charts.tables import sample_beside_theory
from rvg_tui.experiment.report import VectorReport
from rvg_tui.laws.multinormal import correlation_of

_ELLIPSE_RADIUS = math.sqrt(-2 * math.log(0.05))


def scatter_chart(report: VectorReport, pair: tuple[int, int], width: int, height: int) -> Picture:
    vectors, margins, law = report.values, report.margins, report.law
    angle = np.linspace(0, 2 * math.pi, 121)
    first, second = pair
    sd, correlation = correlation_of(law.cov)
    r = np.clip(correlation[pair], -1, 1)
    x = law.mean[first] + _ELLIPSE_RADIUS * sd[first] * np.cos(angle)
    y = law.mean[second] + _ELLIPSE_RADIUS * sd[second] * np.cos(angle - math.acos(r))
    scales = value_scale(margins[first], x.min(), x.max()), value_scale(margins[second], y.min(), y.max())
    plot = Plot(*scales, width, height)
    shown = vectors[: plot.columns * plot.rows]
    plot.dots(shown[:, first], shown[:, second], Colour.SAMPLE)
    plot.line(x, y, Colour.THEORY)
    legend = [(DOTS, f"X{first + 1} → X{second + 1} ↑", Colour.SAMPLE), (LINE, "holds 95%", Colour.THEORY)]
    return plot.picture(legend, f"{len(shown):,} of {len(vectors):,}" if len(shown) < len(vectors) else "")


def marginal_histograms(report: VectorReport, pair: tuple[int, int], width: int, height: int) -> Picture:
    half = width // 2
    left, right = (
        histogram(report.margins[i], half - 1, height, report.bins, name=f"X{i + 1}") for i in pair
    )
    return beside(left, right, half + 1)


def pair_table(report: VectorReport, pair: tuple[int, int], width: int) -> Picture:
    law = report.law
    statistics: dict[str, Statistic] = {}
    for name in ("mean", "variance"):
        statistics |= {f"{name} X{index + 1}": report.margins[index].summary[name] for index in pair}
    matrices = report.covariance, law.cov
    statistics["covariance"] = Statistic(*(cov[pair] for cov in matrices))
    with np.errstate(all="ignore"):
        statistics["correlation"] = Statistic(
            *(cov[pair] / np.sqrt(np.diag(cov))[list(pair)].prod() for cov in matrices)
        )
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


def page_charts(report: VectorReport, width: int, height: int) -> list[Picture]:
    if len(report.margins) == 1:
        return [histogram(report.margins[0], width, height, report.bins)]
    return [scatter_chart(report, (0, 1), width, height), marginal_histograms(report, (0, 1), width, 10)]
