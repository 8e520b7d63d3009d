"""A truncation may be drawn and judged by one object, so a mistake in that must be caught elsewhere."""

from zlib import crc32

import numpy as np
import pytest

from rvg_tui import InputError, probability, report, sample, uniforms
from rvg_tui.distributions.formulas import truncation


@pytest.mark.parametrize(
    ("text", "low", "high"),
    [
        ("truncate(normal, low=3.0001)", 1, 0),
        ("truncate(normal, low=3.0002)", -1, 0),
        ("truncate(normal, low=-1, high=1.0001)", 0, -1),
        ("truncate(poisson(rate=4.0001), low=14)", 1, 0),
        ("truncate(min(exponential, 3.0001), low=1, high=2.5)", 0, 1),
    ],
)
def test_a_bound_that_is_moved_in_the_source_gets_no_verdict(monkeypatch, text, low, high):
    """Each formula is one that no other test has left in a cache."""
    sound = truncation.truncate
    monkeypatch.setattr(truncation, "truncate", lambda law, a, b: sound(law, a + low, b + high))
    with pytest.raises(InputError, match="ways to work out its CDF differ"):
        report(text, 100, seed=1)


def test_tied_data_at_the_lower_bound_are_kept():
    """The ties hold 1/2, and a third of the last quarter lies below 3."""
    text = "truncate(empirical(data=[1, 2, 2, 2, 5]), low=2, high=3)"
    assert probability(text, "X = 2") == pytest.approx(6 / 7)
    result = report(text, 500, seed=1, alpha=0.001).to_dict()
    assert result["summary"]["mean"]["theory"] == pytest.approx(2 + 1 / 14)
    assert result["verdict"]["outcome"] == "consistent"


def test_coarse_doubles_are_not_taken_for_a_mistake():
    assert sample("truncate(normal(mean=1e15), low=1e15)", 50, seed=1).min() == 1e15


@pytest.mark.parametrize(
    ("text", "checksum"),
    [
        ("truncate(-ln(U), high=2)", 2976924169),
        ("truncate(U^2, low=0.1)", 1768494414),
        ("truncate(1/U, high=10)", 2801044923),
    ],
)
def test_a_refined_support_moves_no_bit_of_the_released_variates(text, checksum):
    """They would move by 1e-15, which the other pins allow for. The checksums are those of dd5d6c2."""
    u = uniforms(1000, seed=7)
    if crc32(np.array([np.log(u), np.exp(u), np.log1p(u), np.expm1(u), u**u])) != 3028174217:
        pytest.skip("this machine rounds logarithms and powers differently")
    assert crc32(sample(text, 1000, seed=7)) == checksum
