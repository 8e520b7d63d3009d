"""The inverse of the beta CDF, which also inverts the F and the t."""

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import special

Shape = float | Array
BETA_INVERSION = "invert the incomplete beta function numerically"


def beta_inverse(a: Shape, b: Shape, u: Array) -> Array:
    x = special.betaincinv(a, b, u)
    if (failed := np.isnan(x)).any():
        a, b, u = (each[failed] for each in np.broadcast_arrays(a, b, u))
        x[failed] = np.where(u < 0.5, _far_tail(a, b, u), 1 - _far_tail(b, a, 1 - u))
    x[x <= np.finfo(float).tiny] = 0  # SciPy stops at the smallest normal double
    return x


def beta_odds(a: Shape, b: Shape, u: Array) -> Array:
    """B/(1 − B). Near 1, subtracting would lose the far tail, so 1 − B is found from its own end."""
    x = beta_inverse(a, b, u)
    rest, near_one = 1 - x, x > 0.5
    a, b, u = (each[near_one] for each in np.broadcast_arrays(a, b, u))
    own = special.betainccinv(b, a, u)
    rest[near_one] = np.where(np.isnan(own), _far_tail(b, a, 1 - u), own)
    return x / rest


def _far_tail(a: Shape, b: Shape, u: Array) -> Array:
    """SciPy's search can fail within 1e-16 of an end, where the CDF is x^a/(a·B(a, b)) to rounding."""
    return np.exp((np.log(u * a) + special.betaln(a, b)) / a)
