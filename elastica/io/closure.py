"""The rules by which a list of points becomes a closed or a periodic curve, and what they cannot keep."""

from collections.abc import Sequence

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.errors import InputError
from elastica.geometry.curve import Curve
from elastica.geometry.monodromy import Monodromy
from elastica.io.base import Notes, Strand


def end_gap(points: FloatArray) -> float:
    return float(norm(points[-1] - points[0]))


def longest_edge(points: FloatArray) -> float:
    return float(norm(np.diff(points, axis=0)).max(initial=0))


def repeats_its_start(points: FloatArray) -> bool:
    """Whether the last point is the first again, up to the round-off of single precision."""
    extent = float(np.ptp(points, axis=0).max())
    return len(points) > 1 and end_gap(points) <= min(1e-6 * extent, 1e-3 * longest_edge(points))


def looks_closed(points: FloatArray) -> bool:
    """Whether the gap between the ends is at most twice the longest edge."""
    return len(points) > 2 and end_gap(points) <= 2 * longest_edge(points)


def as_curve(found: Strand | Curve, closed: bool | None, notes: Notes) -> Curve:
    """Return a reader's result as a curve. `closed` is the caller's choice, which overrules the file's."""
    if isinstance(found, Curve):
        if closed is None or closed == found.closed:
            return found
        found = Strand(found.vertices if found.closed else found.polyline, found.closed)
    points = found.points
    if len(points) < 2 or not longest_edge(points):
        raise InputError("a curve needs at least two different points")
    if not found.closed and repeats_its_start(points):
        if closed is False:
            notes.append("its last point repeats its first, so it stays closed")
        points, closed = points[:-1], True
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
    curve = Curve(points) if closed else Curve(points[:-1], Monodromy.translation(points[-1] - points[0]))
    if not curve.edge_lengths.all():
        notes.append(f"point {curve.edge_lengths.argmin() + 1} is repeated; resampling removes such edges")
    return curve


def note_lost_screws(curves: Sequence[Curve], name: str, notes: Notes) -> None:
    """Say so if a format that holds only points is given a screw."""
    if any(curve.monodromy.kind == "screw" for curve in curves):
        notes.append(
            f"{name} cannot hold a screw monodromy: one period is saved as an open polyline, "
            "which reads back with a translation; JSON keeps the screw"
        )


def note_lost_openness(curves: Sequence[Curve], name: str, notes: Notes) -> None:
    """Say so if a format that does not record closure is given an open curve that looks closed."""
    if any(not curve.closed and looks_closed(curve.polyline) for curve in curves):
        notes.append(f"{name} cannot say that a curve is open, and these ends are close: read it as open")
