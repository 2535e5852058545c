"""Read by a file's suffix."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import Any, Unpack

from elastica import checks
from elastica.errors import InputError
from elastica.io import disk, kinds, native, table, workbook
from elastica.io.base import Format, Notes, Source, few, warn
from elastica.io.chains import joined
from elastica.io.closure import as_shape
from elastica.io.disk import PathLike
from elastica.io.formats import FORMATS, READABLE
from elastica.io.options import Answers, ColumnChoice, Options
from elastica.solvers.solution import Solution

_KNOWN = f"the name must end in {', '.join(READABLE)}"
_WORKBOOK_STARTS = (b"PK", b"\xd0\xcf")


@dataclass(frozen=True)
class Reading:
    r"""A file's curves, each a `Curve` or an `Arc`, and what the reader left out.

    `names` has a sheet, a layer, a chain or a time step for each curve, where the file gives one.

    >>> from elastica.io import decode
    >>> decode(b"0 0\n1 0\n1 1\n0 1\n0 0\n", "square.txt").curves[0].length
    4.0
    """

    curves: list[Any]
    notes: list[str]
    names: list[str] = field(default_factory=list)


def read(
    path: PathLike,
    closed: bool | None = None,
    columns: ColumnChoice = None,
    arcs: bool | None = None,
    **answers: Unpack[Answers],
) -> list[Any]:
    """Return the curves in a file, with the file's own vertices. What is left out is an `ElasticaWarning`.

    Open points are one period of a translation if they would repeat smoothly, and otherwise an `Arc`;
    `arcs=True` or `False` decides instead. `closed` overrules the file. `columns` picks a table's two or
    three coordinates, by name or by position from 0. A file that can be read in two ways raises a
    `ChoiceError`, which offers values of these or of `header`, `split`, `order`, `decimal` or `sheet`.

    >>> import elastica as el
    >>> el.write("hook.obj", el.Arc([(0, 0), (3, 0), (3, 4)]))
    >>> el.read("hook.obj")
    [<Arc: 2 edges, length 7>]
    """
    reading = decode(_load(file := disk.as_path(path)), file.name, closed, columns, arcs, **answers)
    warn(reading.notes)
    return reading.curves


def from_bytes(
    data: bytes,
    name: str,
    closed: bool | None = None,
    columns: ColumnChoice = None,
    arcs: bool | None = None,
    **answers: Unpack[Answers],
) -> list[Any]:
    r"""Like `read`, for the contents of a file called `name`.

    >>> from elastica.io import from_bytes
    >>> from_bytes(b"x,y,z\n0,0,0\n3,0,0\n3,4,0\n", "triangle.csv", closed=True)[0].length
    12.0
    """
    reading = decode(data, name, closed, columns, arcs, **answers)
    warn(reading.notes)
    return reading.curves


def decode(
    data: bytes,
    name: str,
    closed: bool | None = None,
    columns: ColumnChoice = None,
    arcs: bool | None = None,
    **answers: Unpack[Answers],
) -> Reading:
    r"""Like `from_bytes`, but return the notes. Threads need this, since they share the warning filters.

    >>> from elastica.io import decode
    >>> decode(b"x,y,z\n0,0,0\n3,0,0\n3,4,0\n", "triangle.csv", closed=True).curves[0].length
    12.0
    """
    checks.instance("data", data, bytes, bytearray)
    checks.instance("name", name, str)
    options = Options.checked(columns, closed=closed, arcs=arcs, **answers)
    try:
        contents, suffix = kinds.unpacked(bytes(data), PurePath(name).name)
        reading = _decoded(Source(contents, options), suffix)
    except InputError as error:
        raise error.within(name) from None
    return Reading(reading.curves, [f"{name}: {note}" for note in few(reading.notes)], reading.names)


def format_of(data: bytes, suffix: str) -> Format:
    """Return the format to read a file by. Where the suffix is a table's or unknown, the contents decide."""
    format = FORMATS.get(suffix, table.PLAIN)
    # Instruments and web pages save plain tables under the name of a workbook.
    if format is workbook.FORMAT and not data.startswith(_WORKBOOK_STARTS):
        format = table.PLAIN
    return FORMATS.get(kinds.suffix_by_content(data) or "", format) if format.read is table.read else format


def _decoded(source: Source, suffix: str) -> Reading:
    format = format_of(source.data, suffix)
    format.room.check(size=len(source.data))
    if not format.read:
        raise InputError(f"cannot read this kind of file; {_KNOWN}")
    if format.read is table.read or (suffix == ".json" and not source.data.startswith(b'{"format"')):
        kinds.check_kind(source.data, suffix)
    if source.columns and not format.has_columns:
        raise InputError("columns can be chosen only in a table or an array")
    if source.options.sheet is not None and format is not workbook.FORMAT:
        raise InputError("a sheet can be chosen only in a workbook")
    if not source.data.strip():
        raise InputError("the file is empty")
    is_unknown = suffix not in FORMATS and format.read is table.read
    source.notes.extend(["the suffix is not known, so the file is read as a table"] * is_unknown)
    try:
        found = format.read(source)
    except InputError as error:
        raise error.within(f"{_KNOWN}, or it must be a table, but") if is_unknown else error from None
    if not found:
        raise InputError("; ".join(["the file holds no curve", *source.notes[:1]]))
    format.room.check(curves=len(found))
    found, curves, is_own = joined(found, source.notes), [], kinds.is_own(source.data)
    for number, strand in enumerate(found, 1):
        place, notes = f"curve {number}", Notes()
        try:
            curves.append(as_shape(strand, source.options, is_own, notes))
        except InputError as error:
            raise error.within(place) if len(found) > 1 else error from None
        source.notes.extend(f"{place}: {note}" if len(found) > 1 else note for note in notes)
    return Reading(curves, source.notes, [getattr(strand, "name", "") for strand in found])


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
