"""A distribution of angles, with its circle cut open at another place."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.laws.law import Law, Moments

_LOG_LOST = -30  # where ln f is below this, a tail of 0 is only rounding


class CutCircle(Law):
    """The angles of a circular `law`, within π of `centre`. The moments stay those about its own mean."""

    circular = True

    def __init__(self, law: Law, centre: float) -> None:
        self._law, self.support = law, (centre - math.pi, centre + math.pi)
        self._before = self._unwrapped_cdf(np.array(self.support[:1]))[0]

    def cdf(self, x: Array) -> Array:
        return np.clip(self._unwrapped_cdf(np.clip(x, *self.support)) - self._before, 0, 1)

    def quantile(self, q: Array) -> Array:
        turns, level = np.divmod(q + self._before, 1)
        return np.clip(self._law.quantile(level) + math.tau * turns, *self.support)

    def log_density(self, x: Array) -> Array:
        return np.where(self.possible(x), self._law.log_density(x - math.tau * self._turns(x)), -math.inf)

    def log_cdf(self, x: Array) -> Array:
        return self._log_tail(super().log_cdf(x), x)

    def log_sf(self, x: Array) -> Array:
        return self._log_tail(super().log_sf(x), x)

    def _log_tail(self, logs: Array, x: Array) -> Array:
        """A far tail is lost to rounding, and its order of size is then the density's."""
        heights = self.log_density(x)
        return np.where(np.isinf(logs) & (heights < _LOG_LOST), heights, logs)

    def _turns(self, x: Array) -> Array:
        return np.round((x - self._law.moments.mean) / math.tau)

    def _unwrapped_cdf(self, x: Array) -> Array:
        turns = self._turns(x)
        return turns + self._law.cdf(x - math.tau * turns)

    def _moments(self) -> Moments:
        return self._law.moments
