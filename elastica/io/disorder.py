"""Signs that rows are not listed along their curve, so that joining them would give another one."""

import numpy as np

from elastica.arrays import FloatArray, dot, norm
from elastica.errors import ChoiceError

_FEWEST_POINTS = 8
# A turn is sharp if its cosine is under this.
_SHARP = 0.5
# The edges of a chain of beads lie within this factor of their median, and a break in it is past _BREAK.
_BOND = 1.5
_BREAK = 3


def check_order(points: FloatArray) -> None:
    """Refuse points that are shuffled, sorted by a coordinate, saved in pieces or wrapped into a box."""
    if len(points) < _FEWEST_POINTS:
        return
    edges = np.diff(points, axis=0)
    lengths = norm(edges)
    sharp = dot(edges[:-1], edges[1:]) < _SHARP * lengths[:-1] * lengths[1:]
    if cause := _broken_chain(points, lengths, sharp) or _shuffled(points, lengths, sharp):
        raise ChoiceError(cause, {"Join them as listed": {"order": "rows"}})


def _broken_chain(points: FloatArray, lengths: FloatArray, sharp: np.ndarray) -> str:
    bond = np.median(lengths)
    is_break = (lengths > _BREAK * bond) & (np.append(sharp, False) | np.append(False, sharp))
    breaks, bonds = np.flatnonzero(is_break), lengths[~is_break]
    if len(breaks) < 2 or bonds.max() > _BOND * bond or np.quantile(bonds, 0.1) < bond / _BOND:
        return ""
    # A stray point, too, has two long edges, but they follow each other.
    is_alone = np.diff(breaks, prepend=-2, append=len(points) + 1) > 1
    if len(breaks := breaks[is_alone[:-1] & is_alone[1:]]) < 2:
        return ""
    steps, size = np.abs(points[breaks + 1] - points[breaks]), np.ptp(points, axis=0)
    is_across = (steps > size - 2 * _BOND * bond) & (steps > _BREAK * bond)
    if (is_across | (steps < _BOND * bond)).all():
        return (
            f"the points seem wrapped into a periodic box: {len(breaks):,} edges jump from side to side. "
            'Save them unwrapped, or state the box in a line such as "# box 30 30 30"'
        )
    from scipy.spatial import KDTree

    ends = points[np.concatenate((breaks, breaks + 1, [0, -1]))]
    if (KDTree(ends).query(ends[:-2], k=2)[0][:, 1] < _BOND * bond).mean() > 0.5:
        return (
            f"the points seem out of order: they come in {len(breaks) + 1:,} pieces whose ends meet otherwise. "
            "List them along the curve, or add a column of ids"
        )
    return ""


def _shuffled(points: FloatArray, lengths: FloatArray, sharp: np.ndarray) -> str:
    """Say so if most of the length is in jumps: edges that pass over nearer points, and turn sharply."""
    if lengths[1:] @ sharp < 0.5 * lengths.sum():
        return ""
    from scipy.spatial import KDTree

    # Along a curve, the two nearest other points are a point's neighbours.
    spacing = KDTree(np.unique(points, axis=0)).query(points, k=3)[0][:, 2]
    jumps = sharp & (lengths[1:] > 2.5 * np.maximum(spacing[1:-1], spacing[2:]))
    # Beads are evenly spaced however densely they coil, and a few stray points leave most edges alone.
    is_even = np.quantile(lengths, 0.75) < _BOND * np.quantile(lengths, 0.25)
    if jumps.sum() < 4 or lengths[1:] @ jumps < 0.5 * lengths.sum() or is_even:
        return ""
    return (
        f"the points seem out of order: {jumps.sum():,} of the {len(lengths):,} edges jump over nearer points. "
        "List them along the curve, or add a column of ids"
    )
