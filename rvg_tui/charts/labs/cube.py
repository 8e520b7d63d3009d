"""Triples of uniforms in a cube that can be turned."""

import math
from itertools import combinations, product

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.charts.picture import Colour, Picture, words
from rvg_tui.charts.plot import DOTS, Plot
from rvg_tui.charts.scale import Scale

_CORNERS = np.array(list(product((-0.5, 0.5), repeat=3)))
_CUBE_EDGES = [np.array(ends) for ends in combinations(_CORNERS, 2) if np.abs(ends[0] - ends[1]).sum() == 1]
_CUBE_REACH = math.sqrt(3) / 2


def rotate(view: Array, right: float, up: float) -> Array:
    """A view's rows are the directions that point right, up and at the viewer. Angles are in degrees."""
    (c1, s1), (c2, s2) = ((math.cos(angle), math.sin(angle)) for angle in np.radians([right, up]))
    return (
        np.array([[1, 0, 0], [0, c2, s2], [0, -s2, c2]])
        @ np.array([[c1, 0, s1], [0, 1, 0], [-s1, 0, c1]])
        @ view
    )


def _edge_on(normal: Array) -> Array:
    right = normal / np.linalg.norm(normal)
    up = np.array([0, 0, 1]) - right[2] * right
    up /= np.linalg.norm(up)
    return np.array([right, up, np.cross(right, up)])


# Each of RANDU's triples has 9x − 6y + z equal to a whole number.
PLANES_VIEW = rotate(_edge_on(np.array([9, -6, 1])), 0, -20)
OPENING_VIEW = rotate(PLANES_VIEW, -30, 0)


def triples_chart(uniforms: Array, view: Array, width: int, height: int) -> Picture:
    scale = Scale(-_CUBE_REACH, _CUBE_REACH)
    plot = Plot(scale, scale, min(width, 4 * height), height, axes=False)
    shown = uniforms[: plot.columns * plot.rows + 2] - 0.5
    for edge in _CUBE_EDGES:
        plot.line(edge @ view[0], edge @ view[1], Colour.FAINT)
    triples = np.column_stack([shown[:-2], shown[1:-1], shown[2:]])
    plot.dots(triples @ view[0], triples @ view[1], Colour.SAMPLE)
    picture = plot.picture([(DOTS, f"{len(shown) - 2:,} triples of successive uniforms", Colour.SAMPLE)])
    return [[words(" " * ((width - plot.columns) // 2)), *row] for row in picture]
