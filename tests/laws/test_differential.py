"""Random formulas against their twins. `python -m tests.tools.differential` tries many more."""

from dataclasses import replace

import pytest

from tests.support.differential import Comparison, twin_of
from tests.support.twins import LEAVES

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("seed", range(40))
def test_a_random_formula_agrees_with_its_twin(seed):
    comparison = Comparison(twin_of(seed), seed)
    assert comparison.faults == []
    assert comparison.counts["events"]


@pytest.mark.parametrize(
    ("text", "mistaken", "kinds"),
    [
        ("dice", "dice + 1e-6", {"events", "quantiles", "supports", "moments", "samples"}),
        ("exponential", "exponential(rate=1.3)", {"events", "quantiles", "far tails", "moments", "samples"}),
        ("exponential", "min(exponential, 100)", {"supports", "far tails"}),
    ],
)
def test_each_kind_of_comparison_can_fail(text, mistaken, kinds):
    twin = next(each for each in LEAVES if each.text == text)
    faults = Comparison(replace(twin, text=mistaken)).faults
    assert {fault.split(": ")[1] for fault in faults} >= kinds
