"""The confidence interval of a sample's mean, and the notes and warnings that go with it."""

import math

import numpy as np

from rvg_tui.analysis.marginal_sample import MarginalSample
from rvg_tui.analysis.summary import moments_are_incomplete
from rvg_tui.basics.formats import brief, digits_to_resolve
from rvg_tui.basics.lazy import special
from rvg_tui.laws.law import Law

# With a kurtosis above this fraction of n, a few values make up most of the variance.
_DOMINATED = 0.1
_FEWEST_FOR_TAILS = 100


def lacks_variance(law: Law) -> bool:
    """Whether the variance is known to be infinite or undefined."""
    return math.isinf(law.moments.sd) or (law.known and math.isnan(law.moments.sd))


def mean_interval(sample: MarginalSample) -> tuple[float, float] | None:
    """Student's 95% interval, unless the variance that it rests on is infinite, or the sample shows none."""
    mean, sd = sample.summary["mean"].sample, sample.summary["sd"]
    if lacks_variance(sample.law) or not math.isfinite(sd.sample) or sd.sample == 0 != sd.theory:
        return None
    half = float(special.stdtrit(sample.size - 1, 0.975)) * sd.sample / math.sqrt(sample.size)
    return mean - half, mean + half


def mean_notes(sample: MarginalSample) -> list[str]:
    mean, interval = sample.summary["mean"], mean_interval(sample)
    if math.isinf(mean.theory):
        return ["The mean is infinite, so the sample's never settles."]
    if interval is None and sample.summary["sd"].sample == 0:
        value, bound = brief(mean.sample, 6), brief(1 - 0.05 ** (1 / sample.size), 3)
        return [f"Every value is {value}. With 95% confidence, the chance of any other is below {bound}."]
    if interval is None:
        state = "not known to be finite" if moments_are_incomplete(sample.law) else "not finite"
        return [f"The variance is {state}, so the mean has no 95% interval."] if sample.size > 1 else []
    digits = digits_to_resolve(mean.sample, (interval[1] - interval[0]) / 20, 4)
    low, high = (brief(end, digits) for end in interval)
    halving = f" n = {4 * sample.size:,} would halve it." * (
        interval[1] > interval[0] and not mean_warnings(sample)
    )
    return [f"Mean {brief(mean.sample, digits)}, with 95% interval {low} to {high}.{halving}"]


def bootstrap_note(sample: MarginalSample) -> str:
    error, ends = sample.summary["sd"].sample, np.quantile(sample.ordered, [0.025, 0.975])
    low, high = (brief(end, digits_to_resolve(end, error / 10, 4)) for end in ends)
    return f"Bootstrap standard error {brief(error, 4)}, and 95% percentile interval {low} to {high}."


def mean_warnings(sample: MarginalSample) -> list[str]:
    size, kurtosis = sample.size, sample.summary["kurtosis"].sample
    if sample.law.known or size < _FEWEST_FOR_TAILS or not kurtosis > _DOMINATED * size:
        return []
    return ["A few values outweigh all the rest: the mean may not exist, and its interval is doubtful."]
