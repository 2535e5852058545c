"""The rules by which a list of points becomes a closed curve, a periodic one or an arc."""

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.errors import InputError
from elastica.geometry.arc import Arc, Shape
from elastica.geometry.curve import Curve
from elastica.geometry.monodromy import Monodromy
from elastica.io.base import Notes, Strand
from elastica.io.disorder import check_order
from elastica.io.options import Options
from elastica.io.seams import (
    corners_on_closing,
    is_slit,
    longest_sound_edge,
    repeats_smoothly,
    seam_stands_out,
)

# A repeated point is within these shares of the curve's size and of its longest edge.
_SINGLE_PRECISION = 1e-6
_OF_AN_EDGE = 1e-3


def end_gap(points: FloatArray) -> float:
    return float(norm(points[-1] - points[0]))


def longest_edge(points: FloatArray) -> float:
    return float(norm(np.diff(points, axis=0)).max(initial=0))


def repeats_its_start(points: FloatArray) -> bool:
    """Whether the last point is the first again, up to the round-off of single precision."""
    reach = min(_SINGLE_PRECISION * float(np.ptp(points, axis=0).max()), _OF_AN_EDGE * longest_edge(points))
    return len(points) > 1 and end_gap(points) <= reach


def looks_closed(points: FloatArray, edges: float = 2) -> bool:
    """Whether the gap between the ends is at most so many times the longest edge."""
    return len(points) > 2 and end_gap(points) <= edges * longest_edge(points)


def as_shape(found: Strand | Shape, options: Options, is_own: bool, notes: Notes) -> Shape:
    """Return a reader's result as a curve or an arc. The caller's choices overrule the file's.

    In a file of the library's own, points are in order, and a seam that is merely rough is that of a period.
    """
    closed, arcs = options.closed, options.arcs
    as_arc = bool(arcs) and closed is False
    if not isinstance(found, Strand):
        is_arc = isinstance(found, Arc)
        if closed in (None, found.closed) and (arcs is not False if is_arc else not as_arc):
            return found
        found = Strand.of(found)
    points = found.points
    if len(points) < 2 or not longest_edge(points):
        raise InputError("a curve needs at least two different points")
    if not found.closed and not as_arc and repeats_its_start(points):
        if closed is False:
            notes.append("its last point repeats its first, so it stays closed")
        points, closed = points[:-1], True
    elif found.closed is None:
        if options.order is None and not is_own:
            check_order(points)
        closed = _closes(points, arcs, notes) if closed is None else closed
    elif closed is None:
        closed = found.closed
    if closed and len(points) < 3:
        raise InputError(f"a closed curve needs at least 3 points, not {len(points)}")
    shape: Shape
    if closed:
        shape = Curve(points)
    elif arcs or (arcs is None and (found.is_whole or _stops(points, is_own))):
        shape = Arc(points)
    else:
        shape = Curve(points[:-1], Monodromy.translation(points[-1] - points[0]))
    if not shape.edge_lengths.all():
        notes.append(f"point {shape.edge_lengths.argmin() + 1} is repeated; resampling removes such edges")
    return shape


def _stops(points: FloatArray, is_own: bool) -> bool:
    return not repeats_smoothly(points) and (not is_own or seam_stands_out(points))


def would_stop(period: Curve) -> bool:
    """Whether a period that is saved as its points comes back as an arc."""
    return _stops(period.polyline, is_own=True)


def _closes(points: FloatArray, arcs: bool | None, notes: Notes) -> bool:
    """Whether points that do not repeat their start are a loop: their ends are near, and meet with no corner."""
    edges = end_gap(points) / longest_sound_edge(points)
    closed = len(points) > 2 and edges <= 2
    reason = f"the gap between its ends is {edges:.2f} edges long"
    # An outline may start at a corner of its own, which its last edge then runs into without another.
    if (
        closed
        and (arcs or (arcs is None and not is_slit(points)))
        and corners_on_closing(points) > (not arcs)
    ):
        closed, reason = False, "joining its ends would make a corner"
    notes.append(f"taken as {'closed' if closed else 'open'}, since {reason}")
    return closed
