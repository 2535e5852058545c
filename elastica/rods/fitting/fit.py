"""Fit a piece of an elastica to points."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import FloatArray
from elastica.errors import ConvergenceError, InputError
from elastica.geometry.arc import Arc, HasArc
from elastica.geometry.curve import Curve, CurveLike, as_curve
from elastica.rods.fitting.doubts import doubt_about_ends, doubt_about_shape
from elastica.rods.fitting.nearest import Mask, attempt
from elastica.rods.fitting.result import Fit, named_points
from elastica.rods.fitting.strays import without_strays

FEWEST_POINTS = 6
MAX_POINTS = 100_000
# A corner turns by so many radians, and so many times as much as most vertices and as its neighbours,
# which a stray point would turn as well.
_LEAST_CORNER, _SHARPER = 0.7, 3


def fit_elastica(
    points: ArrayLike | CurveLike | HasArc,
    closed: bool | None = None,
    flat: bool | None = None,
    strays: Sequence[int] | None = None,
) -> Fit:
    """Return the piece of an elastica with the least mean square distance from points given in order along it.

    `points` has shape (m, 3) or (m, 2), or is an arc, a rod or a curve. The fit is closed if `closed` is true, or
    by default if a closed curve is given. It lies in a plane if `flat` is true, or by default if the points do.

    Points that lie off the curve, or out of order, are left out and listed in the fit's `strays`. To decide that
    yourself, give their indices, or () to keep all. A fit that the points do not settle is a `ConvergenceError`.

    >>> import numpy as np
    >>> import elastica as el
    >>> angles = np.linspace(0, 2, 30)
    >>> points = 3 * np.column_stack((np.cos(angles), np.sin(angles)))
    >>> points[7] = 5, 5
    >>> fit = el.fit_elastica(points)
    >>> round(fit.length, 6), np.round(fit.elastica.curvatures, 3), fit.distance < 1e-8, fit.strays
    (6.0, array([0.333, 0.333]), True, (7,))
    """
    given, columns, closed = _given(points, closed)
    for name, value in (("closed", closed), ("flat", flat)):
        if value not in (True, False, None):
            raise InputError(f"{name} must be True, False or None, not {value!r}")
    fit_to = partial(attempt, given, columns, bool(closed), flat)
    found = without_strays(fit_to, given, bool(closed)) if strays is None else fit_to(_kept(given, strays))
    fit = found.fit
    if doubt := doubt_about_shape(found) or (strays is None and doubt_about_ends(found)):
        raise ConvergenceError(doubt, replace(fit, completed=False, message=doubt))
    return replace(fit, message=f"left out {named_points(fit.strays)} as stray") if fit.strays else fit


def _given(
    points: ArrayLike | CurveLike | HasArc, closed: bool | None
) -> tuple[FloatArray, int, bool | None]:
    """Return the points in space, how many coordinates they came with, and whether they close."""
    if isinstance(points, HasArc):
        points = points.arc.points
    elif isinstance(points, Curve) or hasattr(points, "curve"):
        curve = as_curve(points)  # type: ignore[arg-type]
        if closed is None and _is_a_teardrop(curve):
            points, closed = curve.polyline, False
        else:
            points, closed = curve.vertices, curve.closed if closed is None else closed
    array = checks.real_array("points", points)
    if array.ndim == 2:
        checks.integer("the number of points", len(array), FEWEST_POINTS, MAX_POINTS)
    given = Arc(array).points
    _check_enough(given)
    return given, array.shape[1], closed


def _is_a_teardrop(curve: Curve) -> bool:
    """Whether a closed curve is a strip whose two ends meet at a corner."""
    if not (curve.closed and curve.edge_lengths.all()):
        return False
    corner, *others = curve.turning_angles
    return bool(corner > max(_LEAST_CORNER, _SHARPER * max(np.quantile(others, 0.9), others[0], others[-1])))


def _kept(given: FloatArray, strays: Sequence[int]) -> Mask:
    kept = np.ones(len(given), bool)
    for index in np.ravel(strays).tolist():
        kept[checks.integer("a stray's index", index, -len(given), len(given) - 1)] = False
    _check_enough(given[kept])
    return kept


def _check_enough(points: FloatArray) -> None:
    if (distinct := len(np.unique(points, axis=0))) < FEWEST_POINTS:
        raise InputError(f"too few points: a fit needs {FEWEST_POINTS} that differ, and there are {distinct}")
