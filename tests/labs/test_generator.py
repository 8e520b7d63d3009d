"""The generator lab: each test against a calculation by hand, the verdict's rate, and the states."""

import json
import math
from collections import Counter
from itertools import groupby, pairwise

import numpy as np
import pytest
from scipy import stats

from rvg_tui import InputError, generator, uniforms
from tests.tools.calibrations.labs import generator_rejections

WAVE = ".12 .35 .58 .91 .77 .40 .22 .05 .31 .49 .66 .84 .95 .71 .53 .28 .14 .37 .62 .80"


def document(*arguments, **settings):
    return json.loads(json.dumps(generator(*arguments, **settings).to_dict(), allow_nan=False))


def by_name(found):
    return {test["name"]: test for test in found["tests"]}


@pytest.fixture(scope="module")
def sample():
    return uniforms(6000, seed=1), by_name(document(size=6000, seed=1, lag=5, start=3))


def test_the_grids_are_chi_square_on_tuples_that_do_not_overlap(sample):
    u, tests = sample
    for name, dimensions, divisions in (("uniformity", 1, 100), ("pairs", 2, 24), ("triples", 3, 7)):
        grid = np.histogramdd(u.reshape(-1, dimensions), divisions, [(0, 1)] * dimensions)[0].ravel()
        assert (tests[name]["statistic"], tests[name]["p_value"]) == pytest.approx(
            tuple(stats.chisquare(grid))
        )
    assert tests["uniformity"]["counts"]["observed"] == np.histogram(u, 100, (0, 1))[0].tolist()


def test_kolmogorov_smirnov_equals_scipy(sample):
    u, tests = sample
    test, theirs = tests["kolmogorov-smirnov"], stats.kstest(u, "uniform")
    assert (test["statistic"], test["p_value"]) == pytest.approx((theirs.statistic, theirs.pvalue))
    sides = [stats.kstest(u, "uniform", alternative=side).statistic for side in ("greater", "less")]
    assert [test["counts"]["d_plus"], test["counts"]["d_minus"]] == pytest.approx(sides)


def test_runs_equal_a_count(sample):
    u, tests = sample
    runs = len(list(groupby(np.diff(u) > 0)))
    z = (runs - 11_999 / 3) / math.sqrt(95_971 / 90)
    assert tests["runs-up-and-down"]["counts"]["runs"] == runs
    assert tests["runs-up-and-down"]["p_value"] == pytest.approx(2 * stats.norm.sf(abs(z)))


def test_runs_above_and_below_follow_the_book():
    # 18 above and 22 below in 17 runs: the mean is 20.3, the variance 9.545 and z is −1.068.
    lengths = [6, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 4, 2]
    values = [(0.25, 0.75)[run % 2] for run, length in enumerate(lengths) for _ in range(length)]
    test = by_name(document(uniforms=values))["runs-above-and-below"]
    counts = {"runs": 17, "above": 18, "below": 22, "expected": 20.3, "variance": 792 * 752 / (1600 * 39)}
    assert test["counts"] == pytest.approx(counts)
    assert test["statistic"] == pytest.approx(-1.068, abs=5e-4)


def test_autocorrelations_equal_the_books(sample):
    u, tests = sample
    r = np.corrcoef(u[1:], u[:-1])[0, 1]
    assert tests["autocorrelation"]["statistic"] == pytest.approx(r * 6000**0.5, abs=0.05)
    # Law's form, where the code has Banks's.
    products = [u[place - 1] * u[place + 4] for place in range(3, 6001 - 5, 5)]
    h = len(products) - 1
    z = (12 * sum(products) / (h + 1) - 3) / math.sqrt((13 * h + 7) / (h + 1) ** 2)
    assert tests["autocorrelation-at-lag"]["statistic"] == pytest.approx(z)


def test_gaps_equal_a_count(sample):
    u, tests = sample
    places = [[place for place, value in enumerate(u) if int(10 * value) == digit] for digit in range(10)]
    gaps = np.array([later - earlier - 1 for each in places for earlier, later in pairwise(each)])
    distance = max(abs(np.mean(gaps <= x) - stats.geom.cdf(x + 1, 0.1)) for x in range(3, 200, 4))
    assert tests["gap"]["counts"]["observed"] == np.bincount(gaps // 4).tolist()
    assert tests["gap"]["statistic"] == pytest.approx(distance)
    assert tests["gap"]["critical_value"] == pytest.approx(1.358 / math.sqrt(5990), rel=1e-3)


@pytest.mark.parametrize(("size", "chances"), [(1000, [0.72, 0.27, 0.01]), (100, [0.72, 0.28])])
def test_poker_hands_equal_a_count_of_the_written_digits(size, chances):
    written = [f"{number:03}" for number in np.random.default_rng(1).integers(0, 1000, size)]
    hands = Counter(min(3 - len(set(digits)), len(chances) - 1) for digits in written)
    test = by_name(document(uniforms=[float(f".{digits}") for digits in written]))["poker"]
    theirs = stats.chisquare([hands[kind] for kind in range(len(chances))], size * np.array(chances))
    assert (test["statistic"], test["p_value"]) == pytest.approx(tuple(theirs))


def test_every_two_digit_number_falls_in_its_own_interval():
    test = by_name(document(uniforms=[number / 100 for number in range(100)], intervals=100))["uniformity"]
    assert test["counts"]["observed"] == [1] * 100


def test_a_slow_wave_is_rejected_for_its_runs():
    found = document(uniforms=WAVE)
    runs = by_name(found)["runs-up-and-down"]
    assert (runs["counts"]["runs"], runs["statistic"]) == (5, pytest.approx(-4.449, abs=5e-4))
    assert found["verdict"]["message"].endswith("The worst test is runs-up-and-down.")
    assert "seed" not in found["verdict"]["message"]
    assert found["left_out"] == {
        "pairs": "it needs at least 40 numbers",
        "triples": "it needs at least 120 numbers",
        "gap": "it needs at least 50 numbers",
        "poker": "a hand is 3 digits, and these numbers have 2",
    }


@pytest.mark.parametrize(("name", "fewest"), [("poker", 18), ("pairs", 40), ("gap", 50), ("triples", 120)])
def test_a_test_comes_in_at_the_size_that_it_names(name, fewest):
    assert f"at least {fewest} " in document(size=fewest - 1, seed=1)["left_out"][name]
    assert name in by_name(document(size=fewest, seed=1))


@pytest.mark.parametrize("value", [0, 0.5, 0.999999999])
def test_one_number_over_and_over_is_rejected(value):
    found = document(uniforms=[value] * 12)
    assert (found["verdict"]["outcome"], "runs-above-and-below" in found["left_out"]) == ("rejected", True)


@pytest.mark.slow
@pytest.mark.parametrize(("size", "digits"), [(10, None), (30, 2), (60, 1), (600, None), (3000, 2)])
def test_true_uniforms_are_rejected_at_about_alpha(size, digits):
    low, high = stats.binom.interval(0.9999, 300, 0.2)
    assert low <= generator_rejections(size, 300, digits, alpha=0.2) <= high


def test_many_short_numbers_are_judged_on_their_digits_alone():
    fair = np.floor(100 * uniforms(50_000, seed=1)) / 100
    found = document(uniforms=fair)
    assert found["verdict"]["p_value"] > 1e-3
    assert "2 decimals" in found["notes"][0]
    assert document(uniforms=fair, antithetic=True)["verdict"]["p_value"] > 1e-3
    assert document(uniforms=np.where(fair == 0.37, 0.38, fair))["verdict"]["p_value"] < 1e-6


@pytest.mark.parametrize("seed", [1, 42, 123_456_789])
def test_randu_is_rejected_for_its_triples(seed):
    verdict = generator("randu", seed=seed).verdict
    assert verdict.p_value < 1e-6
    assert verdict.message.endswith("The worst test is triples.")


@pytest.mark.parametrize("size", [60, 200, 100_000])
def test_a_period_of_16_gets_no_advice_to_try_another_seed(size):
    found = document("lcg", size, seed=7, alpha=0.5)
    assert (found["period"], found["full_period"], found["verdict"]["outcome"]) == (16, True, "rejected")
    assert "another seed" not in found["verdict"]["message"]
    assert "shorter than the sample" in found["warnings"][0]


def test_a_short_cycle_is_listed_whole_with_the_book_s_fractions():
    found = document(a=9, c=5, m=32, seed=35, at=1000)
    assert (found["states"][:4], found["state_at"]) == (["0", "5", "18", "7"], "11")
    assert sorted(map(int, found["states"])) == list(range(32))
    assert (found["x_over_m"][:2], found["uniforms"][:2]) == ([0, 5 / 32], [1 / 64, 5 / 32])
    assert "35 mod 32 = 3" in found["notes"][0]
    assert "0.015625" in found["notes"][1]


def test_as_many_states_as_asked_and_ten_of_a_long_cycle():
    assert len(document("minstd", 1000, seed=1)["states"]) == 10
    # Park and Miller's own check.
    assert document("minstd", 1000, seed=1, states=10_000)["states"][-1] == "1043618065"


def test_a_period_too_long_for_json_is_given_by_its_logarithm():
    found = document("r-mersenne", 1000, seed=1)
    assert (found["period"], found["period_log2"]) == (None, 19937)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"size": 9}, "size must be a whole number from 10"),
        ({"uniforms": [0.1] * 9}, "at least 10 numbers, to be tested; got 9"),
        ({"uniforms": [0.1] * 9 + [1]}, "got 1 at position 10"),
        ({"uniforms": WAVE, "size": 21}, "at most the 20 uniforms"),
        ({"uniforms": WAVE, "at": 3}, "at needs a generator"),
        ({"uniforms": WAVE, "lag": 18, "start": 3}, r"start \+ lag must be at most the 20"),
        ({"uniforms": WAVE, "intervals": 21}, "intervals must be at most"),
        ({"source": "r-mersenne", "at": 10**8 + 1}, "at must be at most 100,000,000"),
        ({"source": "randu", "a": 5, "m": 16}, "not both"),
        ({"a": 5}, "now give the modulus m"),
        ({"states": 100_001}, "states must be"),
    ],
)
def test_bad_input_is_refused(settings, message):
    with pytest.raises(InputError, match=message):
        generator(**settings)
