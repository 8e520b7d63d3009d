"""Optimisers: Brent's, Nelder–Mead, BFGS, a search over integers, and Newton's on many problems at once."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from rvg_tui.basics.arrays import Array
from rvg_tui.basics.lazy import optimize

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
    """From the origin by BFGS, and on by Nelder–Mead at a corner. `curvature` guesses the Hessian's scale."""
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
        gradient, curvature, damping = derivatives(active)
        step = np.linalg.solve(curvature + ridge, gradient[:, :, None])[:, :, 0]
        points[active] += step * damping(step)[:, None]
        active = active[(step * gradient).sum(axis=1) > tolerance]
