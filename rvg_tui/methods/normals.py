"""Standard normals by Box and Muller (1958): a random radius at a random angle.

1. R = √(−2·ln U1).
2. θ = 2π·U2.
3. Z1 = R·cos θ and Z2 = R·sin θ are independent standard normals.

One tangent gives both cosine and sine, several times faster than NumPy's own cos and sin:
with t = tan(θ/2), cos θ = (1 − t²)/(1 + t²) and sin θ = 2t/(1 + t²).
"""

import math
from collections.abc import Callable

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.methods.diagrams import BoxMullerDiagram
from rvg_tui.methods.show import SILENT, Show


def normal_pair(u1: Array, u2: Array, show: Show) -> tuple[Array, Array]:
    """The cosine variate and the sine variate, which are independent."""
    radius = np.sqrt(-2 * np.log(u1))
    t = np.tan(math.pi * u2)
    t_squared = t * t
    factor = radius / (1 + t_squared)
    if show:
        angle = 2 * math.pi * u2
        show("U1 = {} → radius R = √(−2·ln {}) = {}", u1, u1, radius)
        show("U2 = {} → angle θ = 2π·{} = {}", u2, u2, angle)
        show.diagram(BoxMullerDiagram(radius.flat[0], angle.flat[0]))
    return factor * (1 - t_squared), factor * (t + t)


def transform_pair(
    u: Array, show: Show, transform: Callable[[Array], Array], step: str, *values: float
) -> Array:
    """Two variates, one from each normal. `step` is the transform as a template, which `values` fill."""
    pair = []
    for part, z in enumerate(normal_pair(u[0], u[1], show)):
        pair.append(transform(z))
        show(f"Z = R·{('cos', 'sin')[part]} θ = {{}} → X = {step} = {{}}", z, *values, pair[-1], only=part)
    return np.stack(pair, axis=1)


def one_normal(u1: Array, u2: Array, show: Show) -> Array:
    """The cosine variate alone, as one step of another method."""
    t_squared = np.square(np.tan(math.pi * u2))
    z = np.sqrt(-2 * np.log(u1)) * (1 - t_squared) / (1 + t_squared)
    show("normal Z = √(−2·ln {})·cos(2π·{}) = {}", u1, u2, z)
    return z


def two_normals(u1: Array, u2: Array, show: Show) -> tuple[Array, Array]:
    """Both variates, as one step of another method."""
    z1, z2 = normal_pair(u1, u2, SILENT)
    show("normal Z1 = √(−2·ln {})·cos(2π·{}) = {}; with sin, Z2 = {}", u1, u2, z1, z2)
    return z1, z2


def normal_rows(u: Array, count: int, show: Show) -> Array:
    """`count` rows of normals from pairs of rows of uniforms. An odd count leaves the last sine unused."""
    z = np.empty_like(u)
    z[0::2], z[1::2] = normal_pair(np.ascontiguousarray(u[0::2]), np.ascontiguousarray(u[1::2]), show)
    return z[:count]


def uniforms_for_normals(count: float) -> int:
    return 2 * math.ceil(count / 2)
