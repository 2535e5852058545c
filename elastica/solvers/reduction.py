"""Every problem is a rigid copy of one about the z axis, of size one, with two numbers prescribed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from elastica.arrays import FloatArray, frame_along, frozen
from elastica.errors import InputError
from elastica.geometry.curve import Curve
from elastica.solvers.problem import Problem
from elastica.solvers.solution import Multipliers

# A closed curve's area vector that is smaller than this, in units of its size, has no direction.
_NEGLIGIBLE_AREA = 1e-12
# Farther from the origin than this many edge lengths, floats cannot hold equal edges.
_FARTHEST = 1e8
# A smaller number is raised to this. No result can show the change, and its powers do not underflow.
_LEAST = 1e-40
_ROUND_OFF = 4e-15

_Vector = Sequence[float]
# An axial problem's area or volume counts as zero below this.
NO_TARGET = 1e-15


@dataclass(frozen=True)
class AxialProblem:
    """The shortest polygon under a screw about z, with shift ≥ 0, and with A·e_z and V·e_z given.

    Its critical points with λ_V ≠ 0 meet the other constraints by themselves: by Noether's theorem their
    A and V lie along the axis.
    """

    angle: float
    shift: float
    area: float
    volume: float
    n: int


@dataclass(frozen=True, eq=False)
class Reduction:
    """The map x ↦ size · frame x + origin from an axial problem's space to a problem's own.

    For a negative shift the frame is a reflection.
    """

    problem: Problem
    axial: AxialProblem
    size: float
    frame: FloatArray
    origin: FloatArray
    handedness: float

    def place(self, vertices: FloatArray) -> Curve:
        """Return the axial problem's vertices as a curve of the problem."""
        return Curve(vertices @ (self.size * self.frame.T) + self.origin, self.problem.monodromy)

    def unplace(self, vertices: FloatArray) -> FloatArray:
        """Return vertices in the axial problem's space."""
        return (vertices - self.origin) @ self.frame / self.size

    def multipliers(self, volume: float, area: float) -> Multipliers:
        """Return the problem's multipliers for the axial problem's λ_V and λ_A."""
        x, y, z = self.frame[:, 2].tolist()
        spin, drift = volume / self.size**2, self.handedness * area / self.size
        rotation = spin * x, spin * y, spin * z
        a, b, c = _cross((self.origin - self.problem.monodromy.point).tolist(), rotation)
        return Multipliers(np.array((drift * x + a, drift * y + b, drift * z + c)), np.array(rotation))


def axial_targets(problem: Problem) -> tuple[float, float]:
    """Return the area and the volume along a problem's axis, once the parts that only place the curve are taken out.

    >>> import elastica as el
    >>> from elastica.solvers.reduction import axial_targets
    >>> [round(value, 9) for value in axial_targets(el.Problem(area=(3, 0, 0), volume=(2, 5, 0)))]
    [3.0, 2.0]
    """
    pose = reduce(problem)
    return pose.axial.area * pose.size**2, pose.handedness * pose.axial.volume * pose.size**3


def reduce(problem: Problem) -> Reduction:
    """Take out the position, the direction, the size and the sign of the shift."""
    g, area, volume = problem.monodromy, problem.area.tolist(), problem.volume.tolist()
    axis, origin, extra_volume = g.axis.tolist(), g.point.tolist(), 0.0
    if g.kind == "identity":
        # Moving a closed curve by c adds c × A to V, so the part of V across A only places it.
        if math.hypot(*area) > _NEGLIGIBLE_AREA * problem.size**2:
            axis = _upward(area)
            origin = _over(_cross(axis, volume), _dot(axis, area))
        else:
            axis = _upward(volume)
    elif g.kind == "translation":
        # Moving by c across the axis adds c × b to A, and −½ shift |c|² to V.
        origin = _over(_cross(axis, area), g.shift)
        extra_volume = g.shift * _dot(origin, origin) / 2
    axial_area, axial_volume = _dot(axis, area), _dot(axis, volume) + extra_volume
    # The answer can jump at zero, so what the placing part leaves along the axis by round-off must go.
    if abs(axial_area) < _ROUND_OFF * math.hypot(*area):
        axial_area = 0.0
    if abs(axial_volume) < _ROUND_OFF * math.hypot(*volume):
        axial_volume = 0.0
    size = max(abs(g.shift), abs(axial_area) ** 0.5, abs(axial_volume) ** (1 / 3))
    if not math.hypot(*origin) * problem.n <= _FARTHEST * 2 * math.pi * size < math.inf:
        raise InputError(
            f"this area and volume put a curve of size {size:.3g} at a distance of {math.hypot(*origin):.3g} "
            f"from the origin, too far for floating point to hold {problem.n:,} equal edges"
        )
    handedness = -1.0 if g.shift < 0 else 1.0
    numbers = g.angle, abs(g.shift) / size, axial_area / size**2, handedness * axial_volume / size**3
    angle, shift, a, v = [x if abs(x) > _LEAST or not x else math.copysign(_LEAST, x) for x in numbers]
    axial = AxialProblem(angle, shift, a, v, problem.n)
    return Reduction(problem, axial, size, _frame(*axis, handedness), np.array(origin), handedness)


@lru_cache(maxsize=16)
def _frame(x: float, y: float, z: float, handedness: float) -> FloatArray:
    return frozen(frame_along(np.array([x, y, z])) * (1, 1, handedness))


def _upward(vector: _Vector) -> _Vector:
    """Return the unit vector along ±vector that points up, so that the pose is smooth through zero."""
    x, y, z = vector
    return _over(vector, math.copysign(math.hypot(x, y, z), z or y or x))


# On three numbers, plain floats are ten times as quick as arrays.
def _dot(a: _Vector, b: _Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _cross(a: _Vector, b: _Vector) -> _Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def _over(a: _Vector, divisor: float) -> _Vector:
    return a[0] / divisor, a[1] / divisor, a[2] / divisor
