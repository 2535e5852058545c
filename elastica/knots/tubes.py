"""Solid tubes round curves, by default no thicker than the curves have room for."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray, cross, distances_along, dot, interpolated, norm
from elastica.errors import InputError
from elastica.geometry.arc import HasArc, Shape
from elastica.geometry.curve import CurveLike, as_curve
from elastica.geometry.mesh import Mesh, joined, tube_mesh
from elastica.knots.proximity import edge_gaps, near_pairs
from elastica.knots.strands import Strands
from elastica.result import Result

Tubular = CurveLike | HasArc | Result

# The usual radius, in diagonals of the curves' box, and the least share of that which single precision can show.
_USUAL, _THINNEST = 0.015, 1e-4
# Below this share of both the usual radius and an edge, a tube is a mere hair, and strands count as meeting.
_HAIR = 0.01
# Of the room that there is, a tube takes this much, and a wire of its own thickness nearly all.
_SHARE, _OWN_SHARE = 0.9, 0.995
# Strands are first compared by so many chords, and edge by edge only if they come within a few of their sags.
_CHORDS, _SAGS = 4000, 20


def tube(curve: Tubular | Sequence[Tubular], radius: float | None = None, sides: int = 16) -> Mesh:
    """Return a closed surface around a curve: a torus if the curve is closed, else one period or an arc, with two caps.

    A wire, a rod or a list of curves gets one mesh for all. The default radius is that of the wire or rod, or else
    1.5% of the diagonal of the curves' box, and less where the surface would touch itself. Curves that meet have no
    such radius, and are refused. A radius that you give is used as it is. Corners are mitred.

    >>> import elastica as el
    >>> el.tube(el.sample("trefoil", n=48), radius=0.1, sides=8).triangles.shape
    (768, 3)
    """
    shapes = _shapes(curve)
    sides = checks.integer("sides", sides, 3, 1024)
    if radius is None:
        radius = default_radius(curve)
    return joined([tube_mesh(shape, checks.positive("radius", radius), sides) for shape in shapes])


def default_radius(value: Tubular | Sequence[Tubular]) -> float:
    """Return the radius that `tube` takes by default. The frames of a motion, being never there at once, may meet."""
    shapes = _shapes(value)
    usual = usual_radius(shapes)
    diameter = value.tube_diameter if isinstance(value, Result) else None
    wanted, share = (diameter / 2, _OWN_SHARE) if diameter else (usual, _SHARE)
    is_motion = isinstance(value, Result) and value.frame_times is not None
    groups = [[shape] for shape in shapes] if is_motion else [shapes]
    edge = float(np.median(np.concatenate([shape.edge_lengths for shape in shapes])))
    least = min(usual, wanted) * float(np.clip(_HAIR * edge / usual, _THINNEST, _HAIR))
    room = min(_room(group, wanted / share, least) for group in groups)
    return min(wanted, share * room)


def usual_radius(shapes: Sequence[Shape]) -> float:
    """Return the radius of a tube round curves that leave room for it: 1.5% of the diagonal of their box.

    >>> import elastica as el
    >>> from elastica.knots.tubes import usual_radius
    >>> round(usual_radius([el.Curve([[0, 0, 0], [3, 0, 0], [0, 4, 0]])]), 3)
    0.075
    """
    return _USUAL * float(norm(np.ptp(np.concatenate([shape.polyline for shape in shapes]), axis=0)))


def has_room(value: Tubular) -> bool:
    """Whether `tube` finds a radius by itself.

    >>> import elastica as el
    >>> from elastica.knots.tubes import has_room
    >>> has_room(el.sample("trefoil")), has_room(el.solve(area=0, volume=1).curve)
    (True, False)
    """
    try:
        default_radius(value)
    except InputError:
        return False
    return True


def _shapes(value: Tubular | Sequence[Tubular]) -> list[Shape]:
    if isinstance(value, list | tuple) and value:
        return list(chain(*map(_shapes, value)))
    if isinstance(value, Result):
        shapes = [shape for shape in value.curves if shape is not None]
    else:
        shapes = [value.arc if isinstance(value, HasArc) else as_curve(value)]  # type: ignore[arg-type]
    if not (shapes and all(shape.length for shape in shapes)):
        raise InputError("a curve of length zero has no tube")
    return shapes


def _room(shapes: Sequence[Shape], most: float, least: float) -> float:
    """Return the greatest radius, up to `most`, at which the tubes touch nowhere. Less than `least` is refused."""
    lines = [shape.polyline[np.append(True, shape.edge_lengths > 0)] for shape in shapes]
    closed = np.array([shape.closed for shape in shapes])
    stretch = 1.0
    for line, is_closed in zip(lines, closed, strict=True):
        slopes, lengths = _mitre_slopes(line, is_closed), norm(np.diff(line, axis=0))
        # On the inside of a bend, the mitres at the two ends of an edge must not meet.
        rooms = lengths / np.maximum(slopes[:-1] + slopes[1:], 1e-300)
        if rooms.min() < least:
            raise _refusal("turns back on itself", line[rooms.argmin()], most)
        most, stretch = min(most, rooms.min()), max(stretch, np.hypot(1, slopes.max()))
    stretch = min(stretch, 2)
    gap, point = _least_gap(lines, closed, 2 * most * stretch, most)
    if gap < 2 * least:
        raise _refusal("meets itself" if len(shapes) == 1 else "meets itself or another", point, most)
    return float(min(most, gap / 2 / stretch))


def _mitre_slopes(line: FloatArray, closed: bool) -> FloatArray:
    """Return tan(φ/2) for the turning angle φ at each point."""
    edges = np.diff(line, axis=0)
    edges = np.pad(edges, ((1, 1), (0, 0)), "wrap" if closed else "edge")
    return np.tan(np.arctan2(norm(cross(edges[:-1], edges[1:])), dot(edges[:-1], edges[1:])) / 2)


def _least_gap(
    lines: Sequence[FloatArray], closed: np.ndarray, reach: float, radius: float
) -> tuple[float, FloatArray]:
    """Return a lower bound on the gap between strands, or `reach` if that is less, and a point near it."""
    stride = sum(map(len, lines)) // _CHORDS
    if stride > 1:
        kept = [
            np.append(np.arange(0, len(line) - 1, min(stride, 1 + len(line) // 16)), len(line) - 1)
            for line in lines
        ]
        sag = max(_sag(line, places) for line, places in zip(lines, kept, strict=True))
        coarse = [line[places] for line, places in zip(lines, kept, strict=True)]
        gap, point = _gap(coarse, closed, reach + 2 * sag, radius)
        if gap > _SAGS * sag:
            return gap - 2 * sag, point
        reach = min(reach, gap + 2 * sag)
    return _gap(lines, closed, reach, radius)


def _sag(line: FloatArray, places: np.ndarray) -> float:
    """Return a bound on how far a polygon is from the one through some of its points."""
    along = distances_along(line)
    chords = interpolated(along, along[places], line[places])
    return float(norm(line - chords).max())


def _gap(
    lines: Sequence[FloatArray], closed: np.ndarray, reach: float, radius: float
) -> tuple[float, FloatArray]:
    """Return the least distance between two points that the curve cannot join without turning back.

    Within half a circle, the way along a curve is at most π/2 times the distance.
    """
    steps = max(2, int(np.pi * radius / max(norm(np.diff(line, axis=0)).max() for line in lines)) - 1)
    # Strands are closed. An open one gets a way back, in so many steps that its two ends are no neighbours.
    parts = [
        line[:-1]
        if is_closed
        else np.concatenate((line[:-1], np.linspace(line[-1], line[0], steps + 1)[:-1]))
        for line, is_closed in zip(lines, closed, strict=True)
    ]
    strands, points = Strands(tuple(map(len, parts))), np.concatenate(parts)
    is_real = closed[strands.owner] | (
        strands.place < np.array([len(line) - 1 for line in lines])[strands.owner]
    )
    lengths = norm(strands.edges(points)) * is_real
    along, totals = np.cumsum(lengths) - lengths, np.where(closed, strands.sums(lengths), np.inf)
    i, j = near_pairs(strands, (points,), reach, steps)
    i, j = i[is_real[i] & is_real[j]], j[is_real[i] & is_real[j]]
    s, t, gaps = edge_gaps(strands, points, (i, j))
    ways = np.abs(along[i] + s * lengths[i] - along[j] - t * lengths[j])
    ways = np.where(
        strands.owner[i] == strands.owner[j], np.minimum(ways, totals[strands.owner[i]] - ways), np.inf
    )
    sizes = np.where(ways > np.pi / 2 * norm(gaps) + radius / 100, norm(gaps), reach)
    if not (sizes < reach).any():
        return reach, points[0]
    k = sizes.argmin()
    return float(sizes[k]), points[i[k]] + s[k] * strands.edges(points)[i[k]]


def _refusal(fault: str, point: FloatArray, unit: float) -> InputError:
    place = ", ".join(f"{value:.4g}" for value in np.where(np.abs(point) < 1e-6 * unit, 0, point))
    return InputError(
        f"the curve {fault} at ({place}), so every tube would too; to have one anyway, give its radius"
    )
