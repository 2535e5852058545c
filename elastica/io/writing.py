"""Write by a file's suffix."""

from __future__ import annotations

import reprlib
from pathlib import Path

from elastica import checks
from elastica.errors import InputError
from elastica.geometry.arc import Arc, HasArc, Shape
from elastica.geometry.curve import Curve
from elastica.geometry.mesh import Mesh
from elastica.io import disk, numbered
from elastica.io.base import Format, Notes, few, warn
from elastica.io.disk import PathLike
from elastica.io.formats import FORMATS
from elastica.io.surfaces import note_periods
from elastica.knots.tubes import tube
from elastica.result import Result

_TRIANGLE = Curve([(1, 0, 0), (0, 1, 0), (-1, -1, 0)])
# Where a file would be too large to read, this is what to do.
_ROOMIEST = "an .npz file holds the most"


def write(path: PathLike, value: object) -> None:
    """Save a curve, an arc, a result, a list of these, or a mesh, in the suffix's format.

    A run saved as `flow.obj` becomes `flow_0000.obj`, `flow_0001.obj` and so on, in place of all the frames
    of an earlier one. What a format cannot hold is an `ElasticaWarning`, and what `read` would refuse is
    not written. If the write fails, existing files stay as they were.

    >>> import elastica as el
    >>> el.write("trefoil.csv", el.sample("trefoil", n=48))
    >>> el.read("trefoil.csv")[0].n
    48
    """
    file, notes = disk.as_path(path), Notes()
    if _is_numbered(file, value) and isinstance(value, Result):
        stale = numbered.frames_to_remove(file, len(value.curves))
        _note_shortfall(value, notes)
        files = [(file.with_name(name), data) for name, data in numbered.frame_files(file.stem, value, notes)]
    else:
        disk.check_destination(file)
        data, notes = encode(value, file.suffix)
        files, stale = [(file, data)], []
    warn(few(notes))
    disk.save(files, stale)


def check_writable(path: PathLike, example: object = _TRIANGLE, frames: int | None = None) -> None:
    """Raise now what `write` would raise after the work: for the folder, the file, the suffix or the size.

    `example` is like what will be saved. If that is a motion, give its first frame alone, and the number
    of `frames` to come.

    >>> import elastica as el
    >>> try:
    ...     el.io.check_writable("no such folder/ring.json")
    ... except el.InputError as error:
    ...     print("there is no folder" in str(error))
    True
    """
    file = disk.as_path(path)
    if _is_numbered(file, example):
        numbered.frames_to_remove(file, frames or 1)
        return
    disk.check_destination(file)
    size = len(encode(example, file.suffix)[0])
    if frames and (format := _format(file.suffix)).read:
        # Later frames seldom have the round numbers of the first, so text gets room for all digits.
        points = frames * sum(len(shape.polyline) for shape in curves_of(example, []))
        _check_readable(format, frames, points, points * format.bytes_a_point or size)


def to_bytes(value: object, suffix: str) -> bytes:
    """Return what `write` would save in one file with this suffix, such as ".obj".

    >>> import elastica as el
    >>> el.io.to_bytes(el.sample("trefoil"), ".vect").split()[0]
    b'VECT'
    """
    data, notes = encode(value, suffix)
    warn(notes)
    return data


def encode(value: object, suffix: str) -> tuple[bytes, list[str]]:
    r"""Like `to_bytes`, but return the notes with the bytes.

    >>> import elastica as el
    >>> el.io.encode(el.sample("trefoil", n=48), ".obj")[0].count(b"\nv ")
    48
    """
    checks.instance("suffix", suffix, str)
    format, notes = _format(suffix), Notes()
    if isinstance(value, Result) and format.write_mesh and not format.read:
        note_periods(curves_of(value, notes), notes)
        value = tube(value)
    if isinstance(value, Mesh):
        if not format.write_mesh:
            raise _wrong_suffix("a mesh", "write_mesh", suffix)
        return format.write_mesh(value, notes), few(notes)
    if isinstance(value, Result) and format.write_result:
        data = format.write_result(value, notes)
        _check_readable(format, len(value.curves), 0, len(data))
        return data, few(notes)
    if isinstance(value, Result) and value.frame_times is not None and format.write_frames:
        _note_shortfall(value, notes)
        _check_shapes(format, list(value.curves))
        data = format.write_frames(value, notes)
    else:
        shapes = curves_of(value, notes)
        if not format.write_curves:
            raise _wrong_suffix("curves", "write_curves", suffix)
        _check_shapes(format, shapes)
        data = format.write_curves(shapes, notes)
    _check_readable(format, 0, 0, len(data))
    return data, few(notes)


def curves_of(value: object, notes: Notes) -> list[Shape]:
    """Return the curves and arcs of anything that holds them, and note what else it holds that is lost."""
    if isinstance(value, Curve | Arc):
        return [value]
    if isinstance(value, Result):
        _note_shortfall(value, notes)
        if value.frame_times is not None:
            notes.append("this format holds the frames of a run but not their times; .npz and JSON hold both")
        if not (shapes := [shape for shape in value.curves if shape is not None]):
            raise InputError(f"this {type(value).__name__} holds no curve")
        return shapes
    if isinstance(value, HasArc):
        return [value.arc]
    value = getattr(value, "curves", value)  # A user's own result need not be a `Result`.
    if isinstance(value, list | tuple) and value:
        return [shape for part in value for shape in curves_of(part, notes)]
    wanted = "a Curve, an Arc, a result that holds them, a list of these or a Mesh"
    raise InputError(f"value must be {wanted}, not {reprlib.repr(value)}")


def _format(suffix: str) -> Format:
    return FORMATS.get("." + suffix.lower().removeprefix("."), Format())


def _is_numbered(file: Path, value: object) -> bool:
    return isinstance(value, Result) and value.frame_times is not None and file.suffix.lower() == ".obj"


def _note_shortfall(result: Result, notes: Notes) -> None:
    if not result.completed:
        notes.append(f"this work stopped early, which only JSON records: {result.message}")


def _wrong_suffix(what: str, writer: str, suffix: str) -> InputError:
    suffixes = ", ".join(key for key, known in FORMATS.items() if getattr(known, writer))
    return InputError(f"cannot save {what} as {reprlib.repr(suffix)}; use one of {suffixes}")


def _check_shapes(format: Format, shapes: list[Shape]) -> None:
    _check_readable(format, len(shapes), sum(len(shape.polyline) for shape in shapes), 0)


def _check_readable(format: Format, curves: int, points: int, size: int) -> None:
    try:
        if format.read:
            format.room.check(curves, points, size)
    except InputError as error:
        raise InputError(f"this could not be read back, since {error}; {_ROOMIEST}") from None
