"""A pose of the wires, and the quadratic model of the energy around it, with one-sided contact."""

from dataclasses import dataclass

import numpy as np

from elastica.arrays import FloatArray, dot, norm
from elastica.rods.contact.band import Band, Solver
from elastica.rods.contact.elasticity import Elasticity, Material
from elastica.rods.contact.repulsion import Repulsion, Skin

_MOST_SWITCHES = 5
# Damping resists displacement, and from this wavelength down mainly the turning of edges.
_WAVELENGTH = 1 / 12
_SLOPE = np.array([[0.0, 0, 0], [0, 1, -1], [0, -1, 1]])


class Pose:
    """Points whose edges have their lengths, with the energy there."""

    def __init__(
        self, material: Material, skin: Skin, points: FloatArray, writhes: FloatArray, margin: float = 0.0
    ) -> None:
        self.material, self.skin, self.points = material, skin, points
        self.elasticity = Elasticity(material, points, writhes, skin.thickness / 2, skin.bend_firmness)
        self.repulsion = Repulsion(material, skin, points, margin)
        self.energy = self.elasticity.energy + self.repulsion.energy

    @property
    def overlap(self) -> float:
        """The part of its thickness by which the wire is inside itself, between strands or in a bend."""
        return max(self.repulsion.overlap, self.elasticity.overbend)


@dataclass(frozen=True)
class Move:
    """A step, the fall in energy and the largest contact force that it predicts, and the matrix behind it."""

    step: FloatArray
    gain: float
    load: float
    solve: Solver


class Model:
    """Newton's model. The edges are stiff springs, preloaded with the `tensions` of the step before."""

    def __init__(self, pose: Pose, tensions: FloatArray, load: float) -> None:
        self.pose, material, contact = pose, pose.material, pose.repulsion
        k = 4 if material.twisted else 3
        self.stretching = (1e8 + 1e3 * np.abs(tensions).max()) / material.lengths
        self._band = band = Band(material.stencils, contact.vertices, k)
        self._stencil_cells, self._contact_cells = (
            band.cells(material.stencils, k),
            band.cells(contact.vertices, 3),
        )
        self._elastic = pose.elasticity.hessian(tensions, self.stretching)
        metric = _SLOPE * (_WAVELENGTH**2 / material.lengths)[:, None, None]
        metric[:, 1, 1] += material.spans
        units = np.diag([1, 1, 1, 1e-6][:k])
        self._metric = (metric[:, :, None, :, None] * units[:, None]).reshape(-1, 3 * k, 3 * k)
        # A spring that a step has just pressed too far would make a saddle of any contact.
        self._contact = contact.hessian(np.clip(contact.forces, 0, load))
        self._forces = -pose.elasticity.gradient() - self.along_edges(tensions)

    def along_edges(self, tensions: FloatArray) -> FloatArray:
        """Return the gradient of Σ tension × length of edge."""
        return self.pose.material.from_edges(tensions[:, None] * self.pose.elasticity.after)

    def weighed(self, step: FloatArray) -> FloatArray:
        """Return the damping's metric times a step."""
        material = self.pose.material
        slopes = material.strands.edges(step) * (_WAVELENGTH**2 / material.lengths)[:, None]
        return material.spans[:, None] * step + material.from_edges(slopes)

    def move(self, damping: float) -> Move | None:
        """Return the damped step, switching contacts on and off until they agree with it. None at a saddle."""
        contact, band = self.pose.repulsion, self._band
        elastic = band.matrix(self._stencil_cells, self._elastic + damping * self._metric)
        active, best = contact.touching, None
        for _ in range(_MOST_SWITCHES):
            solve = band.solver(band.matrix(self._contact_cells[active], self._contact[active], elastic))
            if solve is None:
                break
            forces = self._forces.copy()
            np.add.at(forces, contact.vertices, (contact.forces * active)[:, None, None] * contact.normals)
            step = solve(forces)
            loads = contact.forces - contact.stiffnesses * dot(contact.normals, step[contact.vertices]).sum(
                axis=1
            )
            # The model that was solved has a spring for each active pair, the true one for each pressed pair.
            pressed = loads > 0
            mismatch = loads**2 * (1.0 * active - pressed) + contact.forces**2 * (
                1.0 * contact.touching - active
            )
            gain = float(np.vdot(forces, step) + (mismatch / contact.stiffnesses).sum()) / 2
            if best is None or gain > best.gain:
                best = Move(step, gain, float(loads.max(initial=0)), solve)
            if (pressed == active).all():
                break
            active = pressed
        return best

    def tension_change(self, step: FloatArray) -> FloatArray:
        return self.stretching * dot(self.pose.material.strands.edges(step), self.pose.elasticity.after)

    def followed(self, step: FloatArray, solve: Solver) -> FloatArray | None:
        """Return the points after a step, with the edges' lengths restored in the way that costs least."""
        material, points = self.pose.material, self.pose.points + step
        strains = norm(material.strands.edges(points)) - material.lengths
        return material.restored(points - solve(self.along_edges(self.stretching * strains)))
