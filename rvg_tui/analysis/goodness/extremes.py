"""Single values that settle a verdict: those outside the support, and those too far into a tail."""

import math
from dataclasses import replace

import numpy as np

from rvg_tui.analysis.cumulative_counts import CumulativeCounts
from rvg_tui.analysis.goodness.results import FarValue, Findings, Result
from rvg_tui.basics.arrays import Array
from rvg_tui.basics.formats import brief, exact, plural
from rvg_tui.basics.limits import SMALLEST_ALPHA
from rvg_tui.laws.law import Law

# A value rejects the distribution when a correct sample holds one as far out less often than this.
_FAR_PROBABILITY = 1e-6
# A smaller 1 − F(x) may be only rounding, so the tail itself is asked for.
_LEAST_COMPLEMENT = 1e-12


def with_extremes(findings: Findings, law: Law, counts: CumulativeCounts, step: float = 0) -> Findings:
    """`step` is that of any rounding, which may have carried a value a little too far."""
    points = counts.points
    possible = law.possible(points)
    if step and not law.discrete and not possible.all():
        possible |= law.log_between(points - step / 2, points + step / 2) > -np.inf
    if not possible.all():
        return reject_impossible(findings, possible, exact(points[possible.argmin()]))
    if len(counts.above) and not (reached := law.log_between(counts.above, counts.up_to) > -np.inf).all():
        row = reached.argmin()
        example = f"a value above {brief(counts.above[row], 8)} and up to {brief(counts.up_to[row], 8)}"
        return reject_impossible(findings, reached[row : row + 1], example)
    if not (far := far_value(law, counts, step)):
        return findings
    if findings.deciding and findings.deciding.p_value <= SMALLEST_ALPHA:
        return replace(findings, far=far)  # the whole sample is off, which says more than one value does
    test = Result("far-value", far.value, counts.size * math.exp(far.log_tail), basis="exact")
    return replace(findings, deciding=test, tests=[*findings.tests, test], far=far)


def reject_impossible(findings: Findings, possible: Array, example: str) -> Findings:
    """One value that a distribution cannot produce rejects it, whatever the tests say."""
    count = int((~possible).sum())
    support = Result("support", count, 0.0, basis="exact")
    impossible = example if count == 1 else f"{plural(count, 'value')} here, such as {example}"
    return replace(
        findings, deciding=support, tests=[support, *findings.tests], impossible=impossible, warnings=[]
    )


def far_value(law: Law, counts: CumulativeCounts, step: float = 0) -> FarValue | None:
    """The smallest or the largest value, if it is too far out for a sample of this size."""
    ends = np.array([counts.uppers[0], counts.largest_lower_bound])
    if not (usable := np.isfinite(ends)).any():
        return None
    ends = np.where(usable, ends, ends[usable][0])
    inward = _least_extreme(ends, law, counts.points, step)
    plausible = 100 * _FAR_PROBABILITY / counts.size
    below, through = law.cdf(inward)
    if below > plausible and 1 - through > max(plausible, _LEAST_COMPLEMENT):
        return None
    tails = np.where(usable, [law.log_cdf(inward[:1])[0], law.log_sf(inward[1:])[0]], 0)
    side = int(np.nan_to_num(tails, nan=0).argmin())
    if not tails[side] + math.log(counts.size) < math.log(_FAR_PROBABILITY):
        return None
    edge = ends[side] if law.discrete else inward[side]
    return FarValue(float(ends[side]), float(edge), bool(side), float(tails[side]))


def _least_extreme(ends: Array, law: Law, points: Array, step: float) -> Array:
    """The least extreme numbers that could have been written as these two."""
    if law.discrete:
        return np.array([ends[0], np.nextafter(ends[1], -np.inf)])
    slack = np.maximum(step / 2, np.spacing(np.abs(ends)))
    # A value on an end of the support was rounded there, by less than the way to its neighbour.
    if len(points):
        inner = [points.searchsorted(ends[0], "right"), points.searchsorted(ends[1]) - 1]
        halfway = (points.take(inner, mode="clip") - ends) * [0.5, -0.5]
        slack = np.where(ends == law.support, np.maximum(slack, halfway), slack)
    inward = ends + slack * [1, -1]
    for low, high in law.unresolved:
        inward = np.where((ends >= low) & (ends <= high), [high, low], inward)
    return inward
