"""A truncation may be drawn and judged by one object, so a mistake in that must be caught elsewhere."""

import pytest

from rvg_tui import InputError, probability, report, sample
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
