"""Read and write by a file's suffix."""

import reprlib
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral
from pathlib import PurePath

import numpy as np

from elastica import checks
from elastica.errors import ElasticaWarning, InputError
from elastica.flows.run import Run
from elastica.geometry.curve import Curve
from elastica.geometry.mesh import Mesh
from elastica.io import disk, native, numbered
from elastica.io.base import Columns, Format, Notes, Source, check_size
from elastica.io.closure import as_curve
from elastica.io.disk import PathLike
from elastica.io.formats import FORMATS, READABLE
from elastica.solvers.solution import Solution

Savable = Curve | Sequence[Curve] | Solution | Run | Mesh
ColumnChoice = str | Sequence[int | str] | None

_MOST_NOTES = 12


@dataclass(frozen=True)
class Reading:
    """A file's curves, and what the reader guessed or left out."""

    curves: list[Curve]
    notes: list[str]


def read(path: PathLike, closed: bool | None = None, columns: ColumnChoice = None) -> list[Curve]:
    """Return the curves in a file, with the file's own vertices. Each guess is an `ElasticaWarning`.

    `closed` overrules the file and the guess. `columns` picks a table's two or three coordinates,
    by name or by position from 0.
    """
    file = disk.as_path(path)
    _readable(file.name)
    reading = decode(disk.load(file), file.name, closed, columns)
    _warn(reading.notes)
    return reading.curves


def from_bytes(
    data: bytes, name: str, closed: bool | None = None, columns: ColumnChoice = None
) -> list[Curve]:
    """Like `read`, for the contents of a file called `name`."""
    reading = decode(data, name, closed, columns)
    _warn(reading.notes)
    return reading.curves


def decode(data: bytes, name: str, closed: bool | None = None, columns: ColumnChoice = None) -> Reading:
    """Like `from_bytes`, but return the notes. Threads need this, since they share the warning filters."""
    checks.instance("data", data, bytes, bytearray)
    if closed is not None and not isinstance(closed, bool | np.bool_):
        raise InputError(f"closed must be True, False or None, not {reprlib.repr(closed)}")
    format = _readable(name)
    assert format.read
    source = Source(bytes(data), _columns(columns))
    curves: list[Curve] = []
    place = ""
    try:
        disk.check_bytes(len(data))
        if source.columns and not format.has_columns:
            raise InputError("columns can be chosen only in a table or an array")
        if not data.strip():
            raise InputError("the file is empty")
        found = format.read(source)
        if not found:
            raise InputError("the file holds no curve")
        check_size(0, len(found))
        for number, strand in enumerate(found, 1):
            place, notes = f"curve {number}: " if len(found) > 1 else "", Notes()
            curves.append(as_curve(strand, None if closed is None else bool(closed), notes))
            source.notes.extend(place + note for note in notes)
    except InputError as error:
        raise InputError(f"{name}: {place}{error}") from None
    return Reading(curves, [f"{name}: {note}" for note in _few(source.notes)])


def read_solution(path: PathLike) -> Solution:
    """Return the `Solution` that `write` saved as JSON."""
    file = disk.as_path(path)
    data = disk.load(file)
    try:
        return native.solution_from(data)
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None


def write(path: PathLike, value: Savable) -> None:
    """Save a curve, a list of curves, a solution, a flow's run or a mesh, in the format of the suffix.

    A run saved as `flow.obj` becomes `flow_0000.obj`, `flow_0001.obj` and so on. What a format cannot
    hold is an `ElasticaWarning`. If the write fails, existing files stay as they were.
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


def to_bytes(value: Savable, suffix: str) -> bytes:
    """Return what `write` would save in one file with this suffix, such as ".obj"."""
    data, notes = encode(value, suffix)
    _warn(notes)
    return data


def encode(value: Savable, suffix: str) -> tuple[bytes, list[str]]:
    """Like `to_bytes`, but return the notes with the bytes."""
    checks.instance("suffix", suffix, str)
    suffix = "." + suffix.lower().removeprefix(".")
    format, notes = FORMATS.get(suffix, Format()), Notes()
    if isinstance(value, Run) and not value.completed:
        notes.append(f"this run stopped early, which the file does not record: {value.message}")
    if isinstance(value, Mesh):
        if not format.write_mesh:
            raise _unwritable("a mesh", suffix, (key for key, known in FORMATS.items() if known.write_mesh))
        data = format.write_mesh(value, notes)
    elif isinstance(value, Solution) and format.write_solution:
        data = format.write_solution(value, notes)
    elif isinstance(value, Run) and format.write_run:
        data = format.write_run(value, notes)
    else:
        curves = _curves_of(value, notes)
        if not format.write_curves:
            raise _unwritable("curves", suffix, (key for key, known in FORMATS.items() if known.write_curves))
        data = format.write_curves(curves, notes)
    return data, _few(notes)


def _curves_of(value: object, notes: Notes) -> Sequence[Curve]:
    if isinstance(value, Curve):
        return [value]
    if isinstance(value, Solution):
        if not value.converged:
            notes.append("this solution has not converged, which only JSON records")
        return [value.curve]
    if isinstance(value, Run):
        notes.append("this format holds the frames of a run but not their times; .npz and JSON hold both")
        return value.curves
    if isinstance(value, list | tuple) and value and all(isinstance(item, Curve) for item in value):
        return value
    raise InputError(
        f"value must be a Curve, a list of curves, a Solution, a Run or a Mesh, not {reprlib.repr(value)}"
    )


def _unwritable(what: str, suffix: str, suffixes: Iterable[str]) -> InputError:
    return InputError(f"cannot save {what} as {reprlib.repr(suffix)}; use one of {', '.join(suffixes)}")


def _readable(name: str) -> Format:
    checks.instance("name", name, str)
    suffix = "." + PurePath(name).name.rpartition(".")[2].lower()
    if suffix not in READABLE:
        raise InputError(f"{name}: cannot read this kind of file; the name must end in {', '.join(READABLE)}")
    return FORMATS[suffix]


def _columns(columns: ColumnChoice) -> Columns | None:
    if columns is None:
        return None
    given: list[object] = list(columns) if isinstance(columns, list | tuple | range | np.ndarray) else []
    if isinstance(columns, str):
        words = [word.strip() for word in columns.split("," if "," in columns else None)]
        given = [int(word) if word.isdecimal() and len(word) < 9 else word for word in words]
    usable = [
        item if isinstance(item, str) else int(item)
        for item in given
        if isinstance(item, str | Integral) and not isinstance(item, bool)
    ]
    if len(given) not in (2, 3) or len(set(usable)) != len(given):
        raise InputError(
            f"columns must be two or three different names or positions, not {reprlib.repr(columns)}"
        )
    return tuple(usable)


def _few(notes: Notes) -> list[str]:
    distinct = list(dict.fromkeys(notes))
    if len(distinct) > _MOST_NOTES:
        distinct[_MOST_NOTES - 1 :] = [f"and {len(distinct) - _MOST_NOTES + 1:,} more notes"]
    return distinct


def _warn(notes: Notes) -> None:
    for note in notes:
        warnings.warn(note, ElasticaWarning, stacklevel=3)
