"""NumPy's `.npy` for points, and `.npz` for a flow's frames. Nothing is ever unpickled."""

import io
import math
import tokenize
import zipfile
import zlib
from collections.abc import Sequence
from typing import Any

import numpy as np

from elastica.errors import InputError
from elastica.flows.run import Run
from elastica.geometry.curve import Curve
from elastica.geometry.monodromy import Monodromy
from elastica.io.base import Format, Notes, Source, Strand, check_size
from elastica.io.closure import note_lost_openness, note_lost_screws
from elastica.io.disk import check_bytes
from elastica.io.table.headers import chosen_columns
from elastica.limits import MAX_COORDINATE

_VERSION = 1
_MOTION = ("angle", "shift", "axis", "point")


def read_points(source: Source) -> list[Strand]:
    array = _array(source.data)
    if array.ndim not in (2, 3) or not array.size:
        raise InputError(f"the array must have shape (n, 2), (n, 3) or (curves, n, 3), not {array.shape}")
    stack = array if array.ndim == 3 else array[None]
    if source.columns:
        stack = stack[..., chosen_columns(source.columns, [], stack.shape[2])]
    elif stack.shape[2] > 3 and stack.shape[1] in (2, 3):
        source.notes.append(f"the array has shape {array.shape}, so its rows are taken as the coordinates")
        stack = stack.transpose(0, 2, 1)
    if stack.shape[2] not in (2, 3):
        raise InputError(f"the array has {stack.shape[2]} columns; choose two or three as the coordinates")
    check_size(stack.shape[0] * stack.shape[1], len(stack))
    points = np.zeros((*stack.shape[:2], 3))
    with np.errstate(all="ignore"):
        points[..., : stack.shape[2]] = stack
    bad = np.argwhere(~(np.abs(points) <= MAX_COORDINATE))
    if len(bad):
        raise InputError(
            f"row {bad[0, 1]} has a coordinate that is not finite, or is past {MAX_COORDINATE:g}"
        )
    return [Strand(curve) for curve in points]


def write_points(curves: Sequence[Curve], notes: Notes) -> bytes:
    note_lost_screws(curves, ".npy", notes)
    note_lost_openness(curves, ".npy", notes)
    stack, file = _stacked([curve.polyline for curve in curves]), io.BytesIO()
    np.save(file, stack[0] if len(curves) == 1 else stack)
    return file.getvalue()


def read_frames(source: Source) -> list[Curve]:
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            check_bytes(sum(member.file_size for member in archive.infolist()))
            if _member(archive, "version").tolist() != _VERSION:
                raise InputError(f"this library reads version {_VERSION} of its .npz files")
            vertices, *motions = (_member(archive, key) for key in ("vertices", *_MOTION))
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, ValueError, EOFError, OSError, RuntimeError, OverflowError):
        raise InputError("the archive is damaged") from None
    if vertices.ndim != 3 or any(motion.shape[:1] != vertices.shape[:1] for motion in motions):
        raise InputError(
            "the archive must hold vertices of shape (frames, n, 3), and a monodromy for each frame"
        )
    check_size(0, len(vertices))
    return [Curve(points, Monodromy(*motion)) for points, *motion in zip(vertices, *motions, strict=True)]


def write_archive(curves: Sequence[Curve], notes: Notes, **more: Any) -> bytes:
    arrays: dict[str, Any] = {
        key: np.array([getattr(curve.monodromy, key) for curve in curves]) for key in _MOTION
    }
    file = io.BytesIO()
    np.savez(
        file, version=_VERSION, vertices=_stacked([curve.vertices for curve in curves]), **arrays, **more
    )
    return file.getvalue()


def write_run(run: Run, notes: Notes) -> bytes:
    return write_archive(run.curves, notes, times=np.asarray(run.times))


def _stacked(arrays: list[np.ndarray]) -> np.ndarray:
    if len({len(array) for array in arrays}) > 1:
        raise InputError("one array cannot hold curves with different numbers of vertices; use JSON or OBJ")
    return np.array(arrays)


def _member(archive: zipfile.ZipFile, key: str) -> np.ndarray:
    if f"{key}.npy" not in archive.namelist():
        raise InputError(f'this archive was not written by this library: it lacks the array "{key}"')
    member = archive.getinfo(f"{key}.npy")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("the archive is compressed in a way that NumPy does not use")
    with archive.open(member) as file:
        return _array(file.read(member.file_size))


def _array(data: bytes) -> np.ndarray:
    """Check the header against the data before taking any memory on its word."""
    file, npy = io.BytesIO(data), np.lib.format
    try:
        read_header = (
            npy.read_array_header_1_0 if npy.read_magic(file) == (1, 0) else npy.read_array_header_2_0
        )
        shape, by_columns, dtype = read_header(file)
    except (
        ValueError,
        TypeError,
        SyntaxError,
        LookupError,
        RecursionError,
        MemoryError,
        tokenize.TokenError,
    ):
        raise InputError("this is not a NumPy array, or its header is damaged") from None
    if dtype.kind not in "iuf":
        raise InputError(f"the array must hold real numbers, not {str(dtype)[:40]}")
    size = len(data) - file.tell()
    if len(shape) > 3 or min(shape, default=1) < 1 or math.prod(shape) * dtype.itemsize != size:
        raise InputError(f"the array's shape {shape} is empty or does not fit its {size:,} bytes")
    return np.frombuffer(data, dtype, offset=file.tell()).reshape(shape, order="F" if by_columns else "C")


POINTS = Format(read_points, write_points, has_columns=True)
FRAMES = Format(read_frames, write_archive, write_run=write_run)
