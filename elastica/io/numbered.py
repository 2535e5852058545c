"""A motion as numbered OBJ files, one a frame, side by side or in a ZIP archive."""

import io
import re
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from elastica.errors import InputError
from elastica.geometry.arc import Shape
from elastica.io import disk, obj
from elastica.io.base import Format, Notes, Source, Strand
from elastica.result import Result

_MARK = b"# time "


def frame_names(stem: str, count: int) -> list[str]:
    return [f"{stem}_{index:0{max(4, len(str(count - 1)))}}.obj" for index in range(count)]


def frame_files(stem: str, motion: Result, notes: Notes) -> Iterator[tuple[str, bytes]]:
    """Yield the name and the contents of each frame's file, which starts with its time as a comment."""
    names, times = frame_names(stem, len(motion.curves)), motion.frame_times
    assert times is not None
    for name, time, curve in zip(names, times.tolist(), motion.curves, strict=True):
        yield name, _MARK + f"{time!r}\n".encode() + obj.write_curves([curve], notes)


def frames_to_remove(path: Path, count: int) -> list[Path]:
    """Return the frames of an earlier motion that `count` new ones would leave behind.

    Raise if a frame cannot be replaced, or if a file that is no frame would seem part of the sequence.
    """
    new = dict.fromkeys(frame_names(path.stem, count))
    disk.check_destination(path.with_name(next(iter(new), path.name)))
    pattern = re.compile(re.escape(path.stem) + r"_\d{4,}\.obj")
    present = sorted(file for file in path.parent.iterdir() if pattern.fullmatch(file.name))
    for file in present:
        disk.check_destination(file)
        if file.name not in new and not disk.starts_with(file, _MARK):
            raise InputError(f"{file} is no frame of a run, but would seem one; choose another name")
    return [file for file in present if file.name not in new]


def write_frames(motion: Result, notes: Notes) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in frame_files("frame", motion, notes):
            archive.writestr(name, data)
    return file.getvalue()


def read_frames(source: Source) -> list[Strand | Shape]:
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            members = archive.infolist()
            FORMAT.room.check(len(members), 0, sum(member.file_size for member in members))
            if [member.filename for member in members] != frame_names("frame", len(members)):
                raise InputError("this archive does not hold a run's frames; unpack it, and read its files")
            frames = [archive.read(member) for member in members]
    except InputError:
        raise
    except Exception:  # zipfile lets a dozen kinds of error out of a damaged archive.
        raise InputError("the archive is damaged") from None
    return [strand for data in frames for strand in obj.read(replace(source, data=data))]


FORMAT = Format(read_frames, write_frames=write_frames, bytes_a_point=80)
