"""Periods by number theory, against known ones and against walking."""

import itertools

import pytest

from rvg_tui.analysis.generators.period import period_of, worth_another_seed
from rvg_tui.analysis.generators.primes import prime_factors
from rvg_tui.sources.catalogue import read_constants, read_source


@pytest.mark.parametrize(
    ("source", "length", "full", "reason"),
    [
        ("lcg(a=5, c=3, m=16)", 16, True, "Hull–Dobell holds"),
        ("lcg(a=3, c=3, m=16)", 8, False, "4 divides m but not a − 1"),
        ("lcg(a=5, c=2, m=16)", 8, False, "share the factor 2"),
        ("lcg(a=6, c=0, m=13)", 12, True, "6 is a primitive root"),
        ("lcg(a=5, c=0, m=13)", 4, False, "5 is not a primitive root"),
        ("lcg(a=2, c=0, m=16)", 1, False, "never comes back"),
        ("minstd", 2**31 - 2, True, "16807 is a primitive root"),
        ("randu", 2**29, False, "m/4, which this reaches"),
        ("java", 2**48, True, "two steps"),
        ("lcg(a=6364136223846793005, c=1442695040888963407, m=2^64)", 2**64, True, "Hull–Dobell holds"),
        ("lcg(a=2, c=0, m=2^61-1)", 61, False, "not a primitive root"),
        ("mrg32k3a", (4294967087**3 - 1) * (4294944443**3 - 1) // 2, True, "m³ − 1"),
        ("pcg64", 2**128, True, "128-bit"),
        ("tausworthe", 127, True, "x^7 + x + 1 is primitive"),
        ("tausworthe(r=1, q=4, bits=3)", 5, False, "2^4 − 1 = 15"),
        ("tausworthe(r=1, q=5, bits=1)", 21, False, "is not primitive"),  # (x² + x + 1)(x³ + x² + 1)
        ("tausworthe(r=3, q=31, bits=32)", 2**31 - 1, True, "is primitive"),
        ("tausworthe(r=1, q=63, bits=53)", 2**63 - 1, True, "is primitive"),
        ("midsquare", 1, False, "collapses after 1 step to 0"),
    ],
)
def test_known_periods(source, length, full, reason):
    period = period_of(read_source(source), 1)
    assert (period.length, period.full) == (length, full)
    assert reason in period.reason


@pytest.mark.parametrize("m", [2, 3, 4, 8, 9, 12, 13, 16, 18, 25])
def test_periods_equal_a_walk(m):
    for a, c, seed in itertools.product(range(1, m), range(m), {1, m // 2, m - 1}):
        visits, x = {}, seed
        while x not in visits:
            visits[x], x = len(visits), (a * x + c) % m
        period = period_of(read_constants(a, c, m), seed)
        assert period.length == len(visits) - visits[x]
        assert ("never comes back" in period.reason) == (x != seed)
        assert ("holds" in period.reason) == (period.length == m)
        assert period.lead_in == visits[x]


@pytest.mark.parametrize("q", range(2, 10))
def test_shift_register_periods_equal_a_walk(q):
    for r, bits, seed in itertools.product(range(1, q), (1, 6), {1, 2**q - 1}):
        source = read_source(f"tausworthe(r={r}, q={q}, bits={bits})")
        states = source.states(seed, 2 ** (q + 1))
        walked = next(step for step in range(1, 2**q) if states[step:] == states[:-step])
        assert period_of(source, seed).length == walked


@pytest.mark.parametrize(
    ("seed", "words"),
    [
        (2500, "at once to 2500"),
        (2100, "at once into a cycle of 4"),
        (100, "to 100, and stays"),
        (50, "to 0"),
    ],
)
def test_midsquare_says_how_it_collapses(seed, words):
    assert words in period_of(read_source("midsquare"), seed).reason


def test_another_seed_is_worth_trying_only_where_the_period_is_long():
    assert not worth_another_seed(read_source("lcg"), 1, 5)
    assert not worth_another_seed(read_source("lcg(a=5, c=1, m=2^16)"), 1, 50_000)
    assert worth_another_seed(read_source("lcg(a=5, c=1, m=2^16)"), 1, 100)


def test_prime_factors_of_awkward_numbers():
    assert prime_factors(2**64 - 1) == [3, 5, 17, 257, 641, 65537, 6700417]
    assert prime_factors(4294967087 * 4294944443) == [4294944443, 4294967087]
    assert prime_factors(4294967087**2) == [4294967087]
    assert prime_factors(3215031751) == [151, 751, 28351]  # a strong pseudoprime to 2, 3, 5 and 7
