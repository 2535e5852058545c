"""LAMMPS dumps in text, of the styles `atom` and `custom`."""

from collections.abc import Iterator

import numpy as np

from elastica.arrays import FloatArray
from elastica.geometry.arc import Shape
from elastica.io.base import Format, Source, Strand, check_size
from elastica.io.molecules.beads import BeadFrame, curves_in, numbers
from elastica.io.periodic import PeriodicBox
from elastica.io.text import at_line, lines_of, whole_number

# What follows x, y and z in a column's name, best first: u is unwrapped, and s is in units of the box.
_STYLES = ("u", "su", "", "s")


def read(source: Source) -> list[Strand | Shape]:
    return curves_in(_frames(lines_of(source.data), source), source)


def _frames(lines: list[str], source: Source) -> Iterator[BeadFrame]:
    index, step, count, cell = 0, "", None, None
    while index < len(lines):
        item, index = " ".join(lines[index].split()), index + 1
        value = "".join(lines[index : index + 1]).strip()
        if item in ("ITEM: TIMESTEP", "ITEM: TIME", "ITEM: UNITS"):
            step, index = f"step {value[:20]}" if item.endswith("STEP") else step, index + 1
        elif item == "ITEM: NUMBER OF ATOMS":
            check_size(count := max(whole_number(value, index + 1), 0))
            index += 1
        elif item.startswith("ITEM: BOX BOUNDS"):
            cell, index = _cell(item.split()[3:], lines, range(index, index + 3)), index + 3
        elif item.startswith("ITEM: ATOMS") and count is not None and cell:
            yield _frame(step, item.split()[2:], lines, range(index, index + count), *cell, source)
            index, count, cell = index + count, None, None
        elif item and not item.startswith("#"):
            raise at_line(index, f"{item[:40]!r} is not what a LAMMPS dump of atoms has here")
    if count is not None or cell:
        raise at_line(len(lines), "the last time step has no atoms; is the file cut off?")


def _cell(words: list[str], lines: list[str], rows: range) -> tuple[FloatArray, PeriodicBox]:
    """Return the corner and the box. A tilted one is given by the upright box round it, and its tilts."""
    periodic = tuple(word == "pp" for word in words[-3:]) if set(words) - {"xy", "xz", "yz"} else (True,) * 3
    width = 4 if "abc" in words else 3 if "xy" in words else 2
    given = numbers(lines, rows, width, list(range(width)))
    if width == 4:
        return given[:, 3], PeriodicBox(given[:, :3], periodic)
    xy, xz, yz = given[:, 2] if width == 3 else (0, 0, 0)
    low = given[:, 0] - (min(0, xy, xz, xy + xz), min(0, yz), 0)
    a, b, c = given[:, 1] - (max(0, xy, xz, xy + xz), max(0, yz), 0) - low
    return low, PeriodicBox(np.array([[a, 0, 0], [xy, b, 0], [xz, yz, c]]), (*periodic, True, True)[:3])


def _frame(
    step: str,
    names: list[str],
    lines: list[str],
    rows: range,
    corner: FloatArray,
    box: PeriodicBox,
    source: Source,
) -> BeadFrame:
    style = next((style for style in _STYLES if {"x" + style, "y" + style} <= set(names)), None)
    if style is None:
        raise at_line(rows.start, "no columns are named x and y, nor xu, xs or xsu")
    if "id" not in names and source.options.order != "rows":
        source.notes.append("the atoms have no ids, so they are joined as listed")
    axes, flags = [axis + style for axis in "xyz"], ["ix", "iy", "iz"]
    wanted = [name for name in (*axes, *flags, "id", "mol") if name in names]
    values = numbers(lines, rows, len(names), [names.index(name) for name in wanted])
    column = dict(zip(wanted, values.T, strict=True))
    points, images = (
        np.column_stack([column.get(name, np.zeros(len(rows))) for name in three]) for three in (axes, flags)
    )
    points = corner + points @ box.edges if "s" in style else points
    if "u" not in style:
        points = points + images @ box.edges
    return BeadFrame(step, points, box, column.get("id"), column.get("mol"), is_unwrapped="u" in style)


FORMAT = Format(read)
