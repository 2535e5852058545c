"""What a fit returns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from elastica import checks
from elastica.arrays import FloatArray
from elastica.geometry.arc import Arc
from elastica.geometry.curve import Curve
from elastica.limits import MAX_VERTICES
from elastica.result import Result
from elastica.rods.bridge import Elastica
from elastica.rods.fitting.series import Series, basis, turning_rates
from elastica.summary import summary_html

# Fine enough for six digits of the energy, and of the greatest curvature, on a piece of a few waves.
_GRID = np.linspace(0, 1, 4097)
_MOST_NAMED = 8


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Result):
    """The piece of `elastica` from s = 0 to `length` that is nearest to the `given` points, but for the `strays`.

    For each given point, `points` has the nearest on the piece, in the same shape, `arclengths` its s, and
    `distances` how far it is. `strays` are the indices of those that were left out. `coefficients` hold the piece
    as a Chebyshev series in s/L, or as a Fourier series if it is closed.

    The forces of `elastica` assume a uniform rod. A tapered strip can fit as closely, with quite another force.

    >>> import elastica as el
    >>> fit = el.fit_elastica([(0, 0), (1, 0), (2, 0), (3, 0), (5, 0), (8, 0)])
    >>> round(fit.length, 6), fit.arclengths.round(6)
    (8.0, array([0., 1., 2., 3., 5., 8.]))
    """

    points: FloatArray
    arclengths: FloatArray
    distances: FloatArray
    length: float
    elastica: Elastica
    closed: bool
    flat: bool
    coefficients: FloatArray
    given: FloatArray
    strays: tuple[int, ...] = ()
    completed: bool = True
    message: str = "fitted to all the points"
    n: int = 256

    @property
    def distance(self) -> float:
        """The root mean square of `distances` without the strays', which the fit makes least."""
        return float(np.sqrt(np.mean(np.delete(self.distances, self.strays) ** 2)))

    @property
    def greatest_distance(self) -> float:
        """The greatest of `distances` without the strays'."""
        return float(np.delete(self.distances, self.strays).max())

    @property
    def bending_energy(self) -> float:
        """½∫κ² ds of the smooth piece."""
        return float(np.trapezoid(self._curvatures**2, _GRID)) * self.length / 2

    @property
    def greatest_curvature(self) -> float:
        """The greatest κ on the piece."""
        return float(self._curvatures.max())

    @cached_property
    def arc(self) -> Arc:
        """The piece, as an arc of `n` edges. If the piece is closed, the last point repeats the first."""
        return Arc(self.sampled(self.n).polyline)

    @cached_property
    def curves(self) -> tuple[Arc | Curve]:
        """The piece alone, with `n` edges."""
        return (self.sampled(self.n),)

    @property
    def table(self) -> dict[str, NDArray[Any]]:
        """A row for each given point: where it is, its nearest on the piece, and whether it is a stray."""
        columns = dict(zip("xyz", self.given.T, strict=False))
        columns |= {f"fit_{axis}": column for axis, column in zip("xyz", self.points.T, strict=False)}
        is_stray = np.isin(np.arange(len(self.given)), self.strays)
        return columns | {"s": self.arclengths, "distance": self.distances, "stray": is_stray}

    def sampled(self, n: int) -> Arc | Curve:
        """Return the piece with n edges of equal arc length: a `Curve` if it is closed, and otherwise an `Arc`."""
        places, series = np.linspace(0, 1, checks.integer("n", n, 3, MAX_VERTICES) + 1), series_of(self)
        points = np.concatenate([series.jet(part)[0] for part in np.array_split(places, 1 + n // 10_000)])
        return Curve(points[:-1]) if self.closed else Arc(points)

    @cached_property
    def _curvatures(self) -> FloatArray:
        return turning_rates(series_of(self).jet(_GRID) / self.length) / self.length

    def _repr_html_(self) -> str:
        facts = {"points": len(self.points), "strays": self.strays, "length L": self.length}
        facts |= {"distance": self.distance, "modulus": self.elastica.modulus, "period": self.elastica.period}
        return summary_html("Fit", facts)

    def __repr__(self) -> str:
        strays = f", {self.message}" * bool(self.strays)
        return f"<Fit: {len(self.points)} points, length {self.length:.6g}, distance {self.distance:.3g}{strays}>"


def series_of(fit: Fit) -> Series:
    return Series(basis(len(fit.coefficients), fit.closed), fit.coefficients)


def named_points(indices: Sequence[int]) -> str:
    """Return "the 1st and 12th points" for (0, 11). Ordinals say the same to people and to programmers."""
    *others, last = [_ordinal(index + 1) for index in indices[:_MOST_NAMED]]
    if len(indices) > _MOST_NAMED:
        return f"the {', '.join(others)}, {last} and {len(indices) - _MOST_NAMED} more points"
    return f"the {', '.join(others)} and {last} points" if others else f"the {last} point"


def _ordinal(number: int) -> str:
    ending = "th" if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"
