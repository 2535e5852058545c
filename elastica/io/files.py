"""Read and write by a file's suffix."""

from __future__ import annotations

import reprlib
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from pathlib import PurePath
from typing import Any

import numpy as np

from elastica import checks
from elastica.errors import ElasticaWarning, InputError
from elastica.flows.run import Run
from elastica.geometry.arc import HasArc
from elastica.geometry.curve import Curve
from elastica.geometry.mesh import Mesh
from elastica.io import disk, native, numbered
from elastica.io.base import Columns, Format, Notes, Shape, Source, check_size
from elastica.io.chains import joined
from elastica.io.closure import as_shape
from elastica.io.disk import PathLike
from elastica.io.formats import FORMATS, READABLE
from elastica.solvers.solution import Solution

ColumnChoice = str | Sequence[int | str] | None

_MOST_NOTES = 12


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
    reading = decode(disk.load(file := disk.as_path(path)), file.name, closed, columns, arcs)
    _warn(reading.notes)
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
    _warn(reading.notes)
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
        disk.check_bytes(len(data))
        if not format.read:
            raise InputError(f"cannot read this kind of file; {known}")
        if source.columns and not format.has_columns:
            raise InputError("columns can be chosen only in a table or an array")
        if not data.strip():
            raise InputError("the file is empty")
        if not (found := format.read(source)):
            raise InputError("; ".join(["the file holds no curve", *source.notes[:1]]))
        check_size(0, len(found))
        found = joined(found, source.notes)
        for number, strand in enumerate(found, 1):
            place, notes = f"curve {number}: " if len(found) > 1 else "", Notes()
            curves.append(as_shape(strand, closed, arcs, notes))
            source.notes.extend(place + note for note in notes)
    except InputError as error:
        raise InputError(f"{name}: {place}{error}") from None
    return Reading(curves, [f"{name}: {note}" for note in _few(source.notes)])


def read_solution(path: PathLike) -> Solution:
    """Return the `Solution` that `write` saved as JSON.

    >>> import elastica as el
    >>> el.write("ring.json", el.solve(area=3, volume=2))
    >>> el.read_solution("ring.json").converged
    True
    """
    data = disk.load(file := disk.as_path(path))
    try:
        return native.solution_from(data)
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None


def write(path: PathLike, value: object) -> None:
    """Save a curve, an arc, a result that holds them, a list of these, or a mesh, in the suffix's format.

    A run saved as `flow.obj` becomes `flow_0000.obj`, `flow_0001.obj` and so on. What a format cannot
    hold is an `ElasticaWarning`. If the write fails, existing files stay as they were.

    >>> import elastica as el
    >>> el.write("trefoil.csv", el.sample("trefoil", n=48))
    >>> el.read("trefoil.csv")[0].n
    48
    """
    file = disk.as_path(path)
    if isinstance(value, Run) and file.suffix.lower() == ".obj":
        notes = Notes()
        files = [(file.with_name(name), data) for name, data in numbered.frame_files(file.stem, value, notes)]
    else:
        data, notes = encode(value, file.suffix)
        files = [(file, data)]
    _warn(_few(notes))
    disk.save(files)


def to_bytes(value: object, suffix: str) -> bytes:
    """Return what `write` would save in one file with this suffix, such as ".obj".

    >>> import elastica as el
    >>> el.io.to_bytes(el.sample("trefoil"), ".vect").split()[0]
    b'VECT'
    """
    data, notes = encode(value, suffix)
    _warn(notes)
    return data


def encode(value: object, suffix: str) -> tuple[bytes, list[str]]:
    r"""Like `to_bytes`, but return the notes with the bytes.

    >>> import elastica as el
    >>> el.io.encode(el.sample("trefoil", n=48), ".obj")[0].count(b"\nv ")
    48
    """
    checks.instance("suffix", suffix, str)
    suffix = "." + suffix.lower().removeprefix(".")
    format, notes = FORMATS.get(suffix, Format()), Notes()
    if isinstance(value, Run) and not value.completed:
        notes.append(f"this run stopped early, which the file does not record: {value.message}")
    if isinstance(value, Solution) and format.write_solution:
        return format.write_solution(value, notes), _few(notes)
    if isinstance(value, Run) and format.write_run:
        return format.write_run(value, notes), _few(notes)
    if hasattr(value, "tube") and format.write_mesh and not format.read:  # A wire has its own thickness.
        value = value.tube()
    kind, what = ("write_mesh", "a mesh") if isinstance(value, Mesh) else ("write_curves", "curves")
    value = value if isinstance(value, Mesh) else curves_of(value, notes)
    if not (writer := getattr(format, kind)):
        suffixes = ", ".join(key for key, known in FORMATS.items() if getattr(known, kind))
        raise InputError(f"cannot save {what} as {reprlib.repr(suffix)}; use one of {suffixes}")
    return writer(value, notes), _few(notes)


def curves_of(value: object, notes: Notes) -> list[Shape]:
    if isinstance(value, Solution):
        if not value.converged:
            notes.append("this solution has not converged, which only JSON records")
        return [value.curve]
    if isinstance(value, Run):
        notes.append("this format holds the frames of a run but not their times; .npz and JSON hold both")
    if isinstance(value, Curve | HasArc):
        return [value if isinstance(value, Curve) else value.arc]
    if isinstance(parts := getattr(value, "curves", value), list | tuple) and parts:
        return [shape for part in parts for shape in curves_of(part, notes)]
    wanted = "a Curve, an Arc, a result that holds them, a list of these or a Mesh"
    raise InputError(f"value must be {wanted}, not {reprlib.repr(value)}")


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


def _few(notes: Notes) -> list[str]:
    if len(distinct := list(dict.fromkeys(notes))) > _MOST_NOTES:
        distinct[_MOST_NOTES - 1 :] = [f"and {len(distinct) - _MOST_NOTES + 1:,} more notes"]
    return distinct


def _warn(notes: Notes) -> None:
    for note in notes:
        warnings.warn(note, ElasticaWarning, stacklevel=3)
