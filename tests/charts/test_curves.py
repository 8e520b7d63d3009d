"""The CDF, Q-Q, p-value, scatter and Steps charts, read back from their cells."""

import math
from itertools import islice, product

import numpy as np
import pytest
from scipy import stats

import rvg_tui
from rvg_tui.charts import curves, vectors
from rvg_tui.charts.cells import draw_chart
from rvg_tui.charts.outline import shape_chart
from rvg_tui.charts.picture import Colour
from rvg_tui.charts.steps import diagram_chart
from tests.charts.helpers import ROOMS, margin_of
from tests.support.chart_reader import Chart, plain


def diagram(name, steps, width=48, height=18, **options):
    report = rvg_tui.report(name, seed=3, **options)
    history = list(islice(report.origin.walk(), steps))
    chart = diagram_chart(history, report.margins[0], report.model.joint, (width, height))
    return Chart(draw_chart(chart, width, height)), history


@pytest.mark.parametrize("room", ROOMS)
def test_the_cdf_chart_has_the_sample_s_steps_the_law_s_curve_and_their_widest_gap(room):
    for seed, size in enumerate((30, 2000)):
        values = stats.norm.rvs(0.8, 1.3, size, random_state=seed)
        report = rvg_tui.check(values, "normal")
        chart = Chart(draw_chart(curves.cdf_chart(report.margins[0], report.findings.gap), *room))
        gap, ecdf = stats.kstest(values, "norm"), stats.ecdf(values).cdf.evaluate
        assert not chart.bars()
        # Where the two share a cell, its dots have one colour and the sample tints it.
        chart.assert_curve(Colour.THEORY, stats.norm.cdf, within=1.25)
        chart.assert_curve(Colour.SAMPLE, ecdf, within=1.25)
        across, up = chart.places(Colour.BAD)
        assert across == pytest.approx(chart.x.place(gap.statistic_location), abs=0.76)
        assert np.ptp(up) == pytest.approx(gap.statistic / chart.y.per_cell, abs=0.26)
        chart = Chart(draw_chart(curves.cdf_chart(report.margins[0], None), *room))
        chart.assert_whole(stats.norm.cdf)
        chart.assert_whole(ecdf)


@pytest.mark.parametrize(("room", "size"), list(product(ROOMS, (20, 150))))
def test_q_q_has_theory_across_and_the_sample_up(room, size):
    values = np.sort(stats.norm.rvs(1, 0.4, size, random_state=size))
    chart = Chart(draw_chart(curves.qq_chart(margin_of("normal", values)), *room))
    theory = stats.norm.ppf((np.arange(size) + 0.5) / size)
    chart.assert_points(Colour.SAMPLE, theory, values, "•" if size <= 50 else None, within=1.3)
    if size > 50:  # a crowd of points covers the line where it crosses it
        chart.assert_points(Colour.THEORY, *[np.linspace(*chart.x.ends, 1000)] * 2, within=1.2)
    else:
        chart.assert_curve(Colour.THEORY, lambda x: x, within=1.2)


@pytest.mark.parametrize("room", ROOMS[:2] + ROOMS[3:])
def test_p_values_are_counted_in_twentieths_under_their_even_level(room):
    p_values = stats.beta.rvs(0.7, 1, size=300, random_state=room[0]).tolist()
    chart = Chart(draw_chart(curves.p_value_chart([*p_values, math.nan], 0.05), *room))
    counts = np.histogram(p_values, np.linspace(0, 1, 21))[0]
    heights, colours = zip(
        *(chart.column(int(at)) for at in chart.x.place(np.arange(0.02, 1, 0.05))), strict=True
    )
    assert heights == pytest.approx(chart.y.place(counts), abs=1 / 8)
    assert [colour == Colour.BAD for colour in colours] == [True] + [False] * 19
    assert (0.05 / chart.x.per_cell + 1e-9) % 1 < 1e-6
    across, up = chart.places(Colour.THEORY)
    assert list(set(up)) == [pytest.approx(chart.y.place(15), abs=0.13)], "the level line has a bump"
    assert set(across.astype(int)) == set(range(int(chart.x.place(0)), int(chart.x.place(1)) + 1))


@pytest.mark.parametrize("room", ROOMS[3:])
def test_the_scatter_has_the_pairs_and_the_ellipse_that_holds_95_percent(room):
    cov = np.array([[1, -1.2], [-1.2, 4]])
    report = rvg_tui.report("multinormal", 150, seed=1, mean=[0, 5], cov=cov)
    chart = Chart(draw_chart(vectors.scatter_chart(report, (0, 1), room), *room))
    chart.assert_points(Colour.SAMPLE, *report.values.T)
    turn = np.linspace(0, 2 * np.pi, 900)
    x, y = math.sqrt(stats.chi2.ppf(0.95, 2)) * np.linalg.cholesky(cov) @ [np.cos(turn), np.sin(turn)]
    chart.assert_points(Colour.THEORY, x, y + 5, within=1.1)


@pytest.mark.parametrize("steps", [1, 2, 5])
def test_inversion_leads_from_u_to_the_law_s_quantile(steps):
    chart, history = diagram("exponential", steps, rate=2)
    law, (u,) = stats.expon(scale=0.5), history[-1].uniforms
    chart.assert_curve(Colour.THEORY, law.cdf)
    chart.assert_points(Colour.MARK, [law.ppf(u)], [u], "●")


@pytest.mark.parametrize(("steps", "room"), list(product((8, 300), ((38, 12), (70, 24)))))
def test_candidates_fall_on_their_side_of_a_density_that_stays_in_view(steps, room):
    chart, history = diagram("beta", steps, *room, a=2, b=5, method="rejection")
    law = stats.beta(2, 5)
    # A cell has one colour, so a candidate in a cell of the curve takes the curve's.
    chart.assert_curve(Colour.THEORY, law.pdf, within=1.5, covers=1)
    x, height = np.reshape([u for each in history for u in each.uniforms], (-1, 2)).T
    y = height * law.pdf(0.2)
    for colour, symbol, side in ((Colour.GOOD, "•", y <= law.pdf(x)), (Colour.BAD, "×", y > law.pdf(x))):
        assert chart.distances(colour, x[side], y[side], symbol if steps < 10 else None)[0].max() <= 1
    assert f"{steps} kept {'×' if steps < 10 else '⠡⠂'} {len(x) - steps} rejected" in chart.legend


def test_a_sum_s_bars_are_its_running_totals():
    chart, history = diagram("erlang", 1, stages=4, rate=1, method="convolution")
    totals = np.cumsum(-np.log1p(-np.array(history[0].uniforms)))
    heights = [chart.column(int(chart.x.place(term)))[0] for term in range(1, 5)]
    assert heights == pytest.approx(chart.y.place(totals), abs=0.6)


def test_box_muller_s_point_is_the_pair_of_variates():
    chart, history = diagram("normal", 2, method="box-muller")
    chart.assert_points(Colour.MARK, [history[0].value], [history[1].value], "●")


def test_the_menu_s_outline_has_the_heights_that_it_was_given():
    heights = stats.binom.pmf(range(7), 6, 0.3)
    rows = [bar.rows for bar in Chart(shape_chart(np.arange(7.0), heights, True, 34, 14)).bars()]
    assert rows == pytest.approx(heights[:6] * max(rows) / heights.max(), abs=0.13)


def test_a_cdf_that_the_sample_follows_closely_has_one_colour():
    margin = margin_of("normal", stats.norm.ppf((np.arange(20_000) + 0.5) / 20_000))
    chart = Chart(draw_chart(curves.cdf_chart(margin, None), 60, 20))
    shared = [cell for row in chart.cells for cell in row if cell.background == Colour.SAMPLE]
    assert len(shared) >= chart.x.cells
    chart.assert_whole(stats.norm.cdf, Colour.THEORY)


def test_q_q_names_the_categories_on_both_axes():
    margin = rvg_tui.report("categorical", values=["red", "green", "blue"], seed=1).margins[0]
    rows = plain(draw_chart(curves.qq_chart(margin), 60, 20)).splitlines()
    assert [row.split("┤")[0].strip() for row in rows if "┤" in row] == ["blue", "green", "red"]
    assert rows[-1].split() == ["red", "green", "blue"]
