"""The crossings that closed polygons show from a direction, and the linking numbers that they give."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from elastica.arrays import FloatArray, frame_along, norm
from elastica.errors import InputError
from elastica.knots.codes import Code, Passage
from elastica.knots.proximity import TOUCHING, embedded, near_pairs
from elastica.knots.strands import CurvesLike, IntArray, Strands, closed_curves

_ROUND_OFF = 1e-14
# Irrational slopes miss the special views of lattices and of symmetric curves.
_SLOPES = np.sin(np.arange(1, 25)[:, None] * np.sqrt([2.0, 3.0, 5.0]) * 7)
# The first views are tilted so far from the principal axes, along which a symmetric curve hides itself.
_OFF_AXIS = 0.02
# Two crossings nearer than this share of an edge could be misordered.
_SAME_PLACE = 1e-9


@dataclass(frozen=True)
class Diagram:
    """For each crossing: its place on the upper and on the lower strand, as edge plus fraction, and its sign."""

    over: FloatArray
    under: FloatArray
    signs: IntArray

    def codes(self, strands: Strands, linked: bool = False) -> list[Code]:
        """Return each polygon's crossings with itself, or if they are `linked`, with all."""
        places, count = np.concatenate((self.over, self.under)), len(self.signs)
        owners, signs = strands.owner[places.astype(int)], self.signs.tolist()
        order = np.argsort(places)
        order = order[linked | (owners == np.roll(owners, count))[order]]
        return [
            tuple(Passage(k % count, k < count, signs[k % count]) for k in part.tolist())
            for part in np.split(order, np.searchsorted(owners[order], np.arange(1, len(strands.counts))))
        ]


def diagrams(strands: Strands, points: FloatArray) -> Iterator[Diagram]:
    """Yield diagrams from one direction after another, but for views that round-off could misread."""
    axes = np.linalg.eigh(np.cov(points.T))[1].T
    # Seen nearly along its principal axes, a curve tends to show few crossings.
    directions = np.concatenate((axes + _OFF_AXIS * _SLOPES[:3], _SLOPES[3:]))
    views = (_seen(strands, points @ frame_along(direction / norm(direction))) for direction in directions)
    clear = (view for view in views if view)
    first = next(clear, None)
    if first is None:
        raise InputError("strands pass so close that round-off hides which of them is on top")
    yield first
    yield from clear


def linking_numbers(curves: CurvesLike) -> IntArray:
    """Return the linking number of each two of m closed curves: integers of shape (m, m), 0 on the diagonal.

    It is Gauss's integral, counted exactly as the signed crossings of one curve over the other.

    >>> import elastica as el
    >>> el.linking_numbers(el.knot_sample("hopf")).tolist()
    [[0, 1], [1, 0]]
    """
    strands, points, *_ = embedded(closed_curves(curves))
    diagram = next(diagrams(strands, points))
    numbers = np.zeros((len(strands.counts),) * 2, dtype=np.intp)
    owners = tuple(strands.owner[places.astype(int)] for places in (diagram.over, diagram.under))
    np.add.at(numbers, owners, diagram.signs)
    np.fill_diagonal(numbers, 0)
    return numbers


def _seen(strands: Strands, points: FloatArray) -> Diagram | None:
    """Return the diagram seen from +z, or None if a vertex or a crossing lies on another strand."""
    i, j = near_pairs(strands, (points * (1, 1, 0),), TOUCHING)
    flat, edges = points[:, 0] + 1j * points[:, 1], strands.edges(points)
    chords = edges[:, 0] + 1j * edges[:, 1]

    def sides(edge: IntArray, other: IntArray) -> FloatArray:
        """How far the ends of the other edges lie to the left of these."""
        ends = flat[np.array((other, strands.following[other]))]
        return ((ends - flat[edge]) * np.exp(-1j * np.angle(chords[edge]))).imag

    of_i, of_j = sides(j, i), sides(i, j)
    # Edges on one line have no side, but then their middles are further apart than their ends reach.
    meeting = np.abs(flat[i] - flat[j] + (chords[i] - chords[j]) / 2) <= (
        (np.abs(chords[i]) + np.abs(chords[j])) / 2 + _ROUND_OFF
    )
    for ends in (of_i, of_j):
        meeting &= (ends.min(axis=0) < _ROUND_OFF) & (ends.max(axis=0) > -_ROUND_OFF)
    i, j, of_i, of_j = i[meeting], j[meeting], of_i[:, meeting], of_j[:, meeting]
    if (np.abs((of_i, of_j)) <= _ROUND_OFF).any():
        return None
    s, t = (ends[0] / (ends[0] - ends[1]) for ends in (of_i, of_j))
    height = points[i, 2] + s * edges[i, 2] - points[j, 2] - t * edges[j, 2]
    places = np.concatenate((i + s, j + t))
    if (
        (np.abs(height) < _ROUND_OFF).any()
        or (np.diff(np.sort(places)) < _SAME_PLACE).any()
        or (places % 1 == 0).any()
    ):
        return None
    signs = np.sign(height * (of_j[1] - of_j[0])).astype(np.intp)
    return Diagram(np.where(height > 0, i + s, j + t), np.where(height > 0, j + t, i + s), signs)
