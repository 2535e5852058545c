"""What the points themselves say: whether a gap in a table ends a curve, and whether a row belongs to it."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.io.base import Notes, check_size
from elastica.io.closure import end_gap, longest_edge, looks_closed, repeats_its_start


def cuts_among(points: FloatArray, sure: set[int], possible: Iterable[int]) -> list[int]:
    """Return the rows at which curves start: row 0, the sure ones, and those where the points part."""
    rows, cuts = sorted((sure | set(possible)) - {0}), [0]
    check_size(0, len(rows) + 1)
    are_segments = len(rows) > 1 and rows == list(range(2, len(points), 2))
    for (before, row), (_, after) in pairwise(pairwise([0, *rows, len(points)])):
        # Look back to the curve's start, but not so far that many gaps make the work quadratic.
        first = points[cuts[-1] if row - cuts[-1] < 2000 or len(rows) < 50 else before : row]
        if row in sure or are_segments or _are_apart(first, points[row:after]):
            cuts.append(row)
    return cuts


def _are_apart(first: FloatArray, second: FloatArray) -> bool:
    jump, longest = norm(second[0] - first[-1]), max(longest_edge(first), longest_edge(second))
    if (len(first) > 3 and repeats_its_start(first)) or jump > 2 * longest > 0:
        return True
    if not jump and min(len(first), len(second)) > 1:  # Each piece gives the point at which they join.
        return True
    # Loops that lie side by side: closing each takes less than joining them into one.
    loops = looks_closed(first, 1.5) and looks_closed(second, 1.5)
    return loops and end_gap(first) + end_gap(second) < float(jump + norm(second[-1] - first[0]))


def is_heading(points: FloatArray, numbers_columns: bool, line: int, notes: Notes) -> bool:
    """Whether a first row of whole numbers lies off the curve, and numbers the columns or counts the rows."""
    first, rest = points[0], points[1:]
    if len(rest) < 3 or (first % 1).any() or repeats_its_start(points):
        return False
    step, reach = norm(rest[0] - first), 2 * np.median(norm(np.diff(rest, axis=0)))
    is_far = (rest % 1).any() and min(step, norm(rest[-1] - first)) > reach
    counts_rows = first.min() > 0 and len(rest) in (first[0], first.sum())
    if (counts_rows and is_far) or (numbers_columns and len(rest) > 3 and step > min(end_gap(rest), reach)):
        return True
    if numbers_columns or is_far:
        notes.append(f"line {line} is taken as a point, though it could be a header of numbers")
    return False
