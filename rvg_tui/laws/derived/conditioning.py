"""One random parameter or count: P(X ≤ x) is the mean of the conditional CDFs."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special, stats
from rvg_tui.laws.derived.accuracy import current_depth, record_error
from rvg_tui.laws.derived.base import BothTails, breakpoints_of, initial_mesh
from rvg_tui.laws.derived.closed_forms import closed_form_sum
from rvg_tui.laws.derived.enumeration import (
    NEGLIGIBLE,
    Enumerated,
    Outcomes,
    check_convergence,
    outcomes_of,
    point_mass,
)
from rvg_tui.laws.derived.mixture import mixture_of, split_by_kind
from rvg_tui.laws.derived.operations import convolve
from rvg_tui.laws.derived.rounding import Rounded
from rvg_tui.laws.derived.tabulated import Tabulated
from rvg_tui.laws.derived.work_budget import spend
from rvg_tui.laws.discrete import Counts
from rvg_tui.laws.law import TINY, Law, Moments
from rvg_tui.laws.moment_formulas import moments_of_mixture, moments_of_sum
from rvg_tui.laws.no_exact_distribution import NoExactDistribution

# The distribution given a value, or None if that value is out of range.
Given = Callable[[float], Law | None]

OUT_OF_RANGE = "a parameter or count is out of its range for some draws"
_TOO_SHARP = "it changes too sharply with its random parameter"
_MOST_CASES, _MOST_BREAKPOINTS = 3000, 200
_LEFT_OUT = 1e-4  # of a table's error: the weight of the cases past the last
_STEPS = 2.0 ** -np.arange(6)  # of the trapezoidal rule
# Two steps must agree to the first part of a tail. The finest may instead have the second as its error.
_CONVERGED, _MOST_ERROR = 1e-6, 3e-7
_OFF_GRID = 0.013  # a jump at one of the rule's own points would go unseen
_BANDS = 20  # of the cases: the outermost three show whether a moment converges
_ACCURATE_MARGIN = 1000  # a tail of counts is accurate down to so many times a table's error
_GROWTH = 1e-3  # relative: an end that still moves by this in the last band of cases is infinite
_CASE_COST, _CALL_COST, _POINT_COST = 300_000, 500_000, 300
_VECTORISED, _AT_ONCE = ("binom", "geom", "nbinom", "poisson"), 200_000


def mix_over(parameter: Law, given: Given) -> Law:
    @cache
    def case(value: float) -> Law | None:
        spend(_CASE_COST)
        return given(value)

    weights, kinds = zip(*split_by_kind(parameter), strict=True)
    return mixture_of(weights, [_mix_over_kind(kind, case) for kind in kinds])


def _mix_over_kind(parameter: Law, given: Given) -> Law:
    weights, laws = _valid_cases(
        *(_atoms(parameter) if parameter.discrete else _nodes(parameter, given)), given
    )
    ends, width = [laws[0].support, laws[-1].support], max(len(laws) // _BANDS, 1)
    bands, index = np.zeros(len(laws), int), np.arange(len(laws))
    for end, from_end in zip(parameter.support, (index, index[::-1]), strict=True):
        if math.isinf(end) or not parameter.discrete:
            bands = np.maximum(bands, 3 - from_end // width)
        if math.isfinite(end) and (limit := given(end)):
            ends.append(limit.support)
        elif len(laws) > 1:
            last, inner = (np.array(laws[each].support) for each in from_end[[0, width]])
            is_growing = np.array([-1, 1]) * (last - inner) > _GROWTH * np.abs(inner)
            limits = last * np.where(abs(last) > abs(inner), math.inf, 0)
            ends.append(tuple(np.where(is_growing, limits, last)))
    law = _combine(weights, laws, np.array(ends))
    law.moments = _convergent_moments(weights, laws, bands)
    return law


def _atoms(law: Law) -> tuple[Array, Array]:
    atoms = outcomes_of([law], _MOST_CASES)[0]
    kept = atoms.masses > _LEFT_OUT * current_depth().table_error
    record_error(atoms.omitted + atoms.masses[~kept].sum())
    return atoms.values[kept], atoms.masses[kept]


def _nodes(parameter: Law, given: Given) -> tuple[Array, Array]:
    """The trapezoidal rule in the parameter's log odds, with its step halved until the CDF settles."""
    depth, inside = current_depth(), np.nextafter(parameter.support, parameter.support[::-1])
    reach = round(-math.log(_LEFT_OUT * depth.table_error))

    def values_at(odds: Array) -> Array:
        lower, upper = special.expit(odds[odds < 0]), special.expit(-odds[odds >= 0])
        return np.append(parameter.quantile(lower), parameter.upper_quantile(upper)).clip(*inside)

    odds = depth.log_odds[depth.log_odds < -math.log(depth.table_error)]
    probes = filter(None, map(given, values_at(np.append(-odds[:0:-1], odds) + _OFF_GRID).tolist()))
    x = np.concatenate([np.empty(0), *(law.quantile(np.array([0.3, 0.9])) for law in probes)])
    x, previous = x[np.isfinite(x)], np.full((2, 1), math.inf)
    for step in _STEPS:
        odds = np.arange(-reach, reach + step, step)
        nodes = values_at(odds), step * special.expit(odds) * special.expit(-odds)
        weights, laws = _valid_cases(*nodes, given)
        if any(part.discrete and not part.whole for law in laws for _, part in split_by_kind(law)):
            raise NoExactDistribution(_TOO_SHARP)
        tails = _WeightedSum(weights, laws).tails(x)
        gaps, previous = np.abs(tails - previous), tails
        if (gaps <= _CONVERGED * tails + depth.table_error).all():
            record_error(depth.table_error)
            return nodes
    if not gaps.max() < _MOST_ERROR:
        raise NoExactDistribution(_TOO_SHARP)
    record_error(gaps.max())
    return nodes


def _valid_cases(values: Array, weights: Array, given: Given) -> tuple[Array, list[Law]]:
    laws = [given(value) for value in values.tolist()]
    is_valid = np.array([law is not None for law in laws])
    if (lost := weights[~is_valid].sum()) > NEGLIGIBLE:
        raise NoExactDistribution(OUT_OF_RANGE)
    record_error(lost)
    return weights[is_valid] / weights[is_valid].sum(), [law for law in laws if law]


def _combine(weights: Iterable[float], laws: Sequence[Law], ends: Array | tuple[()] = ()) -> Law:
    """The mixture as at most one list and one table. `ends` widen its support for the cases left out."""
    kinds: dict[bool, list[tuple[float, Law]]] = {True: [], False: []}
    for weight, law in zip(weights, laws, strict=True):
        for fraction, part in split_by_kind(law):
            kinds[part.discrete].append((weight * fraction, part))
    groups = [group for group in kinds.values() if group]
    totals, results = [], []
    for group in groups:
        masses, parts = np.array([mass for mass, _ in group]), [part for _, part in group]
        hull = np.append([part.support for part in parts], ends if group is groups[-1] else [])
        totals.append(masses.sum())
        results.append(_combine_kind(masses, parts, (float(hull.min()), float(hull.max()))))
    return mixture_of(totals, results)


def _combine_kind(weights: Array, parts: Sequence[Law], support: tuple[float, float]) -> Law:
    """The parts are all discrete or all continuous."""
    mixed = _WeightedSum(weights / weights.sum(), parts)
    mixed.support = support
    if not parts[0].discrete:
        points = np.unique(np.concatenate([breakpoints_of(part) for part in parts]))
        points = points if len(points) < _MOST_BREAKPOINTS else breakpoints_of(mixed)
        return Tabulated(mixed.tails, mixed.initial_mesh(), points, support)
    if all(part.whole for part in parts) and sum(isinstance(part, Counts) for part in parts) > 1:
        last = Rounded(mixed, 0.5).upper_quantile(np.array([_ACCURATE_MARGIN * current_depth().table_error]))
        mixed.accurate_range = -math.inf, float(last[0]) + 1 if math.isinf(support[1]) else math.inf
        return Rounded(mixed, 0.5)
    each = [outcomes_of([part])[0] for part in parts]
    values = np.concatenate([one.values for one in each])
    masses = np.concatenate([weight * one.masses for weight, one in zip(weights, each, strict=True)])
    return Enumerated(values, masses, support, omitted=max(one.omitted for one in each))


class _WeightedSum(BothTails):
    """The CDF, and no density, of a mixture of hundreds of parts. Counts of one family take a single call."""

    def __init__(self, weights: Array, laws: Sequence[Law]) -> None:
        self._weights, self._laws = weights, laws
        forms = {index: law.form for index, law in enumerate(laws) if isinstance(law, Counts)}
        self._stacks = []
        for name in _VECTORISED:
            if chosen := [index for index, form in forms.items() if form.family == name]:
                columns = np.array([[*forms[index].shapes, forms[index].loc] for index in chosen], float)
                self._stacks.append((getattr(stats, name), weights[chosen], columns.T[:, :, None]))
        self._others = [i for i in range(len(laws)) if i not in forms or forms[i].family not in _VECTORISED]
        self._known: dict[float, list[float]] = {}
        self._is_whole = all(law.whole for law in laws)

    def initial_mesh(self) -> Array:
        """Of the heaviest part, and the medians of parts ever further out."""
        levels, totals = special.expit(-current_depth().log_odds), np.cumsum(self._weights)
        from_the_top = np.cumsum(self._weights[::-1]).searchsorted(levels)
        chosen = {*totals.searchsorted(levels), *(len(totals) - 1 - from_the_top)}
        medians = [self._laws[index].quantile(np.array([0.5])) for index in sorted(chosen)]
        outer = (self._laws[index] for index in {0, int(self._weights.argmax()), len(totals) - 1})
        return np.concatenate([*medians, *map(initial_mesh, outer)])

    def tails(self, x: Array) -> Array:
        points, which = np.unique(np.floor(x) if self._is_whole else x, return_inverse=True)
        if not self._is_whole:
            total = self._sum(points)
        else:  # every search for a quantile asks for the same counts
            if new := [k for k in points.tolist() if k not in self._known]:
                self._known.update(zip(new, self._sum(np.array(new)).T.tolist(), strict=True))
            total = np.reshape([self._known.get(k, [k, k]) for k in points.tolist()], (-1, 2)).T
        return total[:, which.reshape(np.shape(x))]

    def _sum(self, points: Array) -> Array:
        spend(len(self._others) * _CALL_COST + len(self._laws) * len(points) * _POINT_COST)
        total = np.zeros((2, len(points)))
        with np.errstate(all="ignore"):
            for index in self._others:
                law = self._laws[index]  # not its `tails`, which may go past its table
                total += self._weights[index] * np.array([law.cdf(points), law.sf(points)])
            for family, weights, columns in self._stacks:
                blocks = np.array_split(points, len(points) * len(weights) // _AT_ONCE + 1)
                sums = [weights @ [family.cdf(k, *columns), family.sf(k, *columns)] for k in blocks]
                total += np.hstack(sums)
        return np.minimum(total, 1)

    def log_tails(self, x: Array) -> Array:
        # A tail that was left out is not impossible, or one draw there would fail every test.
        logs = np.log(np.maximum(self.tails(x), TINY))
        return np.where([x < self.support[0], x >= self.support[1]], -math.inf, logs)


def _convergent_moments(weights: Array, laws: Sequence[Law], bands: Array) -> Moments:
    """Of the mixture, less those to which the outermost cases still add, each taken as its mean ± its sd."""
    pooled = moments_of_mixture(weights, [law.moments for law in laws])
    if not (bands.any() and math.isfinite(pooled.mean)):
        return pooled
    means, sds, lows, highs = np.array([(law.moments.mean, law.moments.sd, *law.support) for law in laws]).T
    values = np.clip(means + np.outer([-1, 1], np.nan_to_num(sds, posinf=0)), lows, highs)
    return check_convergence(pooled, Outcomes(values.ravel(), np.tile(weights, 2), np.tile(bands, 2)))


def compound_sum(term: Law, count: Law) -> Law:
    """Σ P(N = n)·(the sum of n terms), by Horner's rule on blocks of √n counts, so 2√n convolutions."""
    values, weights = _atoms(count)
    if not count.whole or count.support[0] < 0:
        raise NoExactDistribution(OUT_OF_RANGE)
    if term.discrete and not term.whole:
        raise NoExactDistribution("its sums of fractions differ by rounding")
    record_error(values[-1] * term.error)

    @cache
    def total(n: int) -> Law:
        return convolve(total(n // 2), total(n - n // 2)) if n > 1 else term if n else point_mass(0)

    counts, is_closed = values.astype(int), closed_form_sum(term, term) is not None
    first = 0 if is_closed else int(counts[0])
    block = counts[-1] + 1 if is_closed else math.isqrt(counts[-1] - first) + 1
    masses: list[float] = []
    parts: list[Law] = []
    for start in range(first, counts[-1] + 1, block)[::-1]:
        if parts:
            masses, parts = [sum(masses)], [convolve(_combine(masses, parts), total(block))]
        inside = (counts >= start) & (counts < start + block)
        masses += weights[inside].tolist()
        parts += [total(n - start) for n in counts[inside].tolist()]
    if first:
        masses, parts = [1], [convolve(_combine(masses, parts), total(first))]
    ends = np.outer(count.support, term.support)
    law = _combine(masses, parts, np.where(np.isnan(ends), 0, ends))
    each = [moments_of_sum([term.moments], [n]) if n else Moments(0, 0, 0, 0) for n in counts.tolist()]
    law.moments = moments_of_mixture(weights, each)
    return law
