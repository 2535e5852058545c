"""NumPy's `.npy` for points, and `.npz` for a flow's frames. Nothing is ever unpickled."""

import io
import zipfile
from collections.abc import Sequence
from typing import Any

import numpy as np

from elastica.errors import InputError
from elastica.geometry.arc import Arc, Shape
from elastica.geometry.curve import Curve
from elastica.geometry.monodromy import Monodromy
from elastica.io.base import Format, Notes, Room, Source, Strand, check_size
from elastica.io.chains import note_losses
from elastica.io.disk import check_bytes
from elastica.io.table.headers import chosen_columns
from elastica.limits import MAX_FILE_BYTES, MAX_FRAMES, MAX_RUN_VERTICES
from elastica.result import Result

_VERSION = 1
# Room for the longest run: 24 bytes a vertex, and 64 a monodromy.
_ROOM = Room(MAX_FRAMES, MAX_RUN_VERTICES, 600_000_000)
_MOTION = ("angle", "shift", "axis", "point")


def read_points(source: Source) -> list[Strand]:
    return strands_in(_array(source.data), source)


def strands_in(array: np.ndarray, source: Source) -> list[Strand]:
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
    with np.errstate(all="ignore"):
        return [Strand(np.pad(curve.astype(float), ((0, 0), (0, 3 - stack.shape[2])))) for curve in stack]


def write_points(curves: Sequence[Shape], notes: Notes) -> bytes:
    note_losses(curves, ".npy", notes, says_closed=False)
    stack, file = _stacked([curve.polyline for curve in curves]), io.BytesIO()
    np.save(file, stack[0] if len(curves) == 1 else stack)
    return file.getvalue()


def read_frames(source: Source) -> list[Shape]:
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            check_bytes(unpacked, max(MAX_FILE_BYTES, len(source.data)))
            if _member(archive, "version").tolist() != _VERSION:
                raise InputError(f"this library reads version {_VERSION} of its .npz files")
            keys = ("points",) if "points.npy" in archive.namelist() else ("vertices", *_MOTION)
            stack, *motions = (_member(archive, key) for key in keys)
    except InputError:
        raise
    except Exception:  # zipfile lets a dozen kinds of error out of a damaged archive.
        raise InputError("the archive is damaged") from None
    if stack.ndim != 3 or any(motion.shape[:1] != stack.shape[:1] for motion in motions):
        raise InputError("the archive must hold points of shape (frames, n, 3), and a monodromy for each")
    _ROOM.check(curves=len(stack))
    return [Curve(x, Monodromy(*g)) if g else Arc(x) for x, *g in zip(stack, *motions, strict=True)]


def write_archive(shapes: Sequence[Shape], notes: Notes, **more: Any) -> bytes:
    curves, file = [shape for shape in shapes if isinstance(shape, Curve)], io.BytesIO()
    if 0 < len(curves) < len(shapes):
        raise InputError("one .npz cannot hold both arcs and curves; use JSON")
    if curves:
        more |= {key: np.array([getattr(curve.monodromy, key) for curve in curves]) for key in _MOTION}
    stack = _stacked([curve.vertices for curve in curves] or [arc.polyline for arc in shapes])
    more["vertices" if curves else "points"] = stack
    np.savez(file, version=_VERSION, **more)
    return file.getvalue()


def write_frames(motion: Result, notes: Notes) -> bytes:
    return write_archive(motion.curves, notes, times=motion.frame_times)


def _stacked(arrays: list[np.ndarray]) -> np.ndarray:
    if len({len(array) for array in arrays}) > 1:
        raise InputError("one array cannot hold curves with different numbers of vertices; use JSON or OBJ")
    return np.array(arrays)


def _member(archive: zipfile.ZipFile, key: str) -> np.ndarray:
    if f"{key}.npy" not in archive.namelist():
        raise InputError(f'this archive was not written by this library: it lacks the array "{key}"')
    if (member := archive.getinfo(f"{key}.npy")).compress_type not in (
        zipfile.ZIP_STORED,
        zipfile.ZIP_DEFLATED,
    ):
        raise InputError("the archive is compressed in a way that NumPy does not use")
    with archive.open(member) as file:
        return _array(file.read(member.file_size))


def _array(data: bytes) -> np.ndarray:
    file = io.BytesIO(data)
    try:
        array = np.lib.format.read_array(file, allow_pickle=False)
    except Exception:  # NumPy parses the header as a Python literal, which can fail in any way.
        raise InputError("this is not an array of real numbers, or its header does not fit it") from None
    if array.dtype.kind not in "iuf":
        raise InputError(f"the array must hold real numbers, not {str(array.dtype)[:40]}")
    if file.read(1):
        raise InputError(f"the array's shape {array.shape} does not fit the file, which goes on after it")
    return array


POINTS = Format(read_points, write_points, has_columns=True)
FRAMES = Format(read_frames, write_archive, write_frames=write_frames, room=_ROOM)
