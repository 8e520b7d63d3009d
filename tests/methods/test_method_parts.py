"""The algorithms that distributions share, each checked alone and without statistics."""

import numpy as np
import pytest
from mpmath import mp
from scipy import stats

from rvg_tui.methods.alias import alias_tables
from rvg_tui.methods.inversion import CumulativeTable
from rvg_tui.methods.log_pmf import log_binomial, log_poisson
from rvg_tui.methods.marsaglia_tsang import MarsagliaTsang
from rvg_tui.methods.show import SILENT, abridge, format_value
from rvg_tui.methods.transformed_rejection import LARGEST_PTRS_AREA, binomial_hat, poisson_hat

MEANS = np.concatenate([np.linspace(10, 60, 150), np.geomspace(60, 1e6, 30)])


def lowest_clearance(hat, law):
    """The least ratio of hat to mass. Over one count the hat is lowest at an end, so those are solved for."""
    mean, sd = hat.mean, hat.b / 2.5
    k = np.arange(max(0, int(mean - 8 * sd)), min(hat.last, int(mean + 12 * sd)) + 1)
    reach = np.abs([k - mean - hat.nudge, k + 1 - mean - hat.nudge]).max(axis=0)
    linear = 2 * hat.a + hat.b / 2 + reach  # (2a/(½ − u) + b)·u = reach is a quadratic in u
    u = (linear - np.sqrt(linear**2 - 2 * hat.b * reach)) / (2 * hat.b)
    return (hat.candidates(u)[1] / np.maximum(law(k), 1e-300)).min()


def test_the_poisson_hat_is_nowhere_below_the_mass_function():
    for area in (None, LARGEST_PTRS_AREA):
        clearances = [
            lowest_clearance(poisson_hat(m, area), lambda k, m=m: stats.poisson.pmf(k, m)) for m in MEANS
        ]
        assert 1 <= min(clearances) < 1.02


@pytest.mark.parametrize("p", [0.5, 0.4, 0.25, 0.1, 0.01, 1e-6])
def test_the_binomial_hat_is_nowhere_below_the_mass_function(p):
    clearances = [
        lowest_clearance(binomial_hat(n, p), lambda k, n=n: stats.binom.pmf(k, n, p))
        for n in np.unique(np.ceil(MEANS / p)).astype(int).tolist()
    ]
    assert 1 <= min(clearances) < 1.02


@pytest.mark.parametrize("mean", [10, 15.5, 1000, 1e9, 3e14])
def test_log_masses_keep_their_digits(mean):
    k = np.maximum(np.floor(mean + np.array([-6, -3, -1, 0, 0.5, 2, 6]) * mean**0.5), 0)
    trials = int(4 * mean)
    with mp.workdps(50):
        counts = list(map(mp.mpf, k))
        poisson = [float(j * mp.log(mean) - mean - mp.loggamma(j + 1)) for j in counts]
        binomial = [
            float(mp.log(mp.binomial(trials, j)) + j * mp.log(0.25) + (trials - j) * mp.log(0.75))
            for j in counts
        ]
    assert log_poisson(k, mean) == pytest.approx(poisson, abs=1e-7)
    assert log_binomial(k, trials, 0.25) == pytest.approx(binomial, abs=1e-7)


@pytest.mark.parametrize("shape", [1, 2.5, 1e6, 1e15])
def test_marsaglia_tsang_accepts_just_what_the_paper_does(shape):
    z = np.linspace(-2.25, 6, 34)
    with mp.workdps(60):
        d = mp.mpf(shape) - mp.mpf(1) / 3
        cubes = [(1 + each / mp.sqrt(9 * d)) ** 3 for each in z]
        bound = np.array(
            [float(mp.exp(x * x / 2 + d - d * v + d * mp.log(v))) for x, v in zip(z, cubes, strict=True)]
        )
    gamma = MarsagliaTsang(shape)
    assert gamma.attempt(z, bound[None] * (1 - 1e-7), SILENT).accepted.all()
    assert not gamma.attempt(z, bound[None] * (1 + 1e-7), SILENT).accepted.any()


@pytest.mark.parametrize("size", [1, 2, 7, 5000])
def test_alias_columns_add_up_to_the_probabilities(size):
    probabilities = np.random.default_rng(size).dirichlet(np.full(size, 0.3))
    keep, alias = alias_tables(probabilities)
    assert keep.min() >= 0 and keep.max() <= 1
    assert (keep + np.bincount(alias, 1 - keep, size)) / size == pytest.approx(probabilities, abs=1e-14)


@pytest.mark.parametrize("weights", [[1], [1, 1, 2], [0, 0, 1, 0, 3, 0], 0.7 ** np.arange(90), np.ones(5000)])
def test_the_guide_table_finds_what_a_plain_search_does(weights):
    cumulative = np.cumsum(weights) / np.cumsum(weights)[-1]
    u = np.concatenate(
        [cumulative, np.nextafter(cumulative, 0), np.nextafter(cumulative, 1), np.arange(8192) / 8192]
    )
    u = u[(u > 0) & (u < 1)]
    table = CumulativeTable(np.arange(len(weights)), np.array(weights, dtype=float))
    assert np.array_equal(table.search(u), np.searchsorted(cumulative, u))


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (np.float64(0.12701), "0.1270"),
        (np.float64(-2.5e-7), "−2.5e-7"),
        (np.float64(0.99999987), "0.99999987"),
        (np.int64(10**15), "1000000000000000"),
        (0.3, "0.3"),
    ],
)
def test_numbers_in_steps_are_short_and_never_round_to_1(value, text):
    assert format_value(value) == text


def test_a_long_sum_is_shown_by_its_ends():
    assert abridge(range(1, 1001), " + ") == "1 + 2 + 3 + …995 more… + 999 + 1000"
