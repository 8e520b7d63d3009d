"""Summary statistics, histograms and the probability calculator."""

import numpy as np
import pytest
from scipy import stats

from rvg_tui import check, report
from rvg_tui.analysis.binning import bin_probabilities
from rvg_tui.analysis.sorting import sorted_copy


def side(result, key):
    return {name: pair[key] for name, pair in result.to_dict()["summary"].items()}


def histogram(name, size=1000, **options):
    result = report(name, size, seed=1, **options)
    return result.values, result.margins[0].histogram(options.get("bins"))


@pytest.mark.parametrize(("name", "law"), [("gamma", stats.gamma(2)), ("poisson", stats.poisson(4))])
@pytest.mark.parametrize("size", [10, 40_001])
def test_summary_equals_scipy(name, law, size):
    result = report(name, size, seed=1)
    x, described = result.values, stats.describe(result.values)
    moments = [described.mean, described.variance, x.std(ddof=1), described.skewness, described.kurtosis]
    assert [*side(result, "sample").values()] == pytest.approx(
        [*moments, *np.percentile(x, range(0, 101, 25))]
    )
    mean, variance, skewness, kurtosis = law.stats("mvsk")
    theory = [mean, variance, law.std(), skewness, kurtosis, 0, *law.ppf([0.25, 0.5, 0.75]), None]
    assert [*side(result, "theory").values()] == pytest.approx(theory)


@pytest.mark.parametrize(("offset", "unit"), [(1e15, 1), (0, 1e150), (0, 1e-150)])
def test_moments_keep_their_digits_at_any_size(offset, unit):
    x = np.array([0, 0, 1, 3, 8, 2.5])
    sample = side(check(offset + unit * x, "normal"), "sample")
    found = [sample["sd"] / unit, sample["skewness"], sample["kurtosis"]]
    assert found == pytest.approx([x.std(ddof=1), stats.skew(x), stats.kurtosis(x)], rel=1e-12)


def test_what_is_undefined_is_null():
    assert [*side(check([2.5], "normal"), "sample").values()] == [2.5, None, None, None, None, *[2.5] * 5]
    assert [*side(check([2, 2, 2], "normal"), "sample").values()] == [2, 0, 0, None, None, *[2] * 5]
    cauchy = side(report("cauchy", 10, seed=1), "theory")
    assert [*cauchy.values()] == pytest.approx([None] * 6 + [-1, 0, 1, None])


@pytest.mark.parametrize("name", ["normal", "cauchy", "pareto", "geometric", "mixture", "categorical"])
def test_counts_equal_numpy_and_lose_no_value(name):
    x, bins = histogram(name)
    assert bins.counts.tolist() == np.histogram(x, bins.edges)[0].tolist()
    assert (bins.below, bins.above) == ((x < bins.edges[0]).sum(), (x > bins.edges[-1]).sum())
    assert bins.size == 1000


def test_each_count_gets_a_bar_centred_on_it():
    x, bins = histogram("binomial")
    assert bins.edges.tolist() == [k - 0.5 for k in range(12)]
    assert bins.counts.tolist() == np.bincount(x, minlength=11).tolist()


@pytest.mark.parametrize("bins", [None, 7, 64, 1000])
@pytest.mark.parametrize("low", [1, -(10**15)])
def test_bars_over_many_integers_each_hold_as_many(low, bins):
    _, found = histogram("discrete-uniform", 20_000, low=low, high=low + 136, bins=bins)
    (width,) = set(np.diff(found.edges))
    assert width % 1 == 0
    assert set(found.edges % 1) == {0.5}
    assert found.counts.min() > 0


def test_coarse_doubles_leave_no_false_gaps():
    _, bins = histogram("normal", 20_000, mean=1e15, bins=200)
    middle = np.abs(bins.edges[:-1] - 1e15) < 2
    assert set(np.diff(bins.edges)) == {0.125}
    assert bins.counts[middle].min() > 0


@pytest.mark.parametrize(
    ("name", "parameters"),
    [("cauchy", {}), ("student-t", {"df": 1}), ("pareto", {"shape": 0.5}), ("lognormal", {"sdlog": 2})],
)
def test_heavy_tails_are_cut_so_that_the_body_shows(name, parameters):
    _, bins = histogram(name, 10_000, **parameters)
    assert 0 < bins.below + bins.above <= 2000
    assert bins.counts.max() < 6000


def test_a_small_far_hump_stays_in_view():
    _, bins = histogram("mixture", components="0.95*normal(mean=0, sd=1) + 0.05*normal(mean=30, sd=1)")
    assert (bins.above, bins.edges[-1] > 30) == (0, True)


@pytest.mark.parametrize("name", ["normal", "poisson"])
@pytest.mark.parametrize("values", [[3], [3.5] * 50, [0] * 50, [1e15] * 3, [-1e300]])
def test_a_constant_sample_gets_one_bar(values, name):
    bins = check(values, name).margins[0].histogram()
    assert bins.counts.max() == len(values)
    assert (np.diff(bins.edges) > 0).all()


def test_the_number_of_bins_can_be_chosen():
    document = report("normal", seed=1, bins=13).to_dict()
    assert (len(document["histogram"]["counts"]), document["command"][-9:]) == (13, "--bins 13")


def test_bin_probabilities_equal_scipy():
    margin = report("binomial", seed=1).margins[0]
    found = bin_probabilities(margin.law, margin.histogram().edges)
    assert found == pytest.approx(stats.binom.pmf(range(11), 10, 0.5))


def test_a_long_sort_reports_progress_and_leaves_its_input_alone(monkeypatch):
    monkeypatch.setattr("rvg_tui.analysis.sorting._LONGEST_PIECE", 2**13)
    values, seen = np.random.default_rng(0).random(2**15 + 3), []
    before = values.copy()
    assert np.array_equal(sorted_copy(values, seen.append), np.sort(before))
    assert np.array_equal(values, before)
    assert seen == sorted(seen)
    assert seen[-1] >= 0.5
