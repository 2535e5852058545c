"""The curve as a value: vertices and monodromy, with the quantities that follow from them."""

from __future__ import annotations

import math
import sys
import warnings
from functools import cached_property
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import FloatArray, cross, dot, frozen, norm
from elastica.errors import ElasticaWarning, InputError
from elastica.geometry.chords import equal_chords
from elastica.geometry.edges import Edges
from elastica.geometry.momentum import momentum
from elastica.geometry.monodromy import Monodromy
from elastica.geometry.transport import holonomy
from elastica.limits import MAX_COORDINATE, MAX_VERTICES
from elastica.summary import summary_html

# A last edge this much shorter than its neighbours is the round-off of a repeated point.
_REPEATED = 1e-4


class Curve(Edges):
    """One period of a polygon: n vertices x[i], continued by x[i+n] = g(x[i]). Immutable.

    Edge i runs from x[i] to x[i+1]. The curve is closed if no monodromy g is given. The last edge is
    implied, so a last vertex that repeats x[0], or g(x[0]), is kept with an `ElasticaWarning`.

    >>> import elastica as el
    >>> square = el.Curve([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)])
    >>> square.length, square.area.tolist()
    (4.0, [0.0, 0.0, 1.0])
    """

    vertices: FloatArray
    monodromy: Monodromy

    def __init__(self, vertices: ArrayLike, monodromy: Monodromy | None = None) -> None:
        monodromy = Monodromy.identity() if monodromy is None else monodromy
        checks.instance("monodromy", monodromy, Monodromy)
        points = checks.real_array("vertices", vertices)
        if points.ndim != 2 or points.shape[1] != 3:
            raise InputError(f"vertices must have shape (n, 3), not {points.shape}")
        checks.integer("the number of vertices", len(points), _fewest_vertices(monodromy), MAX_VERTICES)
        if np.abs(points).max() > MAX_COORDINATE:
            raise InputError(f"vertices have a coordinate past the limit of {MAX_COORDINATE:g}")
        self.__dict__.update(vertices=points, monodromy=monodromy)
        # The library's own curves derive from one that has been looked at, and their edges may shrink.
        if not str(sys._getframe(1).f_globals.get("__name__")).startswith("elastica."):
            _name_repeated_end(points, monodromy)

    @property
    def n(self) -> int:
        """The number of vertices in a period."""
        return len(self.vertices)

    @property
    def closed(self) -> bool:
        """Whether the monodromy is the identity."""
        return self.monodromy.kind == "identity"

    @cached_property
    def polyline(self) -> FloatArray:
        """x[0] … x[n], shape (n + 1, 3): the vertices, then the end of the last edge."""
        return frozen(np.concatenate((self.vertices, self.monodromy.apply(self.vertices[:1]))))

    @cached_property
    def turning_angles(self) -> FloatArray:
        """The angle in [0, π] between e[i−1] and e[i], shape (n,)."""
        before = self.monodromy.preceding(self.edge_tangents)
        return frozen(np.arctan2(norm(cross(before, self.edge_tangents)), dot(before, self.edge_tangents)))

    @cached_property
    def vertex_curvatures(self) -> FloatArray:
        """Pointwise curvature: the turning angle over the mean of the two edge lengths, shape (n,)."""
        return frozen(2 * self.turning_angles / (self.edge_lengths + np.roll(self.edge_lengths, 1)))

    @cached_property
    def momentum(self) -> FloatArray:
        """(V, A) as one 6-vector, with zero in the components that the monodromy does not define."""
        return frozen(momentum(self.polyline, self.monodromy))

    @property
    def volume(self) -> FloatArray:
        """The volume vector V. Unless the curve is closed, only its part along the axis."""
        return self.momentum[:3]

    @property
    def area(self) -> FloatArray:
        """The area vector A. Under a screw, only its part along the axis."""
        return self.momentum[3:]

    @cached_property
    def holonomy(self) -> float:
        """Φ in (−π, π]: the total torsion, modulo 2π. Antiparallel edges are refused."""
        return holonomy(self.edge_tangents, self.monodromy)

    def points_at(self, arclengths: ArrayLike) -> FloatArray:
        """Return the points at these lengths from x[0], in any period, shape (..., 3)."""
        if not self.length:
            raise InputError("a curve of length zero has no points along it")
        places = np.asarray(arclengths, dtype=float)
        periods = np.floor(places / self.length)
        points = super().points_at(places - periods * self.length)
        if not self.closed:
            for period in np.unique(periods[periods != 0]):
                points[periods == period] = self.monodromy.apply(points[periods == period], int(period))
        return points

    def moved(self, rotation: ArrayLike | None = None, translation: ArrayLike = (0, 0, 0)) -> Curve:
        """Return the curve under x ↦ Q x + c. The monodromy's axis moves with it."""
        turn = np.eye(3) if rotation is None else checks.rotation("rotation", rotation)
        offset, g = checks.vector("translation", translation), self.monodromy
        carried = Monodromy(g.angle, g.shift, turn @ g.axis, turn @ g.point + offset)
        return Curve(self.vertices @ turn.T + offset, carried)

    def scaled(self, factor: float) -> Curve:
        """Return the curve enlarged about the origin."""
        factor, g = checks.positive("factor", factor), self.monodromy
        return Curve(factor * self.vertices, Monodromy(g.angle, factor * g.shift, g.axis, factor * g.point))

    def repeated(self, periods: int) -> Curve:
        """Return several periods as one. It is closed if their rotations add up to whole turns."""
        periods = checks.integer("periods", periods, 1, MAX_VERTICES // self.n)
        copies = [self.vertices] + [self.monodromy.apply(self.vertices, k) for k in range(1, periods)]
        return Curve(np.concatenate(copies), self.monodromy.power(periods))

    def rolled(self, first: int) -> Curve:
        """Return the same infinite polygon, with the period that starts at x[first]."""
        periods, start = divmod(checks.integer("first", first, -(2**53), 2**53), self.n)
        parts = self.monodromy.apply(self.vertices[start:], periods), self.vertices[:start]
        return Curve(np.concatenate((parts[0], self.monodromy.apply(parts[1], periods + 1))), self.monodromy)

    def reversed(self) -> Curve:
        """Return the curve run backwards from x[0]. A and V change sign, and g becomes its inverse."""
        g = self.monodromy
        vertices = np.concatenate((self.vertices[:1], g.apply(self.vertices[:0:-1], -1)))
        return Curve(vertices, Monodromy(g.angle, g.shift, -g.axis, g.point))

    def resampled(self, n: int | None = None) -> Curve:
        """Return a polygon with n equal edges whose vertices lie on this one, starting from x[0]."""
        n = checks.integer("n", self.n if n is None else n, _fewest_vertices(self.monodromy), MAX_VERTICES)
        if not math.isfinite(self.length) or self.length == 0:
            raise InputError("a curve of length zero cannot be resampled")
        return Curve(equal_chords(self.polyline, n), self.monodromy)

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("a Curve is immutable; make a new one")

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self.vertices, self.monodromy)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Curve)
            and self.monodromy == other.monodromy
            and np.array_equal(self.vertices, other.vertices)
        )

    def __hash__(self) -> int:
        return hash(((self.vertices + 0.0).tobytes(), self.monodromy))

    def __repr__(self) -> str:
        return f"<Curve: {self.n} vertices, length {self.length:.6g}, {self.monodromy!r}>"

    def _repr_html_(self) -> str:
        return summary_html("Curve", curve_facts(self))


class HasCurve(Protocol):
    """A result that stands for its curve, as a `Solution` does."""

    @property
    def curve(self) -> Curve: ...


CurveLike = Curve | HasCurve


def as_curve(value: CurveLike, name: str = "curve") -> Curve:
    """Return a curve, or a solution's curve. Anything else is refused under its `name`."""
    curve = getattr(value, "curve", value)
    if not isinstance(curve, Curve):
        raise InputError(f"{name} must be a Curve or a Solution, not {type(value).__name__}")
    return curve


def curve_facts(curve: Curve) -> dict[str, object]:
    """What a notebook shows of a curve."""
    repeats = "closed" if curve.closed else repr(curve.monodromy)
    numbers = {"length L": curve.length, "area A": curve.area, "volume V": curve.volume}
    return {"vertices": curve.n, "repeats": repeats, **numbers}


def _unpickled(vertices: FloatArray, monodromy: Monodromy) -> Curve:
    return Curve(vertices, monodromy)


def _name_repeated_end(points: FloatArray, g: Monodromy) -> None:
    if len(points) < 2:
        return
    (first, second), (before, last) = points[:2].tolist(), points[-2:].tolist()
    end = g.apply(points[0]).tolist() if g.angle or g.shift else first
    if math.dist(last, end) < _REPEATED * max(math.dist(first, second), math.dist(before, last)):
        repeated = "the first" if g.kind == "identity" else "the first of the next period"
        warnings.warn(
            f"vertex {len(points) - 1}, the last, repeats {repeated}, which leaves an edge of no length and "
            "spoils curvatures and flows; leave it out, as with vertices[:-1] or linspace(..., endpoint=False)",
            ElasticaWarning,
            stacklevel=3,
        )


def _fewest_vertices(monodromy: Monodromy) -> int:
    return 3 if monodromy.kind == "identity" else 1
