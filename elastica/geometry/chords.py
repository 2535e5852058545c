"""Inscribe a polygon with equal edges in a polyline."""

import math

import numpy as np

from elastica.arrays import FloatArray, dot, norm
from elastica.errors import InputError
from elastica.geometry.edges import Edges
from elastica.numerics.banded import factor_blocks

# The chords are equal to this fraction, or to the round-off that n of them gather.
_TOLERANCE, _ROUND_OFF = 1e-12, 4e-15
# The dividers walk in plain Python, so only over this many points.
_MOST_WALKED, _BISECTIONS = 20_000, 40
_MOST_ITERATIONS = 60
# Points that close up on one place have equal chords too. Under this share of their arcs, they have.
_COLLAPSED = 1e-9
# A chord that meets the path at a right angle hardly grows with its end, and is taken to grow this fast.
_LEAST_SLOPE = 1e-3
# A step closes the gap between two points by at most this share.
_MOST_SHRINKING = 0.5
# Late on, every other step is shortened, which breaks the cycles that corners cause.
_LATE, _SHORTENED = 20, 0.7


def equal_chords(polyline: FloatArray, n: int) -> FloatArray:
    """Return n points on the polyline, from its start, that reach its end in n equal chords."""
    moving = np.concatenate(([True], norm(np.diff(polyline, axis=0)) > 0))
    path = _Path(polyline[moving] - polyline[0])
    for start in (_by_arc_length, _by_walking, _by_walking_back):
        points = _newton(path, start(path, n))
        if points is not None:
            return points[:-1] + polyline[0]
    raise InputError(
        f"no polygon with {n} equal edges was found on this curve, which turns back too sharply "
        "for edges of that length; try another n, or smooth the curve first"
    )


class _Path(Edges):
    def __init__(self, points: FloatArray) -> None:
        self._points = points

    @property
    def polyline(self) -> FloatArray:
        return self._points


def _by_arc_length(path: _Path, n: int) -> FloatArray:
    return np.linspace(0, path.length, n + 1)


def _by_walking(path: _Path, n: int) -> FloatArray:
    """Bisect on the chord with which a pair of dividers lands on the end; this copes with sharp corners."""
    if n + len(path.polyline) > _MOST_WALKED:
        return _by_arc_length(path, n)
    segments = list(
        zip(path.polyline[:-1].tolist(), path.edge_tangents.tolist(), path.arclengths.tolist(), strict=False)
    )
    ends = [*path.arclengths[1:-1].tolist(), math.inf]

    def walk(chord: float) -> list[float]:
        arcs, edge, here = [0.0], 0, [0.0, 0.0, 0.0]
        while len(arcs) <= n:
            origin, tangent, knot = segments[edge]
            gap = [h - o for h, o in zip(here, origin, strict=True)]
            along = sum(g * t for g, t in zip(gap, tangent, strict=True))
            reach = along + math.sqrt(max(chord**2 - sum(g * g for g in gap) + along**2, 0.0))
            if knot + reach > ends[edge]:
                edge += 1
                continue
            arcs.append(knot + reach)
            here = [o + reach * t for o, t in zip(origin, tangent, strict=True)]
        return arcs

    short, long = 0.0, path.length / n
    for _ in range(_BISECTIONS):
        middle = (short + long) / 2
        short, long = (middle, long) if walk(middle)[-1] < path.length else (short, middle)
    arcs = np.array(walk(short))
    return arcs * (path.length / arcs[-1]) if arcs[-1] else _by_arc_length(path, n)


def _by_walking_back(path: _Path, n: int) -> FloatArray:
    """The dividers can jump past the end in one direction, and land on it in the other."""
    arcs = path.length - _by_walking(_Path(path.polyline[::-1] - path.polyline[-1]), n)[::-1]
    arcs[0] = 0
    return arcs


def _newton(path: _Path, arcs: FloatArray) -> FloatArray | None:
    """Equalise the chords between points at the given arc lengths, or return None."""
    n = len(arcs) - 1
    tolerance = max(_TOLERANCE, _ROUND_OFF * n)
    for iteration in range(_MOST_ITERATIONS):
        points, tangents = path.points_at(arcs), path.edge_tangents[path.edges_at(arcs)]
        chords = np.diff(points, axis=0)
        lengths = norm(chords)
        if lengths.min() <= _COLLAPSED * path.length / n:
            return None
        if np.ptp(lengths) <= tolerance * lengths.mean():
            return points
        # Chord i depends on arcs i and i+1 alone: a bidiagonal system, bordered by the common length.
        before, own, _ = bands = np.zeros((3, n))
        before[:], own[:] = -dot(chords, tangents[:-1]) / lengths, dot(chords, tangents[1:]) / lengths
        own[np.abs(own) < _LEAST_SLOPE] = _LEAST_SLOPE
        with np.errstate(all="ignore"):
            sides = np.column_stack((lengths.mean() - lengths, np.ones(n)))
            fixing, growing = (
                factor_blocks(bands[..., None, None], cyclic=False).solve(sides[:, None])[:, 0].T
            )
            step = fixing - growing * fixing[-1] / growing[-1]
        if not np.isfinite(step).all():
            return None
        shrinking = np.max(-np.diff(step, prepend=0.0) / np.diff(arcs))
        arcs[1:-1] += step[:-1] * min(
            _SHORTENED if iteration > _LATE and iteration % 2 else 1.0,
            _MOST_SHRINKING / max(shrinking, _MOST_SHRINKING),
        )
    return None
