"""Join edges, given in any order, into paths and loops."""

from collections.abc import Sequence

import numpy as np

from elastica.arrays import FloatArray
from elastica.io.base import Notes, Strand, check_size
from elastica.io.text import at_line


class Edges:
    """The edges of a file's polylines, with vertices numbered from 0, and the line that gave each."""

    def __init__(self) -> None:
        self.tails: list[int] = []
        self.heads: list[int] = []
        self.lines: list[int] = []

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
        outside = np.flatnonzero((ends < 0) | (ends >= len(points)))
        if len(outside):
            missing = ends.flat[outside[0]] + first_index
            raise at_line(
                lines[outside[0] // 2], f"there is no vertex {missing} among the {len(points)} given"
            )
        proper = ends[:, 0] != ends[:, 1]
        if not proper.all():
            notes.append(f"line {lines[~proper][0]}: an edge from a vertex to itself is left out")
            ends, lines = ends[proper], lines[proper]

        # Half-edge 2e is the tail of edge e and 2e + 1 its head. Partners meet at a vertex.
        vertex = ends.ravel()
        order = np.argsort(vertex, kind="stable")
        third = order[2:][vertex[order[2:]] == vertex[order[:-2]]]
        if len(third):
            where = vertex[third.min()] + first_index
            raise at_line(lines[third.min() // 2], f"the curve branches: a third edge meets vertex {where}")
        meeting = np.flatnonzero(vertex[order[1:]] == vertex[order[:-1]])
        partner = np.full(len(vertex), -1)
        partner[order[meeting]], partner[order[meeting + 1]] = order[meeting + 1], order[meeting]

        strands: list[Strand] = []
        partners, seen = partner.tolist(), bytearray(len(ends))
        edge = seen.find(0)
        while edge >= 0:
            starts, closed = _walk(2 * edge, partners, seen)
            backwards = starts % 2 == 1
            if 2 * backwards.sum() > len(starts):
                starts, backwards = starts[::-1] ^ 1, ~backwards[::-1]
            if backwards.any():
                line = lines[starts[backwards] // 2].min()
                notes.append(
                    f"line {line}: this edge runs against its curve; the majority gives the direction"
                )
            path = vertex[starts]
            path = np.roll(path, -path.argmin()) if closed else np.append(path, vertex[starts[-1] ^ 1])
            strands.append(Strand(points[path], closed))
            check_size(0, len(strands))
            edge = seen.find(0, edge)
        unused = len(points) - (len(vertex) - len(meeting))
        if unused:
            notes.append(f"{unused:,} of the {len(points):,} vertices are on no line and are left out")
        return strands


def _walk(first: int, partners: list[int], seen: bytearray) -> tuple[np.ndarray, bool]:
    """Return the half-edges at which the edges of a curve start, in order, and whether it is a loop."""

    def onward(half: int) -> list[int]:
        starts = []
        while half >= 0 and not seen[half >> 1]:
            seen[half >> 1] = 1
            starts.append(half)
            half = partners[half ^ 1]
        return starts

    ahead = onward(first)
    behind = [half ^ 1 for half in reversed(onward(partners[first]))]
    return np.array(behind + ahead), partners[ahead[-1] ^ 1] >= 0
