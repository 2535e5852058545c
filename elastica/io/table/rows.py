"""Read a table by one rule: each line and each column is used, or named in a note, or refused."""

import re
import reprlib
from array import array
from collections.abc import Iterator
from itertools import islice, pairwise
from statistics import median

import numpy as np

from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.io.base import Source, Strand, check_size
from elastica.io.closure import repeats_its_start
from elastica.io.table import blocks, dialect, headers
from elastica.io.table.dialect import COMMENT, MISSING, content, is_number, number, split
from elastica.io.text import at_line, coordinate
from elastica.limits import MAX_COORDINATE

_SAMPLE_LINES = 200
_SAMPLE_CHARACTERS = 100_000
_MOST_TEXT = 1_000_000
_SUMMARY = {"total", "totals", "sum", "subtotal", "grand total", "mean", "average"}


def read(source: Source) -> list[Strand]:
    return _Table(dialect.table_lines(source.data), source).strands()


class _Table:
    """Every line with text that is not a point enters `unused`, and leaves it only for a known meaning."""

    def __init__(self, lines: list[str], source: Source) -> None:
        self.lines, self.notes, self.text, self.unused = lines, source.notes, 0, dict[int, str]()
        opening = list(self._sample(range(len(lines))))
        stride = max(len(lines) // _SAMPLE_LINES, 1) | 1
        spread = dict(opening) | dict(self._sample(range(0, len(lines), stride)))
        self.layout = layout = dialect.find_layout(list(spread.values()))
        self.first_row, self.names = self._read_heading()
        split_up = ((k, split(text, layout.separator)) for k, text in spread.items() if k >= self.first_row)
        rows = {k: cells for k, cells in split_up if layout.holds_data(cells)}
        leading = [cells for k, cells in rows.items() if k <= opening[-1][0]]
        top = [int(cell) for cell in rows.get(self.first_row, []) if cell.isdecimal() and len(cell) < 9]
        self.is_numbered = not self.names and np.diff(top).tolist() == [1] * (layout.width - 1)
        leading = leading[
            self.is_numbered and len(leading) > 4 :
        ]  # It may be a header, so it proves nothing.
        self.columns, self.labels = headers.roles(source.columns, self.names, leading, layout, self.notes)
        self.is_guess = not source.columns and not self.names
        cells = [(k + 1, row[c]) for k, row in rows.items() for c in self.columns if c < len(row)]
        self.decimal = dialect.find_decimal_mark(cells, layout.separator, self.notes)

    def _sample(self, indices: range) -> Iterator[tuple[int, str]]:
        room, filled = _SAMPLE_CHARACTERS, ((k, text) for k in indices if (text := content(self.lines[k])))
        for index, text in islice(filled, _SAMPLE_LINES):
            yield index, text
            if (room := room - len(text)) < 0:
                return

    def _set_aside(self, index: int) -> None:
        """Lines that are not points take the longest to tell apart, so there is a limit to them."""
        self.text += len(line := self.lines[index]) + 1
        if self.text > _MOST_TEXT:
            raise at_line(index + 1, f"the text is past the limit of {_MOST_TEXT:,} characters beside points")
        if content(line) or COMMENT.match(line):
            self.unused[index] = reprlib.repr(line.strip())

    def _read_heading(self) -> tuple[int, list[str]]:
        """Return the index of the first row, and the names of the columns if a line before it gives them."""
        layout, names, header, counted = self.layout, list[str](), -1, False
        for index, raw in enumerate(self.lines):
            if not raw.strip():
                continue
            text = content(raw)
            cells = split(text, layout.separator)
            given = headers.header_in(raw, layout, needs_axes=bool(names) or counted)
            is_damaged = headers.axes_in(names) and any(map(is_number, cells)) and not layout.counts_in(cells)
            if text and not given and (layout.holds_data(cells) or is_damaged):
                self.unused.pop(header, None)
                return index, names
            self._set_aside(index)
            if given:
                names, header = given, index
            elif re.fullmatch(r"x\W+y(\W+\w\w?)*", text.strip(), re.I) and not counted:
                size = len(re.findall(r"\w+", text))
                raise at_line(index + 1, f"the header names {size} columns, but the rows have {layout.width}")
            counted = counted or bool(layout.counts_in(cells))
        raise InputError("no line is a point")

    def strands(self) -> list[Strand]:
        points, gaps, cuts = self._read_rows()
        if len(self.columns) > 3:
            if len(points) not in (2, 3):
                raise InputError("two or three long rows can be the axes; else choose the columns")
            points, gaps, cuts = points.T, {}, set()
        elif (self.is_numbered and 1 in cuts) or (
            not self.names and blocks.is_heading(points, self.is_numbered, self.first_row + 1, self.notes)
        ):
            self._set_aside(self.first_row)
            self.first_row += 1
            points, gaps, cuts = self._read_rows()
        if self.is_guess and self.layout.width == 3 == points.shape[1]:
            self.notes += headers.doubted_axes(points)
        points = np.pad(points, ((0, 0), (0, 3 - points.shape[1])))
        curves = np.split(points, self._cuts(points, gaps, cuts))
        if listed := [f"line {index + 1} {text}" for index, text in sorted(self.unused.items())]:
            listed[4:-4] = [f"{len(listed) - 8:,} more lines"] * (len(listed) > 8)
            self.notes.append(f"not taken as points: {', '.join(listed)}")
        return [Strand(curve) for curve in curves]

    def _read_rows(self) -> tuple[FloatArray, dict[int, range], set[int]]:
        """Return the points, the other lines before each row, and the rows at which the label changes."""
        values, gaps, cuts, label, start, row = array("d"), {}, set(), None, 0, 0
        for index in range(self.first_row, len(self.lines)):
            if not self.lines[index]:
                continue
            cells = split(self.lines[index], self.layout.separator)
            if (point := self._plain_point(cells)) is None:
                cells = split(content(self.lines[index]), self.layout.separator)
                if (point := self._point(cells, index)) is None:
                    self._set_aside(index)
                    continue
            if start < index:
                gaps[row] = range(start, index)
            if self.labels and cells[self.labels] != label:
                label = cells[self.labels]
                cuts.add(row)
            values.extend(point)
            start, row = index + 1, row + 1
            check_size(row, len(cuts))
        if not row:
            raise InputError("no line is a point")
        return np.reshape(values, (row, -1)), gaps | {row: range(start, len(self.lines))}, cuts

    def _plain_point(self, cells: list[str]) -> list[float] | None:
        """Return the point of an ordinary row, or None if the line needs a closer look."""
        if len(cells) != self.layout.width or COMMENT.match(cells[0]) or cells[0].lower() in _SUMMARY:
            return None
        point = []
        for column in self.columns:
            value = number(cells[column], self.decimal)
            if value is None or not abs(value) <= MAX_COORDINATE:
                return None
            point.append(value)
        return point

    def _point(self, cells: list[str], index: int) -> list[float] | None:
        """Return the point of a row, or None for a line that is no row. A damaged row is refused."""
        layout, line, given = self.layout, index + 1, [cells[k] for k in self.columns if k < len(cells)]
        is_row = layout.holds_data(cells) or (index == self.first_row and bool(self.names))
        if not is_row or (len(cells) >= len(self.columns) and MISSING.issuperset(map(str.lower, given))):
            return None
        if cells[0].lower() in _SUMMARY:
            raise at_line(line, f"{reprlib.repr(cells[0])} is a summary and not a point; remove the row")
        if any(map(is_number, cells[layout.width :])) or len(cells) <= max(*layout.numeric, *self.columns):
            raise at_line(line, f"it has {len(cells)} cells, but the other rows have {layout.width}")
        if any(cells[layout.width :]):
            self.notes.append(f"line {line}: the text after the last column is left out")
        for cell in given:
            if number(cell, self.decimal) is None and is_number(cell):
                raise at_line(line, f"{reprlib.repr(cell)} has another decimal mark than the other rows")
        return [coordinate(c if (x := number(c, self.decimal)) is None else repr(x), line) for c in given]

    def _cuts(self, points: FloatArray, gaps: dict[int, range], sure: set[int]) -> list[int]:
        """Return the rows at which new curves start, from what the lines between the rows say."""
        counts, titles, end = dict[int, list[tuple[int, int]]](), dict[int, int](), len(points)
        usual = median(map(len, gaps.values())) if 2 * len(gaps) > end + 4 else 0  # Double spacing.
        possible = {row for row, gap in gaps.items() if len(gap) > usual}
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
        for row, after in pairwise([*counts, end]):
            sizes = {after - row, after - row - repeats_its_start(points[row:after])}
            if not sizes & {count for _, count in counts[row]}:
                line, count = counts[row][0]
                raise at_line(line, f"it announces {count:,} points, but {after - row:,} follow")
        cuts = blocks.cuts_among(points, sure - {end}, possible - {end} if len(counts) < 2 else ())
        for row in sorted(possible - {*cuts, end}):
            if row in titles:
                raise at_line(titles[row] + 1, f"{self.unused[titles[row]]} is not a point")
            self.notes.append(
                f"line {gaps[row][0] + 1}: the points run on across this gap, so they stay one curve; "
                "a blank line and a title would start a new one"
            )
        return cuts[1:]
