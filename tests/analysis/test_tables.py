"""Tests on frequency tables, classes, censored values and the user's own cells."""

import numpy as np
import pytest
from scipy import stats

from rvg_tui import InputError, check, report

COUNTS = [21, 33, 25, 13, 5, 3]


def table_of(result):
    table = result.to_dict()["chi_square_table"]
    return table["cuts"], table["observed"], table["expected"]


def assert_textbook(result, law, cuts, observed):
    expected = sum(observed) * np.diff(law.cdf(cuts), prepend=0, append=1)
    reference, verdict = stats.chisquare(observed, expected), result.verdict
    assert table_of(result) == (pytest.approx(cuts), observed, pytest.approx(expected))
    assert (verdict.test, verdict.statistic, verdict.p_value) == (
        "chi-square",
        *map(pytest.approx, reference),
    )


def test_a_table_is_judged_as_its_values_are():
    table = check(range(6), "poisson", frequencies=COUNTS, rate=1.5).to_dict()
    listed = check(np.repeat(range(6), COUNTS), "poisson", rate=1.5).to_dict()
    for key in ("size", "verdict", "chi_square_table", "histogram"):
        assert table[key] == listed[key]
    for name, pair in listed["summary"].items():
        assert table["summary"][name] == pytest.approx(pair)


def test_a_count_of_a_billion():
    counts = np.round(4e9 * stats.binom.pmf(range(3), 2, 0.5)).astype(int) + np.array([40_000, 0, -40_000])
    result = check(range(3), "binomial", frequencies=counts, trials=2, p=0.5)
    assert_textbook(result, stats.binom(2, 0.5), [0, 1], counts.tolist())
    assert sum(result.to_dict()["histogram"]["counts"]) == 4 * 10**9


@pytest.mark.parametrize("values", [range(6), [0, 1, 2, 3, 4, "5+"]], ids=["exact", "open"])
def test_given_cuts_are_not_pooled(values):
    result = check(values, "poisson", frequencies=COUNTS, rate=1.5, cuts=[0, 1, 2, 3, 4])
    assert_textbook(result, stats.poisson(1.5), [0, 1, 2, 3, 4], COUNTS)
    assert "2 cells expect fewer than 5" in result.warnings[0]


def test_classes_are_the_cells():
    classes = ["0-0.25", "0.25-0.5", "0.5-0.75", "0.75-1"]
    result = check(classes, "uniform", frequencies=[43, 58, 49, 50])
    assert_textbook(result, stats.uniform, [0.25, 0.5, 0.75], [43, 58, 49, 50])
    assert (round(result.verdict.statistic, 2), round(result.verdict.p_value, 4)) == (2.28, 0.5164)
    result = check(["0-10", "10-20", "20-40", "40+"], "exponential", frequencies=[41, 24, 22, 13], rate=0.05)
    assert_textbook(result, stats.expon(scale=20), [10, 20, 40], [41, 24, 22, 13])


def test_classes_with_gaps_suit_counts_and_measurements():
    classes, counts = ["0-9", "10-19", "20-29"], [20, 55, 25]
    assert_textbook(
        check(classes, "poisson", frequencies=counts, rate=14), stats.poisson(14), [9, 19], counts
    )
    measured = check(classes, "normal", frequencies=counts, mean=15, sd=6)
    assert_textbook(measured, stats.norm(15, 6), [9.5, 19.5], counts)


def test_thin_classes_are_pooled_and_that_is_said():
    result = check(["0-1", "1-2", "2-3", "3-4", "4-5"], "exponential", frequencies=[60, 25, 10, 4, 1], rate=1)
    assert_textbook(result, stats.expon, [1, 2], [60, 25, 15])
    assert any("pooled" in note for note in result.notes)


def test_equal_cells_on_a_drawn_sample():
    result = report("exponential", 200, rate=1, seed=1, intervals=5)
    cuts = stats.expon.ppf([0.2, 0.4, 0.6, 0.8])
    assert_textbook(result, stats.expon, cuts, np.histogram(result.values, [0, *cuts, 99])[0].tolist())


def test_cuts_at_the_ends_of_the_support_make_no_cell():
    result = report("uniform", 100, seed=1, cuts=[0, 0.5, 1])
    low = int((result.values <= 0.5).sum())
    assert_textbook(result, stats.uniform, [0.5], [low, 100 - low])


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"cuts": [5]}, "got a cut at 5, which is inside one"),
        ({"cuts": [10, 10]}, "cuts must rise from each to the next; got 10 after 10"),
        ({"cuts": [10], "intervals": 3}, "only one of cuts or intervals"),
        ({"intervals": 1}, "intervals must be a whole number from 2 to 1,000; got 1"),
    ],
)
def test_cells_that_cannot_be_made_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        check(["0-10", "10-20"], "exponential", frequencies=[5, 5], **settings)


def test_a_class_outside_the_support_rejects():
    assert check(["0-1", "2-3"], "uniform", frequencies=[50, 1]).verdict.test == "support"


def censored(generator, scale, limits):
    x, limit = generator.exponential(scale, 80), limits(generator)
    return [f"{b}+" if a > b else a for a, b in zip(x, np.broadcast_to(limit, 80), strict=True)]


@pytest.mark.slow
@pytest.mark.parametrize(
    "limits", [lambda _: 1.2, lambda each: each.uniform(0.2, 3, 80)], ids=["one", "many"]
)
def test_censored_data_keep_the_false_alarm_rate_and_have_power(limits):
    generator = np.random.default_rng(0)

    def rejections(scale, runs):
        samples = (censored(generator, scale, limits) for _ in range(runs))
        return sum(check(x, "exponential", rate=1, alpha=0.2).verdict.outcome == "rejected" for x in samples)

    assert stats.binom.ppf(1e-4, 120, 0.2) <= rejections(1, 120) <= stats.binom.isf(1e-4, 120, 0.2)
    assert rejections(0.5, 20) >= 18


@pytest.mark.parametrize("side", ["right", "left"])
def test_the_sample_curve_is_kaplan_and_meiers(side):
    generator = np.random.default_rng(1)
    x, cut = generator.exponential(size=60).round(2), generator.uniform(size=60) < 0.3
    reference = stats.ecdf(stats.CensoredData.right_censored(x, cut)).cdf
    at = np.linspace(0.001, 4.001, 41)
    if side == "right":
        texts = [f">{value}" if hidden else value for value, hidden in zip(x, cut, strict=True)]
        found = check(texts, "exponential").margins[0].share_up_to(at)
    else:
        texts = [f"<{-value}" if hidden else -value for value, hidden in zip(x, cut, strict=True)]
        found = 1 - check(texts, "normal").margins[0].share_up_to(-at)
    assert found == pytest.approx(reference.evaluate(at))


def test_cells_are_named_by_their_cuts_in_full(rvg):
    out = rvg("report normal mean=100 sd=15 --seed 1 --cuts 85.5,100.5,115.25")[1]
    assert [
        cell for cell in ("≤ 85.5", "(85.5, 100.5]", "(100.5, 115.25]", "> 115.25") if cell not in out
    ] == []
