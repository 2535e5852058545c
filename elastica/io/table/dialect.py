"""How a table separates its lines and cells, and spells its numbers."""

import csv
import re
import reprlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from elastica.errors import ChoiceError, InputError
from elastica.io.table.units import glued, without_unit
from elastica.io.text import as_number, at_line, lines_of

MOST_COLUMNS = 1000
_LONGEST_LINE = 50_000

MISSING = frozenset(("", "nan", "na", "n/a", "#n/a", "null", "none"))
# A spreadsheet's error, such as #DIV/0! or #N/A, is a damaged cell and not a comment.
COMMENT = re.compile(r'\s*"?(?:#(?![A-Z/0]{3,8}[!?]|N/A|NV\b|#{3,30}\s*[,;\t]\s*[-+.\d])|%|//|!)')
_TRAILING_COMMENT = re.compile(r"\s(?:#\s|#[a-z]|//|%\s*[a-zA-Z]|!)")
_OPENING = re.compile(r"\s*+(?:[\w.]++\s*+(?::?=|<-)\s*+)?(?:(?:np\.)?array)?[(\[{]")
_INNERMOST = re.compile(r"[(\[{][^()\[\]{}]*+[)\]}]")

# On a tie the earlier one wins. None stands for any run of white space.
_SEPARATORS = ("\t", ";", "|", ",", None)
_GROUPED = {
    ".": re.compile(r"[-+−]?[1-9]\d{0,2}(?:[,'’ \xa0\u202f]\d{3})+(?:\.\d*)?"),
    ",": re.compile(r"[-+−]?[1-9]\d{0,2}(?:[.'’ \xa0\u202f]\d{3})+(?:,\d*)?"),
}
_GROUP_MARKS = re.compile(r"[^-+−\d]")
_WORD = re.compile(r'"[^"]*"|\S+')


def table_lines(data: bytes) -> list[str]:
    """Return the lines of a table. A list pasted from a program gets one point a line."""
    lines = lines_of(data)
    first = next(filter(str.strip, lines), "")
    if first.lstrip().startswith("<"):
        raise InputError("this is markup, such as XML or HTML, and not a table")
    if _OPENING.match(first):
        text = "\n".join(lines)
        if sum(map(text.count, "([{")) > 2:
            text = _INNERMOST.sub(lambda point: point[0].replace("\n", " "), text)
            lines = re.sub(r"(?<=[)\]}])[ ,;]{0,9}(?=[(\[{])", "\n", text).split("\n")
        elif text.rstrip("; \n").endswith("]"):
            lines = re.split(r"; *\n?|\n", text)
    if max(map(len, lines)) > _LONGEST_LINE:
        line = next(line for line, text in enumerate(lines, 1) if len(text) > _LONGEST_LINE)
        raise at_line(line, f"it is past the limit of {_LONGEST_LINE:,} characters; give each point a line")
    return lines


def content(text: str) -> str:
    """Return a line without comments, and without what a program's list puts round its numbers."""
    if not text or COMMENT.match(text):
        return ""
    text = _TRAILING_COMMENT.split(text, maxsplit=1)[0]
    opening = _OPENING.match(text)
    if opening or text.rstrip(" ,;)").endswith("]") or text.count(";") == 1 == text.rstrip().endswith(";"):
        bare = text[opening.end() if opening else 0 :].strip(" \t()[]{},;")
        text = text if re.search(r"[()\[\]{}]", bare) else bare
    return text if text.strip(' \t()[]{},;|"') else ""


def split(text: str, separator: str | None) -> list[str]:
    """Return the cells of a line, without quotes or the space around them."""
    if separator is None and text[-1:].isalpha():
        text = glued(text)
    if '"' in text and separator is None:
        return [word.strip('"') for word in _WORD.findall(text)]
    if '"' in text and separator:
        return [cell.strip() for cell in next(csv.reader([text], delimiter=separator, skipinitialspace=True))]
    return [cell.strip() for cell in text.split(separator, MOST_COLUMNS)]


def number(cell: str, decimal: str) -> float | None:
    """Return the number in a cell, given the decimal mark, or None."""
    if decimal == ".":
        value = as_number(cell)
    else:
        value = None if "." in cell or cell.endswith(",") else as_number(cell.replace(",", "."))
    if value is None and _GROUPED[decimal].fullmatch(cell):
        whole, _, fraction = cell.partition(decimal)
        return as_number(f"{_GROUP_MARKS.sub('', whole)}.{fraction}")
    return value


def is_number(cell: str) -> bool:
    """Whether a cell is a number with either decimal mark, and perhaps a unit."""
    cell = without_unit(cell)[0]
    return number(cell, ".") is not None or number(cell, ",") is not None


@dataclass(frozen=True)
class Layout:
    """The separator, and the shape of a typical row: its width and which cells are numbers."""

    separator: str | None
    width: int
    numeric: tuple[int, ...]

    def counts_in(self, cells: list[str]) -> list[int]:
        """Return the whole numbers of a line that is too short to be a point."""
        filled = [cell for cell in cells if cell]
        is_count = len(filled) < min(len(self.numeric), 3) and cells[: len(filled)] == filled
        return list(map(int, filled)) if is_count and all(re.fullmatch(r"\d{1,9}", c) for c in filled) else []

    def holds_data(self, cells: list[str]) -> bool:
        """Whether a line is a row of the table, sound or damaged, and not a title, a header or a count."""
        numbers = sum(map(is_number, cells))
        words = sum(_is_word(cell) for k, cell in enumerate(cells) if k in self.numeric or k >= self.width)
        if words:
            return len(cells) == self.width and numbers >= 2 and numbers > words
        return not self.counts_in(cells) and any(is_number(cells[k]) for k in self.numeric if k < len(cells))

    def is_sound(self, cells: list[str]) -> bool:
        return len(cells) == self.width and all(is_number(cells[k]) for k in self.numeric)

    def is_mistyped(self, cells: list[str]) -> bool:
        """Whether a line has the shape of a row, and a number in it, but a word in place of another."""
        given = [cells[k] for k in self.numeric] if len(cells) == self.width else []
        return any(map(is_number, given)) and all(given) and not given[0].endswith((":", "="))


def is_slip(cell: str) -> bool:
    """Whether a cell is a number, or would be one but for a slip of the finger."""
    return (
        len(cell) < 2
        or is_number(cell)
        or bool(re.fullmatch(r"[-+.,\dOolI]+|.?[-+.,\d]+.{0,2}[.,\d]*", cell[:40]))
    )


def _is_word(cell: str) -> bool:
    has_letters = bool(re.search(r"^\W*[^\W\d]|[^\W\d]{2}", cell))
    return has_letters and cell.lower() not in MISSING and not is_number(cell)


def find_layout(sample: Sequence[str]) -> Layout:
    """Return the layout under which the most lines are alike and hold two numbers or more."""
    best, best_score = None, (0, 0)
    for separator in _SEPARATORS:
        shapes: Counter[tuple[int, tuple[int, ...], int]] = Counter()
        for text in sample:
            cells = split(text, separator) if separator is None or separator in text else []
            numeric = tuple(column for column, cell in enumerate(cells) if is_number(cell))
            if len(numeric) >= 2:
                shapes[len(cells), numeric, sum(map(bool, cells)) - len(numeric)] += 1
        if shapes:
            width, numeric, texts = max(shapes, key=lambda shape: (shapes[shape], len(shape[1])))
            score = (sum(count for shape, count in shapes.items() if shape[0] == width), -texts)
            if score > best_score:
                best, best_score = Layout(separator, width, numeric), score
    if best is None:
        raise InputError("no line holds two or three coordinates")
    if best.width > MOST_COLUMNS:
        raise InputError(f"the table is past the limit of {MOST_COLUMNS:,} columns; give each point a line")
    return best


def find_decimal_mark(cells: Sequence[tuple[int, str]], separator: str | None) -> str:
    """Return "." or ",", from coordinates with their line numbers. 1,234 and 1.234 prove neither."""
    cells = [(line, without_unit(cell)[0]) for line, cell in cells]
    with_comma = [(line, cell) for line, cell in cells if "," in cell and is_number(cell)]
    if not with_comma:
        return "."
    fits = ([mark for mark in ".," if number(cell, mark) is not None] for _, cell in cells)
    proofs = Counter(marks[0] for marks in fits if len(marks) == 1)
    line, cell = with_comma[0]
    if proofs:
        return proofs.most_common(1)[0][0]
    # Semicolons part the cells where commas are decimal marks.
    if separator == ";" and not any("." in cell for _, cell in cells):
        return ","
    raise ChoiceError(
        f"line {line}: {reprlib.repr(cell)} is ambiguous",
        {f"It is {number(cell, mark):.12g}": {"decimal": mark} for mark in ",."},
    )
