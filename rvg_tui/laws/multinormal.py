"""The multivariate normal distribution."""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import stats
from rvg_tui.laws.continuous import Continuous
from rvg_tui.laws.law import JointLaw, Law, is_coarse
from rvg_tui.laws.piecewise_uniform import Piecewise

# A direction with less of the correlation matrix's variance than this counts as having none.
_NULL_VARIANCE = 1e-8
_NULL_DISTANCE = 20 * math.sqrt(_NULL_VARIANCE)  # no draw lies so far out in such a direction
# Allows rounding to a ten-thousandth of the narrowest spread, which is far below what the tests can see.
_COARSENESS_ALLOWED = 1e5


def correlation_of(cov: Array) -> tuple[Array, Array]:
    """The standard deviations and the correlations; a constant coordinate gets a row of zeros."""
    sd = np.sqrt(np.diag(cov))
    unit = np.where(sd > 0, sd, 1)
    return sd, cov / unit / unit[:, None]


class Multinormal(JointLaw):
    def __init__(self, mean: Array, cov: Array) -> None:
        self.mean, self.cov, self.shape = mean, cov, mean.shape
        self._sd, self._correlation = correlation_of(cov)
        self._variances, self._axes = np.linalg.eigh(self._correlation)
        self._varies = self._variances > _NULL_VARIANCE
        self.rank = int(self._varies.sum())
        narrowest = math.sqrt(self._variances[self._varies].min(initial=1))
        self.coarse = any(
            s and is_coarse(m, _COARSENESS_ALLOWED * s * narrowest)
            for m, s in zip(mean, self._sd, strict=True)
        )

    @property
    def marginals(self) -> list[Law]:
        return [
            Continuous(stats.norm, loc=mean, scale=sd) if sd else Piecewise(np.array([mean, mean]))
            for mean, sd in zip(self.mean.tolist(), self._sd.tolist(), strict=True)
        ]

    def whiten(self, vectors: Array) -> tuple[Array, Array]:
        """Coordinates that this law makes independent standard normals, and which vectors it can produce."""
        with np.errstate(all="ignore"):
            rotated = ((vectors - self.mean) / np.where(self._sd > 0, self._sd, 1)) @ self._axes
        possible = (np.abs(rotated[:, ~self._varies]) < _NULL_DISTANCE).all(axis=1)
        possible &= (vectors[:, self._sd == 0] == self.mean[self._sd == 0]).all(axis=1)
        return rotated[:, self._varies] / np.sqrt(self._variances[self._varies]), possible

    def reference_sample(self, size: int, generator: "np.random.Generator") -> Array:
        cov = (self._axes * np.maximum(self._variances, 0)) @ self._axes.T
        z = stats.multivariate_normal.rvs(cov=cov, size=size, random_state=generator)
        return self.mean + self._sd * np.reshape(z, (size, len(self.mean)))
