"""Text as editors and spreadsheets save it, and numbers as programs print them."""

import json
import math
import re
import reprlib
from collections.abc import Iterator
from itertools import islice

import numpy as np

from elastica.errors import InputError
from elastica.limits import MAX_COORDINATE, MAX_VERTICES

MAX_LINES = 5 * MAX_VERTICES

_LINE_ENDS = ("\r\r\n", "\r\n", "\r", "\x85", "\u2028", "\u2029")
_EXPONENT = re.compile(r"(?<=[\d.])(?:[dD]|\*\^)(?=[-+]?\d)")  # Fortran's and Mathematica's.


def text_in(data: bytes) -> str:
    """Return the text of UTF-8, UTF-16 or UTF-32 bytes, with every line end as a newline."""
    text = data.decode(json.detect_encoding(data), "replace")
    # Files that were joined have a mark in the middle, and DOS ended a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    for ending in _LINE_ENDS:
        text = text.replace(ending, "\n")
    return text


def decoded(data: bytes) -> str:
    """Like `text_in`, but refuse binary data."""
    if "\0" in (text := text_in(data)):
        raise at_line(text.count("\n", 0, text.index("\0")) + 1, "this is binary data, not text")
    return text


def lines_of(data: bytes) -> list[str]:
    """Return the lines of a text file."""
    if (text := decoded(data)).count("\n") > MAX_LINES:
        raise InputError(f"the file has more lines than the limit of {MAX_LINES:,}")
    return text.split("\n")


def at_line(line: int, cause: str) -> InputError:
    """Return the error for a line, counted from 1."""
    return InputError(f"line {line}: {cause}")


def as_number(word: str) -> float | None:
    """Return the number that a word spells, or None. NaN and infinities count as numbers."""
    try:
        return None if "_" in word else float(word)  # Python alone reads 1_0 as ten.
    except ValueError:
        try:
            return float(_EXPONENT.sub("e", word.replace("−", "-")))
        except ValueError:
            return None


def coordinate(word: str, line: int) -> float:
    """Return a word as a finite number within the library's range."""
    if (value := as_number(word)) is None:
        raise at_line(line, f"{reprlib.repr(word)} is not a number" if word else "a coordinate is missing")
    if not abs(value) <= MAX_COORDINATE:
        cause = f"is past the limit of {MAX_COORDINATE:g}" if math.isfinite(value) else "is not finite"
        raise at_line(line, f"the coordinate {reprlib.repr(word)} {cause}")
    return value


def whole_number(word: str, line: int) -> int:
    """Return a word as a count or an index."""
    if not word.lstrip("+-").isdecimal() or len(word) > 18 or word[1:2] in ("+", "-"):
        raise at_line(line, f"{reprlib.repr(word)} is not a whole number of at most 18 digits")
    return int(word)


def point_lines(points: np.ndarray, separator: str = " ", prefix: str = "") -> str:
    """Return one line a point, with the fewest digits that read back exactly."""
    pattern = prefix + separator.join(["%r"] * points.shape[1]) + "\n"
    return pattern * len(points) % tuple(points.ravel().tolist())


class WordStream:
    """The words of a file in which line ends mean nothing. `#` starts a comment."""

    def __init__(self, lines: list[str], skip: int = 0) -> None:
        self.line, self._words = skip, self._each(lines, skip)
        self._next: str | None = None

    def _each(self, lines: list[str], skip: int) -> Iterator[str]:
        for line, text in enumerate(islice(lines, skip, None), skip + 1):
            text = text.partition("#")[0]
            for word in text.split() if len(text) < 1000 else (m[0] for m in re.finditer(r"\S+", text)):
                self.line = line
                yield word

    def peek(self) -> str:
        """Return the next word without taking it, or "" at the end."""
        if self._next is None:
            self._next = next(self._words, "")
        return self._next

    def take(self, what: str) -> str:
        word, self._next = self.peek(), None
        if not word:
            raise at_line(max(self.line, 1), f"the file ends before the end of {what}")
        return word

    def integer(self, what: str) -> int:
        return whole_number(self.take(what), self.line)

    def count(self, what: str) -> int:
        if (value := self.integer(what)) < 0:
            raise at_line(self.line, f"{what} cannot be {value}")
        return value

    def points(self, count: int) -> np.ndarray:
        values = (coordinate(self.take("the points"), self.line) for _ in range(3 * count))
        return np.fromiter(values, dtype=float).reshape(-1, 3)
