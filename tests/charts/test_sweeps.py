"""Held axes, the previous curve, pins and a second law, read back from the cells."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import rvg_tui
from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.app.workbench.results import compute_results, no_extra_work
from rvg_tui.app.workbench.sweep import Sweep
from rvg_tui.basics.progress import ignore_progress
from rvg_tui.charts.axis_limits import HeldLimits
from rvg_tui.charts.cells import draw_chart
from rvg_tui.charts.curves import cdf_chart
from rvg_tui.charts.overlays import OverlayCurve, Overlays
from rvg_tui.charts.picture import Colour, width_of
from rvg_tui.distributions.catalogue import model_of, read_expression
from tests.charts.helpers import histogram, off_chart, read
from tests.support.chart_reader import Chart


def curve(expression):
    return OverlayCurve.of(read_expression(expression, "law"))


def before_of(expression):
    return replace(curve(expression), name="before")


def margin(name, seed=42, **parameters):
    return MarginalSample(rvg_tui.sample(name, 1000, seed=seed, **parameters), model_of(name, parameters).law)


@pytest.mark.parametrize("room", [(47, 16), (156, 39)])
@pytest.mark.parametrize("seed", range(3))
def test_a_wider_bell_is_drawn_on_the_same_axes_over_the_previous_one(room, seed):
    held = HeldLimits()
    before, _ = read(margin("normal", seed), *room, held)
    others = Overlays(previous=before_of("normal(mean=0, sd=1)"))
    after, _ = read(margin("normal", seed, mean=0.5, sd=2), *room, held, others=others)
    assert (after.x, after.y) == (before.x, before.y)
    after.assert_curve(Colour.THEORY, stats.norm(0.5, 2).pdf)
    after.assert_curve(Colour.PREVIOUS, stats.norm.pdf, covers=0.8)
    assert "before" in after.legend


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "parameter", "values"),
    [
        ("normal", "mean", np.arange(0, 12, 0.3)),
        ("normal", "sd", 1.1 ** np.arange(-1, -40, -1)),
        ("exponential", "rate", 1.1 ** np.arange(40)),
        ("uniform", "high", 1.1 ** np.arange(40)),
        ("poisson", "rate", np.arange(1, 15, 0.35)),
        ("binomial", "p", np.linspace(0.05, 0.95, 40)),
    ],
)
def test_a_long_sweep_seldom_refits_and_always_shows_the_law(name, parameter, values):
    held, axes = HeldLimits(), set()
    for value in values.tolist():
        chart, text = read(margin(name, **{parameter: value}), 47, 16, held)
        axes.add((held.range, held.top))
        bars = chart.bars()
        assert sum(off_chart(text)) < 380
        assert bars[-1].end - bars[0].start >= chart.x.cells / 9
        assert chart.y.cells / 9 <= max(bar.rows for bar in bars) <= chart.y.cells
    assert len(axes) <= len(values) / 3


@pytest.mark.slow
@pytest.mark.parametrize("sds", [np.arange(1, 3.01, 0.2), 1.1 ** np.arange(25), 0.9 ** np.arange(25)])
def test_a_sweep_of_the_sd_shows_its_true_direction_at_every_step(sds):
    sweep, last, axes, x = Sweep(), None, set(), np.linspace(-40, 40, 20_000)
    for sd in sds.tolist():
        texts = {"mean": "0", "sd": f"{sd:.3g}", "seed": "1", "alpha": "0.05"}
        results = next(
            compute_results(
                model_of("normal", {}).distribution, None, texts, no_extra_work, last, ignore_progress
            )
        )
        sweep.record_change()
        sweep.follow(last := results)
        chart, _ = read(results.margin, 58, 17, sweep.held["histogram"], others=sweep.overlays(results))
        axes.add((*chart.x.ends, *chart.y.ends))
        chart.assert_whole(stats.norm(0, float(texts["sd"])).pdf, Colour.THEORY)
        if abs(np.log(sd)) > 0.3:  # the first bell is still there to compare with
            assert "before: sd 1" in chart.legend
            assert chart.distances(Colour.PREVIOUS, x, stats.norm.pdf(x))[0].max() < 1
    assert len(axes) == 1 if sds[-1] == pytest.approx(3) else len(axes) <= len(sds) / 3


def test_the_cdf_holds_its_axis_too():
    held, others = HeldLimits(), Overlays(previous=before_of("exponential(rate=1)"))
    before = Chart(draw_chart(cdf_chart(margin("exponential"), None, held=held), 60, 20))
    after = Chart(
        draw_chart(cdf_chart(margin("exponential", rate=3), None, others=others, held=held), 60, 20)
    )
    assert after.x.ticks == before.x.ticks
    after.assert_curve(Colour.THEORY, stats.expon(scale=1 / 3).cdf, within=1.25)
    after.assert_curve(Colour.PREVIOUS, stats.expon.cdf, covers=0.5)


def test_pins_of_either_kind_are_drawn_whole_and_named():
    pins = [curve("binomial(trials=10, p=0.3)"), curve("normal(mean=14, sd=1)"), curve("gamma(shape=2)")]
    counts = np.arange(11)
    for sample in (margin("poisson", rate=8), margin("normal", mean=8, sd=3)):
        chart, _ = read(sample, 120, 34, others=Overlays(pins))
        chart.assert_marks(counts[counts != 3], stats.binom.pmf(counts[counts != 3], 10, 0.3))
        assert chart.points(Colour.PIN_1, "◆")[0] == pytest.approx([3], abs=0.5)
        chart.assert_curve(Colour.PIN_2, stats.norm(14).pdf)
        chart.assert_curve(Colour.PIN_3, stats.gamma(2).pdf)
        assert chart.x.value(chart.x.cells) > 16.5
        assert chart.y.value(chart.y.cells) > stats.norm.pdf(0)
        assert all(pin.name in chart.legend for pin in pins)
    narrow = histogram(sample, 47, 16, others=Overlays(pins))
    assert (len(narrow), max(map(width_of, narrow))) == (16, 47)
    assert all(pin.name in Chart(narrow).legend for pin in pins)


def test_a_far_pin_does_not_squash_the_sample():
    chart, _ = read(margin("normal"), 47, 16, others=Overlays([curve("poisson(rate=1000)")]))
    assert "off chart: Poisson(rate 1000)" in chart.legend
    assert chart.x.value(chart.x.cells) < 5


@pytest.mark.parametrize(
    "pin", ["binomial(trials=100, p=0.03)", "normal(mean=0, sd=9)", "beta(a=900, b=900)"]
)
def test_a_pin_of_another_size_gives_way_and_says_so(pin):
    chart, _ = read(margin("quadratic"), 48, 16, others=Overlays([curve(pin)]))
    bars = chart.bars()
    assert "partly off" in chart.legend
    assert bars[-1].end - bars[0].start > chart.x.cells / 2
    assert max(bar.rows for bar in bars) > chart.y.cells / 4


@pytest.mark.parametrize("rate", [3, 6, 15])
def test_a_discrete_pin_stands_on_its_values_with_no_previous_marks(rate):
    others = Overlays([curve(f"binomial(trials=100, p={rate / 100})")], before_of("poisson(rate=4)"))
    chart, _ = read(margin("poisson", rate=rate), 48, 16, others=others)
    counts = np.arange(np.ceil(chart.x.value(1)), chart.x.value(chart.x.cells - 2))
    counts = counts[counts != np.rint(chart.points(Colour.PIN_1, "◆")[0])]
    chart.assert_marks(counts, stats.binom.pmf(counts, 100, rate / 100))
    chart.assert_marks(counts, stats.poisson.pmf(counts, rate))
    assert "before" not in chart.legend


def test_a_pinned_tail_runs_on_over_the_lowest_bars():
    chart, _ = read(margin("normal"), 48, 16, others=Overlays([curve("student-t(df=3)")]))
    drawn = {int(each) for colour in (Colour.PIN_1, Colour.THEORY) for each in chart.places(colour)[0]}
    tails = {each for each in range(chart.x.cells) if abs(chart.x.value(each + 0.5)) > 2.5}
    assert tails <= drawn


@pytest.mark.parametrize(("mean", "sd"), [(6, 1), (0, 0.3), (0, 4)])
def test_against_shows_both_laws_whole(mean, sd):
    report = rvg_tui.report("logistic", seed=1, against=f"normal(mean={mean}, sd={sd})")
    chart, _ = read(report.margins[0], 100, 30, others=Overlays.of(report.model, report.question.against))
    for colour, law in ((Colour.THEORY, stats.norm(mean, sd)), (Colour.TEXT, stats.logistic())):
        chart.assert_curve(colour, law.pdf, covers=0.7)
        assert np.diff(law.cdf(chart.x.ends))[0] > 0.99
        assert chart.y.ends[1] > law.pdf(law.median())
    assert f"against Normal(mean {mean}, sd {sd})" in chart.legend
