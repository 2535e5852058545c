"""A distance between curves that ignores rigid motion and parametrisation."""

from __future__ import annotations

import numpy as np

from elastica.arrays import FloatArray, dot
from elastica.errors import InputError
from elastica.geometry.curve import Curve, CurveLike, as_curve

# So many starting points are compared at so many points, and the best few are refined.
_COARSE, _MOST_CANDIDATES = 192, 6
_SEARCH = {"xatol": 1e-11, "maxiter": 40}
# On finer curves the start is sought with this many even knots. Its error shows only at second order.
_MOST_KNOTS = 4099
_GAUSS_NODES = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


def aligned_distance(first: CurveLike, second: CurveLike) -> float:
    """Return the root-mean-square distance between two curves, once they are laid on each other.

    Points at the same fraction of a period's length are compared, along the edges and not only at the
    vertices. The result is the least over rigid motions, over the starting point on `second` and over its
    direction. Mirror images and scaled copies are different shapes.

    >>> import elastica as el
    >>> knot = el.sample("trefoil")
    >>> el.aligned_distance(knot, knot.rolled(5).reversed()) < 1e-6
    True
    """
    first = as_curve(first, "first")
    second = as_curve(second, "second")
    for name, curve in (("first", first), ("second", second)):
        if curve.length == 0:
            raise InputError(f"{name} has length zero, so it has no shape")
    grid = np.arange(_COARSE) / _COARSE
    candidates = []
    for path in (second, second.reversed()):
        windows = np.lib.stride_tricks.sliding_window_view(_at(path, np.append(grid, grid + 1)), _COARSE, 0)
        misfits = _misfit(_at(first, grid), windows[:-1].mT, np.full(_COARSE, 1 / _COARSE))
        dips = (misfits <= np.roll(misfits, 1)) & (misfits <= np.roll(misfits, -1))
        dips[misfits.argmin()] = True
        candidates += [(misfits[k] ** 0.5, grid[k], path) for k in np.flatnonzero(dips)]
    candidates.sort(key=lambda candidate: candidate[0])
    # A start that is off by half a grid step moves each point by no more than half of this.
    reach = candidates[0][0] + second.length / _COARSE
    near = [candidate for candidate in candidates[:_MOST_CANDIDATES] if candidate[0] <= reach]
    return min(_least_misfit(first, path, start) for _, start, path in near) ** 0.5


def _at(curve: Curve, fractions: FloatArray) -> FloatArray:
    return curve.points_at(fractions * curve.length)


def _least_misfit(fixed: Curve, moving: Curve, guess: float) -> float:
    from scipy.optimize import minimize_scalar

    fixed_knots, moving_knots = (curve.arclengths[:-1] / curve.length for curve in (fixed, moving))

    def misfit(offset: float, sampled: bool) -> float:
        # Between the knots of both curves they are straight, so two Gauss points integrate exactly.
        start = (guess + offset) % 1
        if sampled:
            knots = np.linspace(0, 1, _MOST_KNOTS + 1)
        else:
            knots = np.sort(np.concatenate((fixed_knots, (moving_knots - start) % 1, [1.0])))
        widths = np.diff(knots)
        nodes = (knots[:-1, None] + widths[:, None] * _GAUSS_NODES).ravel()
        return float(_misfit(_at(fixed, nodes), _at(moving, nodes + start), np.repeat(widths / 2, 2)))

    bounds, sampled = (-1 / _COARSE, 1 / _COARSE), fixed.n + moving.n > _MOST_KNOTS
    best = minimize_scalar(misfit, bounds=bounds, args=(sampled,), options=_SEARCH)
    return misfit(best.x, sampled=False) if sampled else float(best.fun)


def _misfit(fixed: FloatArray, moving: FloatArray, weights: FloatArray) -> FloatArray:
    """Return the weighted mean squared distance after the best rigid motion, by Kabsch's method."""
    fixed, moving = fixed - weights @ fixed, moving - (weights @ moving)[..., None, :]
    left, _, right = np.linalg.svd(moving.mT @ (weights[:, None] * fixed))
    left[..., 2] *= np.sign(np.linalg.det(left @ right))[..., None]
    gaps = moving @ (left @ right) - fixed
    return dot(gaps, gaps) @ weights
