"""What the points themselves say: whether a gap in a table ends a curve, and whether a row belongs to it."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from elastica.arrays import FloatArray, dot, norm
from elastica.io.base import check_size
from elastica.io.closure import end_gap, longest_edge, looks_closed, repeats_its_start

# A gap of up to this many times the edges beside it could be one more edge.
_EVEN = 1.3
# Looking only so far round a gap keeps the work linear.
_ROWS_BACK, _GAPS_AHEAD = 2000, 3
# A point belongs to a smooth curve if it lies within this share of an edge of where the curve leads.
_ON_COURSE = 0.35


def cuts_among(points: FloatArray, sure: set[int], possible: Iterable[int]) -> tuple[list[int], list[int]]:
    """Return the rows at which curves start, from row 0, and those at which the points cannot tell."""
    rows, cuts, doubts = sorted((sure | set(possible)) - {0}), [0], []
    check_size(0, len(rows) + 1)
    are_segments = len(rows) > 1 and rows == list(range(2, len(points), 2))
    ends = [*rows, len(points)]
    for k, (before, row) in enumerate(pairwise([0, *rows])):
        first = points[cuts[-1] if row - cuts[-1] < _ROWS_BACK or len(rows) < 50 else before : row]
        # The next gap may be a stray one inside the next curve.
        stops = ends[k + 1 : k + 1 + _GAPS_AHEAD]
        last = next((stop for stop in stops if stop in sure), stops[-1])
        seconds = [points[row:stop] for stop in stops if stop <= last]
        if (is_cut := row in sure or are_segments or _are_apart(first, seconds)) is None:
            doubts.append(row)
        elif is_cut:
            cuts.append(row)
    return cuts, doubts


def _are_apart(first: FloatArray, seconds: list[FloatArray]) -> bool | None:
    """Whether a block ends a curve, given the ways in which the next one may end. None if that is open."""
    second = next((block for block in seconds if len(block) > 1), seconds[0])
    jump, longest = float(norm(second[0] - first[-1])), max(longest_edge(first), longest_edge(second))
    if len(first) > 3 and repeats_its_start(first):
        return True
    if min(len(first), len(second)) > 1 and not jump:  # Each piece gives the point at which they join.
        return True
    if jump > 2 * longest > 0:
        return True if len(first) > 1 else None
    loops = [block for block in seconds if _is_loop(block)] if looks_closed(first, _EVEN) else []
    # Loops that lie side by side: closing each takes less than joining them into one. Or two frames of one.
    if _is_loop(first) and any(
        len(loop) == len(first) or end_gap(first) + end_gap(loop) < jump + norm(loop[-1] - first[0])
        for loop in loops
    ):
        return True
    runs_on = _runs_on(first, second) and not (loops and len(first) > 3)
    return False if runs_on or min(len(first), len(seconds[-1])) < 2 else None


def _is_loop(points: FloatArray) -> bool:
    """Whether the gap between the ends could be one more edge, of a curve that comes round."""
    beside = max(longest_edge(points[:2]), longest_edge(points[-2:]))
    is_even = end_gap(points) <= max(_EVEN * beside, longest_edge(points))
    return len(points) > 3 and is_even and 2 * end_gap(points) <= norm(np.diff(points, axis=0)).sum()


def _runs_on(first: FloatArray, second: FloatArray) -> bool:
    """Whether the edge between two blocks is no longer than theirs, and turns about as much."""
    edges = np.diff(np.vstack((first[-50:], second[:50])), axis=0)
    at, lengths = min(len(first), 50) - 1, norm(edges)
    if len(edges) < 5:
        return True
    products = lengths[:-1] * lengths[1:]
    turns = np.arccos(np.clip(dot(edges[:-1], edges[1:]) / np.where(products, products, 1), -1, 1))
    own = np.isin(np.arange(len(turns)), (at - 1, at))
    return (
        lengths[at] <= 1.5 * np.delete(lengths, at).max() and turns[own].max() <= 2 * turns[~own].max() + 0.1
    )


def is_heading(points: FloatArray, numbers_columns: bool, ends: list[int]) -> bool | None:
    """Whether a first row of whole numbers is a header and no point, or None if it could be either.

    It may number the columns or count the rows. `ends` are the rows at which the first curve may end.
    """
    first, blocks = points[0], [points[1:end] for end in ends[:_GAPS_AHEAD] if end > 3]
    if (
        not blocks
        or (first % 1).any()
        or any(repeats_its_start(points[:end]) for end in ends[:_GAPS_AHEAD] if end > 3)
    ):
        return False
    rest = blocks[0]
    step, edges = float(norm(rest[0] - first)), norm(np.diff(rest, axis=0))
    is_far = step > 2 * edges.max()
    # People type whole numbers; a program that measures or computes seldom prints one.
    is_computed = (points[1:] % 1 != 0).mean() > 0.5
    if not numbers_columns:
        counts_rows = first.min() > 0 and len(points) - 1 in (first[0], first.sum())
        if counts_rows and (points % 1).any() and is_far:
            return True
        return None if (points % 1).any() and is_far and norm(rest[-1] - first) > 2 * edges.max() else False
    is_whole_without = any(len(block) > 4 and _is_loop(block) for block in blocks)
    if (is_far and len(rest) > 3) or (is_computed and is_whole_without):
        return True
    is_on_course = norm(3 * rest[0] - 3 * rest[1] + rest[2] - first) < _ON_COURSE * edges[0]
    fills_the_gap = edges.min() <= step and max(step, float(norm(rest[-1] - first))) <= end_gap(rest)
    return False if (is_on_course and not is_whole_without) or (fills_the_gap and not is_computed) else None
