"""A rod in equilibrium, in the caller's axes and units."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray, cross, frozen
from elastica.errors import InputError
from elastica.geometry.arc import Arc
from elastica.rods.bridge import Elastica
from elastica.rods.ends import spinors
from elastica.rods.ends.hessian import Hessian
from elastica.rods.ends.model import ROUND_OFF
from elastica.rods.ends.shape import Shape
from elastica.rods.ends.supports import Clamp, Free, Pin, Support
from elastica.summary import summary_html


@dataclass(frozen=True, eq=False, repr=False)
class Rod:
    """An equilibrium from `solve_rod` or `load_path`: n edges, and n + 1 points with a frame, force and moment each.

    >>> import elastica as el
    >>> rod = el.solve_rod(1, el.Clamp((0, 0, 0), (1, 0, 0)), el.Free((0, 1, 0)))
    >>> rod.points[-1].round(3), rod.start_moment.round(3)
    (array([0.944, 0.302, 0.   ]), array([ 0.   ,  0.   , -0.944]))
    """

    shape: Shape

    @property
    def n(self) -> int:
        """The number of edges."""
        return self.shape.model.n

    @property
    def length(self) -> float:
        """L."""
        return self.shape.model.length * self.shape.model.units.length

    @property
    def start(self) -> Support:
        """How the start is held."""
        return self._support(0, self.start_force)

    @property
    def end(self) -> Support:
        """How the far end is held."""
        return self._support(-1, self.end_force)

    @property
    def twist(self) -> float:
        """The turn given to the far clamp, in radians."""
        return self.shape.model.twist

    @property
    def weight(self) -> FloatArray:
        """The force on each unit of length."""
        units = self.shape.model.units
        return self._placed(self.shape.model.weight, units.force / units.length)

    @cached_property
    def points(self) -> FloatArray:
        """x[0] … x[n], shape (n + 1, 3)."""
        model = self.shape.model
        steps = model.h * self.shape.tangents - self.shape.gap[:, None] / model.n
        local = np.concatenate((np.zeros((3, 1)), steps.cumsum(axis=1)), axis=1)
        if model.kinds[0] is Free:
            local -= local[:, -1:]
        return frozen(model.origin + self._placed(local, model.units.length))

    @cached_property
    def arc(self) -> Arc:
        """The centre line."""
        return Arc(self.points)

    @cached_property
    def frames(self) -> FloatArray:
        """The material frame at each point, shape (n + 1, 3, 3), with rows d₁, d₂ and the tangent.

        At the start, d₂ is as near +z as it can be, or else +y. Along a strip it is the plane's normal.
        """
        model, psi = self.shape.model, spinors.parallel(self.shape.psi)
        psi = np.concatenate((psi[:, :1], psi[:, 1:-2] + psi[:, 2:-1], psi[:, -1:]), axis=1)
        psi /= np.hypot(*np.abs(psi))
        normals = (model.units.axes.T @ spinors.normals(psi)).T
        if not model.strip:
            up = normals[0, 2] if abs(normals[0, 2]) > 1e-6 else normals[0, 1]
            twisted = np.concatenate(([0.0], np.cumsum(1 / model.twist_stiffness)[1::2]))
            normals *= 1j * abs(up) / up * np.exp(-1j * self.total_twist * twisted / twisted[-1])[:, None]
        return frozen(np.stack((normals.real, normals.imag, self._placed(spinors.tangents(psi), 1)), axis=1))

    @property
    def total_twist(self) -> float:
        """Θ in radians: how far the material frame turns against a parallel one. The rest of `twist` is writhe."""
        return self.shape.twist or 0.0

    @property
    def torque(self) -> float:
        """The moment about the tangent, C Θ/L, which is the same all along."""
        return self.shape.torque * self.shape.model.units.moment

    @property
    def bending_energy(self) -> float:
        """½ ∫ B κ² ds."""
        return self.shape.bending_energy * self.shape.model.units.moment

    @property
    def twist_energy(self) -> float:
        """½ C Θ²/L."""
        return self.torque * self.total_twist / 2

    @property
    def energy(self) -> float:
        """Bending and twist, less the work of weight and free end's force, with places from the first held end."""
        return self.shape.energy * self.shape.model.units.moment

    @cached_property
    def forces(self) -> FloatArray:
        """The force of the far part on the near part at each point, shape (n + 1, 3).

        The tension of a rod whose ends are its whole length apart is not determined. It is given as zero at the end.
        """
        model = self.shape.model
        beyond = model.h * np.arange(model.n, -1, -1)
        return self._placed(
            (model.force + self._reaction)[:, None] + np.outer(model.weight, beyond), model.units.force
        )

    @cached_property
    def moments(self) -> FloatArray:
        """The moment of the far part on the near part at each point, B t × t′ + torque t, shape (n + 1, 3)."""
        return self._placed(self.shape.moments, self.shape.model.units.moment)

    @property
    def start_force(self) -> FloatArray:
        """The force on the rod at its start."""
        return 0.0 - self.forces[0]

    @property
    def end_force(self) -> FloatArray:
        """The force on the rod at its far end."""
        return self.forces[-1]

    @property
    def start_moment(self) -> FloatArray:
        """The moment on the rod at its start."""
        return 0.0 - self.moments[0]

    @property
    def end_moment(self) -> FloatArray:
        """The moment on the rod at its far end."""
        return self.moments[-1]

    @cached_property
    def imbalance(self) -> float:
        """The largest unbalanced moment on a part of the rod that begins at its start, relative to the loads."""
        shape = self.shape
        forces = shape.model.loads + self._reaction[:, None]
        levers = shape.model.h * cross(shape.tangents.T, forces.T).cumsum(axis=0).T
        errors = shape.moments[:, 1:] - shape.moments[:, :1] + levers
        return float(np.abs(errors).max() / (1 + np.abs(shape.moments).max() + np.abs(forces).max()))

    @cached_property
    def index(self) -> int:
        """The number of independent motions that lower the energy: 0 if stable. Free rotations do not count."""
        return 0 if self.shape.model.slack <= ROUND_OFF else Hessian(self.shape).factor().index

    @cached_property
    def elastica(self) -> Elastica:
        """The endless curve that a uniform rod without weight is a piece of, to second order in 1/n."""
        return self._elastica_at(self.n // 2)

    def continued(self, length: float) -> Arc:
        """Return the rod with about `length` more of its elastica beyond each end, in edges like its own."""
        h = self.length / self.n
        beyond = h * np.arange(
            1, checks.integer("the edges beyond an end", _edges(length, h), 1, 400_000) + 1
        )
        before = self._elastica_at(0).at(-beyond[::-1])
        return Arc(np.concatenate((before, self.points, self._elastica_at(self.n).at(self.length + beyond))))

    def _elastica_at(self, joint: int) -> Elastica:
        model = self.shape.model
        if model.weight.any() or np.ptp(model.stiffness) > ROUND_OFF:
            cause = "has weight" if model.weight.any() else "has a stiffness that varies"
            raise InputError(f"this rod {cause}, so it is not a piece of an elastica")
        stiffness = model.stiffness[0] * model.units.stiffness
        state = self.points[joint], self.frames[joint, 2], self.moments[joint] / stiffness
        return Elastica(*state, a=self.end_force / stiffness, s=self.length * joint / self.n)

    @property
    def _reaction(self) -> FloatArray:
        return np.zeros(3) if self.shape.model.slack <= ROUND_OFF else self.shape.reaction

    def _support(self, which: int, force: FloatArray) -> Support:
        model = self.shape.model
        if model.kinds[which] is Free:
            return Free(force)
        point = model.origin + self._placed(model.chord, -which * model.units.length)
        return Clamp(point, self._placed(model.tangents[which], 1)) if model.clamped[which] else Pin(point)

    def _placed(self, local: FloatArray, unit: float) -> FloatArray:
        placed = local.T @ self.shape.model.units.axes * unit
        # Without its round-off, a flat rod is exactly flat.
        return frozen(np.where(np.abs(placed) > 1e-14 * np.abs(placed).max(), placed, 0.0))

    def _repr_html_(self) -> str:
        facts = {"edges": self.n, "length L": self.length, "energy": self.energy, "index": self.index}
        return summary_html("Rod", facts | {"end force": self.end_force, "end moment": self.end_moment})

    def __repr__(self) -> str:
        return (
            f"<Rod: {self.n} edges, length {self.length:.6g}, energy {self.energy:.6g}, index {self.index}>"
        )


def _edges(length: Any, h: float) -> int:
    return max(1, round(min(checks.positive("length", length) / h, 1e18)))
