"""Optimisers: Brent's, Nelder–Mead, BFGS, a search over integers, and Newton's on many problems at once."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import TypeVar

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import optimize
from rvg_tui.numerics.differences import gradient, hessian

Point = TypeVar("Point")

# These suit a loss of order 1, such as a mean log-likelihood, in coordinates of order 1.
# BFGS stops at the first gradient, which central differences still resolve. Above the second, it has stalled.
_GRADIENT_TOLERANCE, _STALLED_GRADIENT = 1e-7, 1e-5
# Nelder–Mead then starts from a small simplex, to stay at that corner, and refines it to five digits.
_CORNER_STEP, _CORNER_TOLERANCE, _CORNER_LOSS_TOLERANCE = 0.03, 1e-5, 1e-9
# An exact gradient allows tolerances near rounding, which keep a flat valley from ending the search early.
_EXACT_GRADIENT_TOLERANCES = {"ftol": 1e-14, "gtol": 1e-9}
# A smaller gain may be rounding error, on which a search over integers would wander.
_LEAST_GAIN = 1e-11
# Added to the Hessian's diagonal, so that a flat direction cannot make it singular.
_RIDGE = 1e-9
_NEWTON_STEPS = 30
# Newton's differences are this wide. A step squares the error, so after one this small it is near rounding.
_DIFFERENCE, _LAST_STEP = 1e-4, 1e-4


def refine_minimum(
    loss: Callable[[float], float], grid: Array, best: int, tolerance: float
) -> tuple[float, float]:
    """The minimiser and the minimum between the neighbours of grid[best], by Brent's method."""
    bounds = grid.take([best - 1, best + 1], mode="clip")
    found = optimize.minimize_scalar(loss, bounds=bounds, method="bounded", options={"xatol": tolerance})
    return found.x, found.fun


def nelder_mead(
    loss: Callable[[Array], float],
    start: Array,
    step: float,
    tolerance: float,
    loss_tolerance: float,
    most_calls: int | None = None,
) -> tuple[Array, float]:
    """The minimiser and the minimum. The first simplex reaches `step` along each axis."""
    simplex = start + step * np.eye(len(start) + 1, len(start), -1)
    options = {"initial_simplex": simplex, "xatol": tolerance, "fatol": loss_tolerance, "maxfev": most_calls}
    found = optimize.minimize(loss, start, method="Nelder-Mead", options=options)
    return found.x, found.fun


def minimise(loss: Callable[[Array], float], dimensions: int, curvature: float) -> tuple[Array, float]:
    """From the origin by Newton's method or else BFGS, and on by Nelder–Mead at a corner.

    `curvature` guesses the Hessian's scale.
    """
    # In one dimension BFGS is the secant method, and as quick.
    if dimensions > 1 and (smooth := _newton(loss, dimensions)):
        return smooth
    origin, inverse_hessian = np.zeros(dimensions), np.eye(dimensions) / curvature
    options = {"gtol": _GRADIENT_TOLERANCE, "maxiter": 20 * dimensions, "hess_inv0": inverse_hessian}
    with np.errstate(all="ignore"):
        found = optimize.minimize(loss, origin, method="BFGS", jac="3-point", options=options)
        if np.abs(found.jac).max() < _STALLED_GRADIENT:
            return found.x, found.fun
        start = found.x if found.fun <= loss(origin) else origin
        return nelder_mead(
            loss, start, _CORNER_STEP, _CORNER_TOLERANCE, _CORNER_LOSS_TOLERANCE, 100 * dimensions
        )


@np.errstate(all="ignore")
def _newton(loss: Callable[[Array], float], dimensions: int) -> tuple[Array, float] | None:
    """It takes under half of BFGS's calls, and gives up where the loss is not smooth and convex."""
    at, point = cache(lambda *place: loss(np.array(place))), np.zeros(dimensions)

    def nearby(move: Array) -> float:
        return at(*(point + move))

    for _ in range(_NEWTON_STEPS // 2):
        curvature, slope = hessian(nearby, dimensions, _DIFFERENCE), gradient(nearby, dimensions, _DIFFERENCE)
        if not np.isfinite(curvature).all() or np.linalg.eigvalsh(curvature)[0] <= 0:
            return None
        step = -np.linalg.solve(curvature, slope)
        if max(np.abs(step).max(), np.abs(slope).max()) < _LAST_STEP:
            return point + step, nearby(step)
        shorter = (step * fraction for fraction in (1, 0.3, 0.1))
        if (move := next((each for each in shorter if nearby(each) < at(*point)), None)) is None:
            return None
        point = point + move
    return None


def minimise_in_box(
    loss_and_gradient: Callable[[Array], tuple[float, Array]],
    start: Sequence[float],
    bounds: Sequence[tuple[float | None, float | None]],
) -> Array:
    """The minimiser, by L-BFGS-B."""
    return optimize.minimize(
        loss_and_gradient, start, (), "L-BFGS-B", True, bounds=bounds, options=_EXACT_GRADIENT_TOLERANCES
    ).x


def minimise_over_integers(
    loss: Callable[[Point], float], move: Callable[[Point, int], Point | None], best: Point
) -> Point:
    """A pattern search, whose step doubles until it first fails and then halves at each failure.

    `move(point, step)` is the point that far along the integers, or None if that is out of range.
    """
    step, growing = 1, True
    while step:
        tried = (each for sign in (1, -1) if (each := move(best, sign * step)) is not None)
        better = next((each for each in tried if loss(each) < loss(best) - _LEAST_GAIN), None)
        if better is None:
            step, growing = step // 2, False
        else:
            best, step = better, step * 2 if growing else step
    return best


def maximise_each(
    derivatives: Callable[[Array], tuple[Array, Array, Callable[[Array], Array]]],
    points: Array,
    tolerance: float,
) -> None:
    """Damped Newton steps on each row of `points`, in place, until gradient·step is within the tolerance.

    `derivatives(rows)` gives their gradients, their negated Hessians, and a function from their full
    steps to the fractions of them to take.
    """
    active, ridge = np.arange(len(points)), _RIDGE * np.eye(points.shape[1])
    for _ in range(_NEWTON_STEPS):
        if not points[active].size:
            return
        slope, curvature, damping = derivatives(active)
        step = np.linalg.solve(curvature + ridge, slope[:, :, None])[:, :, 0]
        points[active] += step * damping(step)[:, None]
        active = active[(step * slope).sum(axis=1) > tolerance]
