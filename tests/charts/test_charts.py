"""Pictures: that they are true to the numbers, fit their room, and never bring plotext down."""

from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rich.color import Color, ColorSystem

import rvg_tui
from rvg_tui.basics.ascii_fallback import transliterate, use_ascii
from rvg_tui.charts import curves, pages
from rvg_tui.charts.colours import BASIC_DARK, BASIC_LIGHT
from rvg_tui.charts.distribution_help import help_page
from rvg_tui.charts.histogram import growing_histogram, histogram
from rvg_tui.charts.picture import Colour, paragraph, width_of
from rvg_tui.charts.plot import Plot
from rvg_tui.charts.scale import Scale
from rvg_tui.charts.steps import diagram_chart
from rvg_tui.distributions.catalogue import distributions, model_of
from rvg_tui.experiment.hypothesis_test import HypothesisTest
from rvg_tui.experiment.report import run
from tests.support.chart_reader import EIGHTHS, plain
from tests.support.sampler_cases import PAIRS, label, request


def assert_fits(picture, width, height):
    assert len(picture) <= height
    assert max(map(width_of, picture)) <= width


def labels(scale, cells):
    return [label for _, label in scale.ticks(cells)]


def test_ticks_are_round_and_count_from_an_origin_when_digits_run_out():
    assert labels(Scale(0.79, 8.42), 30) == ["2", "4", "6", "8"]
    assert labels(Scale(-0.5, 1.5, whole=True), 60) == ["0", "1"]
    far = Scale(1e15 - 3, 1e15 + 3)
    assert (labels(far, 20), far.note("x")) == (["-2", "0", "2"], "x − 1e15")


@given(
    st.lists(st.tuples(st.floats(), st.floats()), min_size=1, max_size=8),
    st.integers(0, 40),
    st.integers(0, 9),
)
@settings(max_examples=60)
def test_no_point_and_no_size_brings_plotext_down(points, width, height):
    x, y = zip(*points, strict=True)
    plot = Plot(Scale(0, 1), Scale(0, 1), width, height)
    plot.line(x, y, Colour.THEORY)
    plot.dots(x, y, Colour.SAMPLE)
    assert_fits(plot.picture(), max(width, 8), max(height, 5))


@pytest.mark.slow
@pytest.mark.parametrize(("model", "method"), PAIRS, ids=label)
def test_every_chart_of_every_method_fits_its_room(model, method):
    report = run(request(model, method, 60), HypothesisTest(0.05))
    margin, history = report.margins[0], list(islice(report.origin.walk(), 3))
    for picture in (
        histogram(margin, 47, 15),
        curves.cdf_chart(margin, report.findings.gap, 47, 15),
        curves.qq_chart(margin, 47, 15),
        growing_histogram(margin, report.values.reshape(60, -1)[:3, 0], 47, 15),
        diagram_chart(history, margin, report.model.joint, 47, 15),
    ):
        assert_fits(picture, 47, 15)
    assert set(plain(histogram(margin, 47, 15))) & set(EIGHTHS[1:])


@pytest.mark.parametrize("distribution", distributions(), ids=lambda each: each.name)
def test_every_symbol_in_the_help_and_the_steps_has_an_ascii_spelling(distribution):
    model = model_of(distribution.name, {})
    text = plain(help_page(model, 10, 80)) + "".join(
        form.label for main in distribution.parameters for form in main.forms
    )
    for method in distribution.methods:
        if method.valid.holds(**model.values):
            drawn = rvg_tui.report(distribution.name, 5, seed=1, method=method.name).origin
            text += plain(list(pages.explain_page(drawn, drawn.walk(), 80)))
    use_ascii(True)
    try:
        assert [letter for letter in set(text) - {"?"} if "?" in transliterate(letter)] == []
    finally:
        use_ascii(False)


def test_text_keeps_control_characters_visible_and_equations_whole():
    assert plain(paragraph("a\x1b[2J long p = 0.03", 17)) == "a\\x1b[2J long\np = 0.03"


@pytest.mark.parametrize("colours", [BASIC_DARK, BASIC_LIGHT])
def test_inks_stay_apart_in_sixteen_colours(colours):
    roles = ("page", "text", "faint", "sample", "theory", "mark", "good", "bad")
    numbers = {Color.parse(getattr(colours, role)).downgrade(ColorSystem.STANDARD).number for role in roles}
    assert len(numbers) == len(roles)


def test_ascii_keeps_a_product_s_factors_apart():
    use_ascii(True)
    assert transliterate("λe^(−λx) ≤ σ√2") == "lambda*e^(-lambda*x) <= sigma*sqrt2"
