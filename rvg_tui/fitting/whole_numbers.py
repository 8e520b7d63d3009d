"""Whole numbers, read both as counts and as measurements, and the rule for which reading leads."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from rvg_tui.basics.progress import Progress, portion
from rvg_tui.fitting.aic_order import TIE
from rvg_tui.fitting.candidates import Reading, fit_all
from rvg_tui.fitting.request import FitRequest
from rvg_tui.fitting.sample import LONGEST_WRITTEN_OUT, Sample
from rvg_tui.laws.law import MAX_EXACT_INTEGER

# Gives the reading that does not lead, if there is one, and fits it when it is first called.
FindOther = Callable[[], Reading | None]

# Whole numbers that hold a 0, or whose median is below this, look like counts.
_SMALL_COUNTS = 20
# They are counts whatever fits them, with a median below the first, or fewer distinct values than the second.
_TINY_COUNTS, _FEWEST_LEVELS = 5, 8


def first_non_integer(sample: Sample) -> list[float]:
    ends = np.concatenate([sample.rows.low, sample.rows.high])
    ends = ends[np.isfinite(ends)]
    return ends[(ends != np.floor(ends)) | (np.abs(ends) > MAX_EXACT_INTEGER)][:1].tolist()


def could_be_counts(sample: Sample) -> bool:
    """Classes that share their ends, as 0-10 and 10-20 do, are of measurements."""
    rows = sample.rows
    touching = sample.in_classes and (rows.low[1:] == rows.high[:-1]).any()
    return not (first_non_integer(sample) or touching or sample.stand_ins[0] < 0)


def read_both_ways(
    counts: Sample, measurements: Sample, request: FitRequest, progress: Progress
) -> tuple[Reading, FindOther]:
    """The more plausible reading of whole numbers, and the way to the other."""
    if measurements.size > LONGEST_WRITTEN_OUT > 10 * len(measurements.rows.counts):
        measurements = replace(measurements, ordered=None)  # a short table is quicker than the closed forms
    reading, second = fit_all(counts, request, portion(progress, 0, 0.2)), None
    if _look_like_counts(counts):
        reading = reading.with_rare_if_needed()
    if not plainly_counts(reading):
        readings = reading, fit_all(measurements, request, portion(progress, 0.2, 0.7))
        reading = _more_plausible(*readings)
        second = readings[reading is readings[0]]
        reading = reading.with_rare_if_needed(portion(progress, 0.7, 1))

    @cache
    def find_other() -> Reading | None:
        if reading.sample.discrete and len(counts.rows.counts) < 3:
            return None  # two values, as of a coin, are no measurements
        other = replace(
            second or fit_all(measurements, request), testing=request.testing.without_rules, found={}
        )
        return (other.with_rare_if_needed() if reading.all_rejected else other) if other.fits else None

    return reading, find_other


def plainly_counts(counts: Reading) -> bool:
    """Whether whole numbers need not be tried as measurements at all."""
    if not counts.fits or not _look_like_counts(counts.sample):
        return False
    few = np.median(counts.sample.stand_ins) < _TINY_COUNTS or len(counts.sample.rows.counts) < _FEWEST_LEVELS
    return bool(few or counts.first_consistent or counts.outliers)


def _look_like_counts(sample: Sample) -> bool:
    return bool(sample.stand_ins[0] <= 0 or np.median(sample.stand_ins) < _SMALL_COUNTS)


def _more_plausible(counts: Reading, measurements: Reading) -> Reading:
    """Of the two readings of whole numbers that are not plainly counts, none of them negative."""
    if not counts.fits or not measurements.fits:
        return counts if counts.fits else measurements
    best, leader = measurements.fits[0], counts.fits[0]
    if _look_like_counts(counts.sample):
        # Chance rejects true count distributions too, so the measurements must also be clearly likelier.
        consistent = measurements.outcome(best) == "consistent" and not best.widened
        return measurements if consistent and best.allowing_for_rounding.aic < leader.aic - TIE else counts
    # A count family of two parameters can mimic any bell, so only the Poisson wins by a tie.
    to_beat = best.allowing_for_rounding.aic + (TIE / 2 if leader.family.name == "poisson" else -TIE)
    return counts if leader.aic < to_beat else measurements
