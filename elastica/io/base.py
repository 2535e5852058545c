"""What a format provides, and what passes between it and the rest of the library."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from elastica.arrays import FloatArray
from elastica.errors import ElasticaWarning, InputError
from elastica.geometry.arc import Shape
from elastica.geometry.mesh import Mesh
from elastica.io.disk import check_bytes
from elastica.io.options import Columns, Options
from elastica.limits import MAX_COORDINATE, MAX_FILE_BYTES, MAX_VERTICES
from elastica.result import Result

MAX_CURVES = 10_000
_MOST_NOTES = 12

# Guesses and losses, in words. The caller turns them into warnings or shows them.
Notes = list[str]


@dataclass(frozen=True)
class Strand:
    """Points of shape (m, 3) in a file's order. `closed` is None where the format does not say.

    A strand that `is_whole`, such as a molecule, is joined to no other, and if it is open it does not repeat.
    """

    points: FloatArray
    closed: bool | None = None
    name: str = ""
    is_whole: bool = False

    def __post_init__(self) -> None:
        if len(bad := np.argwhere(~(np.abs(self.points) <= MAX_COORDINATE))):
            raise InputError(f"row {bad[0, 0]} has a number that is not finite, or past {MAX_COORDINATE:g}")

    @classmethod
    def of(cls, shape: Shape) -> "Strand":
        return cls(shape.polyline[:-1] if shape.closed else shape.polyline, shape.closed)


@dataclass(frozen=True)
class Source:
    """A file's bytes, what the caller chose, and the place for a reader's notes."""

    data: bytes
    options: Options = field(default_factory=Options)
    notes: Notes = field(default_factory=list)

    @property
    def columns(self) -> Columns | None:
        return self.options.columns


@dataclass(frozen=True)
class Room:
    """The most that a file of some format may hold. Each curve may repeat its end point."""

    curves: int = MAX_CURVES
    points: int = MAX_VERTICES
    size: int = MAX_FILE_BYTES

    def check(self, curves: int = 0, points: int = 0, size: int = 0) -> None:
        check_bytes(size, self.size)
        if curves > self.curves:
            raise InputError(f"the file has more curves than the limit of {self.curves:,}")
        if points > self.points + self.curves:
            raise InputError(f"the file has more points than the limit of {self.points:,}")


_USUAL_ROOM = Room()


@dataclass(frozen=True)
class Format:
    """A reader and writers, each optional. A result without a writer of its own is saved as its curves.

    `bytes_a_point` is the most that a point of a motion takes, to refuse too long a one before it is computed.
    """

    read: Callable[[Source], Sequence[Strand | Shape]] | None = None
    write_curves: Callable[[Sequence[Shape], Notes], bytes] | None = None
    write_result: Callable[[Result, Notes], bytes] | None = None
    write_frames: Callable[[Result, Notes], bytes] | None = None
    write_mesh: Callable[[Mesh, Notes], bytes] | None = None
    has_columns: bool = False
    room: Room = _USUAL_ROOM
    bytes_a_point: int = 0


def check_size(points: int, curves: int = 1) -> None:
    """Refuse a file as soon as it is known to be too large."""
    _USUAL_ROOM.check(curves, points)


def few(notes: Notes) -> list[str]:
    """Return the distinct notes, and of many only the first."""
    if len(distinct := list(dict.fromkeys(notes))) > _MOST_NOTES:
        distinct[_MOST_NOTES - 1 :] = [f"and {len(distinct) - _MOST_NOTES + 1:,} more notes"]
    return distinct


def warn(notes: Notes) -> None:
    """Turn notes into warnings, at the line that called our caller."""
    for note in notes:
        warnings.warn(note, ElasticaWarning, stacklevel=3)
