"""Join edges and loose pieces, given in any order, into paths and loops."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from elastica.arrays import FloatArray
from elastica.geometry.arc import Shape
from elastica.geometry.curve import Curve
from elastica.io.base import Notes, Strand, check_size
from elastica.io.closure import longest_edge, looks_closed, repeats_its_start, would_stop
from elastica.io.text import at_line

_Piece = TypeVar("_Piece", bound=Strand | Shape)


class FileEdges:
    """The edges of a file's polylines, with vertices numbered from 0, and the line that gave each."""

    def __init__(self) -> None:
        self.tails, self.heads, self.lines = list[int](), list[int](), list[int]()

    def add(self, path: Sequence[int], line: int) -> None:
        if len(path) < 2:
            raise at_line(line, "a polyline needs at least two vertices")
        self.tails += path[:-1]
        self.heads += path[1:]
        self.lines += [line] * (len(path) - 1)
        check_size(len(self.lines))

    def strands(self, points: FloatArray, first_index: int, notes: Notes) -> list[Strand]:
        """Return the curves in the order of their first edges. Messages count from `first_index`."""
        ends, lines = np.column_stack((self.tails, self.heads)), np.array(self.lines)
        if len(outside := np.flatnonzero((ends < 0) | (ends >= len(points)))):
            cause = f"there is no vertex {ends.flat[outside[0]] + first_index} among the {len(points)} given"
            raise at_line(lines[outside[0] // 2], cause)
        proper = ends[:, 0] != ends[:, 1]
        if not proper.all():
            notes.append(f"line {lines[~proper][0]}: an edge from a vertex to itself is left out")
            ends, lines = ends[proper], lines[proper]

        vertex = ends.ravel()
        order = np.argsort(vertex, kind="stable")
        if len(third := order[2:][vertex[order[2:]] == vertex[order[:-2]]]):
            where = vertex[third.min()] + first_index
            raise at_line(lines[third.min() // 2], f"the curve branches: a third edge meets vertex {where}")
        meeting = np.flatnonzero(vertex[order[1:]] == vertex[order[:-1]])
        partner = np.full(len(vertex), -1)
        partner[order[meeting]], partner[order[meeting + 1]] = order[meeting + 1], order[meeting]

        strands: list[Strand] = []
        for starts, closed in _chains(partner.tolist()):
            if len(against := lines[starts[starts % 2 == 1] // 2]):
                notes.append(f"line {against.min()}: this edge runs against the majority of its curve")
            path = vertex[starts]
            path = np.roll(path, -path.argmin()) if closed else np.append(path, vertex[starts[-1] ^ 1])
            strands.append(Strand(points[path], closed))
            check_size(0, len(strands))
        if unused := len(points) - (len(vertex) - len(meeting)):
            notes.append(f"{unused:,} of the {len(points):,} vertices are on no line and are left out")
        return strands


def joined(
    found: Sequence[_Piece], notes: Notes, share: float = 1e-6, has_direction: bool = True
) -> list[_Piece | Strand]:
    """Return a file's curves, with open pieces joined wherever just two ends lie on one point.

    Ends meet within `share` of the size of the whole. In some formats a piece's direction means nothing.
    """
    loose = [
        (k, piece)
        for k, piece in enumerate(found if len(found) > 1 else [])
        if isinstance(piece, Strand) and len(piece.points) > 1
        if not piece.closed and not piece.is_whole and not repeats_its_start(piece.points)
    ]
    if len(loose) < 2:
        return list(found)
    from scipy.spatial import KDTree

    ends = np.concatenate([piece.points[[0, -1]] for _, piece in loose])
    shortest = min(longest_edge(piece.points) for _, piece in loose)
    reach = min(share * np.ptp(ends, axis=0).max(), 1000 * share * shortest)
    distances, nearest = KDTree(ends).query(ends, k=3)
    meets, branches = (distances[:, 1:] <= reach).T
    partner = np.where(meets & ~branches, nearest[:, :2].sum(axis=1) - np.arange(len(ends)), -1)
    partner[partner[partner] != np.arange(len(ends))] = -1
    result: dict[int, _Piece | Strand] = dict(enumerate(found))
    for starts, closed in _chains(partner.tolist()):
        places, pieces = zip(*(loose[half // 2] for half in starts), strict=True)
        runs = [piece.points[:: -1 if half % 2 else 1] for half, piece in zip(starts, pieces, strict=True)]
        # Two curves that leave one point are still two, unless they are the two sides of a loop.
        turned = [run for half, run in zip(starts, runs, strict=True) if half % 2 and len(run) > 2]
        are_two = any(not closed or (len(run) > 3 and looks_closed(run, 1.5)) for run in turned)
        if len(runs) > 1 and not (has_direction and are_two):
            for place in places:
                del result[place]
            points = np.concatenate([runs[0][:1], *(run[1:] for run in runs)])
            points[-1] = points[0 if closed else -1]
            result[min(places)], meets[starts], meets[starts ^ 1] = replace(pieces[0], points=points), 0, 0
            notes.append(f"{len(runs):,} pieces whose ends meet are joined into one curve")
    if meets.any() or branches.any():
        notes.append("some pieces meet, but branch or run against each other there, so they stay apart")
    return [result[place] for place in sorted(result)]


def _chains(partners: list[int]) -> Iterator[tuple[np.ndarray, bool]]:
    """Yield the ends at which the pieces of each chain start, and whether it is a loop.

    End 2k is the tail of piece k, and 2k + 1 its head. A chain runs as most of its pieces do.
    """
    seen, piece = bytearray(len(partners) // 2), 0

    def onward(half: int) -> Iterator[int]:
        while half >= 0 and not seen[half >> 1]:
            seen[half >> 1] = 1
            yield half
            half = partners[half ^ 1]

    while (piece := seen.find(0, piece)) >= 0:
        ahead = list(onward(2 * piece))
        starts = np.array([half ^ 1 for half in onward(partners[2 * piece])][::-1] + ahead)
        yield starts[::-1] ^ 1 if (starts % 2).mean() > 0.5 else starts, partners[ahead[-1] ^ 1] >= 0


def note_losses(shapes: Sequence[Shape], name: str, notes: Notes, says_closed: bool = True) -> None:
    """Say what will read back otherwise from a format that holds only points."""
    if any(isinstance(shape, Curve) and shape.monodromy.kind == "screw" for shape in shapes):
        notes.append(
            f"{name} cannot hold a screw monodromy: one period is saved as an open polyline, "
            "which reads back without it; JSON keeps the screw"
        )
    elif any(isinstance(shape, Curve) and not shape.closed and would_stop(shape) for shape in shapes[:1]):
        notes.append(
            f"{name} cannot say that a curve repeats, and this one has a corner there: it reads back as an arc"
        )
    opened = [Strand.of(shape) for shape in shapes if not shape.closed]
    if any((repeats_its_start if says_closed else looks_closed)(strand.points) for strand in opened):
        notes.append(f"{name} cannot say that a curve is open, and these ends are close: read it as open")
    if len(joined(opened, [])) < len(opened):
        notes.append(f"in {name}, curves whose ends meet read back as one; JSON keeps them apart")
