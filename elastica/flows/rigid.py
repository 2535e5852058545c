"""The rigid motions, which are the Hamiltonian flows of the volume and area vectors."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import FloatArray, cross, rotation_about
from elastica.errors import InputError
from elastica.geometry.curve import Curve, CurveLike, as_curve
from elastica.geometry.derivatives import rigid_field
from elastica.solvers.solution import Solution

# A motion commutes with the monodromy if no more than this share of it is across the axis.
_ALONG_AXIS = 1e-9


@dataclass(frozen=True, eq=False, init=False)
class RigidMotion:
    """The field ω × x + v, whose Hamiltonian is ω·V + v·A, for ω = `rotation` and v = `translation`.

    Under a screw monodromy x is measured from the axis, as V is.

    >>> import elastica as el
    >>> el.velocity(el.sample("circle"), el.RigidMotion(rotation=(0, 0, 2)))[0].tolist()
    [0.0, 2.0, 0.0]
    """

    rotation: FloatArray
    translation: FloatArray

    def __init__(self, rotation: ArrayLike = (0, 0, 0), translation: ArrayLike = (0, 0, 0)) -> None:
        object.__setattr__(self, "rotation", checks.vector("rotation", rotation))
        object.__setattr__(self, "translation", checks.vector("translation", translation))

    @classmethod
    def of_elastica(cls, solution: Solution) -> RigidMotion:
        """Return the motion that an elastica's multipliers predict for it under the vortex flow."""
        checks.instance("solution", solution, Solution)
        return cls(-solution.multipliers.volume, -solution.multipliers.area)

    def field(self, curve: CurveLike) -> FloatArray:
        """Return the velocity of the vertices. A motion that would break the periodicity is refused."""
        curve = as_curve(curve)
        self._check_commutes(curve)
        return rigid_field(curve, self.rotation, self.translation)

    def moved(self, curve: CurveLike, time: float) -> Curve:
        """Return the curve after the given time, exactly."""
        curve = as_curve(curve)
        velocities, time = self.field(curve), checks.number("time", time)
        rate = float(np.linalg.norm(self.rotation))
        if rate == 0:
            return Curve(curve.vertices + time * velocities, curve.monodromy)
        # Each velocity turns about the axis; this is its integral, which stays accurate for slow turns.
        axis, angle = self.rotation / rate, rate * time
        along = np.outer(velocities @ axis, axis)
        chords = (velocities - along) @ rotation_about(axis, angle / 2).T * np.sinc(angle / (2 * np.pi))
        return Curve(curve.vertices + time * (along + chords), curve.monodromy)

    def _check_commutes(self, curve: Curve) -> None:
        g = curve.monodromy
        bound = {"identity": (), "translation": ("rotation",), "screw": ("rotation", "translation")}[g.kind]
        # Compare speeds, so that round-off in a part that should be zero passes.
        speeds = {"rotation": self.rotation * curve.length, "translation": self.translation}
        total = sum(np.linalg.norm(speed) for speed in speeds.values())
        for name in bound:
            if np.linalg.norm(cross(g.axis, speeds[name])) > _ALONG_AXIS * total:
                raise InputError(
                    f"{name} = {tuple(getattr(self, name).tolist())} does not commute with the curve's "
                    f"{g.kind} monodromy; it must point along the axis {tuple(g.axis.tolist())}"
                )
