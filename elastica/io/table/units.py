"""Units of length in cells, as in `4mm`, in a header, or in a row of their own."""

import re
import reprlib

import numpy as np

from elastica.arrays import FloatArray
from elastica.io.base import Notes
from elastica.io.text import at_line

# In picometres, so that each is a whole number. A pixel has no length.
_SIZES = {"pm": 1, "å": 100, "nm": 10**3, "um": 10**6, "mm": 10**9, "cm": 10**10, "dm": 10**11, "m": 10**12}
_SIZES |= {"km": 10**15, "in": 254 * 10**8, "ft": 3048 * 10**8, "px": 0}
_SPELLINGS = {"µm": "um", "μm": "um", "\ufffdm": "um", "inch": "in", "inches": "in", "″": "in"}

UNIT = "|".join(sorted([*_SIZES, *_SPELLINGS], key=len, reverse=True))
_AFTER_A_NUMBER = re.compile(rf"(?<=[\d.])\s?({UNIT})$", re.I)
_SET_OFF = re.compile(rf"(?<=\d) ({UNIT})(?!\S)")


def without_unit(cell: str) -> tuple[str, str]:
    """Return a cell without its unit, and the unit or ""."""
    found = _AFTER_A_NUMBER.search(cell) if not cell[-1:].isdigit() else None
    return (cell[: found.start()], known(found[1])) if found else (cell, "")


def known(word: str) -> str:
    """Return the unit that a word spells, or ""."""
    word = word.strip("()[] ").lower()
    return word if word in _SIZES else _SPELLINGS.get(word, "")


def glued(text: str) -> str:
    """Return a line in which spaces part the cells, with each unit kept beside its number."""
    joined, count = _SET_OFF.subn(r"\1", text)
    return joined if count > 1 else text


def in_one_unit(
    points: FloatArray, of_columns: list[str], of_cells: dict[int, list[str]], lines: list[int], notes: Notes
) -> FloatArray:
    """Return the points in the first unit named. A cell's own unit outranks its column's."""
    if not of_cells and len(set(of_columns) - {""}) < 2:
        return points
    units = np.tile(np.array(of_columns, dtype="U2"), (len(points), 1))
    for row, own in of_cells.items():
        units[row] = [unit or shared for unit, shared in zip(own, of_columns, strict=True)]
    first = next(filter(None, [*of_columns, *units.flat]))
    if len(bare := np.argwhere((units == "") & (points != 0))):
        number = reprlib.repr(float(points[tuple(bare[0])]))
        raise at_line(lines[bare[0, 0]], f"{number} has no unit, but other coordinates are in {first}")
    others = sorted(set(np.unique(units).tolist()) - {"", first})
    if others and "px" in (first, *others):
        line = lines[np.argwhere(units == others[0])[0, 0]]
        raise at_line(line, f"the coordinates have different units, {first} and {others[0]}")
    for unit in others:
        points = np.where(units == unit, points * (_SIZES[unit] / _SIZES[first]), points)
    notes += [f"{' and '.join(others)} are converted to {first}"] * bool(others)
    return points
