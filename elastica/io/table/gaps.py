"""What the lines between a table's rows say: counts, titles, headers, comments and blanks."""

from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from elastica.arrays import FloatArray
from elastica.errors import ChoiceError
from elastica.io.closure import repeats_its_start
from elastica.io.table import blocks, headers
from elastica.io.table.dialect import Layout, content, is_number, split
from elastica.io.text import at_line


@dataclass(frozen=True)
class Gaps:
    """A table's lines. Those in `unused` are no points, and leave it when their meaning is found."""

    lines: list[str]
    unused: dict[int, str]
    layout: Layout
    names: list[str]

    def cuts(
        self, points: FloatArray, gaps: dict[int, range], sure: set[int], parts: bool | None
    ) -> list[int]:
        """Return the rows at which new curves start. `parts` says whether a gap does so where that is open."""
        counts, titles, end = dict[int, list[tuple[int, int]]](), dict[int, int](), len(points)
        usual = median(map(len, gaps.values())) if 2 * len(gaps) > end + 4 else 0  # Double spacing.
        possible, labelled = {row for row, gap in gaps.items() if len(gap) > usual}, len(sure - {0}) > 0
        for row, gap in gaps.items():
            for index in (k for k in gap if k in self.unused and content(self.lines[k])):
                cells = split(content(self.lines[index]), self.layout.separator)
                found, names = self.layout.counts_in(cells), headers.header_in(self.lines[index], self.layout)
                is_short = row == end and index == gap[0] and len(cells) < self.layout.width
                if (found and row and (row == end or 0 not in counts)) or (is_short and is_number(cells[0])):
                    raise at_line(index + 1, f"{self.unused[index]} is too short; is the file cut off?")
                if found:
                    counts.setdefault(row, []).extend((index + 1, count) for count in found)
                elif not (row and names and self.names):
                    titles.setdefault(row, index)
                elif list(map(str.lower, names)) != list(map(str.lower, self.names)):
                    raise at_line(index + 1, "this header differs from the first one")
                if found or (row and names and self.names):
                    del self.unused[index]
                if found or any(not content(self.lines[k]) and k not in self.unused for k in gap[:9]):
                    sure.add(row)
                possible.add(row)
        _check_counts(points, counts)
        possible -= {0, end}
        if parts is not None:
            return sorted(sure - {0, end} | (possible if parts else set()))
        # Where counts or labels part the curves, a blank line or a comment does not.
        is_decided = len(counts) > 1 or labelled
        cuts, doubts = blocks.cuts_among(points, sure - {end}, () if is_decided else possible)
        for row in sorted(possible - {*cuts}):
            if row in doubts:
                raise ChoiceError(
                    f"line {gaps[row][0] + 1}: a new curve could start after this gap, or the points run on",
                    {"Start a new curve at each gap": {"split": True}, "Keep one curve": {"split": False}},
                )
            if row in titles:
                raise at_line(titles[row] + 1, f"{self.unused[titles[row]]} is not a point")
        return cuts[1:]


def _check_counts(points: FloatArray, counts: dict[int, list[tuple[int, int]]]) -> None:
    for row, after in pairwise([*counts, len(points)]):
        sizes = {after - row, after - row - repeats_its_start(points[row:after])}
        if not sizes & {count for _, count in counts[row]}:
            line, count = counts[row][0]
            raise at_line(line, f"it announces {count:,} points, but {after - row:,} follow")
