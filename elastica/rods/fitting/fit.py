"""Fit a piece of an elastica to points."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import FloatArray, cross, frozen, norm
from elastica.errors import ConvergenceError, InputError
from elastica.geometry.arc import Arc, HasArc
from elastica.geometry.curve import Curve, CurveLike, as_curve
from elastica.limits import MAX_VERTICES
from elastica.rods.bridge import Elastica
from elastica.rods.fitting.refinement import Trial, polished, tightened
from elastica.rods.fitting.series import Series
from elastica.rods.fitting.smoothing import smoothed
from elastica.summary import summary_html

FEWEST_POINTS = 6
MAX_POINTS = 100_000
MAX_TURNING = 120.0
_SEARCHED_POINTS = 600
_FEW_POINTS = 20


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """The piece of `elastica` from s = 0 to `length` that is nearest to some points.

    For each given point, `points` has the nearest on the piece, in the same shape, `arclengths` its s, and
    `distances` how far it is.

    >>> import elastica as el
    >>> fit = el.fit_elastica([(0, 0), (1, 0), (2, 0), (3, 0), (5, 0), (8, 0)])
    >>> round(fit.length, 6), fit.arclengths.round(6)
    (8.0, array([0., 1., 2., 3., 5., 8.]))
    """

    points: FloatArray
    arclengths: FloatArray
    distances: FloatArray
    length: float
    elastica: Elastica
    closed: bool
    flat: bool
    _series: Series

    @property
    def distance(self) -> float:
        """The root mean square of `distances`, which the fit makes least."""
        return float(np.sqrt(np.mean(self.distances**2)))

    @cached_property
    def arc(self) -> Arc:
        """The piece, as an arc of 256 edges. If the piece is closed, the last point repeats the first."""
        return Arc(self.sampled(256).polyline)

    def sampled(self, n: int) -> Arc | Curve:
        """Return the piece with n edges of equal arc length: a `Curve` if it is closed, and otherwise an `Arc`."""
        places = np.linspace(0, 1, checks.integer("n", n, 3, MAX_VERTICES) + 1)
        points = np.concatenate(
            [self._series.jet(part)[0] for part in np.array_split(places, 1 + n // 10_000)]
        )
        return Curve(points[:-1]) if self.closed else Arc(points)

    def _repr_html_(self) -> str:
        facts = {"points": len(self.points), "length L": self.length, "distance": self.distance}
        return summary_html("Fit", facts | {"modulus": self.elastica.modulus, "period": self.elastica.period})

    def __repr__(self) -> str:
        return f"<Fit: {len(self.points)} points, length {self.length:.6g}, distance {self.distance:.3g}>"


def fit_elastica(
    points: ArrayLike | CurveLike | HasArc, closed: bool | None = None, flat: bool | None = None
) -> Fit:
    """Return the piece of an elastica with the least mean square distance from points given in order along it.

    `points` has shape (m, 3) or (m, 2), or is an arc, a rod or a curve. The fit is closed if `closed` is true, or
    by default if a closed curve is given. It lies in a plane if `flat` is true, or by default if the points do.
    It is a local optimum: the one that a smooth curve through the points leads to.

    >>> import numpy as np
    >>> import elastica as el
    >>> angles = np.linspace(0, 2, 30)
    >>> fit = el.fit_elastica(3 * np.column_stack((np.cos(angles), np.sin(angles))))
    >>> round(fit.length, 6), np.round(fit.elastica.curvatures, 3), fit.distance < 1e-8
    (6.0, array([0.333, 0.333]), True)
    """
    given, columns, closed = _given(points, closed)
    for name, value in (("closed", closed), ("flat", flat)):
        if value not in (True, False, None):
            raise InputError(f"{name} must be True, False or None, not {value!r}")
    centre = given.mean(axis=0)
    _, spreads, axes = np.linalg.svd(given - centre, full_matrices=False)
    axes[2] = cross(axes[0], axes[1])
    flat = bool(spreads[2] < 1e-10 * spreads[0] if flat is None else flat)
    if columns == 2:  # Points on a line leave the plane undecided.
        axes = np.eye(3)
    local = (given - centre) @ axes.T * (1, 1, not flat) / spreads[0]
    trial, size = _nearest(local, bool(closed), flat)
    size *= spreads[0]

    coefficients = size * trial.series.coefficients @ axes
    coefficients[0] += centre
    series, speed = Series(trial.series.basis, coefficients), trial.series.length
    u = _nearest_places(trial)
    feet, (middle, velocity, _) = series.jet(u)[0], trial.series.jet(np.array([0.5]))[:, 0]
    a, moment = trial.screw[:3] / speed, (cross(trial.screw[:3], middle) + trial.screw[3:]) / speed
    length = float(size * speed)
    elastica = Elastica(
        size * middle @ axes + centre, velocity @ axes, moment @ axes / size, a @ axes / size**2, length / 2
    )
    return Fit(
        frozen(feet[:, :columns]),
        frozen(u * length),
        frozen(norm(feet - given)),
        length,
        elastica,
        bool(closed),
        flat,
        series,
    )


def _given(
    points: ArrayLike | CurveLike | HasArc, closed: bool | None
) -> tuple[FloatArray, int, bool | None]:
    """Return the points in space, how many coordinates they came with, and whether they close."""
    if isinstance(points, HasArc):
        points = points.arc.points
    elif isinstance(points, Curve) or hasattr(points, "curve"):
        curve = as_curve(points)  # type: ignore[arg-type]
        points, closed = curve.vertices, curve.closed if closed is None else closed
    array = checks.real_array("points", points)
    if array.ndim == 2:
        checks.integer("the number of points", len(array), FEWEST_POINTS, MAX_POINTS)
    given = Arc(array).points
    if (distinct := len(np.unique(given, axis=0))) < FEWEST_POINTS:
        raise InputError(f"too few points: a fit needs {FEWEST_POINTS} that differ, and there are {distinct}")
    return given, array.shape[1], closed


def _nearest(points: FloatArray, closed: bool, flat: bool) -> tuple[Trial, float]:
    """Return the best fit to the points scaled to about unit length, and that scale."""
    chosen = np.linspace(0, len(points) - 1, min(len(points), _SEARCHED_POINTS)).round().astype(int)
    found = []
    for start, size, weight in _starts(points[chosen], closed, flat):
        if _obeys(trial := tightened(start, weight)):
            found.append((trial, size))
            # Few points say little about their own noise, so only an exact fit ends the search.
            if trial.misfit < 1e-16 + 2 * start.misfit * (len(points) > _FEW_POINTS):
                break
    # A longer curve passes nearer to few points by chance alone.
    best, size = min(
        found,
        key=lambda one: one[0].misfit * one[1] ** 2 * (one[0].series.length * one[1]) ** 4,
        default=(None, 0.0),
    )
    if best is not None and len(chosen) < len(points):
        u = np.interp(np.arange(len(points)), chosen, best.u)
        best = polished(replace(best, points=points / size, u=u).slid(), steps=4)
    if best is None or not _obeys(best):
        raise ConvergenceError(f"no {'closed ' * closed}elastica was found near these points")
    return best, size


def _starts(points: FloatArray, closed: bool, flat: bool) -> Iterator[tuple[Trial, float, float]]:
    """Yield smooth curves through the points scaled to unit length, with that scale and a first weight."""
    for evenly in (False, True)[: 1 + (len(points) <= _FEW_POINTS)]:
        series, u = smoothed(points, closed, evenly)
        size = series.length
        series = Series(series.basis, series.coefficients / size)
        if series.turning > MAX_TURNING:
            raise InputError(
                f"the points turn by {series.turning / 2 / np.pi:.0f} whole turns, past the limit of "
                f"{MAX_TURNING / 2 / np.pi:.0f}; are they in order along the curve?"
            )
        for reach in (0.3, 2.0):  # The length over which the equation holds at first, in radii of curvature.
            yield (
                Trial(points / size, flat, series, np.zeros(6), u),
                size,
                (reach / (3 + series.turning)) ** 4,
            )


def _obeys(trial: Trial) -> bool:
    """Whether the curve is an elastica, and has not shrunk to a point."""
    bent = 1 + float(np.abs(trial.series.at_nodes[2]).max())
    return (
        trial.series.length > 1e-3
        and trial.series.tail < 1e-5
        and float(np.linalg.norm(trial.defects)) < 1e-5 * bent
    )


def _nearest_places(trial: Trial) -> FloatArray:
    """Return each point's nearest place on the whole piece, which near a crossing may be on the other strand."""
    from scipy.spatial import KDTree

    series, grid = trial.series, np.linspace(0, 1, 4097)
    anywhere = grid[KDTree(series.jet(grid)[0]).query(trial.points)[1]]
    own, other = (series.feet(trial.points, u, 4) for u in (trial.u, anywhere))
    gaps = [norm(series.jet(u)[0] - trial.points) for u in (own, other)]
    u = np.where(gaps[1] < gaps[0] - 1e-8, other, own)
    return u % 1 if series.basis.closed else u
