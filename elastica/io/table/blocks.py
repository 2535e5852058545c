"""Whether a blank line in a table ends a curve, or is a stray one."""

from itertools import pairwise

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.io.base import Notes, check_size
from elastica.io.closure import end_gap, longest_edge, repeats_its_start


def cut_at_blanks(points: FloatArray, blanks: dict[int, tuple[int, int]], notes: Notes) -> list[FloatArray]:
    """Return the curves in a run of rows. `blanks` maps a row to the line and length of the gap before it."""
    if 2 * len(blanks) > len(points):  # Double spacing: only longer gaps can mean anything.
        usual = np.median([length for _, length in blanks.values()])
        blanks = {row: gap for row, gap in blanks.items() if gap[1] > usual}
    check_size(0, len(blanks) + 1)
    cuts = [0]
    for (before, row), (_, after) in pairwise(pairwise([0, *blanks, len(points)])):
        # Look back to the curve's start, but not so far that many gaps make the work quadratic.
        first = points[cuts[-1] if row - cuts[-1] < 2000 or len(blanks) < 50 else before : row]
        if _are_apart(first, points[row:after]):
            cuts.append(row)
        else:
            notes.append(
                f"line {blanks[row][0]}: the points run on across this gap, so they stay one curve; "
                "a blank line and a title would start a new one"
            )
    return np.split(points, cuts[1:])


def _are_apart(first: FloatArray, second: FloatArray) -> bool:
    if len(first) > 3 and repeats_its_start(first):
        return True
    jump, longest = norm(second[0] - first[-1]), max(longest_edge(first), longest_edge(second))
    if jump > 2 * longest > 0:
        return True
    # Loops that lie side by side: closing each takes less than joining them into one.
    loops = all(len(block) > 2 and end_gap(block) <= 1.5 * longest_edge(block) for block in (first, second))
    return loops and end_gap(first) + end_gap(second) < float(jump + norm(second[-1] - first[0]))
