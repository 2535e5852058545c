"""A distance between curves that ignores rigid motion and parametrisation."""

from __future__ import annotations

import numpy as np

from elastica.arrays import FloatArray, dot
from elastica.errors import InputError
from elastica.geometry.curve import Curve, CurveLike, as_curve

_COARSE = 192
_MOST_CANDIDATES = 6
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
    fixed, grid = _Path(first), np.arange(_COARSE) / _COARSE
    candidates = []
    for path in (_Path(second), _Path(second.reversed())):
        windows = np.lib.stride_tricks.sliding_window_view(path.at(np.append(grid, grid + 1)), _COARSE, 0)
        misfits = _misfit(fixed.at(grid), windows[:-1].mT, np.full(_COARSE, 1 / _COARSE))
        dips = (misfits <= np.roll(misfits, 1)) & (misfits <= np.roll(misfits, -1))
        dips[misfits.argmin()] = True
        candidates += [(misfits[k] ** 0.5, grid[k], path) for k in np.flatnonzero(dips)]
    candidates.sort(key=lambda candidate: candidate[0])
    # A start that is off by half a grid step moves each point by no more than half of this.
    reach = candidates[0][0] + second.length / _COARSE
    near = [candidate for candidate in candidates[:_MOST_CANDIDATES] if candidate[0] <= reach]
    return min(_least_misfit(fixed, path, start) for _, start, path in near) ** 0.5


def points_along(curve: Curve, fractions: FloatArray) -> FloatArray:
    """Return the points at fractions from 0 to 2 of a period's length, shape (..., 3)."""
    return _Path(curve).at(fractions)


class _Path:
    """Two periods of a polygon, as a function of length over the length of one."""

    def __init__(self, curve: Curve) -> None:
        self.knots = np.concatenate(([0.0], np.cumsum(curve.edge_lengths[:-1]) / curve.length))
        self._both_knots = np.concatenate((self.knots, self.knots + 1, [2.0]))
        self._points = np.concatenate((curve.vertices, curve.monodromy.apply(curve.polyline))).T

    def at(self, fractions: FloatArray) -> FloatArray:
        return np.stack([np.interp(fractions, self._both_knots, row) for row in self._points], axis=-1)


def _least_misfit(fixed: _Path, moving: _Path, guess: float) -> float:
    from scipy.optimize import minimize_scalar

    def misfit(offset: float) -> float:
        # Between these knots both paths are straight, so two Gauss points integrate exactly.
        start = (guess + offset) % 1
        knots = np.sort(np.concatenate((fixed.knots, (moving.knots - start) % 1, [1.0])))
        widths = np.diff(knots)
        nodes = (knots[:-1, None] + widths[:, None] * _GAUSS_NODES).ravel()
        return float(_misfit(fixed.at(nodes), moving.at(nodes + start), np.repeat(widths / 2, 2)))

    bounds = (-1 / _COARSE, 1 / _COARSE)
    return float(minimize_scalar(misfit, bounds=bounds, options={"xatol": 1e-11, "maxiter": 40}).fun)


def _misfit(fixed: FloatArray, moving: FloatArray, weights: FloatArray) -> FloatArray:
    """Return the weighted mean squared distance after the best rigid motion, by Kabsch's method."""
    fixed, moving = fixed - weights @ fixed, moving - (weights @ moving)[..., None, :]
    left, _, right = np.linalg.svd(moving.mT @ (weights[:, None] * fixed))
    left[..., 2] *= np.sign(np.linalg.det(left @ right))[..., None]
    gaps = moving @ (left @ right) - fixed
    return dot(gaps, gaps) @ weights
