"""Triples of uniforms in a cube that can be turned."""

import math
from itertools import combinations, product

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.charts.chart import Axis, CanvasSize, Chart, Curve, Points
from rvg_tui.charts.picture import Colour
from rvg_tui.charts.view_state import most_points

_CORNERS = np.array(list(product((-0.5, 0.5), repeat=3)))
_CUBE_EDGES = [np.array(ends) for ends in combinations(_CORNERS, 2) if np.abs(ends[0] - ends[1]).sum() == 1]
_CUBE_REACH = math.sqrt(3) / 2


def rotate(view: Array, right: float, up: float) -> Array:
    """A view's rows are the directions that point right, up and at the viewer. Angles are in degrees."""
    (c1, s1), (c2, s2) = ((math.cos(angle), math.sin(angle)) for angle in np.radians([right, up]))
    tilt = np.array([[1, 0, 0], [0, c2, s2], [0, -s2, c2]])
    turn = np.array([[c1, 0, s1], [0, 1, 0], [-s1, 0, c1]])
    return tilt @ turn @ view


def _edge_on(normal: Array) -> Array:
    right = normal / np.linalg.norm(normal)
    up = np.array([0, 0, 1]) - right[2] * right
    up /= np.linalg.norm(up)
    return np.array([right, up, np.cross(right, up)])


# Each of RANDU's triples has 9x − 6y + z equal to a whole number.
PLANES_VIEW = rotate(_edge_on(np.array([9, -6, 1])), 0, -20)
OPENING_VIEW = rotate(PLANES_VIEW, -30, 0)


def triples_chart(uniforms: Array, size: CanvasSize | None = None, rotation: Array | None = None) -> Chart:
    view = PLANES_VIEW if rotation is None else rotation
    shown, axis = uniforms[: most_points(size) + 2] - 0.5, Axis(-_CUBE_REACH, _CUBE_REACH)
    triples = np.column_stack([shown[:-2], shown[1:-1], shown[2:]])
    edges = [Curve(edge @ view[0], edge @ view[1], Colour.FAINT) for edge in _CUBE_EDGES]
    label = f"{len(triples):,} triples of successive uniforms"
    points = Points(triples @ view[0], triples @ view[1], label=label)
    # On a canvas the cube may be twice as wide as it is tall, which keeps RANDU's planes apart.
    reach = _CUBE_REACH * (max(1, size[0] / (4 * size[1])) if size else 1)
    return Chart(Axis(-reach, reach), axis, [*edges, points], show_axes=False, equal_aspect=size is None)
