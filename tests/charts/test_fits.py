"""The pages of fits, read back from their cells."""

import numpy as np
import pytest
from scipy import stats

from rvg_tui import fit
from rvg_tui.analysis.grouped_sample import marginal_sample_of
from rvg_tui.charts.fits import fit_page
from rvg_tui.charts.picture import CHART_ROWS, Colour, width_of
from rvg_tui.distributions.catalogue import model_of
from rvg_tui.experiment.dataset import read_dataset
from tests.charts.helpers import histogram
from tests.support.chart_reader import Chart, plain
from tests.support.rankings import CASES, case


def chart_on(ranking):
    return Chart(fit_page(ranking, 80)[3 : 3 + CHART_ROWS])


@pytest.mark.slow
@pytest.mark.parametrize("width", [60, 80, 120])
@pytest.mark.parametrize("name", ["weighings", "returns", "wild-count"])
def test_the_table_cuts_no_heading_and_no_digit(name, width):
    ranking = case(name).complete()
    page = fit_page(ranking, width)
    lines = plain(page).splitlines()
    assert max(map(width_of, page)) <= width
    heads = next(line for line in lines if "verdict" in line).split()
    assert heads[1:] == ["fit", "verdict", "p", "D", "AIC"]
    figures = [line.split()[-2:] for line in lines if " ✓ " in line or " ✗ " in line]
    for each, (distance, aic) in zip(ranking.fits, figures, strict=True):
        assert each.as_typed in " ".join(lines)
        assert (float(distance), float(aic)) == (
            pytest.approx(each.distance, abs=5e-4),
            pytest.approx(each.aic, abs=0.051),
        )


def test_one_familys_density_is_drawn_over_the_data():
    x = stats.gamma.rvs(3, 10, 2, 500, random_state=1)
    law = stats.gamma(*stats.gamma.fit(x, 3))
    chart_on(fit(x, "shifted-gamma")).assert_curve(Colour.THEORY, law.pdf)


def test_a_censored_fit_is_drawn_against_the_kaplan_meier_curve():
    x, limits = stats.weibull_min.rvs(2, scale=50, size=(2, 150), random_state=1)
    data = stats.CensoredData.right_censored(np.minimum(x, limits), x > limits)
    chart = chart_on(fit([f"{b}+" if a > b else str(a) for a, b in zip(x, limits, strict=True)], "weibull"))
    assert "Kaplan–Meier" in chart.legend and "true" not in chart.legend
    chart.assert_curve(
        Colour.THEORY, stats.weibull_min(*stats.weibull_min.fit(data, floc=0)).cdf, within=1.25
    )
    estimate, last = stats.ecdf(data).cdf.evaluate, np.minimum(x, limits).max()
    chart.assert_whole(lambda at: np.where(at < last, estimate(at), np.nan))


@pytest.mark.parametrize("width", [47, 58, 100])
def test_counts_with_an_open_last_class_stand_under_their_own_probabilities(width, tmp_path):
    (tmp_path / "goals.csv").write_text("Goals,Matches\n0,22\n1,37\n2,20\n3,13\n4,6\n5+,2\n")
    content = read_dataset(str(tmp_path / "goals.csv"), frequencies="Matches").content
    margin = marginal_sample_of(content, model_of("poisson(rate=1.5)", {}).law)
    chart = Chart(histogram(margin, width, 16))
    assert [chart.y.value(bar.rows) for bar in chart.bars()] == pytest.approx(
        [0.22, 0.37, 0.2, 0.13, 0.06], abs=0.003
    )
    chart.assert_marks(range(5), stats.poisson.pmf(range(5), 1.5), Colour.THEORY)
    assert margin.histogram().counts.tolist() == [22, 37, 20, 13, 6]


def test_a_censoring_limit_on_a_bar_s_edge_leaves_no_sliver_of_a_bar():
    margin = marginal_sample_of(
        read_dataset(str(CASES / "censored.csv")).content, model_of("weibull(1.7, scale=100)", {}).law
    )
    for width in range(70, 90):
        assert "24% off chart" in plain(histogram(margin, width, CHART_ROWS))
