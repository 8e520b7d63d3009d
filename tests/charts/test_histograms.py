"""Histograms, read back from their cells and held against NumPy's counts and SciPy's laws."""

import re
from itertools import product

import numpy as np
import pytest
from scipy import stats

import rvg_tui
from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.basics.ascii_fallback import ascii_cells
from rvg_tui.charts.cells import draw_chart
from rvg_tui.charts.colours import BASIC_DARK, BASIC_LIGHT, DARK, LIGHT
from rvg_tui.charts.histogram import HistogramSpec, compared_charts
from rvg_tui.charts.picture import Colour, segments
from rvg_tui.formulas.events import read_event
from rvg_tui.laws.no_exact_distribution import Unknown
from tests.charts.helpers import ROOMS, histogram, margin_of, off_chart, read
from tests.support.chart_reader import EIGHTHS, Chart, growing_histogram, is_braille, plain

CONTINUOUS = {
    "normal(mean=3, sd=2)": stats.norm(3, 2),
    "exponential(rate=4)": stats.expon(scale=0.25),
    "uniform(low=-1, high=5)": stats.uniform(-1, 6),
    "gamma(shape=0.5, rate=1)": stats.gamma(0.5),
    "cauchy(location=0, scale=1)": stats.cauchy(),
    "beta(a=2, b=5)": stats.beta(2, 5),
}
DISCRETE = {
    "binomial(trials=10, p=0.5)": stats.binom(10, 0.5),
    "poisson(rate=4)": stats.poisson(4),
    "poisson(rate=10)": stats.poisson(10),
    "geometric(p=0.3)": stats.geom(0.3),
    "discrete-uniform(low=1, high=6)": stats.randint(1, 7),
}
# A top is drawn to the nearest eighth of a row, and a bin with anything in it has one eighth at least.
BAR_SLACK = 1 / 8


def density_of(law):
    return lambda x: np.where((x > law.support()[0]) & (x < law.support()[1]), law.pdf(x), np.nan)


@pytest.mark.slow
@pytest.mark.parametrize("expression", CONTINUOUS)
def test_bars_are_numpy_s_densities_and_the_curve_is_scipy_s(expression):
    law = CONTINUOUS[expression]
    for seed, (room, size) in enumerate(product(ROOMS, (40, 1000, 30_000))):
        values = law.rvs(size, random_state=seed)
        chart, text = read(margin_of(expression, values), *room)
        counted = 0
        for bar in chart.bars():
            left, right = chart.x.value([bar.start, bar.end]).clip(*law.support())
            inside = np.histogram(values, [left, right])[0][0]
            assert bar.rows == pytest.approx(chart.y.place(inside / size / (right - left)), abs=BAR_SLACK)
            tops = [row[bar.start : bar.end] for row in chart.cells[int(bar.rows) :][:1]]
            assert all(len({cell.background for cell in top}) == 1 for top in tops), "a notch"
            counted += inside
        assert counted + sum(off_chart(text)) == size
        assert chart.y.place(0) == pytest.approx(0, abs=1e-9)
        chart.assert_curve(Colour.THEORY, density_of(law), within=0.75)
        chart.assert_whole(density_of(law), Colour.THEORY)


@pytest.mark.parametrize("colourless", [False, True])
@pytest.mark.parametrize("scheme", [DARK, LIGHT, BASIC_DARK, BASIC_LIGHT])
def test_every_palette_shows_the_whole_curve_and_the_bars_behind_it(scheme, colourless):
    values = stats.cauchy.rvs(size=50_000, random_state=1)
    picture = histogram(margin_of("cauchy", values), 58, 17)
    chart = Chart(picture)
    chart.assert_whole(stats.cauchy.pdf, Colour.THEORY)
    page, bar = (np.array(list(bytes.fromhex(each[1:]))) for each in (scheme.page, scheme.bar))
    blends = scheme.blends and not colourless
    for column in range(chart.x.cells):
        cells = [row[column] for row in chart.cells]
        shown = segments(cells, scheme.palette, colourless, scheme.blend_base)
        curve = [(cell, own) for cell, own in zip(cells, shown, strict=True) if is_braille(cell.text)]
        assert curve
        for cell, own in curve:
            assert (own.text, own.style.color.name) == (cell.text, scheme.theory)
            assert ascii_cells(own.text) in ".':*"
        behind = [each.style.bgcolor.triplet if each.style.bgcolor else page for each in shown]
        tints = (np.array(behind) - page) @ (bar - page) / ((bar - page) ** 2).sum()
        blocks = [EIGHTHS.find(each.text) / 8 for each in shown]
        height = np.maximum(tints, blocks).sum()
        assert height == pytest.approx(chart.column(column)[0], abs=0.14 if blends else 0.5)
        assert height > 0.12 or not blends, "an occupied bin looks empty"


@pytest.mark.parametrize("expression", [*CONTINUOUS, *DISCRETE, "poisson(rate=2000)"])
@pytest.mark.parametrize("bins", [None, 7])
def test_a_figure_has_the_bins_of_the_json(expression, bins):
    report = rvg_tui.report(expression, 300, seed=1, bins=bins)
    bars, counted = HistogramSpec(report.margins[0], bins).chart().series[0], report.to_dict()["histogram"]
    edges, counts = np.array(counted["edges"]), np.array(counted["counts"])
    assert bars.heights == pytest.approx(counts / 300 / np.diff(edges))
    assert (bars.left + bars.right) / 2 == pytest.approx((edges[:-1] + edges[1:]) / 2)


@pytest.mark.slow
@pytest.mark.parametrize("expression", DISCRETE)
def test_each_count_has_its_own_bar_with_its_probability_marked_across_it(expression):
    law = DISCRETE[expression]
    for seed, (room, _) in enumerate(product(ROOMS[:2] + ROOMS[3:], range(4))):
        values = law.rvs(1000, random_state=seed)
        chart, text = read(margin_of(expression, values), *room)
        counts = np.arange(np.ceil(chart.x.value(0)), chart.x.value(chart.x.cells))
        counts = counts[law.pmf(counts) > 0]
        assert len(counts) / chart.x.per_cell > 0.75 * chart.x.cells
        assert off_chart(text) == [(values < counts[0]).sum(), (values > counts[-1]).sum()]
        assert sum(off_chart(text)) <= 30

        chart.assert_marks(counts, law.pmf(counts), Colour.THEORY)
        heights = [chart.column(int(place))[0] for place in chart.x.place(counts)]
        assert heights == pytest.approx(chart.y.place(np.mean(values == counts[:, None], 1)), abs=BAR_SLACK)
        marked = set(chart.places(Colour.THEORY)[0].astype(int))
        assert all(marked >= set(range(bar.start, bar.end)) for bar in chart.bars())


@pytest.mark.parametrize("expression", DISCRETE)
def test_a_count_s_bar_has_one_width(expression):
    for seed, width in enumerate((47, 48, 49, 60)):
        values = DISCRETE[expression].rvs(1000, random_state=seed)
        chart, _ = read(margin_of(expression, values), width, 16)
        bars = [bar for bar in chart.bars() if bar.rows > 1]
        assert len({bar.end - bar.start for bar in bars}) == 1


@pytest.mark.parametrize(("parent", "k"), [("dice", 2), ("bernoulli(p=0.5)", 30), ("bernoulli(p=0.1)", 30)])
def test_means_of_counts_get_a_bar_each_where_they_fit(parent, k):
    study = rvg_tui.means(parent, k, seed=42)
    for width in (46, 47, 48):
        chart, _ = read(study.margin, width, 12)
        values, counts = np.unique(study.values, return_counts=True)
        heights = [chart.column(int(place))[0] for place in chart.x.place(values)]
        assert heights == pytest.approx(chart.y.place(counts * k / counts.sum()), abs=BAR_SLACK)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(42, 56))
def test_shading_marks_the_event_s_bars_and_loses_none(seed):
    report = rvg_tui.report("binomial", seed=seed)
    event = read_event("4 < X <= 6", "of")
    for width, height in product((47, 48, 67), range(10, 15)):
        chart, _ = read(report.margins[0], width, height, event=event)
        bars = {round(chart.x.value((bar.start + bar.end) / 2)): bar for bar in chart.bars()}
        assert [count for count, bar in bars.items() if bar.colour == Colour.SHADE] == [5, 6]
        for count in range(2, 9):
            share = np.mean(report.values == count)
            assert bars[count].rows == pytest.approx(chart.y.place(share), abs=BAR_SLACK)
    assert "■ 4 < X ≤ 6" in chart.legend


def test_a_density_with_a_pole_at_each_end_is_drawn_whole():
    law = stats.beta(0.5, 0.5)
    chart, _ = read(margin_of("beta(a=0.5, b=0.5)", law.rvs(1000, random_state=1)), 53, 19)
    assert "density" in chart.legend
    chart.assert_whole(density_of(law), Colour.THEORY)


def test_many_counts_share_bins_whose_heights_are_still_probabilities():
    law = stats.poisson(2000)
    chart, _ = read(margin_of("poisson(rate=2000)", law.rvs(400_000, random_state=1)), 60, 20)
    for bar in chart.bars():
        middle = round(chart.x.value((bar.start + bar.end) / 2))
        assert bar.rows == pytest.approx(chart.y.place(law.pmf(middle)), abs=1)
    chart.assert_curve(Colour.THEORY, lambda x: law.pmf(np.rint(x)))
    chart.assert_whole(lambda x: law.pmf(np.rint(x)))


def test_bars_have_one_shade_and_shading_shows_without_colour():
    margin = margin_of("uniform(low=0, high=1)", np.linspace(0, 1, 600))
    assert {bar.colour for bar in Chart(histogram(margin, 47, 12, bin_count=6)).bars()} == {Colour.BAR}
    picture = histogram(margin, 47, 12, event=read_event("X > 0.5 | X > 0.25", "of"))
    shown = segments(picture[-3], DARK.palette, colourless=True)
    assert not any(each.style.bgcolor for each in shown if set(each.text) & set("░▒"))
    floor = "".join(each.text for each in shown)
    runs = {match[1]: len(match[0]) for match in re.finditer(r"([░█▒])\1*", floor)}
    assert list(runs) == ["░", "█", "▒"]
    assert list(runs.values()) == pytest.approx(np.array([1, 1, 2]) * sum(runs.values()) / 4, abs=1)


def test_the_values_beyond_a_cut_tail_are_counted_on_their_own_sides():
    values = np.append(np.linspace(-2, 2, 997), [-1e9, 1e6, 1e7])
    assert off_chart(plain(histogram(margin_of("cauchy", values), 60, 12))) == [1, 2]


def test_values_that_are_far_apart_get_a_labelled_bar_each():
    values = [0.5] * 10 + [2.0] * 30 + [1000.0] * 20
    chart = Chart(histogram(margin_of("categorical(values=0.5,2,1000, weights=1,1,1)", values), 47, 20))
    assert list(chart.x.ticks.values()) == ["0.5", "2", "1000"]
    rows = [bar.rows for bar in chart.bars()]
    assert rows == pytest.approx(np.array([1, 3, 2]) * rows[1] / 3, abs=0.13)


def test_a_sample_with_no_theory_has_bars_and_says_why_it_has_no_curve():
    for values in (stats.norm.rvs(size=500, random_state=1), stats.poisson.rvs(3, size=500, random_state=1)):
        chart, _ = read(MarginalSample(values, Unknown("it is hard")), 47, 16)
        assert len(chart.bars()) > 6
        assert "no exact distribution" in chart.legend
        assert chart.places(Colour.THEORY).size == 0


def test_a_growing_sample_is_counted_with_its_newest_value_marked():
    values = np.array([3, 1, 3, 5, 3, 1, 6, 2, 2, 4])
    chart = Chart(growing_histogram(margin_of("discrete-uniform", values), values[:7], 50, 19))
    assert [chart.y.value(bar.rows) for bar in chart.bars()] == pytest.approx([2, 3, 1, 1], abs=0.15)
    assert [bar.colour == Colour.SHADE for bar in chart.bars()] == [False, False, False, True]


def test_compared_samples_share_their_axes():
    ours, theirs = (margin_of("discrete-uniform(low=1, high=2)", each) for each in ([1, 2], [1, 1, 1, 2]))
    left, right = (Chart(draw_chart(chart, 38, 19)) for chart in compared_charts(ours, theirs, (38, 19)))
    assert left.y.ticks == right.y.ticks
    heights = [chart.y.value(bar.rows) for chart in (left, right) for bar in chart.bars()]
    assert heights == pytest.approx([0.5, 0.5, 0.75, 0.25], abs=0.03)


def test_a_figure_of_counts_ends_between_two_values():
    axis = HistogramSpec(margin_of("dice", np.arange(60) % 6 + 1)).chart().x
    assert (axis.low, axis.high) == (0.5, 6.5)
