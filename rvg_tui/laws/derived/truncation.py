"""Any law, given that its value lies in a range."""

import math

import numpy as np

from rvg_tui.basics.errors import InputError
from rvg_tui.basics.formats import exact
from rvg_tui.laws.derived.affine import Truncated
from rvg_tui.laws.derived.enumeration import MOST_LOST, MOST_VALUES, TOO_MANY, Listed, Whole, lost_of
from rvg_tui.laws.derived.from_log_tails import log_mass, reach_of
from rvg_tui.laws.derived.monotone_discrete import Relabelled
from rvg_tui.laws.law import Law
from rvg_tui.laws.mixture import Mixture, mixture_of
from rvg_tui.laws.no_exact_distribution import NO_MOMENTS, NoExactDistribution

# Past this, the difference of two logarithms has fewer than seven digits.
_LEAST_LOG = -1e9
_TOO_FAR = "low and high lie too far out in a tail for this law to be worked out there"

# The logarithm of the probability that is kept, and the law of what is kept.
_Kept = tuple[float, Law]


def truncate(law: Law, low: float, high: float) -> Law:
    """X, given that low ≤ X ≤ high."""
    got = f"got from {exact(low)} to {exact(high)}"
    parts = list(zip(law.weights, law.parts, strict=True)) if isinstance(law, Mixture) else [(1, law)]
    kept = [(math.log(share) + each[0], each[1]) for share, part in parts if (each := _kept(part, low, high))]
    total = float(np.logaddexp.reduce([log for log, _ in kept]))
    doubt = max(math.log(share) + _log_doubt(part, low, high) for share, part in parts)
    if doubt > total + math.log(MOST_LOST) or -math.inf < total < _LEAST_LOG:
        raise InputError(f"{_TOO_FAR}; {got}")
    if not kept:
        raise InputError(f"low and high must enclose some probability; {got}, which holds none")
    return mixture_of([math.exp(log - total) for log, _ in kept], [part for _, part in kept])


def _log_doubt(law: Law, low: float, high: float) -> float:
    """ln of the probability in the range that was left out of a list, or is only guessed at."""
    if high < law.support[0] or low > law.support[1]:
        return -math.inf
    if lost := lost_of(law):
        return math.log(lost)
    first, last = reach_of(law)
    return float(log_mass(law, np.array([low, max(low, last)]), np.array([min(high, first), high])).max())


def _kept(law: Law, low: float, high: float) -> _Kept | None:
    if isinstance(law, Relabelled):
        counts = _kept(*law.kept(low, high))
        return counts and (counts[0], Relabelled(counts[1], law.function, law.whole))
    is_wide = law.whole and not isinstance(law, Listed) and law.support[1] - law.support[0] > MOST_VALUES
    if law.discrete and not is_wide:
        return _listed(law, low, high)
    ends = (np.ceil(low) - 0.5, np.floor(high) + 0.5) if law.whole else (low, high)
    inner = Truncated(law, *ends)
    if ends[0] >= ends[1] or not math.isfinite(inner.log_kept):
        return None
    return inner.log_kept, Whole(inner, 0.5) if law.whole else inner


def _listed(law: Law, low: float, high: float) -> _Kept | None:
    values = law.outcomes[0] if isinstance(law, Listed) else law.points(low, high, MOST_VALUES + 1)
    if values is None:
        raise NoExactDistribution(TOO_MANY)
    values = values[(values >= low) & (values <= high)]
    logs = law.log_density(values) if len(values) else values
    if not np.isfinite(logs).any():
        return None
    total = float(np.logaddexp.reduce(logs))
    ends = values[np.isfinite(logs)][[0, -1]]
    ends = np.where(np.isinf([low, high]) & np.isinf(law.support), law.support, ends)
    is_heavy = np.isinf(ends).any() and not math.isfinite(law.moments.kurtosis)
    lost = min(lost_of(law) / max(math.exp(total), 1e-300), MOST_LOST)
    moments = (lambda: NO_MOMENTS) if is_heavy else None
    return total, Listed(values, np.exp(logs - total), (ends[0], ends[1]), moments, lost)
