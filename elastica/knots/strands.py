"""Several closed polygons in one array of points."""

import reprlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.geometry.curve import Curve, CurveLike

IntArray = NDArray[np.intp]


@dataclass(frozen=True)
class Strands:
    """The numbering of polygons with these counts of vertices, one after another. Edge i starts at vertex i."""

    counts: tuple[int, ...]

    @cached_property
    def size(self) -> int:
        return sum(self.counts)

    @cached_property
    def starts(self) -> IntArray:
        """The first vertex of each polygon."""
        return np.cumsum((0, *self.counts[:-1]))

    @cached_property
    def owner(self) -> IntArray:
        """The polygon of each vertex."""
        return np.repeat(np.arange(len(self.counts)), self.counts)

    @cached_property
    def period(self) -> IntArray:
        """At each vertex, the count of its polygon."""
        return np.repeat(self.counts, self.counts)

    @cached_property
    def place(self) -> IntArray:
        """The number of each vertex within its polygon."""
        return np.arange(self.size) - self.starts[self.owner]

    @cached_property
    def following(self) -> IntArray:
        return self.shifted(1)

    @cached_property
    def preceding(self) -> IntArray:
        return self.shifted(-1)

    def shifted(self, steps: int | IntArray) -> IntArray:
        """Return the vertex that lies so many steps on from each."""
        return self.starts[self.owner] + (self.place + steps) % self.period

    def edges(self, points: FloatArray) -> FloatArray:
        return points.take(self.following, axis=0) - points

    def sums(self, values: FloatArray) -> FloatArray:
        """Return the sum over each polygon."""
        return np.add.reduceat(values, self.starts)

    def separation(self, first: IntArray, second: IntArray) -> FloatArray:
        """Return the number of steps between vertices, the shorter way round; between polygons, infinity."""
        steps = np.abs(first - second)
        steps = np.minimum(steps, self.period[first] - steps)
        return np.where(self.owner[first] == self.owner[second], steps, np.inf)

    def split(self, values: FloatArray) -> list[FloatArray]:
        return np.split(values, self.starts[1:])

    def keeping(self, kept: NDArray[np.bool_]) -> "Strands":
        """Return the numbering of the vertices that a mask keeps."""
        return Strands(tuple(np.bincount(self.owner[kept], minlength=len(self.counts)).tolist()))


class HasCurves(Protocol):
    """A result that stands for several curves, as a `Wire` does."""

    @property
    def curves(self) -> Sequence[Curve]: ...


CurvesLike = CurveLike | HasCurves | Sequence[CurveLike]


def closed_curves(value: CurvesLike) -> list[Curve]:
    """Return the closed curves in a curve, a solution, a wire, or a list of those."""
    items = value if isinstance(value, list | tuple) else [value]
    curves = [
        curve for item in items for curve in getattr(item, "curves", None) or [getattr(item, "curve", item)]
    ]
    if not curves or not all(isinstance(curve, Curve) for curve in curves):
        raise InputError(f"a knot must be a Curve, a Solution or a list of them, not {reprlib.repr(value)}")
    for number, curve in enumerate(curves, 1):
        name = f"curve {number}" if len(curves) > 1 else "this curve"
        if not curve.closed:
            raise InputError(f"only closed curves are knots, but {name} repeats by a {curve.monodromy.kind}")
        if not curve.length:
            raise InputError(f"{name} has length zero")
    return curves
