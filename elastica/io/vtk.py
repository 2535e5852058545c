"""Legacy VTK: the lines of POLYDATA or of an UNSTRUCTURED_GRID, as text or binary, in either cell layout."""

import re
import reprlib
from itertools import pairwise

import numpy as np

from elastica.errors import InputError
from elastica.io.base import Format, Source, Strand, check_size
from elastica.io.chains import FileEdges
from elastica.io.text import WordStream, at_line, lines_of

_SECTIONS = ("POINTS", "VERTICES", "LINES", "POLYGONS", "TRIANGLE_STRIPS", "CELLS", "CELL_TYPES")
_ATTRIBUTES = ("POINT_DATA", "CELL_DATA", "")
_BINARY_TYPES = {"float": ">f4", "double": ">f8", "short": ">i2", "char": "i1", "long": ">i8", "int64": ">i8"}
_BINARY_TYPES |= dict.fromkeys(("int", "int32", "idtype"), ">i4")
_BINARY_HEADER = re.compile(rb"# vtk[^\n]{0,99}\n[^\n]{0,999}\n\s{0,9}BINARY\s", re.I)

# The line on which a cell stands, and its vertices.
_Cell = tuple[int, list[int]]


class _Text(WordStream):
    def coordinates(self, count: int, kind: str) -> np.ndarray:
        return self.points(count)

    def integers(self, count: int, kind: str) -> tuple[list[int], list[int]]:
        """Return whole numbers, and the line of each."""
        numbered = [(self.count("the cells"), self.line) for _ in range(count)]
        return [value for value, _ in numbered], [line for _, line in numbered]

    def skip(self, count: int, kind: str) -> object:
        return sum(1 for _ in range(count) if self.take("an array"))


class _Binary(_Text):
    """Words as in a text file, but each array is a block of big-endian numbers after its line."""

    def __init__(self, data: bytes, position: int) -> None:
        self.data, self.position, self.line = data, position, 3

    def peek(self) -> str:
        found = re.compile(rb"\s*(\S{0,99})").match(self.data, self.position)
        assert found
        self._after = found.end()
        return found[1].decode("latin-1")

    def take(self, what: str) -> str:
        if not (word := self.peek()):
            raise at_line(self.line, f"the file ends before the end of {what}")
        self.line += self.data.count(b"\n", self.position, self._after)
        self.position = self._after
        return word

    def coordinates(self, count: int, kind: str) -> np.ndarray:
        with np.errstate(invalid="ignore"):
            return self._block(3 * count, kind).astype(float).reshape(-1, 3)

    def integers(self, count: int, kind: str) -> tuple[list[int], list[int]]:
        values = self._block(count, kind)
        if values.dtype.kind != "i" or (values < 0).any():
            raise at_line(self.line, "the cells must be whole numbers from 0")
        return values.tolist(), [self.line] * count

    def _block(self, count: int, kind: str) -> np.ndarray:
        if (name := re.sub("^vtk(type)?u?|^unsigned_", "", kind.lower())) not in _BINARY_TYPES:
            raise at_line(self.line, f"binary numbers of type {reprlib.repr(kind)} are not read")
        dtype, start = np.dtype(_BINARY_TYPES[name]), self.data.find(b"\n", self.position) + 1
        self.position = start + count * dtype.itemsize
        if not start or self.position > len(self.data):
            raise at_line(self.line, "the file ends in the middle of these numbers")
        self.line += 1
        return np.frombuffer(self.data, dtype, count, start)

    skip = _block


def read(source: Source) -> list[Strand]:
    words = _opened(source.data)
    dataset = [words.take("the header").upper() for _ in range(2)]
    if dataset not in (["DATASET", "POLYDATA"], ["DATASET", "UNSTRUCTURED_GRID"]):
        raise at_line(words.line, "only DATASET POLYDATA and UNSTRUCTURED_GRID hold polylines")
    points, types, cells = np.zeros((0, 3)), [], dict[str, list[_Cell]]()
    seen, skipping = set(), False
    while words.peek().upper() not in _ATTRIBUTES:
        keyword = words.take("a section").upper()
        if keyword == "FIELD":
            _skip_field(words)
        if keyword not in _SECTIONS:
            skipping = skipping or keyword in ("METADATA", "FIELD")
            if not skipping:
                raise at_line(words.line, f"{reprlib.repr(keyword)} stands where a section should start")
            continue
        if keyword in seen:
            raise at_line(words.line, f"{keyword} is given twice")
        seen.add(keyword)
        count, skipping = words.count(f"the size of {keyword}"), False
        check_size(count)
        if keyword == "POINTS":
            points = words.coordinates(count, words.take("POINTS"))
        elif keyword == "CELL_TYPES":
            types = words.integers(count, "int")[0]
        else:
            cells[keyword] = _cells(words, count)
    grid = cells.get("CELLS", [])
    if len(types) != len(grid):
        raise InputError(f"there are {len(grid):,} CELLS but {len(types):,} CELL_TYPES")
    lines, polygons = (
        cells.get(section, []) + [cell for cell, kind in zip(grid, types, strict=True) if kind in kinds]
        for section, kinds in (("LINES", (3, 4)), ("POLYGONS", (5, 7, 9)))
    )
    if not lines and len(polygons) == 1:
        lines = [(line, path + path[:1]) for line, path in polygons]
    if not lines:
        raise InputError("the file has no LINES")
    if len(lines) < sum(map(len, cells.values())):
        source.notes.append("cells that are not lines are left out")
    edges = FileEdges()
    for line, path in lines:
        edges.add(path, line)
    return edges.strands(points, 0, source.notes)


def _skip_field(words: _Text) -> None:
    """Pass over arrays by their sizes, since one may be named like a section."""
    words.take("FIELD")
    for _ in range(words.count("the number of arrays")):
        if words.take("FIELD").upper() == "METADATA":
            return
        size, kind = words.count("an array's width") * words.count("an array's length"), words.take("FIELD")
        if "string" in kind:
            return
        words.skip(size, kind)


def _opened(data: bytes) -> _Text:
    if header := _BINARY_HEADER.match(data):
        return _Binary(data, header.end() - 1)
    lines = lines_of(data)
    if not lines[0].lower().startswith("# vtk"):
        raise at_line(1, 'a legacy VTK file starts with "# vtk DataFile"')
    words = _Text(lines, skip=2)
    if words.take("the header").upper() != "ASCII":
        raise at_line(words.line, "expected the word ASCII or BINARY")
    return words


def _cells(words: _Text, count: int) -> list[_Cell]:
    size, header = words.count("the size of the cells"), words.line
    check_size(size // 3)
    mismatch = at_line(header, "the cells do not have the sizes that this line announces")
    if words.peek().upper() == "OFFSETS":
        words.take("OFFSETS")
        offsets = words.integers(count, words.take("OFFSETS"))[0] or [0]
        if words.take("the cells").upper() != "CONNECTIVITY":
            raise mismatch
        values, lines = words.integers(size, words.take("CONNECTIVITY"))
        if offsets[0] or offsets[-1] != size or any(start >= end for start, end in pairwise(offsets)):
            raise mismatch
        return [(lines[start], values[start:end]) for start, end in pairwise(offsets)]
    values, lines = words.integers(size, "int")
    cells, start = [], 0
    while start < size:
        end = start + 1 + values[start]
        cells.append((lines[start], values[start + 1 : end]))
        start = end
    if start != size or len(cells) != count:
        raise mismatch
    return cells


FORMAT = Format(read)
