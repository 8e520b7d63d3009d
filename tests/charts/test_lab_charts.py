"""The labs' charts and tables, read back from their cells."""

import re

import numpy as np
import pytest

from rvg_tui import arrivals, generator, means, sample, uniforms
from rvg_tui.charts.cells import draw_chart
from rvg_tui.charts.drawing import view_picture
from rvg_tui.charts.labs.arrivals import thinning_chart, trace_chart
from rvg_tui.charts.labs.cube import triples_chart
from rvg_tui.charts.labs.display import display_of
from rvg_tui.charts.labs.empirical_tests import examination_rows
from rvg_tui.charts.labs.generator import pairs_chart, state_rows
from rvg_tui.charts.labs.means import running_mean_chart
from rvg_tui.charts.picture import Colour, width_of
from rvg_tui.charts.view_state import ViewState
from rvg_tui.labs.index import LABS, load_lab
from tests.charts.helpers import without_ascii_spelling
from tests.support.chart_reader import Chart, plain

ROOMS = [(47, 15), (120, 35)]


@pytest.mark.parametrize("room", ROOMS)
@pytest.mark.parametrize("source", ["lcg(a=9, c=5, m=32)", "lcg(a=21, c=3, m=100)"])
def test_pairs_put_each_uniform_across_and_the_next_up(source, room):
    u = uniforms(200, seed=1, source=source)
    chart = Chart(draw_chart(pairs_chart(u, room), *room))
    chart.assert_points(Colour.SAMPLE, u[:-1], u[1:], "●" if "32" in source else None)
    assert f"{len(set(u))} different pairs" in chart.legend


def test_randu_s_triples_are_drawn_in_at_most_15_columns_and_a_good_source_s_are_not():
    def columns(source):
        picture = draw_chart(triples_chart(uniforms(20_000, seed=1, source=source), (200, 50)), 200, 50)
        places = set()
        for row in picture[1:]:
            colours = [span.colour for span in row for _ in span.text]
            places |= {column for column, colour in enumerate(colours) if colour == Colour.SAMPLE}
        return len(places)

    assert 12 <= columns("randu") <= 15
    assert columns("pcg64") > 100


@pytest.mark.parametrize("room", ROOMS)
@pytest.mark.parametrize(("rate", "horizon", "mean"), [(2, 50, lambda t: 2 * t), ("3t^2", 5, lambda t: t**3)])
def test_the_trace_counts_the_arrivals_beside_their_mean(rate, horizon, mean, room):
    process = arrivals(rate, horizon, seed=2)
    chart = Chart(draw_chart(trace_chart(process, room), *room))
    chart.assert_curve(Colour.SAMPLE, lambda t: np.searchsorted(process.values, t, side="right") + 0.0)
    chart.assert_curve(Colour.THEORY, mean, covers=0.2)
    assert f"{len(process.values)} arrivals" in chart.legend


@pytest.mark.parametrize("room", ROOMS)
@pytest.mark.parametrize("seed", [1, 2])
def test_thinning_shows_each_candidate_at_its_height(seed, room):
    u = uniforms(200, seed=seed)
    t, heights = np.cumsum(-np.log(1 - u[::2]) / 3), 3 * u[1::2]
    kept, inside = heights <= 2 + np.sin(t), t <= 8
    chart = Chart(draw_chart(thinning_chart(arrivals("2 + sin(t)", 8, seed=seed), room), *room))
    chart.assert_curve(Colour.THEORY, lambda t: 2 + np.sin(t))
    chart.assert_points(Colour.SAMPLE, t[kept & inside], heights[kept & inside], "●")
    chart.assert_points(Colour.FAINT, t[~kept & inside], heights[~kept & inside], "×")


def test_a_crowd_of_candidates_leaves_the_rate_s_curve_whole():
    chart = Chart(draw_chart(thinning_chart(arrivals("200 + 100sin(t)", 20, seed=1), (47, 15)), 47, 15))
    chart.assert_curve(Colour.THEORY, lambda t: 200 + 100 * np.sin(t))
    (t, kept), (later, dropped) = (chart.points(colour) for colour in (Colour.SAMPLE, Colour.FAINT))
    assert (kept <= 230 + 100 * np.sin(t)).all()
    assert (dropped >= 170 + 100 * np.sin(later)).all()


@pytest.mark.parametrize("room", ROOMS)
def test_the_running_mean_lies_in_its_band(room):
    study, draws = means("uniform", 3, 400, seed=1), sample("uniform", 400, seed=1)
    counts = np.arange(2, 401)
    so_far = np.array([draws[:count].mean() for count in counts])
    errors = 1.96 * np.array([draws[:count].std(ddof=1) / count**0.5 for count in counts])
    chart = Chart(draw_chart(running_mean_chart(study), *room))
    # A cell has one colour, so where the band shares one with the mean, its dots pass for the mean's.
    chart.assert_curve(Colour.SAMPLE, lambda n: np.interp(n, counts, so_far), within=2**0.5)
    chart.assert_curve(Colour.THEORY, lambda n: 0 * n + 0.5, covers=0.2)
    fine = np.linspace(2, 400, 8000)
    edges = [
        np.interp(fine, counts, so_far + side * errors).clip(*chart.y.value([0, chart.y.cells]))
        for side in (-1, 1)
    ]
    assert chart.distances(Colour.BAND, np.tile(fine, 2), np.concatenate(edges))[0].max() <= 1


def test_the_means_say_that_their_theory_is_the_normal_limit():
    study = means("exponential", 4, seed=1)
    assert "normal limit" in Chart(view_picture(study, "means", ViewState(), 80, 16)).legend
    rows = plain(display_of("means").views[0].summary(study, 78)).splitlines()
    assert rows[2].split()[:3] == ["normal", "limit", "1"]


@pytest.mark.parametrize("width", [30, 46, 120])
def test_the_table_of_states_has_each_state_beside_x_over_m(width):
    text = plain(list(state_rows(generator(a=9, c=5, m=32, seed=3, size=1000), width)))
    rows = sorted((int(i), int(x), float(u)) for i, x, u in re.findall(r"(\d+) +(\d+) +(0\.\d{8})", text))
    x = 3
    assert rows == [(i, x := (9 * x + 5) % 32, x / 32) for i in range(1, 33)]
    assert "State 33 is state 1 again" in " ".join(text.split())


def test_the_table_of_states_says_where_a_lead_in_joins_its_cycle():
    # 1 gives 2, 4, 8, 16, 32 and then 16.
    text = plain(list(state_rows(generator(a=2, m=48, seed=1, size=1000), 80)))
    assert "State 6 is state 4 again" in text


def test_every_test_s_working_fits_beside_the_form_and_has_its_figures():
    study = generator(size=1000, seed=1)
    picture = examination_rows(study, 46)
    assert max(map(width_of, picture)) <= 46
    workings = " ".join(plain(picture).split("\n\n")[1].split())
    shown = [float(number) for number in re.findall(r"So \S+ = (-?[\d.]+\d)", workings)]
    assert shown == pytest.approx([test["statistic"] for test in study.to_dict()["tests"]], rel=1e-3)


@pytest.mark.parametrize("name", LABS)
def test_every_view_fits_its_room_and_can_be_spelled_in_ascii(name):
    lab, text = load_lab(name), ""
    for given in ({}, *lab.examples):
        study = lab.study({"seed": 1, **given})
        text += lab.about + "".join(study.notes)
        for view in display_of(name).views:
            rows = (
                view_picture(study, view.name, ViewState(), 47, 15)
                if view.charts
                else list(view.text(study, 47))
                if view.text
                else []
            )
            assert max(map(width_of, rows), default=0) <= 47
            text += plain(rows + view.verdict(study, 78))
    assert without_ascii_spelling(text) == []
