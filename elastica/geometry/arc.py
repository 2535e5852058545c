"""The open arc as a value: a polygon with two ends, and the quantities that follow from its points."""

from __future__ import annotations

from functools import cached_property
from typing import Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import FloatArray, cross, dot, frozen, norm
from elastica.errors import InputError
from elastica.geometry.chords import equal_chords
from elastica.geometry.curve import Curve
from elastica.geometry.edges import Edges
from elastica.geometry.transport import turning_binormals
from elastica.limits import MAX_COORDINATE, MAX_VERTICES

_STRAIGHT = 1e-9  # A smaller turning angle has no osculating plane.


@runtime_checkable
class HasArc(Protocol):
    """An arc, or a result that holds one, as a rod and a fit do."""

    @property
    def arc(self) -> Arc: ...


class Arc(Edges):
    """An open polygon x[0] … x[n] of n edges, from points of shape (n + 1, 3), or (n + 1, 2) in z = 0.

    It is immutable. Unlike a `Curve` it does not go on, so it bends only at its n − 1 inner vertices.

    >>> import elastica as el
    >>> arc = el.Arc([(0, 0, 0), (3, 0, 0), (3, 4, 0)])
    >>> arc.n, arc.length, arc.span
    (2, 7.0, 5.0)
    """

    points: FloatArray

    def __init__(self, points: ArrayLike) -> None:
        array = checks.real_array("points", points)
        if array.ndim != 2 or array.shape[1] not in (2, 3):
            raise InputError(f"points must have shape (m, 3) or (m, 2), not {array.shape}")
        checks.integer("the number of points", len(array), 2, MAX_VERTICES + 1)
        if np.abs(array).max() > MAX_COORDINATE:
            raise InputError(f"points have a coordinate past the limit of {MAX_COORDINATE:g}")
        self.__dict__["points"] = array if array.shape[1] == 3 else frozen(np.pad(array, ((0, 0), (0, 1))))

    @property
    def n(self) -> int:
        """The number of edges."""
        return len(self.points) - 1

    @property
    def arc(self) -> Arc:
        """The arc itself, so that it goes wherever a rod does."""
        return self

    @property
    def polyline(self) -> FloatArray:
        """The points, under the name by which a `Curve` gives its own for drawing."""
        return self.points

    @property
    def closed(self) -> bool:
        """False, even if the ends touch."""
        return False

    @property
    def span(self) -> float:
        """The distance between the two ends."""
        return float(norm(self.points[-1] - self.points[0]))

    @cached_property
    def turning_angles(self) -> FloatArray:
        """The angle in [0, π] at each inner vertex, shape (n − 1,)."""
        before, after = self.edge_tangents[:-1], self.edge_tangents[1:]
        return frozen(np.arctan2(norm(cross(before, after)), dot(before, after)))

    @cached_property
    def vertex_curvatures(self) -> FloatArray:
        """Pointwise curvature at the inner vertices: the angle over the mean of two edges, shape (n − 1,)."""
        return frozen(2 * self.turning_angles / (self.edge_lengths[:-1] + self.edge_lengths[1:]))

    @cached_property
    def edge_torsions(self) -> FloatArray:
        """Pointwise torsion on the inner edges, shape (n − 2,); positive on a right-handed helix.

        It is the angle in [−π/2, π/2] between the osculating planes at the edge's two ends, over its length.
        So it is zero on a flat arc, inflections included, and it is zero beside a straight vertex.
        """
        tangents, bent = self.edge_tangents, np.sin(self.turning_angles) > _STRAIGHT
        binormals = cross(tangents[:-1], tangents[1:]) * bent[:, None]
        sine = dot(cross(binormals[:-1], binormals[1:]), tangents[1:-1])
        cosine = dot(binormals[:-1], binormals[1:])
        angles = np.arctan2(np.where(cosine < 0, -sine, sine), np.abs(cosine))
        return frozen(angles / self.edge_lengths[1:-1] + 0.0)

    @cached_property
    def bending_energy(self) -> float:
        """Σ |k[i]|² / (|e[i−1]| + |e[i]|) with |k| = 2 tan(φ/2), which tends to ½ ∫ κ² ds at second order.

        The half edge at each end counts with the curvature of the vertex next to it.
        """
        tangents, lengths = self.edge_tangents, self.edge_lengths
        binormals = turning_binormals(np.concatenate((tangents[:1], tangents[:-1])), tangents)[1:]
        spans = lengths[:-1] + lengths[1:]
        densities = dot(binormals, binormals) / spans**2
        return float(
            densities @ spans + densities[:1].sum() * lengths[0] + densities[-1:].sum() * lengths[-1]
        )

    def moved(self, rotation: ArrayLike | None = None, translation: ArrayLike = (0, 0, 0)) -> Arc:
        """Return the arc under x ↦ Q x + c."""
        turn = np.eye(3) if rotation is None else checks.rotation("rotation", rotation)
        return Arc(self.points @ turn.T + checks.vector("translation", translation))

    def scaled(self, factor: float) -> Arc:
        """Return the arc enlarged about the origin."""
        return Arc(checks.positive("factor", factor) * self.points)

    def reversed(self) -> Arc:
        """Return the arc run from its far end."""
        return Arc(self.points[::-1])

    def resampled(self, n: int | None = None) -> Arc:
        """Return an arc of n equal edges with the same ends, whose points lie on this one."""
        n = checks.integer("n", self.n if n is None else n, 1, MAX_VERTICES)
        if self.length == 0:
            raise InputError("an arc of length zero cannot be resampled")
        return Arc(np.concatenate((equal_chords(self.points, n), self.points[-1:])))

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("an Arc is immutable; make a new one")

    def __reduce__(self) -> tuple[Any, ...]:
        return Arc, (self.points,)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Arc) and np.array_equal(self.points, other.points)

    def __hash__(self) -> int:
        return hash((self.points + 0.0).tobytes())

    def __repr__(self) -> str:
        return f"<Arc: {self.n} edges, length {self.length:.6g}>"


Shape = Curve | Arc
