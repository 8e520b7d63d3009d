"""Bootstrap replicates of a fit, recorded as the data were: exact, rounded, censored or counted."""

import math
from collections.abc import Sequence

import numpy as np

from rvg_tui.analysis.goodness.discrete_cells import LEAST_EXPECTED, ROUNDING_ALLOWANCE
from rvg_tui.analysis.goodness.results import pearson
from rvg_tui.basics.arrays import Array
from rvg_tui.distributions.parameters.scalars import Whole
from rvg_tui.fitting.bootstrap import Censoring, Exceedances, LocalFamily
from rvg_tui.fitting.fit import Fit
from rvg_tui.fitting.numerical_mle import Values, axes_of, law_or_none
from rvg_tui.fitting.sample import Sample
from rvg_tui.laws.law import Law

# √n·D has settled by this size, so longer lists of exact values are bootstrapped at this size.
_LARGEST_REPLICATE = 500
_CELLS = 200
_MOST_LIMITS = 40
_TAILS = np.array([1e-4, 4e-4, 1e-3, 2.5e-3])
_LEVELS = np.concatenate([_TAILS, np.arange(1, _CELLS) / _CELLS, 1 - _TAILS[::-1]])
# Of the central differences that give the scores, along a `ParameterAxis`.
_STEP = 1e-4
# A score divides by its cell's probability, which must therefore stand clear of the CDF's rounding error.
_LEAST_PROBABILITY = 1e-11
# Keeps an integer's score finite in a cell that its next value leaves empty.
_LEAST_RATIO = 1e-3
_ON_GRID = 1e-6  # in steps: a censoring limit this near a rounded value is at it


def of_exact_values(fit: Fit, generator: "np.random.Generator") -> Exceedances:
    law, size = fit.law, min(fit.sample.size, _LARGEST_REPLICATE)
    distance = fit.distance * math.sqrt(fit.sample.size / size)
    # An end that is the extreme value is estimated in each replicate as that, and needs no score.
    ends = [fit.values[name] for name in fit.ends]
    extremes = [end for end in fit.sample.exact_values[[0, -1]] if end in ends]
    cuts = _usable_cuts(law, law.quantile(_LEVELS))
    family = _local_family(fit, cuts, Censoring.none(len(cuts) + 1), extremes)
    levels = np.concatenate([[0], law.cdf(cuts), [1]])
    cells, ranks = len(levels) - 1, np.arange(size) / size

    def exceedances(replicates: int) -> int:
        u = np.sort(generator.random((replicates, size)), axis=1)
        if law.support[0] in extremes:
            u = (u - u[:, :1]) / (1 - u[:, :1])
        if law.support[1] in extremes:
            u = u / u[:, -1:]
        place = np.interp(u, levels, np.arange(cells + 1))
        cell = np.minimum(place.astype(np.intp), cells - 1)
        index = cell + cells * np.arange(replicates)[:, None]
        p = family.refit(np.bincount(index.ravel(), minlength=replicates * cells).reshape(-1, cells))
        excess = np.cumsum(p, axis=1).take(index) - (1 + cell - place) * p.take(index) - ranks
        return int((np.maximum(excess.max(axis=1), 1 / size - excess.min(axis=1)) >= distance).sum())

    return exceedances


def of_intervals(fit: Fit, sample: Sample, generator: "np.random.Generator") -> Exceedances:
    """For values that are rounded, censored or both. No lower limit may lie above an upper one."""
    cuts, counts, censoring = tabulate(fit.law, sample)
    family = _local_family(fit, cuts, censoring)
    distance = family.distances(counts[None], _probabilities(fit.law, cuts)[None])[0]

    def exceedances(replicates: int) -> int:
        drawn = family.draw(sample.size, replicates, generator)
        return int((family.distances(drawn, family.refit(drawn)) >= distance * ROUNDING_ALLOWANCE).sum())

    return exceedances


def tabulate(law: Law, sample: Sample) -> tuple[Array, Array, Censoring]:
    """The cuts, the data's counts as `LocalFamily` lays them out, and the estimated censoring."""
    rows = sample.rows
    above, up_to = rows.ends(sample.discrete)
    right, left = np.isinf(up_to), np.isinf(above)
    lower = _between_steps(above[right], sample.exact_values[-1], sample.step)
    upper = np.nextafter(-_between_steps(-up_to[left], -sample.exact_values[0], sample.step), -np.inf)
    cuts = _usable_cuts(law, _cuts(law, sample, np.append(lower, up_to[left] if sample.discrete else upper)))
    cells = len(cuts) + 1

    def count(indices: Array, chosen: Array) -> Array:
        return np.bincount(indices, rows.counts[chosen], cells).astype(np.int64)

    seen = count(np.searchsorted(cuts, sample.exact_values), rows.exact)
    # A right-censored value is counted in the first cell that it may lie in, and a left-censored in the last.
    beyond, below = count(_nearest(cuts, lower) + 1, right), count(_nearest(cuts, upper), left)
    firsts, lasts, order = np.flatnonzero(beyond), np.flatnonzero(below), np.arange(cells)
    spans = np.concatenate([order >= firsts[:, None], order <= lasts[:, None]]).astype(float)
    probabilities = np.append(
        reverse_kaplan_meier(seen, beyond)[firsts], reverse_kaplan_meier(seen[::-1], below[::-1])[::-1][lasts]
    )
    return cuts, np.concatenate([seen, beyond[firsts], below[lasts]]), Censoring(spans, probabilities)


def of_counts(fit: Fit, pooled: Array, statistic: float, generator: "np.random.Generator") -> Exceedances:
    """By chi-square on the cells that `pooled` cuts."""
    cuts = _usable_cuts(fit.law, np.append(pooled, fit.law.quantile(_LEVELS)))
    family = _local_family(fit, cuts, Censoring.none(len(cuts) + 1))
    starts, size = np.unique(np.append(0, _nearest(cuts, pooled) + 1)), fit.sample.size

    def exceedances(replicates: int) -> int:
        drawn = family.draw(size, replicates, generator)
        observed, p = (np.add.reduceat(each, starts, axis=1) for each in (drawn, family.refit(drawn)))
        return int((pearson(observed, size * p) >= statistic * ROUNDING_ALLOWANCE).sum())

    return exceedances


def _cuts(law: Law, sample: Sample, limits: Array) -> Array:
    """Cells of about equal probability that split no rounded value, and that end at the censoring limits."""
    cuts, values, step = law.quantile(_LEVELS), sample.exact_values, sample.step
    if step:
        steps = np.round((cuts - values[0]) / step)
        cuts = values[0] + np.append(steps - 0.5, steps[-1] + 0.5) * step
    limits = np.unique(limits)
    return np.append(cuts, limits if len(limits) <= _MOST_LIMITS else limits[[0, -1]])


def _between_steps(limits: Array, last: float, step: float) -> Array:
    """Where right-censoring cuts rounded values, of which `last` is the greatest.

    Among the values, a limit is rounded too, and follows those that it ties with. One step or more beyond
    them, as in 0, 1, 2, 3+, it takes in all that would round to it.
    """
    if not step:
        return limits
    steps = (limits - last) / step
    nearest = np.round(steps)
    beyond = np.where((nearest > 0) & (np.abs(steps - nearest) < _ON_GRID), limits - step / 2, limits)
    return np.where(limits < last, last + (nearest + 0.5) * step, beyond)


def _usable_cuts(law: Law, cuts: Array) -> Array:
    """In order, without those that would leave a cell no probability."""
    cuts = np.unique(cuts[np.isfinite(cuts)])
    cdf = law.cdf(cuts)
    return cuts[(np.diff(cdf, prepend=0) > _LEAST_PROBABILITY) & (cdf < 1 - _LEAST_PROBABILITY)]


def _nearest(cuts: Array, x: Array) -> Array:
    return np.searchsorted(cuts[:-1] + np.diff(cuts) / 2, x)


def reverse_kaplan_meier(seen: Array, censored: Array) -> Array:
    """The probability that a censoring time lies at the start of each cell. A value seen censors its own."""
    at_risk = np.cumsum((seen + censored)[::-1])[::-1]
    hazards = censored / np.maximum(at_risk, 1)
    return hazards * np.append(1, np.cumprod(1 - hazards)[:-1])


def _probabilities(law: Law, cuts: Array) -> Array:
    return np.diff(law.cdf(cuts), prepend=0, append=1)


def _local_family(fit: Fit, cuts: Array, censoring: Censoring, fixed: Sequence[float] = ()) -> LocalFamily:
    fitted = _probabilities(fit.law, cuts)

    def at(changed: Values) -> Array:
        law = law_or_none(fit.family.law, fit.values | changed)
        return _probabilities(law, cuts) if law else fitted

    free = [each for each in fit.free if each.name not in fit.edges and fit.values[each.name] not in fixed]
    scores = [
        (at({axis.parameter.name: axis.at(_STEP)}) - at({axis.parameter.name: axis.at(-_STEP)})) / fitted
        for axis in axes_of(free, fit.family.law, fit.values)
    ]
    whole = next((each for each in free if isinstance(each, Whole) and each.name not in fit.ends), None)
    value = fit.values[whole.name] if whole else math.nan
    # A binomial's trials are certain once its top value is common, and can never fall below a value seen.
    is_top = value == fit.law.support[1]
    if whole is None or (is_top and fit.sample.count_of(value) >= LEAST_EXPECTED):
        return LocalFamily(fitted, scores, censoring)
    least = fit.sample.stand_ins[-1] if is_top else max(whole.low, 1)
    one_more = np.log(np.maximum(at({whole.name: value + 1}) / fitted, _LEAST_RATIO))
    return LocalFamily(fitted, scores, censoring, one_more, value - least)
