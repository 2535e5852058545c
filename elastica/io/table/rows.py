"""Walk through a table: rows of points, and the titles, headers, counts and gaps between them."""

import re
import reprlib
from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from elastica.errors import InputError
from elastica.io.base import Notes, Source, Strand, check_size
from elastica.io.closure import repeats_its_start
from elastica.io.table import headers
from elastica.io.table.blocks import cut_at_blanks
from elastica.io.table.dialect import find_decimal_mark, find_layout, is_number, number, split
from elastica.io.text import at_line, coordinate, lines_of
from elastica.limits import MAX_COORDINATE

_SAMPLE_LINES = 200
_SAMPLE_CHARACTERS = 100_000
_LONGEST_LINE = 50_000
_MOST_TEXT = 1_000_000
# A spreadsheet's error, such as #DIV/0! or #N/A, is a damaged cell and not a comment.
_COMMENT = re.compile(r'\s*"?(?:#(?![A-Z/0]{3,8}[!?]|N/A|NV\b|#{3,30}\s*[,;\t]\s*[-+.\d])|%|//|!)')
_TRAILING_COMMENT = re.compile(r"\s(?:#\s|#[a-z]|//|%\s*[a-zA-Z]|!)")
_BRACKETED = re.compile(r"(?:(?:np\.)?array\()?[(\[{][\s(\[{]*([-+.\d][^()\[\]{}]*)[)\]}][\s)\]},;]*")
_SUMMARY = {"total", "totals", "sum", "subtotal", "grand total", "mean", "average"}


@dataclass
class _Section:
    """Rows that nothing but blank lines interrupt, and the counts that were announced for them."""

    start: int
    counts: list[tuple[int, int]] = field(default_factory=list)
    blanks: dict[int, tuple[int, int]] = field(default_factory=dict)


def read(source: Source) -> list[Strand]:
    lines = lines_of(source.data)
    if sum(1 for _ in islice(filter(None, lines), 2)) == 1:  # A whole list of points, pasted on one line.
        lines = re.sub(r"(?<=[)\]}])[ ,;]{0,9}(?=[(\[{])", "\n", "\n".join(lines)).split("\n")
    if max(map(len, lines)) > _LONGEST_LINE:
        line = next(line for line, text in enumerate(lines, 1) if len(text) > _LONGEST_LINE)
        raise at_line(
            line, f"it is longer than the limit of {_LONGEST_LINE:,} characters; put one point on each line"
        )
    return _Table(lines, source).strands()


def _content(text: str) -> str:
    """Return a line without comments, and without the brackets of a pasted list."""
    if not text or _COMMENT.match(text):
        return ""
    if comment := _TRAILING_COMMENT.search(text):
        text = text[: comment.start()]
    if point := _BRACKETED.fullmatch(text.strip()):
        return point[1]
    return text if text.strip(' \t()[]{},;|"') else ""


class _Table:
    def __init__(self, lines: list[str], source: Source) -> None:
        self.lines, self.notes, self.text = lines, source.notes, 0
        opening = list(self._sample(range(len(lines))))
        stride = max(len(lines) // _SAMPLE_LINES, 1) | 1
        sample = opening + list(self._sample(range(opening[-1][0] if opening else 0, len(lines), stride)))
        self.layout = layout = find_layout([text for _, text in sample])

        self.first_row, self.names = self._read_heading()
        rows = [(line, split(text, layout.separator)) for line, text in sample if line > self.first_row]
        rows = [(line, cells) for line, cells in rows if self._is_row(cells)]
        if source.columns:
            self.columns = headers.chosen_columns(source.columns, self.names, layout.width)
        else:
            leading = [cells for line, cells in rows if line <= opening[-1][0]]
            self.columns = headers.guessed_columns(self.names, leading, layout, self.notes)
        coordinates = [(line, cells[k]) for line, cells in rows for k in self.columns if k < len(cells)]
        self.decimal = find_decimal_mark(coordinates, layout.separator, self.notes)

    def _sample(self, indices: range) -> Iterator[tuple[int, str]]:
        room = _SAMPLE_CHARACTERS
        for index, text in islice(
            ((k, text) for k in indices if (text := _content(self.lines[k]))), _SAMPLE_LINES
        ):
            yield index + 1, text
            room -= len(text)
            if room < 0:
                return

    def _count_text(self, index: int) -> None:
        """Lines that are not points take the longest to tell apart, so there is a limit to them."""
        self.text += len(self.lines[index]) + 1
        if self.text > _MOST_TEXT:
            raise at_line(
                index + 1, f"the text between the points is past the limit of {_MOST_TEXT:,} characters"
            )

    def _counts_in(self, cells: list[str]) -> list[int]:
        """Return the whole numbers of a line that is too short to be a point."""
        filled = [cell for cell in cells if cell]
        is_count = len(filled) < min(len(self.layout.numeric), 3) and cells[: len(filled)] == filled
        return list(map(int, filled)) if is_count and all(re.fullmatch(r"\d{1,9}", c) for c in filled) else []

    def _is_row(self, cells: list[str]) -> bool:
        return not self._counts_in(cells) and self.layout.holds_data(cells)

    def _read_heading(self) -> tuple[int, list[str]]:
        """Return the index of the first row, and the names of the columns if a line before it gives them."""
        layout, names, counted = self.layout, list[str](), False
        for index, raw in enumerate(self.lines):
            if not raw.strip():
                continue
            self._count_text(index)
            text = _content(raw)
            cells = split(text, layout.separator)
            # A data frame without names is saved with its columns numbered from 0.
            if text and not names and len(cells) > 2 and cells == ["", *map(str, range(len(cells) - 1))]:
                names = cells
                continue
            if text and self._is_row(cells):
                return index, names
            given = headers.names_in(text or raw.strip().lstrip("#%/! "), layout)
            if not text and len(given) == layout.width - 1 and headers.axes_in(given):
                given = ["#", *given]
            if headers.axes_in(given) and (fitted := self._fitted(given)):
                names = fitted
            elif text and given[:2] in (["x", "y"], ["X", "Y"]) and max(map(len, given)) < 3 and not counted:
                raise at_line(
                    index + 1, f"the header names {len(given)} columns, but the rows have {layout.width}"
                )
            elif text and not names and not counted and headers.could_be_header(given, layout):
                names = given
            elif (
                text and headers.axes_in(names) and any(map(is_number, cells)) and not self._counts_in(cells)
            ):
                return index, names
            elif len(cells) == layout.width and all(cells) and not counted and not names:
                self.notes.append(f"line {index + 1}: {reprlib.repr(text.strip())} is taken as a title")
            counted = counted or bool(text and self._counts_in(cells))
        raise InputError("no line is a point")

    def _fitted(self, names: list[str]) -> list[str]:
        """Return a header with one name a column, or nothing if it does not fit the rows."""
        layout = self.layout
        if len(names) == layout.width - 1 and layout.numeric[-1] == len(names) and layout.width > 3:
            self.notes.append("the header is one name short, so the first column is taken as row labels")
            return ["", *names]
        last_axis = max(headers.axes_in(names)[0])
        if len(names) == layout.width or (
            layout.separator and layout.numeric[-1] < len(names) and last_axis < layout.width
        ):
            return (names + [""] * layout.width)[: layout.width]
        return []

    def strands(self) -> list[Strand]:
        values, sections = array("d"), list[_Section]()
        pending = list(range(self.first_row))
        labels, label = headers.curve_column(self.names), None
        for index in range(self.first_row, len(self.lines)):
            cells = split(self.lines[index], self.layout.separator)
            point = self._plain_point(cells)
            if point is None:
                text = _content(self.lines[index])
                cells = split(text, self.layout.separator)
                if not text or (index > self.first_row and not self._is_row(cells)):
                    pending.append(index)
                    if self.lines[index]:
                        self._count_text(index)
                    continue
                point = self._point(cells, index + 1)
            row = len(values) // len(self.columns)
            if pending or not sections:
                self._read_gap(pending, row, sections)
                pending = []
            if labels is not None and cells[labels : labels + 1] != label:
                label = cells[labels : labels + 1]
                if row > sections[-1].start:
                    sections[-1].blanks.pop(row - sections[-1].start, None)
                    sections.append(_Section(row))
            values.extend(point)
            check_size(row, len(sections))
        self._read_footer(pending)

        points = np.zeros((len(values) // len(self.columns), 3))
        points[:, : len(self.columns)] = np.reshape(values, (len(points), -1))
        blocks = np.split(points, [section.start for section in sections[1:]])
        return [
            Strand(curve)
            for section, block in zip(sections, blocks, strict=True)
            for curve in _curves_in(section, block, len(sections) == 1, self.notes)
        ]

    def _plain_point(self, cells: list[str]) -> list[float] | None:
        """Return the point of an ordinary row, or None if the line needs a closer look."""
        if len(cells) != self.layout.width or _COMMENT.match(cells[0]) or cells[0].lower() in _SUMMARY:
            return None
        point = []
        for column in self.columns:
            value = number(cells[column], self.decimal)
            if value is None or not abs(value) <= MAX_COORDINATE:
                return None
            point.append(value)
        return point

    def _point(self, cells: list[str], line: int) -> list[float]:
        layout = self.layout
        if cells[0].lower() in _SUMMARY:
            raise at_line(line, f"{reprlib.repr(cells[0])} is a summary and not a point; remove the row")
        if any(map(is_number, cells[layout.width :])) or len(cells) <= max(*layout.numeric, *self.columns):
            raise at_line(line, f"it has {len(cells)} cells, but the other rows have {layout.width}")
        point = []
        for cell in (cells[column] for column in self.columns):
            value = number(cell, self.decimal)
            if value is None and is_number(cell):
                raise at_line(line, f"{reprlib.repr(cell)} has another decimal mark than the other rows")
            point.append(coordinate(cell if value is None else repr(value), line))
        return point

    def _read_gap(self, gap: list[int], row: int, sections: list[_Section]) -> None:
        """Decide what the lines before a row mean: a new curve, a possible one, or nothing."""
        counts, titles, blank, repeats_header = [], [], False, False
        for index in gap:
            text = _content(self.lines[index])
            if not text:
                blank = blank or not _COMMENT.match(self.lines[index])
            elif found := self._counts_in(split(text, self.layout.separator)):
                counts += [(index + 1, count) for count in found]
            elif row and headers.axes_in(given := headers.names_in(text, self.layout)) and self.names:
                if [name.lower() for name in self._fitted(given)] != [name.lower() for name in self.names]:
                    raise at_line(index + 1, "this header differs from the first one")
                repeats_header = True
            else:
                titles.append(index)
        if sections and counts and not sections[0].counts:
            raise at_line(counts[0][0], "it has too few numbers for a point")
        if not sections or counts or (blank and (titles or repeats_header)):
            if sections and titles and not counts:
                self.notes.append(f"line {titles[0] + 1} is taken as the title of a new curve")
            sections.append(_Section(row, counts))
        elif titles:
            raise at_line(titles[0] + 1, f"{reprlib.repr(self.lines[titles[0]].strip())} is not a point")
        elif blank or repeats_header:
            sections[-1].blanks[row - sections[-1].start] = (gap[0] + 1, len(gap))

    def _read_footer(self, gap: list[int]) -> None:
        for index in gap:
            if text := _content(self.lines[index]):
                cells = split(text, self.layout.separator)
                if self._counts_in(cells) or (index == gap[0] and is_number(cells[0])):
                    raise at_line(
                        index + 1, f"{reprlib.repr(text.strip())} is not a point; is the file cut short?"
                    )
                self.notes.append(f"line {index + 1}: the text after the last point is left out")
                return


def _curves_in(section: _Section, points: np.ndarray, alone: bool, notes: Notes) -> list[np.ndarray]:
    sizes = {len(points), len(points) - repeats_its_start(points)}
    if section.counts and not any(count in sizes for _, count in section.counts):
        line, count = section.counts[0]
        raise at_line(line, f"it announces {count:,} points, but {len(points):,} follow")
    return [points] if section.counts and not alone else cut_at_blanks(points, section.blanks, notes)
