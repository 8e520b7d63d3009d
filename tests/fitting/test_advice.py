"""Angles, the rarer families, and the remarks beside a list of fits."""

import json
import math
from functools import partial

import numpy as np
import pytest
from scipy import optimize, stats

from rvg_tui import InputError, check, fit, sample
from rvg_tui.analysis.goodness.diagnostics import heaping_warning
from rvg_tui.analysis.peaks import clear_peaks
from rvg_tui.fitting.request import request_in, settings_in
from tests.support.rankings import HEIGHTS, case, said, unjudged, values_of


@pytest.mark.parametrize("turned", [lambda x: x, lambda x: x % math.tau, lambda x: np.round(x, 1)])
def test_angles_wrap_in_a_fit_and_in_a_check(turned):
    x = turned(values_of("angles"))
    concentration, mean, _ = stats.vonmises.fit(x, fscale=1)
    (best,) = fit(x, "von-mises").to_dict()["fits"]
    assert best["estimates"] == pytest.approx({"mean": mean, "concentration": concentration})
    assert best["log_likelihood"] == pytest.approx(stats.vonmises.logpdf(x, concentration, mean).sum())
    assert best["verdict"]["outcome"] == "consistent"
    outcomes = [
        check(x, "von-mises", mean=each, concentration=4).verdict.outcome for each in (3, 3 - math.tau, 0)
    ]
    assert outcomes == ["consistent", "consistent", "rejected"]


@pytest.mark.parametrize("mean", [0, 2, 2.3])
def test_the_compass_point_opposite_the_mean_keeps_all_of_its_probability(mean):
    points = np.arange(8) * math.pi / 4
    edges = stats.vonmises.cdf(np.append(points, math.tau) - math.pi / 8, 1, mean)
    counts = np.round(5000 * np.diff(edges))
    assert fit(points, "von-mises", frequencies=counts).verdicts[0].outcome == "consistent"
    report = check(points, "von-mises", frequencies=counts, mean=mean, concentration=1)
    assert report.findings.deciding.statistic < 0.001


def test_degrees_are_not_wrapped_as_radians():
    degrees = np.degrees(values_of("angles"))
    with pytest.raises(InputError, match="If they are degrees"):
        fit(degrees, "von-mises")
    report = check(degrees, "von-mises", concentration=0)
    assert report.verdict.outcome == "rejected" and "If they are degrees" in report.warnings[0]


def test_the_rarer_families_are_tried_before_nothing_fits():
    document = fit(values_of("word-counts"), kind="discrete").to_dict()
    assert document["fits"][0]["estimates"] == pytest.approx({"exponent": 1.8365}, abs=1e-4)
    assert not document["warnings"] and "rarer ones were tried" in said(document)


@pytest.mark.slow
def test_the_zero_inflated_poisson_is_the_likeliest_and_can_be_drawn_and_reopened():
    x = values_of("many-zeros")

    def loss(at):
        return -np.log(at[0] * (x == 0) + (1 - at[0]) * stats.poisson.pmf(x, at[1])).sum()

    known = optimize.minimize(loss, [0.4, 5], method="Nelder-Mead", options={"xatol": 1e-7})
    ranking = fit(x)
    saved = json.loads(json.dumps(ranking.to_dict()))
    best = saved["fits"][0]
    assert (best["family"], best["aic"]) == ("zero-inflated-poisson", pytest.approx(4 + 2 * known.fun))
    assert list(best["estimates"].values()) == pytest.approx(known.x, rel=1e-5)
    drawn = sample(best["expression"], 20_000, seed=1)
    assert ((drawn == 0).mean(), drawn.mean()) == pytest.approx(((x == 0).mean(), x.mean()), rel=0.03)
    assert request_in(settings_in(saved)) == ranking.request


def test_the_zero_truncated_poisson():
    table = {1: 1062, 2: 263, 3: 120, 4: 50, 5: 22, 6: 7}
    (best,) = fit(table, "zero-truncated-poisson").to_dict()["fits"]
    x, rate = np.repeat(list(table), list(table.values())), best["estimates"]["rate"]
    assert rate / -math.expm1(-rate) == pytest.approx(x.mean())
    variance = x.mean() * (1 + rate - x.mean())
    assert best["standard_errors"]["rate"] == pytest.approx(rate / math.sqrt(len(x) * variance), rel=1e-4)
    assert sample(best["expression"], 1000, seed=1).min() == 1
    with pytest.raises(InputError, match="needs values above 0"):
        fit([0, 1, 2, 2, 3], "zero-truncated-poisson")


def test_a_heap_at_the_minimum_suggests_a_detection_limit():
    x = values_of("detection-limit")
    assert "write them as <0.5" in unjudged(x, "lognormal").warnings[0]
    marked = unjudged(["<0.5" if each == 0.5 else each for each in x], "lognormal")
    logs = stats.CensoredData.left_censored(np.log(x), x == 0.5)
    known = stats.norm.fit(logs, optimizer=partial(optimize.fmin, xtol=1e-8))
    assert list(marked.fits[0].values.values()) == pytest.approx(known, rel=1e-5)
    assert not marked.warnings


def test_a_density_that_is_highest_at_its_start_is_seldom_called_a_heap():
    samples = np.sort(np.round(5 + np.random.default_rng(1).exponential(size=(300, 60)), 1))
    assert sum("minimum" in "".join(heaping_warning(each)) for each in samples) <= 1


def test_peaks_are_found_where_they_are_and_seldom_elsewhere():
    generator = np.random.default_rng(1)
    two = np.sort(generator.normal(np.repeat([0, 6], 150)))
    three = np.sort(np.round(generator.normal(np.repeat([0, 8, 16], 150))))
    assert clear_peaks(two, 0) == pytest.approx([0, 6], abs=0.7)
    assert clear_peaks(three, 1) == pytest.approx([0, 8, 16], abs=1)
    assert sum(bool(clear_peaks(np.sort(each), 0)) for each in generator.random((300, 200))) <= 3
    assert "two clear peaks" in fit(two, "normal").warnings[-1]


def test_many_zeros_that_no_family_explains_are_counted():
    warnings = fit({0: 120, 1: 2, 2: 3, 20: 40, 21: 45, 22: 40}, kind="discrete").warnings
    assert any(each.startswith("120 of the values are 0") for each in warnings)


def test_a_record_that_the_fit_explains_is_no_outlier():
    x = values_of("annual-maxima")
    assert not fit(x, "gev").warnings and case("annual-maxima").reading.outliers is None
    slipped = [*x[x < x.max()], 10 * x.max()]
    assert unjudged(slipped, "gumbel").reading.outliers.values == [110020]


def test_no_continuous_family_is_suggested_for_small_counts():
    siblings = np.round(stats.expon.ppf(np.arange(0.5, 2000) / 2000, scale=3.5))
    document = fit(siblings).to_dict()
    assert document["kind"] == "discrete" and "xponential" not in said(document)
    assert document["other_reading"]["kind"] == "continuous"


def test_the_suggested_fit_is_followed_by_the_others_in_order_of_aic():
    first, *others = (each.aic for each in unjudged(HEIGHTS).fits)
    assert others == sorted(others) and others[0] < first


@pytest.mark.slow
def test_the_command_prints_the_few_best_and_counts_the_rest(rvg):
    ranking = case("annual-maxima")
    pages = [rvg(f"fit DATA/cases/annual-maxima.csv {more}")[1] for more in ("", "--full")]
    assert [page.count("✓") + page.count("✗") for page in pages] == [5, len(ranking.fits)]
    assert f"{len(ranking.fits) - 5} more fits and {len(ranking.reading.unfitted)} not fitted" in pages[0]
