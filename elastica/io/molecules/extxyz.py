"""Extended XYZ, as ASE and OVITO write it: each frame's second line states its box and its columns."""

import re
from collections.abc import Iterator

import numpy as np

from elastica.geometry.arc import Shape
from elastica.io.base import Format, Source, Strand, check_size
from elastica.io.molecules.beads import BeadFrame, curves_in, numbers
from elastica.io.periodic import PeriodicBox
from elastica.io.text import at_line, coordinate, lines_of, whole_number

_SETTING = re.compile(r'\b(lattice|properties|pbc)\s*=\s*("[^"]*"|\[[^a-z]*\]|\[[^]]*\]|\S*)', re.I)
_PROPERTY = re.compile(r"([^:]+):[sril]:(\d{1,3})(?::|$)")
_MOLECULE = re.compile(r"mol(?:ecule)?[-_]?(?:id|identifier)?")


def read(source: Source) -> list[Strand | Shape]:
    return curves_in(_frames(lines_of(source.data)), source)


def _frames(lines: list[str]) -> Iterator[BeadFrame]:
    index = number = 0
    while index < len(lines):
        if not lines[index].strip():
            index += 1
            continue
        check_size(count := max(whole_number(lines[index].strip(), index + 1), 0))
        comment, rows = "".join(lines[index + 1 : index + 2]).lower(), range(index + 2, index + 2 + count)
        settings = {key: value.strip('"') for key, value in _SETTING.findall(comment[:10_000])}
        first = "".join(lines[rows.start : rows.start + 1]).split()
        described = settings.get("properties", "species:s:1:" * (len(first) > 3) + "pos:r:3")
        names = [name for name, width in _PROPERTY.findall(described) for _ in range(int(width))]
        if names.count("pos") != 3:
            raise at_line(index + 2, "Properties must have pos:R:3")
        extras = {"mol" if _MOLECULE.fullmatch(name) else name: k for k, name in enumerate(names)}
        extras = {name: extras[name] for name in ("id", "mol") if name in extras}
        start = names.index("pos")
        values = numbers(lines, rows, len(names), [*range(start, start + 3), *extras.values()])
        column, box = dict(zip(extras, values.T[3:], strict=True)), _box(settings, index + 2)
        yield BeadFrame(
            f"frame {(number := number + 1)}", values[:, :3], box, column.get("id"), column.get("mol")
        )
        index = rows.stop


def _box(settings: dict[str, str], line: int) -> PeriodicBox | None:
    lattice, flags = (re.findall(r"[^\s,\[\]]+", settings.get(key, "")) for key in ("lattice", "pbc"))
    periodic = tuple(flag[0] in "t1" for flag in flags or "ttt")
    if not lattice or not any(periodic):
        return None
    if len(lattice) != 9 or len(periodic) != 3:
        raise at_line(line, "Lattice must have nine numbers, and pbc three flags")
    edges = np.reshape([coordinate(word, line) for word in lattice], (3, 3))
    # A direction that does not repeat may have no edge.
    missing = ~edges.any(axis=1) & ~np.array(periodic)
    edges[missing] = np.linalg.svd(edges)[2][3 - missing.sum() :]
    return PeriodicBox(edges, periodic)


FORMAT = Format(read)
