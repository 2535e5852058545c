"""The rules by which a list of points becomes a closed curve, a periodic one or an arc."""

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.errors import InputError
from elastica.geometry.arc import Arc
from elastica.geometry.curve import Curve
from elastica.geometry.mistakes import disorder, seam_corner
from elastica.geometry.monodromy import Monodromy
from elastica.io.base import Notes, Shape, Strand


def end_gap(points: FloatArray) -> float:
    return float(norm(points[-1] - points[0]))


def longest_edge(points: FloatArray) -> float:
    return float(norm(np.diff(points, axis=0)).max(initial=0))


def repeats_its_start(points: FloatArray) -> bool:
    """Whether the last point is the first again, up to the round-off of single precision."""
    reach = min(1e-6 * float(np.ptp(points, axis=0).max()), 1e-3 * longest_edge(points))
    return len(points) > 1 and end_gap(points) <= reach


def looks_closed(points: FloatArray, edges: float = 2) -> bool:
    """Whether the gap between the ends is at most so many times the longest edge."""
    return len(points) > 2 and end_gap(points) <= edges * longest_edge(points)


def as_shape(found: Strand | Shape, closed: bool | None, arcs: bool | None, notes: Notes) -> Shape:
    """Return a reader's result as a curve or an arc. The caller's choices overrule the file's."""
    as_arc = bool(arcs) and closed is False
    if not isinstance(found, Strand):
        is_arc = isinstance(found, Arc)
        if closed in (None, found.closed) and (arcs is not False if is_arc else not as_arc):
            return found
        found = Strand.of(found)
    points, is_loop = found.points, bool(found.closed)
    if len(points) < 2 or not longest_edge(points):
        raise InputError("a curve needs at least two different points")
    if not found.closed and not as_arc and repeats_its_start(points):
        if closed is False:
            notes.append("its last point repeats its first, so it stays closed")
        points, closed, is_loop = points[:-1], True, True
    elif closed is None and found.closed is None:
        closed = looks_closed(points)
        notes.append(
            f"taken as {'closed' if closed else 'open'}, since the gap between its ends is "
            f"{end_gap(points) / longest_edge(points):.2f} times its longest edge; "
            f"choose {'open' if closed else 'closed'} if that is wrong"
        )
    elif closed is None:
        closed = found.closed
    if closed and len(points) < 3:
        raise InputError(f"a closed curve needs at least 3 points, not {len(points)}")
    shape: Shape = Arc(points)
    if closed or not arcs:
        shape = Curve(points) if closed else Curve(points[:-1], Monodromy.translation(points[-1] - points[0]))
        notes += [] if closed and is_loop else filter(None, [seam_corner(shape)])
    notes += filter(None, [disorder(points)] if found.closed is None else [])
    if not shape.edge_lengths.all():
        notes.append(f"point {shape.edge_lengths.argmin() + 1} is repeated; resampling removes such edges")
    return shape
