"""The piece of an elastica that is nearest to the points that are kept."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray, cross, frozen, norm
from elastica.errors import ConvergenceError, InputError
from elastica.rods.bridge import Elastica
from elastica.rods.fitting.refinement import Trial, polished, tightened
from elastica.rods.fitting.result import Fit
from elastica.rods.fitting.series import Series
from elastica.rods.fitting.smoothing import smoothed

Mask = NDArray[np.bool_]

MAX_TURNING = 120.0
_SEARCHED_POINTS = 600
_FEW_POINTS = 20
# Points lie in a plane if their least spread is below this share of their greatest.
_FLAT = 1e-10
# The misfit of an exact fit. All that follows is for points scaled to about unit length.
_EXACT = 1e-16
_SHORTEST = 1e-3
# A curve counts as an elastica if its last terms, and its equation's defects, are no larger.
_LARGEST_TAIL = 1e-5
_LARGEST_DEFECT = 1e-5
# A point changes strands only for this gain.
_CLEARLY_NEARER = 1e-8


@dataclass(frozen=True, eq=False)
class FitAttempt:
    """A fit to the `kept` points. For each of those: its place u on its own strand, and its offset from there.

    The offsets leave out any height above a flat fit's plane.
    """

    fit: Fit
    kept: Mask
    u: FloatArray
    offsets: FloatArray


def attempt(given: FloatArray, columns: int, closed: bool, flat: bool | None, kept: Mask) -> FitAttempt:
    """Fit the kept ones among points in space, which came with so many coordinates."""
    centre = given[kept].mean(axis=0)
    _, spreads, axes = np.linalg.svd(given[kept] - centre, full_matrices=False)
    axes[2] = cross(axes[0], axes[1])
    flat = bool(spreads[2] < _FLAT * spreads[0] if flat is None else flat)
    if columns == 2:  # Points on a line leave the plane undecided.
        axes = np.eye(3)
    local = (given - centre) @ axes.T * (1, 1, not flat) / spreads[0]
    trial, scale = _nearest(local[kept], closed, flat)
    size = scale * spreads[0]

    coefficients = size * trial.series.coefficients @ axes
    coefficients[0] += centre
    series, speed = Series(trial.series.basis, coefficients), trial.series.length
    guesses = np.interp(np.arange(len(given)), np.flatnonzero(kept), trial.u)
    u = _nearest_places(replace(trial, points=local / scale, u=guesses))
    feet, (middle, velocity, _) = series.jet(u)[0], trial.series.jet(np.array([0.5]))[:, 0]
    a, moment = trial.screw[:3] / speed, (cross(trial.screw[:3], middle) + trial.screw[3:]) / speed
    length = float(size * speed)
    elastica = Elastica(
        size * middle @ axes + centre, velocity @ axes, moment @ axes / size, a @ axes / size**2, length / 2
    )
    fit = Fit(
        frozen(feet[:, :columns]),
        frozen(u * length),
        frozen(norm(feet - given)),
        length,
        elastica,
        closed,
        flat,
        frozen(coefficients),
        frozen(given[:, :columns]),
        tuple(np.flatnonzero(~kept).tolist()),
    )
    return FitAttempt(fit, kept, trial.u, size * (trial.points - trial.jet[0]))


def _nearest(points: FloatArray, closed: bool, flat: bool) -> tuple[Trial, float]:
    """Return the best fit to the points scaled to about unit length, and that scale."""
    chosen = np.linspace(0, len(points) - 1, min(len(points), _SEARCHED_POINTS)).round().astype(int)
    found = []
    for start, size, weight in _starts(points[chosen], closed, flat):
        if _obeys(trial := tightened(start, weight)):
            found.append((trial, size))
            # Few points say little about their own noise, so only an exact fit ends the search.
            if trial.misfit < _EXACT + 2 * start.misfit * (len(points) > _FEW_POINTS):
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
        trial.series.length > _SHORTEST
        and trial.series.tail < _LARGEST_TAIL
        and float(np.linalg.norm(trial.defects)) < _LARGEST_DEFECT * bent
    )


def _nearest_places(trial: Trial) -> FloatArray:
    """Return each point's nearest place on the whole piece, which near a crossing may be on the other strand."""
    from scipy.spatial import KDTree

    series, grid = trial.series, np.linspace(0, 1, 4097)
    anywhere = grid[KDTree(series.jet(grid)[0]).query(trial.points)[1]]
    own, other = (series.feet(trial.points, u, 4) for u in (trial.u, anywhere))
    gaps = [norm(series.jet(u)[0] - trial.points) for u in (own, other)]
    u = np.where(gaps[1] < gaps[0] - _CLEARLY_NEARER, other, own)
    return u % 1 if series.basis.closed else u
