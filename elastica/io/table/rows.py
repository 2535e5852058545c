"""Read a table by one rule: each line and each column is used, or named in a note, or refused."""

import math
import re
import reprlib
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from elastica.arrays import FloatArray
from elastica.errors import ChoiceError, InputError
from elastica.io.base import Source, Strand, check_size
from elastica.io.table import blocks, dialect, headers, order, units
from elastica.io.table.dialect import COMMENT, MISSING, content, is_number, number, split
from elastica.io.table.gaps import Gaps
from elastica.io.table.roles import roles_of, settled_axes
from elastica.io.text import as_number, at_line, coordinate
from elastica.limits import MAX_COORDINATE

_SAMPLE_LINES = 200
_SAMPLE_CHARACTERS = 100_000
_MOST_TEXT = 1_000_000
_SUMMARY = {"total", "totals", "sum", "subtotal", "grand total", "mean", "average"}


def read(source: Source) -> list[Strand]:
    return _Table(dialect.table_lines(source.data), source).strands()


@dataclass
class _Rows:
    """A table's points, and by row: its id, the other lines before it, and its labels where they change."""

    points: FloatArray
    ids: FloatArray | None
    gaps: dict[int, range] = field(default_factory=dict)
    labels: dict[int, tuple[str, ...]] = field(default_factory=dict)


class _Table:
    """Every line with text that is not a point enters `unused`, and leaves it only for a known meaning."""

    def __init__(self, lines: list[str], source: Source) -> None:
        self.lines, self.options, self.notes = lines, source.options, source.notes
        self.text, self.unused = 0, dict[int, str]()
        opening = list(self._sample(range(len(lines))))
        stride = max(len(lines) // _SAMPLE_LINES, 1) | 1
        spread = dict(opening) | dict(self._sample(range(0, len(lines), stride)))
        self.layout = layout = dialect.find_layout(list(spread.values()))
        self.first_row, self.names = self._read_heading()
        self.has_title = False
        self._check_first_row()
        split_up = ((k, split(text, layout.separator)) for k, text in spread.items() if k >= self.first_row)
        rows = {k: cells for k, cells in split_up if layout.holds_data(cells)}
        top = [int(cell) for cell in rows.get(self.first_row, []) if cell.isdecimal() and len(cell) < 9]
        self.is_numbered = not self.names and np.diff(top).tolist() == [1] * (layout.width - 1)
        leading = [cells for k, cells in rows.items() if k <= opening[-1][0]]
        # A first row that numbers the columns may be a header, so it proves nothing.
        self.leading = leading[1:] if self.is_numbered and len(leading) > 4 else leading
        self.roles = roles_of(source.columns, self.names, self.leading, layout, self.notes)
        cells = [(k + 1, row[c]) for k, row in rows.items() for c in self.roles.axes if c < len(row)]
        self.decimal = self.options.decimal or dialect.find_decimal_mark(cells, layout.separator)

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
        is_titled = False
        for index, raw in enumerate(self.lines):
            if not raw.strip():
                continue
            text = content(raw)
            cells = split(text, layout.separator)
            given = headers.header_in(raw, layout, needs_axes=bool(names) or counted)
            is_damaged = headers.axes_in(names) and any(map(is_number, cells)) and not layout.counts_in(cells)
            is_row = text and not given and (layout.holds_data(cells) or is_damaged)
            is_titled = is_titled or bool(
                is_row and not layout.is_sound(cells) and self._has_header_below(index)
            )
            if is_row and (names or not is_titled):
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

    def _has_header_below(self, index: int) -> bool:
        """Whether a header comes before any sound row does, so that a line with numbers in it is a title."""
        for line in self.lines[index + 1 : index + _SAMPLE_LINES]:
            if self.layout.is_sound(split(content(line), self.layout.separator)):
                return False
            if headers.header_in(line, self.layout):
                return True
        return False

    def strands(self) -> list[Strand]:
        rows = self._read_rows()
        if len(self.roles.axes) > 3:
            if len(rows.points) not in (2, 3):
                raise InputError("two or three long rows can be the axes; else choose the columns")
            rows = _Rows(rows.points.T, None)
        else:
            rows = self._with_settled_axes(self._without_heading(rows))
        points = np.pad(rows.points, ((0, 0), (0, 3 - rows.points.shape[1])))
        ids, starts = rows.ids, set(rows.labels)
        if ids is not None and self.options.split is not False:
            starts |= order.fresh_starts(ids)
        cuts = Gaps(self.lines, self.unused, self.layout, self.names).cuts(
            points, rows.gaps, starts, self.options.split
        )
        curves = np.split(np.arange(len(points)), cuts)
        if ids is not None and set(rows.labels) == {0, *cuts}:
            curves = order.gathered(curves, list(rows.labels.values()), ids)
        if listed := [f"line {index + 1} {text}" for index, text in sorted(self.unused.items())]:
            listed[4:-4] = [f"{len(listed) - 8:,} more lines"] * (len(listed) > 8)
            self.notes.append(f"not taken as points: {', '.join(listed)}")
        box, strands = order.stated_box((self.lines[index] for index in self.unused), points), []
        for curve in curves:
            own = points[curve]
            own = own if ids is None else order.in_order(own, ids[curve], box, self.options.order, self.notes)
            strands.append(Strand(order.unwrapped(own, box, self.notes) if box else own))
        return strands

    def _check_first_row(self) -> None:
        """Without a header, a line of words and numbers on top could be a title or a mistyped point."""
        layout = self.layout
        for index in range(max(self.first_row - 1, 0), self.first_row + 1) if not self.names else ():
            cells = split(content(self.lines[index]), layout.separator)
            is_comment = (
                index > 0 and self.lines[index - 1].strip().isdecimal()
            )  # As XYZ has below its count.
            if not layout.is_mistyped(cells) or layout.is_sound(cells):
                continue
            is_slip = all(dialect.is_slip(cells[k]) for k in layout.numeric)
            if self.options.header or (is_comment and not is_slip):
                self._set_aside(index)
                self.first_row, self.has_title = max(self.first_row, index + 1), bool(self.options.header)
            elif is_slip or layout.separator or index == self.first_row:
                word = next(cells[k] for k in layout.numeric if not is_number(cells[k]))
                cause = f"line {index + 1}: {reprlib.repr(word)} is not a number"
                raise ChoiceError(cause, {f"Line {index + 1} is a title": {"header": True}})

    def _without_heading(self, rows: _Rows) -> _Rows:
        """Leave out a first row of numbers that is a header."""
        header, line = None if self.has_title else self.options.header, self.first_row + 1
        if self.names:
            return rows
        if header is None:
            ends = sorted({*rows.gaps, *rows.labels} - {0})
            header = self.is_numbered and 1 in rows.labels
            header = header or blocks.is_heading(rows.points, self.is_numbered, ends)
        if header is None and self.has_title:
            raise at_line(line, "this could be a header or a point; remove the title, or name the columns")
        if header is None:
            raise ChoiceError(
                f"line {line}: {reprlib.repr(self.lines[line - 1].strip())} could be a header or a point",
                {f"Line {line} is a header": {"header": True}, f"Line {line} is a point": {"header": False}},
            )
        if not header:
            return rows
        self._set_aside(self.first_row)
        self.first_row += 1
        return self._read_rows()

    def _with_settled_axes(self, rows: _Rows) -> _Rows:
        axes = self.roles.axes
        if (
            self.options.columns
            or headers.axes_in(self.names)
            or not len(self.layout.numeric) == len(axes) == 3
        ):
            return rows
        if (settled := settled_axes(rows.points, axes, self.leading, self.layout)) == axes:
            return rows
        self.notes.append(f"column {axes[0]} counts the rows, so it is no coordinate")
        self.roles = roles_of(tuple(settled), self.names, self.leading, self.layout, self.notes)
        return self._read_rows()

    def _read_rows(self) -> _Rows:
        values, ids, lines, roles = array("d"), array("d"), list[int](), self.roles
        gaps, labels, own_units = dict[int, range](), dict[int, tuple[str, ...]](), dict[int, list[str]]()
        label, start, row = None, 0, 0
        for index in range(self.first_row, len(self.lines)):
            if not self.lines[index]:
                continue
            cells = split(self.lines[index], self.layout.separator)
            if (point := self._plain_point(cells)) is None:
                cells = split(content(self.lines[index]), self.layout.separator)
                if (point := self._point(cells, index, is_beside_a_row=start == index)) is None:
                    self._set_aside(index)
                    continue
                if any(named := [units.without_unit(cells[k])[1] for k in roles.axes]):
                    own_units[row] = named
                cells += [""] * (self.layout.width - len(cells))
            if start < index:
                gaps[row] = range(start, index)
            # A label may be written on its curve's first row only.
            if (
                roles.labels
                and (own := tuple(cells[k] for k in roles.labels)) != label
                and (any(own) or not row)
            ):
                labels[row] = label = own
            if roles.ids:
                ids.append(math.nan if (given := as_number(cells[roles.ids[0]])) is None else given)
            values.extend(point)
            start, row = index + 1, row + 1
            lines.append(start)
            check_size(row, len(labels))
        if not row:
            raise InputError("no line is a point")
        points = units.in_one_unit(np.reshape(values, (row, -1)), self._units(), own_units, lines, self.notes)
        are_ids = bool(ids) and np.isfinite(ids).all() and not (np.array(ids) % 1).any()
        return _Rows(
            points, np.array(ids) if are_ids else None, gaps | {row: range(start, len(self.lines))}, labels
        )

    def _units(self) -> list[str]:
        """Return the unit of each coordinate, from the header or from the line above the first row."""
        above = split(content(self.lines[self.first_row - 1]), self.layout.separator)
        above = above if len(above) == self.layout.width else [""] * self.layout.width
        names = self.names or [""] * self.layout.width
        return [units.known(headers.unit_in(names[k])) or units.known(above[k]) for k in self.roles.axes]

    def _plain_point(self, cells: list[str]) -> list[float] | None:
        """Return the point of an ordinary row, or None if the line needs a closer look."""
        if len(cells) != self.layout.width or COMMENT.match(cells[0]) or cells[0].lower() in _SUMMARY:
            return None
        point = []
        for column in self.roles.axes:
            value = number(cells[column], self.decimal)
            if value is None or not abs(value) <= MAX_COORDINATE:
                return None
            point.append(value)
        return point

    def _point(self, cells: list[str], index: int, is_beside_a_row: bool) -> list[float] | None:
        """Return the point of a row, or None for a line that is no row. A damaged row is refused."""
        layout, axes, line = self.layout, self.roles.axes, index + 1
        given = [units.without_unit(cells[k])[0] for k in axes if k < len(cells)]
        is_row = layout.holds_data(cells) or (index == self.first_row and bool(self.names))
        if layout.is_mistyped(cells) and not is_row:
            is_last = not any(map(content, self.lines[line : line + 1]))
            is_row = (is_beside_a_row and is_last) or all(map(dialect.is_slip, given))
        if not is_row or (len(cells) >= len(axes) and MISSING.issuperset(map(str.lower, given))):
            return None
        if cells[0].lower() in _SUMMARY:
            raise at_line(line, f"{reprlib.repr(cells[0])} is a summary and not a point; remove the row")
        if any(map(is_number, cells[layout.width :])) or len(cells) <= max(*layout.numeric, *axes):
            raise at_line(line, f"it has {len(cells)} cells, but the other rows have {layout.width}")
        if any(cells[layout.width :]):
            self.notes.append(f"line {line}: the text after the last column is left out")
        for cell in given:
            if number(cell, self.decimal) is None and is_number(cell):
                raise at_line(line, f"{reprlib.repr(cell)} has another decimal mark than the other rows")
        return [coordinate(c if (x := number(c, self.decimal)) is None else repr(x), line) for c in given]
