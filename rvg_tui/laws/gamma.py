"""The gamma distribution, kept right at shapes where SciPy's is not.

Past a shape of about 1e6, SciPy's incomplete gamma function goes wrong beyond 4.5 standard
deviations, and its density loses its digits. There the Wilson–Hilferty (1931) cube root is
normal to within 1e-8.
"""

import math

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special, stats
from rvg_tui.laws.continuous import Continuous

LARGE_SHAPE = 1e6


def cube_root_score(x: Array | float, shape: Array | float) -> Array:
    """The standard normal score of x under a gamma of large shape and rate 1."""
    with np.errstate(all="ignore"):
        root_less_one = np.expm1(np.log1p((np.maximum(x, 0) - shape) / shape) / 3)
    return (root_less_one + 1 / (9 * shape)) * 3 * np.sqrt(shape)


class _LargeShape(Continuous):
    def _standard(self, function: str, z: Array) -> Array:
        (shape,) = self._shapes
        side = -1 if function.endswith("sf") else 1
        if function in ("ppf", "isf"):
            root = 1 - 1 / (9 * shape) + side * special.ndtri(z) / (3 * math.sqrt(shape))
            return shape * np.maximum(root, 0) ** 3
        score = cube_root_score(z, shape)
        if function != "logpdf":
            return (special.log_ndtr if function.startswith("log") else special.ndtr)(side * score)
        log_slope = -math.log(shape) / 2 - 2 * np.log(z / shape) / 3
        return np.where(z > 0, stats.norm.logpdf(score) + log_slope, -np.inf)


def gamma_law(shape: float, rate: float) -> Continuous:
    return (_LargeShape if shape > LARGE_SHAPE else Continuous)(stats.gamma, shape, scale=1 / rate)
