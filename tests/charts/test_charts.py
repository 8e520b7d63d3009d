"""Pictures: that they are true to the numbers, fit their room, and never bring plotext down."""

import colorsys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rich.color import Color, ColorSystem

import rvg_tui
from rvg_tui.basics.ascii_fallback import transliterate, use_ascii
from rvg_tui.charts import curves, working
from rvg_tui.charts.cells import draw_chart
from rvg_tui.charts.chart import Axis, Bars, Chart, Curve, Marks, Points
from rvg_tui.charts.colours import BASIC_DARK, BASIC_LIGHT, DARK, LIGHT
from rvg_tui.charts.distribution_help import help_page
from rvg_tui.charts.histogram import growing_chart
from rvg_tui.charts.picture import paragraph, width_of
from rvg_tui.charts.steps import diagram_chart
from rvg_tui.charts.ticks import fit_axis, origin_note
from rvg_tui.distributions.catalogue import distributions, model_of
from rvg_tui.experiment.explanation import Explanation
from rvg_tui.experiment.hypothesis_test import HypothesisTest
from rvg_tui.experiment.report import run
from tests.charts.helpers import histogram, without_ascii_spelling
from tests.support.chart_reader import EIGHTHS, plain
from tests.support.sampler_cases import MODELS, label, request, valid_methods


def assert_fits(picture, width, height):
    assert len(picture) <= height
    assert max(map(width_of, picture)) <= width


def labels(axis, cells):
    return list(fit_axis(axis, cells).ticks.values())


def test_ticks_are_round_and_count_from_an_origin_when_digits_run_out():
    assert labels(Axis(0.79, 8.42), 30) == ["2", "4", "6", "8"]
    assert labels(Axis(-0.5, 1.5, integer=True, ticked=(0, 1)), 60) == ["0", "1"]
    far = Axis(1e15 - 3, 1e15 + 3)
    assert (labels(far, 20), origin_note(far, "x")) == (["-2", "0", "2"], "x − 1e15 shown")


@given(st.floats(-100, 100), st.floats(0.1, 100), st.integers(-9, 9), st.integers(8, 160), st.booleans())
@settings(max_examples=150)
def test_ticks_are_evenly_spaced_and_stand_exactly_at_their_values(low, span, power, cells, on_edges):
    low, high = low * 10.0**power, (low + span) * 10.0**power
    axis, ticks = fit_axis(Axis(low, high), cells, True, on_edges)
    origin = float(
        origin_note(axis, "x").replace("x − ", "").replace("x + ", "-").removesuffix(" shown") or 0
    )
    places = axis.fraction([origin + float(label) for label in ticks.values()]) * cells
    assert places == pytest.approx(np.array(list(ticks)) + 0.5 * (not on_edges), abs=1e-4)
    assert len(set(np.diff(list(ticks)))) == 1
    assert -1e-6 <= axis.fraction(low) < axis.fraction(high) <= 1 + 1e-6
    assert np.diff(axis.fraction([low, high]))[0] > 0.6


@given(
    st.lists(st.tuples(st.floats(), st.floats()), min_size=1, max_size=8),
    st.integers(0, 40),
    st.integers(0, 9),
)
@settings(max_examples=60)
def test_no_point_and_no_size_brings_plotext_down(points, width, height):
    x, y = zip(*points, strict=True)
    series = [Bars(x, x, y), Marks(x, x, y), Curve(x, y), Curve(y, x, bold=True), Points(x, y)]
    picture = draw_chart(Chart(Axis(0, 1), Axis(0, 1), series), width, height)
    assert_fits(picture, max(width, 10), max(height, 5))


@pytest.mark.slow
@pytest.mark.parametrize("model", MODELS, ids=label)
def test_every_chart_of_every_method_fits_its_room(model):
    """Only the diagram depends on the method, so the other charts are drawn once."""
    report = run(request(model, None, 60), HypothesisTest(0.05))
    margin = report.margins[0]
    charts = [curves.cdf_chart(margin, report.findings.gap), curves.qq_chart(margin)]
    charts.append(growing_chart(margin, report.values.reshape(60, -1)[:3, 0], (47, 15)))
    for method in valid_methods(model):
        history = list(request(model, method, 3).walk())
        charts.append(diagram_chart(history, margin, model.joint, (47, 15)))
    for chart in filter(None, charts):
        assert_fits(draw_chart(chart, 47, 15), 47, 15)
    bars = histogram(margin, 47, 15)
    assert_fits(bars, 47, 15)
    assert set(plain(bars)) & set(EIGHTHS[1:])


@pytest.mark.parametrize("distribution", distributions(), ids=lambda each: each.name)
def test_every_symbol_in_the_help_and_the_steps_has_an_ascii_spelling(distribution):
    model = model_of(distribution.name, {})
    text = plain(help_page(model, 10, 80)) + "".join(
        form.label for main in distribution.parameters for form in main.forms
    )
    for method in distribution.methods:
        if method.valid.holds(**model.values):
            drawn = rvg_tui.report(distribution.name, 5, seed=1, method=method.name).origin
            text += plain(list(working.explain_page(Explanation(drawn), 80)))
    assert without_ascii_spelling(text) == []


def test_text_keeps_control_characters_visible_and_equations_whole():
    assert plain(paragraph("a\x1b[2J long p = 0.03", 17)) == "a\\x1b[2J long\np = 0.03"


@pytest.mark.parametrize("colours", [BASIC_DARK, BASIC_LIGHT])
def test_colours_stay_apart_in_sixteen_colours(colours):
    roles = ("page", "text", "faint", "sample", "theory", "mark", "good", "bad")
    numbers = {Color.parse(getattr(colours, role)).downgrade(ColorSystem.STANDARD).number for role in roles}
    assert len(numbers) == len(roles)


@pytest.mark.parametrize("colours", [DARK, LIGHT])
def test_the_density_and_rejected_points_differ_in_hue(colours):
    theory, bad = (colorsys.rgb_to_hsv(*bytes.fromhex(each[1:]))[0] for each in (colours.theory, colours.bad))
    assert 360 * min((theory - bad) % 1, (bad - theory) % 1) > 30


def test_ascii_keeps_a_product_s_factors_apart():
    use_ascii(True)
    assert transliterate("λe^(−λx) ≤ σ√2") == "lambda*e^(-lambda*x) <= sigma*sqrt2"
