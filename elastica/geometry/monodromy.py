"""The rigid motion by which a curve repeats."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import FloatArray, cross, frame_along, frozen, rotation_about
from elastica.errors import InputError
from elastica.limits import MAX_COORDINATE
from elastica.result import Record

_ROUND_OFF = 1e-14


@dataclass(frozen=True, eq=False, repr=False)
class Monodromy(Record):
    """The motion g(x) = R x + b with x[i+n] = g(x[i]), in normal form.

    It turns by `angle`, in (−π, π], about the line through `point` along the unit vector `axis`,
    and moves by `shift` along `axis`. Build one with `identity`, `translation`, `screw` or `from_matrix`.

    >>> import numpy as np
    >>> import elastica as el
    >>> screw = el.Monodromy.screw(angle=np.pi / 2, shift=3)
    >>> screw.kind, screw.apply(np.array([1.0, 0, 0])).round(9)
    ('screw', array([0., 1., 3.]))
    """

    angle: float
    shift: float
    axis: FloatArray
    point: FloatArray

    def __post_init__(self) -> None:
        given = checks.number("angle", self.angle)
        angle = math.remainder(given, math.tau)
        if abs(angle) <= _ROUND_OFF * min(abs(given), 1e3):
            angle = 0.0
        shift = checks.number("shift", self.shift) + 0.0
        axis, point = checks.direction("axis", self.axis), checks.vector("point", self.point)
        if max(abs(shift), np.abs(point).max()) > MAX_COORDINATE:
            raise InputError(f"shift and point must be within the limit of {MAX_COORDINATE:g}")
        object.__setattr__(self, "angle", math.pi if angle == -math.pi else angle)
        object.__setattr__(self, "shift", shift)
        object.__setattr__(self, "axis", axis if angle or shift else frozen((0, 0, 1)))
        object.__setattr__(self, "point", point if angle else frozen((0, 0, 0)))

    @classmethod
    def identity(cls) -> Monodromy:
        """Return the monodromy of closed curves. Its axis is z."""
        return _IDENTITY

    @classmethod
    def translation(cls, vector: ArrayLike) -> Monodromy:
        """Return the translation by a 3-vector. Its axis points along the vector."""
        offset = checks.vector("vector", vector)
        return cls.screw(0.0, math.hypot(*offset), offset) if offset.any() else _IDENTITY

    @classmethod
    def screw(
        cls, angle: float, shift: float, axis: ArrayLike = (0, 0, 1), point: ArrayLike = (0, 0, 0)
    ) -> Monodromy:
        """Return the screw about the line through `point` along `axis`. Angles count modulo 2π."""
        return cls(angle, shift, checks.vector("axis", axis), checks.vector("point", point))

    @classmethod
    def from_matrix(cls, rotation: ArrayLike, translation: ArrayLike) -> Monodromy:
        """Return x ↦ R x + b in normal form, with shift ≥ 0 and the axis point nearest the origin."""
        from scipy.spatial.transform import Rotation

        turn = Rotation.from_matrix(np.array(checks.rotation("rotation", rotation))).as_rotvec()
        offset = checks.vector("translation", translation)
        angle = float(np.linalg.norm(turn))
        if angle < _ROUND_OFF:
            return cls.translation(offset)
        axis = turn / angle
        shift = float(axis @ offset)
        point = (offset - shift * axis + cross(axis, offset) / math.tan(angle / 2)) / 2
        if abs(shift) <= _ROUND_OFF * math.hypot(*offset):
            shift = 0.0
        sign = -1 if shift < 0 else 1
        return cls.screw(sign * angle, sign * shift, sign * axis, point)

    @property
    def kind(self) -> Literal["identity", "translation", "screw"]:
        """A rotation without a shift counts as a screw."""
        return "screw" if self.angle else "translation" if self.shift else "identity"

    @cached_property
    def rotation(self) -> FloatArray:
        """R, shape (3, 3)."""
        return frozen(rotation_about(self.axis, self.angle))

    @cached_property
    def offset(self) -> FloatArray:
        """b, shape (3,)."""
        return frozen(self.point - self.rotation @ self.point + self.shift * self.axis)

    @cached_property
    def generators(self) -> FloatArray:
        """Rows (ω, v) spanning the fields ω × (x − point) + v that commute with g: 6, 4 or 2 of them.

        They are orthonormal, and row k measures the defined component ω·V + v·A of the momentum.
        """
        if self.kind == "identity":
            return frozen(np.eye(6))
        directions = frame_along(self.axis).T if self.kind == "translation" else self.axis[None]
        rows = np.zeros((1 + len(directions), 6))
        rows[0, :3], rows[1:, 3:] = self.axis, directions
        return frozen(rows)

    def apply(self, points: FloatArray, times: int = 1) -> FloatArray:
        """Return g applied `times` times to points of shape (..., 3). Negative counts undo it."""
        if not self.angle:
            return points + times * self.shift * self.axis
        turn = self.rotation if times == 1 else rotation_about(self.axis, times * self.angle)
        return (points - self.point) @ turn.T + (self.point + times * self.shift * self.axis)

    def power(self, times: int) -> Monodromy:
        """Return g composed with itself."""
        return Monodromy(times * self.angle, times * self.shift, self.axis, self.point)

    def following(self, values: FloatArray) -> FloatArray:
        """Return X[i+1] for a vector field of shape (n, 3), which wraps with R alone."""
        return np.concatenate((values[1:], values[:1] @ self.rotation.T))

    def preceding(self, values: FloatArray) -> FloatArray:
        """Return X[i−1] for a vector field of shape (n, 3)."""
        return np.concatenate((values[-1:] @ self.rotation, values[:-1]))

    def _key(self) -> tuple[float, ...]:
        return (self.angle, self.shift, *self.axis.tolist(), *self.point.tolist())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Monodromy) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple[Any, ...]:
        return Monodromy, (self.angle, self.shift, self.axis, self.point)

    def __repr__(self) -> str:
        if self.kind == "identity":
            return "Monodromy.identity()"
        axis, point = tuple(self.axis.tolist()), tuple(self.point.tolist())
        return f"Monodromy.screw({self.angle!r}, {self.shift!r}, axis={axis}, point={point})"


_IDENTITY = Monodromy.screw(0.0, 0.0)
