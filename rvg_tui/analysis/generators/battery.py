"""The battery of tests of uniforms: which ones a sample allows, and one verdict from them all.

Small samples and numbers of few digits distort each test's own p-value, so up to `LARGEST_SIMULATED`
the smallest p-value is compared with those of true uniforms, as many and written to as many digits
(Westfall and Young 1993). Larger samples take Šidák's correction.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

import numpy as np

from rvg_tui.analysis.generators import empirical_tests
from rvg_tui.analysis.generators.empirical_tests import BatchResult
from rvg_tui.analysis.goodness.discrete_cells import LEAST_EXPECTED, ROUNDING_ALLOWANCE
from rvg_tui.analysis.goodness.results import Findings, Result, sidak
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import brief, plural
from rvg_tui.basics.progress import Progress, ignore_progress

FEWEST_UNIFORMS = 10
LARGEST_SIMULATED = 500
_FEWEST_FOR_GAPS = 50
_FEWEST_FOR_POKER = 18  # for 5 hands with a pair or better
# Up to this many decimals are noticed, if every number is within the second of its last digit.
_MOST_DIGITS, _DECIMAL_ERROR = 6, 1e-8
# As many samples are simulated as make about so many numbers, within these bounds.
_SIMULATED_NUMBERS, _FEWEST_SAMPLES, _MOST_SAMPLES = 10**6, 4000, 20_000
_SAMPLES_AT_ONCE = 200
# The simulated tail is trusted as far out as this order statistic.
_TAIL = 20

Test = Callable[[Array], BatchResult]


@dataclass(frozen=True)
class Choices:
    """What an exercise may lay down: the chi-square's number of cells, and which numbers to correlate."""

    intervals: int | None = None
    lag: int = 1
    start: int = 1


@dataclass(frozen=True)
class Examination:
    """`counts` and `left_out` go by the tests' names; the second holds the reasons."""

    findings: Findings
    counts: dict[str, dict[str, Any]]
    left_out: dict[str, str]
    notes: list[str]


def digits_written(u: Array) -> int | None:
    """How many decimals the numbers were cut to, if they were."""
    for digits in range(1, _MOST_DIGITS + 1):
        scaled = (part * 10**digits for part in (u[:100], u))
        if all(np.abs(part - np.rint(part)).max() < _DECIMAL_ERROR for part in scaled):
            return digits
    return None


def examine_uniforms(
    u: Array, digits: int | None = None, choices: Choices | None = None, progress: Progress = ignore_progress
) -> Examination:
    """With `digits`, each number stands for any uniform that starts with so many of its decimals."""
    size, choices = len(u), choices or Choices()
    plan, notes = _plan_tests(size, digits, choices), []
    if digits and size > LARGEST_SIMULATED and 10**digits < 100 * math.sqrt(size):
        u = u + np.random.default_rng(0).random(size) / 10**digits
        notes.append(
            f"The numbers have {plural(digits, 'decimal')}. So many would be rejected for that alone, "
            "so each is tested with random digits added after its own."
        )
    left_out = {name: reason for name, reason in plan.items() if isinstance(reason, str)}
    measured = {}
    for done, (name, test) in enumerate(plan.items()):
        progress(done / len(plan))
        if not isinstance(test, str):
            measured[name] = test(u[None])
    if not measured["runs-above-and-below"].counts["variance"]:
        del measured["runs-above-and-below"]
        left_out["runs-above-and-below"] = "every number lies on one side of 0.5"
    tests = [each.result_of(name, float(each.statistics[0])) for name, each in measured.items()]
    deciding = sidak("combined", [test.p_value for test in tests])
    if size <= LARGEST_SIMULATED:
        smallest = min(float(each.p_values[0]) for each in measured.values())
        deciding = _westfall_young(deciding, smallest, _simulate_smallest_p(size, digits, choices))
    counts = {name: each.counts for name, each in measured.items()}
    warnings = _small_expected_warning(counts["uniformity"]["expected"])
    return Examination(Findings(deciding, tests, warnings=warnings), counts, left_out, notes)


def _plan_tests(size: int, digits: int | None, choices: Choices) -> dict[str, Test | str]:
    """Each test, or the reason for leaving it out."""
    # The books' ten cells, until there are numbers enough for a finer look.
    cells = choices.intervals or _divisions(size, 1, 100 if size >= 200 else 10, digits)
    poker: Test | str = empirical_tests.poker if size >= _FEWEST_FOR_POKER else _needs_more(_FEWEST_FOR_POKER)
    if digits and digits < 3:
        poker = f"a hand is 3 digits, and these numbers have {digits}"
    return {
        "uniformity": partial(empirical_tests.serial_chi_square, dimensions=1, divisions=cells),
        "runs-up-and-down": empirical_tests.runs_up_and_down,
        "autocorrelation": empirical_tests.autocorrelation,
        "pairs": _serial_test(size, 2, 50, digits),
        "triples": _serial_test(size, 3, 20, digits),
        "kolmogorov-smirnov": empirical_tests.kolmogorov_smirnov_test,
        "runs-above-and-below": empirical_tests.runs_above_and_below,
        "autocorrelation-at-lag": partial(
            empirical_tests.autocorrelation_at_lag, lag=choices.lag, start=choices.start
        ),
        "gap": empirical_tests.gaps if size >= _FEWEST_FOR_GAPS else _needs_more(_FEWEST_FOR_GAPS),
        "poker": poker,
    }


def _serial_test(size: int, dimensions: int, most: int, digits: int | None) -> Test | str:
    divisions = _divisions(size, dimensions, most, digits)
    if divisions < 2:
        return _needs_more(round(LEAST_EXPECTED * dimensions * 2**dimensions))
    return partial(empirical_tests.serial_chi_square, dimensions=dimensions, divisions=divisions)


def _divisions(size: int, dimensions: int, most: int, digits: int | None) -> int:
    """The most that leave enough in each cell. Numbers of few digits must divide evenly among them."""
    divisions = min(most, int((size // dimensions / LEAST_EXPECTED) ** (1 / dimensions) / ROUNDING_ALLOWANCE))
    while digits and digits < 4 and divisions > 1 and 10**digits % divisions:
        divisions -= 1
    return divisions


def _needs_more(fewest: int) -> str:
    return f"it needs at least {fewest} numbers"


def _small_expected_warning(expected: float) -> list[str]:
    if expected >= LEAST_EXPECTED:
        return []
    return [
        f"Each interval expects only {brief(expected, 2)} numbers, so the chi-square's own p-value is rough."
    ]


@lru_cache(maxsize=16)
def _simulate_smallest_p(size: int, digits: int | None, choices: Choices) -> Array:
    """The smallest p-value of each of many samples of true uniforms, in order."""
    tests = [test for test in _plan_tests(size, digits, choices).values() if not isinstance(test, str)]
    samples = min(max(_SIMULATED_NUMBERS // size, _FEWEST_SAMPLES), _MOST_SAMPLES)
    generator, smallest = np.random.default_rng(size), []
    for _ in range(samples // _SAMPLES_AT_ONCE):
        u = generator.random((_SAMPLES_AT_ONCE, size))
        u = np.floor(u * 10**digits) / 10**digits if digits else u
        smallest.append(np.min([test(u).p_values for test in tests], axis=0))
    return np.sort(np.concatenate(smallest))


def _westfall_young(corrected: Result, smallest: float, simulated: Array) -> Result:
    edge = float(simulated[_TAIL - 1])
    as_small = int(np.searchsorted(simulated, max(smallest, edge) / ROUNDING_ALLOWANCE, side="right"))
    # Beyond the edge, the chance of so small a p-value falls in proportion to it.
    p_value = (as_small + 1) / (len(simulated) + 1) * min(1, smallest / edge)
    basis = f"{corrected.basis}, against {len(simulated):,} simulated samples"
    return replace(corrected, p_value=p_value, basis=basis)
