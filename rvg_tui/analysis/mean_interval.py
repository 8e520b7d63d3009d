"""A sample's mean as a Monte Carlo estimate."""

import math

from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.analysis.summary import moments_are_incomplete
from rvg_tui.basics.formats import brief, digits_to_resolve
from rvg_tui.basics.lazy import special
from rvg_tui.laws.law import Law

# With a kurtosis above this share of n, a few values make up most of the variance.
_DOMINATED = 0.1
_FEWEST_FOR_TAILS = 100


def lacks_variance(law: Law) -> bool:
    """Whether it is known to be infinite or undefined."""
    return math.isinf(law.moments.sd) or (law.known and math.isnan(law.moments.sd))


def mean_interval(margin: MarginalSample) -> tuple[float, float] | None:
    """Student's 95% interval, unless the law is known to lack the variance that it rests on."""
    mean, sd = margin.summary["mean"].sample, margin.summary["sd"]
    if lacks_variance(margin.law) or not math.isfinite(sd.sample):
        return None
    half = float(special.stdtrit(margin.size - 1, 0.975)) * sd.sample / math.sqrt(margin.size)
    return mean - half, mean + half


def mean_notes(margin: MarginalSample) -> list[str]:
    mean, interval = margin.summary["mean"], mean_interval(margin)
    if math.isinf(mean.theory):
        return ["The mean is infinite, so the sample's never settles."]
    if interval is None:
        state = "not known to be finite" if moments_are_incomplete(margin.law) else "not finite"
        return [f"The variance is {state}, so the mean has no 95% interval."] if margin.size > 1 else []
    digits = digits_to_resolve(mean.sample, (interval[1] - interval[0]) / 20, 4)
    low, high = (brief(end, digits) for end in interval)
    return [f"Mean {brief(mean.sample, digits)}, with 95% interval {low} to {high}."]


def mean_warnings(margin: MarginalSample) -> list[str]:
    size, kurtosis = margin.size, margin.summary["kurtosis"].sample
    if margin.law.known or size < _FEWEST_FOR_TAILS or not kurtosis > _DOMINATED * size:
        return []
    return ["A few values outweigh all the rest: the mean may not exist, and its interval is doubtful."]
