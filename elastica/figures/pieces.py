"""Polylines cut into pieces so short that one depth stands for each."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray, dot, norm
from elastica.errors import InputError
from elastica.figures.camera import Projection
from elastica.figures.marks import Detail

Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Pieces:
    """Piece i runs from `tails[i]` to `heads[i]`: right, down, depth, and the fraction of the colour scale.

    Pieces of one `strand` join up, in order. `bends[i]` is false where piece i goes straight on from the last.
    """

    tails: FloatArray
    heads: FloatArray
    strand: Indices
    bends: NDArray[np.bool_]

    @property
    def starts(self) -> NDArray[np.bool_]:
        return changes(self.strand)


def changes(*labels: np.ndarray) -> NDArray[np.bool_]:
    """Return where any of the arrays differs from its entry before. The first entry does."""
    changed = np.zeros(len(labels[0]), dtype=bool)
    changed[:1] = True
    for label in labels:
        changed[1:] |= label[1:] != label[:-1]
    return changed


def spans(starts: NDArray[np.bool_]) -> tuple[Indices, Indices]:
    """Return the first and the last index of each run, given where runs start."""
    return np.flatnonzero(starts), np.flatnonzero(np.append(starts[1:], True)[: len(starts)])


def cut(points: FloatArray, projection: Projection, step: float, detail: Detail) -> Pieces:
    """Cut rows of (right, down, depth, fraction) into pieces of about `step`. A row of NaN breaks the strand."""
    points = _thinned(points, projection.pixel / 2, step, detail.turn)
    lengths = norm(points[1:, :3] - points[:-1, :3])
    edges = np.flatnonzero(lengths > 0)
    counts = np.ceil(np.minimum(lengths[edges] / step, 2000)).astype(int)
    if counts.sum() > detail.pieces:
        raise InputError(f"the curves are too long or too rough for a figure: over {detail.pieces:,} pieces")
    edge, count = np.repeat(edges, counts), np.repeat(counts, counts)
    place = np.arange(len(edge)) - np.repeat(np.cumsum(counts) - counts, counts)
    stride = (points[edge + 1] - points[edge]) / count[:, None]
    tails = points[edge] + place[:, None] * stride
    heads = tails + stride
    kept = projection.visible(tails[:, :3]) & projection.visible(heads[:, :3])
    strand = np.cumsum(np.isnan(lengths))[edge] + np.cumsum(~kept)
    return Pieces(tails[kept], heads[kept], np.cumsum(changes(strand[kept])) - 1, (place == 0)[kept])


def _thinned(points: FloatArray, fine: float, step: float, turn: float) -> FloatArray:
    """Drop the vertices that cannot be seen: first those within `fine`, then those that hardly turn."""
    for coarse in (False, True):
        if len(points) < 3:
            break
        edges = points[1:, :3] - points[:-1, :3]
        lengths = norm(edges)
        unit = step if coarse else fine
        progress = np.nan_to_num(lengths[:-1] / unit, nan=1.0)
        if coarse:
            cosines = dot(edges[:-1], edges[1:]) / np.maximum(lengths[:-1] * lengths[1:], 1e-300)
            progress += np.arccos(np.clip(np.nan_to_num(cosines), -1, 1)) / turn
        kept = np.ones(len(points), dtype=bool)
        kept[1:-1] = changes(np.cumsum(progress).astype(int)) | ~(lengths[1:] < unit)
        points = points[kept]
    return points
