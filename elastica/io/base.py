"""What a format provides, and what passes between it and the rest of the library."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.flows.run import Run
from elastica.geometry.arc import Arc
from elastica.geometry.curve import Curve
from elastica.geometry.mesh import Mesh
from elastica.limits import MAX_COORDINATE, MAX_VERTICES
from elastica.solvers.solution import Solution

MAX_CURVES = 10_000

# Guesses and losses, in words. The caller turns them into warnings or shows them.
Notes = list[str]
Columns = tuple[int | str, ...]
Shape = Curve | Arc


@dataclass(frozen=True)
class Strand:
    """Points of shape (m, 3) in a file's order. `closed` is None where the format does not say."""

    points: FloatArray
    closed: bool | None = None

    def __post_init__(self) -> None:
        if len(bad := np.argwhere(~(np.abs(self.points) <= MAX_COORDINATE))):
            raise InputError(f"row {bad[0, 0]} has a number that is not finite, or past {MAX_COORDINATE:g}")

    @classmethod
    def of(cls, shape: Shape) -> "Strand":
        return cls(shape.polyline[:-1] if shape.closed else shape.polyline, shape.closed)


@dataclass(frozen=True)
class Source:
    """A file's bytes, the columns that the caller chose, and the place for a reader's notes."""

    data: bytes
    columns: Columns | None = None
    notes: Notes = field(default_factory=list)


@dataclass(frozen=True)
class Format:
    """A reader and writers, each optional. A solution or a run without a writer is saved as its curves."""

    read: Callable[[Source], Sequence[Strand | Shape]] | None = None
    write_curves: Callable[[Sequence[Shape], Notes], bytes] | None = None
    write_solution: Callable[[Solution, Notes], bytes] | None = None
    write_run: Callable[[Run, Notes], bytes] | None = None
    write_mesh: Callable[[Mesh, Notes], bytes] | None = None
    has_columns: bool = False


def check_size(points: int, curves: int = 1) -> None:
    """Refuse a file as soon as it is known to be too large. Each curve may repeat its end point."""
    if curves > MAX_CURVES:
        raise InputError(f"the file has more curves than the limit of {MAX_CURVES:,}")
    if points > MAX_VERTICES + MAX_CURVES:
        raise InputError(f"the file has more points than the limit of {MAX_VERTICES:,}")
