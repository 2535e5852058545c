"""Read by a file's suffix."""

from __future__ import annotations

import reprlib
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from pathlib import Path, PurePath
from typing import Any

import numpy as np

from elastica import checks
from elastica.errors import InputError
from elastica.io import disk, native
from elastica.io.base import Columns, Format, Notes, Source, few, warn
from elastica.io.chains import joined
from elastica.io.closure import as_shape
from elastica.io.disk import PathLike
from elastica.io.formats import FORMATS, READABLE
from elastica.solvers.solution import Solution

ColumnChoice = str | Sequence[int | str] | None


@dataclass(frozen=True)
class Reading:
    r"""A file's curves, each a `Curve` or an `Arc`, and what the reader guessed or left out.

    >>> from elastica.io import decode
    >>> decode(b"0 0\n1 0\n1 1\n0 1\n0 0\n", "square.txt").curves[0].length
    4.0
    """

    curves: list[Any]
    notes: list[str]


def read(
    path: PathLike, closed: bool | None = None, columns: ColumnChoice = None, arcs: bool | None = None
) -> list[Any]:
    """Return the curves in a file, with the file's own vertices. Each guess is an `ElasticaWarning`.

    `closed` overrules the file and the guess. `columns` picks a table's two or three coordinates, by name
    or by position from 0. An open run of points is one period of a translation, or with `arcs=True` an
    `Arc`. Arcs that were saved as JSON or .npz come back as arcs, unless `arcs=False`.

    >>> import elastica as el
    >>> el.write("hook.obj", el.Arc([(0, 0), (3, 0), (3, 4)]))
    >>> el.read("hook.obj", arcs=True)
    [<Arc: 2 edges, length 7>]
    """
    reading = decode(_load(file := disk.as_path(path)), file.name, closed, columns, arcs)
    warn(reading.notes)
    return reading.curves


def from_bytes(
    data: bytes, name: str, closed: bool | None = None, columns: ColumnChoice = None, arcs: bool | None = None
) -> list[Any]:
    r"""Like `read`, for the contents of a file called `name`.

    >>> from elastica.io import from_bytes
    >>> from_bytes(b"x,y,z\n0,0,0\n3,0,0\n3,4,0\n", "triangle.csv", closed=True)[0].length
    12.0
    """
    reading = decode(data, name, closed, columns, arcs)
    warn(reading.notes)
    return reading.curves


def decode(
    data: bytes, name: str, closed: bool | None = None, columns: ColumnChoice = None, arcs: bool | None = None
) -> Reading:
    r"""Like `from_bytes`, but return the notes. Threads need this, since they share the warning filters.

    >>> from elastica.io import decode
    >>> decode(b"x,y,z\n0,0,0\n3,0,0\n3,4,0\n", "triangle.csv", closed=True).curves[0].length
    12.0
    """
    checks.instance("data", data, bytes, bytearray)
    checks.instance("name", name, str)
    closed, arcs = checks.flag("closed", closed), checks.flag("arcs", arcs)
    source = Source(bytes(data), _columns(columns))
    suffix, curves, place = "." + PurePath(name).name.rpartition(".")[2].lower(), [], ""
    format, known = FORMATS.get(suffix, FORMATS[".txt"]), f"the name must end in {', '.join(READABLE)}"
    if suffix not in FORMATS:
        place = f"cannot read this kind of file: {known}, or it must be a table, but "
        source.notes.append("the suffix is not known, so the file is read as a table")
    try:
        format.room.check(size=len(data))
        if not format.read:
            raise InputError(f"cannot read this kind of file; {known}")
        if source.columns and not format.has_columns:
            raise InputError("columns can be chosen only in a table or an array")
        if not data.strip():
            raise InputError("the file is empty")
        if not (found := format.read(source)):
            raise InputError("; ".join(["the file holds no curve", *source.notes[:1]]))
        format.room.check(curves=len(found))
        found = joined(found, source.notes)
        for number, strand in enumerate(found, 1):
            place, notes = f"curve {number}: " if len(found) > 1 else "", Notes()
            curves.append(as_shape(strand, closed, arcs, notes))
            source.notes.extend(place + note for note in notes)
    except InputError as error:
        raise InputError(f"{name}: {place}{error}") from None
    return Reading(curves, [f"{name}: {note}" for note in few(source.notes)])


def read_result(path: PathLike) -> Any:
    """Return the `Result` that `write` saved as JSON, whole: a solution, a run, a rod, a fit or any other.

    >>> import elastica as el
    >>> el.write("run.json", el.evolve(el.sample("circle", 16), "vortex", duration=0.1, frames=3))
    >>> el.read_result("run.json").times.tolist()
    [0.0, 0.05, 0.1]
    """
    data = _load(file := disk.as_path(path))
    try:
        return native.result_from(data)
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None


def read_solution(path: PathLike) -> Solution:
    """Like `read_result`, for a file that must hold a `Solution`.

    >>> import elastica as el
    >>> el.write("ring.json", el.solve(area=3, volume=2))
    >>> el.read_solution("ring.json").converged
    True
    """
    if not isinstance(result := read_result(path), Solution):
        raise InputError(
            f"{Path(path).name} holds a {type(result).__name__}, not a solution; use read_result"
        )
    return result


def _load(file: Path) -> bytes:
    return disk.load(file, FORMATS.get(file.suffix.lower(), Format()).room.size)


def _columns(columns: ColumnChoice) -> Columns | None:
    if columns is None:
        return None
    given: list[object] = list(columns) if isinstance(columns, list | tuple | range | np.ndarray) else []
    if isinstance(columns, str):
        words = [word.strip() for word in columns.split("," if "," in columns else None)]
        given = [int(word) if word.isdecimal() and len(word) < 9 else word for word in words]
    usable = [k if isinstance(k, str) else int(k) for k in given if isinstance(k, str | Integral)]
    if len(given) not in (2, 3) or len(set(usable)) != len(given) or bool in map(type, given):
        raise InputError(f"columns must be 2 or 3 different names or positions, not {reprlib.repr(columns)}")
    return tuple(usable)
