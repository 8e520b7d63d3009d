"""The parametric bootstrap, with thousands of replicates fitted again at once.

The line is cut into cells, and a replicate is a count for each. Near the estimate, a family is as good
as the exponential family that has the same scores: ln p = ln p̂ + scores·δ. For the normal, the gamma, the
Poisson and their like the two are the same. So one Newton iteration on arrays refits every replicate, and
a count of 10^9 costs no more than a count of 1.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special
from rvg_tui.basics.progress import Progress
from rvg_tui.numerics.optimise import maximise_each

# Draws so many replicates, and counts those whose statistic reaches the data's.
Exceedances = Callable[[int], int]

_BATCH = 250
# At α = 0.05 this many give a true p of 0.035 or 0.065 the right verdict from 999 seeds in 1,000.
_MOST_EXPECTED_EXCEEDANCES = 200
_MOST_REPLICATES = 40_000
# A count this many standard deviations from what a p of α would give settles the verdict.
_SETTLED = 3.5
# Fewer exceedances than this give only a bound on p, which takes this many replicates.
_FEW, _FOR_A_BOUND = 5, 1000
_BOUND_CONFIDENCE = 0.99
# A refit stops when its next step would gain half this in log-likelihood, a tenth of a standard error.
_REFIT_TOLERANCE = 0.01
# A cell of small probability would overshoot, so its logarithm may grow by at most this in a step.
_MOST_GROWTH = 3
# Keeps the sums over the cells finite, and above 0.
_LARGEST_LOG_RATIO = 200
# A score with less than this fraction of its length left is a combination of the others.
_COLLINEAR = 1e-7


class PValue(NamedTuple):
    value: float
    bound: bool


def sequential_p_value(exceedances: Exceedances, alpha: float, progress: Progress) -> PValue:
    """From as many replicates as it takes to tell p from α."""
    most = min(math.ceil(_MOST_EXPECTED_EXCEEDANCES / min(alpha, 0.05)), _MOST_REPLICATES)
    done = exceeding = 0
    while done < most:
        progress(done / most)
        exceeding, done = exceeding + exceedances(_BATCH), done + _BATCH
        settled = abs(exceeding - alpha * done) > _SETTLED * math.sqrt(done * alpha * (1 - alpha))
        if settled and (exceeding >= 2 * _FEW or done >= _FOR_A_BOUND):
            break
    if exceeding < _FEW:
        upper = special.betaincinv(exceeding + 1, done - exceeding, _BOUND_CONFIDENCE)  # Clopper–Pearson
        return PValue(float(upper), True)
    return PValue((exceeding + 1) / (done + 2), False)


@dataclass(frozen=True, eq=False)
class Censoring:
    """Row j of `spans` marks the cells that one kind of censored value may lie in.

    A value in those cells is recorded so with probability `probabilities[j]`.
    """

    spans: Array
    probabilities: Array

    @classmethod
    def none(cls, cells: int) -> "Censoring":
        return cls(np.zeros((0, cells)), np.zeros(0))

    @property
    def uncensored(self) -> Array:
        return np.maximum(1 - self.probabilities @ self.spans, 0)


class LocalFamily:
    """Cell probabilities near a fit. Counts have a column for each cell, then one for each censored span.

    `whole_score` is the change in ln p when an integer parameter grows by 1; it can fall by `room` at most.
    """

    def __init__(
        self,
        probabilities: Array,
        scores: list[Array],
        censoring: Censoring,
        whole_score: Array | None = None,
        room: float = math.inf,
    ) -> None:
        self._probabilities, self._censoring = probabilities / probabilities.sum(), censoring
        self._basis = np.zeros((len(probabilities), 0))
        for score in scores:
            self._orthonormalise(score)
        self._reals = self._basis.shape[1]
        self._whole_step, self._room = 0.0 if whole_score is None else self._orthonormalise(whole_score), room

    def _orthonormalise(self, score: Array) -> float:
        """A Gram–Schmidt step, which keeps Newton's method steady where parameters nearly trade off."""
        p = self._probabilities
        centred = score - p @ score
        rest = centred - self._basis @ ((p * centred) @ self._basis)
        length = math.sqrt(p @ rest**2)
        if not length > _COLLINEAR * math.sqrt(p @ centred**2):
            return 0
        self._basis = np.column_stack([self._basis, rest / length])
        return length

    def draw(self, size: int, replicates: int, generator: "np.random.Generator") -> Array:
        p, censoring = self._probabilities, self._censoring
        recorded = np.append(p * censoring.uncensored, censoring.probabilities * (censoring.spans @ p))
        return generator.multinomial(size, recorded / recorded.sum(), replicates)

    def refit(self, counts: Array) -> Array:
        """The cells' probabilities at each replicate's own maximum likelihood."""
        size, free = int(counts[0].sum()), self._basis.shape[1]
        tilt = np.zeros((len(counts), free))
        self._fisher_scoring(counts, size, tilt, free)
        if step := self._whole_step:
            tilt[:, -1] = np.maximum(np.round(tilt[:, -1] / step), -self._room) * step
            self._fisher_scoring(counts, size, tilt, self._reals)
        p = self._likelihood_ratios(tilt)
        p *= self._probabilities
        p *= 1 / p.sum(axis=1, keepdims=True)
        return p

    def distances(self, counts: Array, p: Array) -> Array:
        """Kolmogorov's D over the cuts, with censored counts spread over their spans as `p` would."""
        cells, spans = p.shape[1], self._censoring.spans
        spread = counts[:, :cells] / counts[0].sum()
        if len(spans):
            spread += p * ((counts[:, cells:] / counts[0].sum() / (p @ spans.T)) @ spans)
        return np.abs(np.cumsum(spread - p, axis=1)).max(axis=1)

    def _likelihood_ratios(self, tilt: Array) -> Array:
        """Of each cell's probability to the fit's, up to a factor. Most of the bootstrap's time goes here."""
        logs = np.dot(tilt, self._basis.T)  # quicker than @ for one score
        return np.exp(np.clip(logs, -_LARGEST_LOG_RATIO, _LARGEST_LOG_RATIO, out=logs), out=logs)

    def _fisher_scoring(self, counts: Array, size: int, tilt: Array, free: int) -> None:
        """Maximises each replicate's likelihood over the first `free` columns of `tilt`, in place."""
        p, scores, cells = self._probabilities, self._basis[:, :free], len(self._basis)
        spans, weighted = self._censoring.spans, p[:, None] * scores
        squares = (weighted[:, :, None] * scores[:, None, :]).reshape(cells, -1)
        squares = squares * self._censoring.uncensored[:, None]
        in_spans = (spans.T[:, :, None] * weighted[:, None, :]).reshape(cells, -1)
        seen, censored = counts[:, :cells] @ scores / size, counts[:, None, cells:] / size

        def derivatives(rows: Array) -> tuple[Array, Array, Callable[[Array], Array]]:
            ratios = self._likelihood_ratios(tilt[rows] if tilt.any() else tilt[:1])  # all start at one point
            total = ratios @ p[:, None]
            mean = ratios @ weighted / total
            gradient = seen[rows] - mean
            second_moments = (ratios @ squares / total).reshape(-1, free, free)
            information = second_moments - mean[:, :, None] * mean[:, None, :]
            if len(spans):
                mass = ratios @ (p * spans).T
                within = (ratios @ in_spans).reshape(len(ratios), -1, free) / mass[:, :, None]
                gradient += (censored[rows] @ within)[:, 0]
                recorded = mass / total * self._censoring.probabilities
                information += within.mT @ (within * recorded[:, :, None])

            def damping(step: Array) -> Array:
                growth = np.dot(step, scores.T).max(axis=1) - (step * mean).sum(axis=1)
                return _MOST_GROWTH / np.maximum(growth, _MOST_GROWTH)

            return gradient, information, damping

        maximise_each(derivatives, tilt[:, :free], _REFIT_TOLERANCE / size)
