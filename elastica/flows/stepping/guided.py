"""The equations of an implicit step of Ω⁻¹dH without its sliding modes, whose own Jacobian is dense.

Each stage's velocity must equal that field, so the step is the paper's flow. Only the iteration that gets there
is guided by a local field, M⁻¹(dH × T), which is as stiff, and whose Jacobian is banded.

The stiff directions are the normals, and they turn during a step. A Jacobian frozen at one stage would take a
stiff normal defect of another for a tangential one, leave it undamped, and diverge unless Δt³ < h². So each
defect is first turned with its vertex's tangent to the frozen stage, and each correction is turned back.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from elastica.arrays import FloatArray, cross, dot, norm
from elastica.flows.stepping.collocation import Collocation
from elastica.flows.stepping.jacobian import Response, jacobian_blocks
from elastica.flows.stepping.radau import FINE_TOLERANCE, Radau
from elastica.geometry.curve import Curve
from elastica.geometry.derivatives import mass_matrix
from elastica.numerics.banded import BandedLU, BlockTridiagonal, factor_blocks


@dataclass
class Guided:
    """Those of the `field` of a `gradient`, in which a vertex feels `reach` neighbours each way."""

    field: Callable[[Curve], FloatArray]
    gradient: Callable[[Curve], FloatArray]
    response: Response
    reach: int
    method = Collocation(5)
    width = 3
    columns = slice(0, 3)
    keeps_edges = False

    def stepper(self, unit_norm: bool, keeps_length: bool = False) -> Radau:
        return Radau(self, FINE_TOLERANCE, unit_norm, keeps_length=keeps_length)

    def linearised(self, curve: Curve, field: FloatArray, length: float) -> "_Linearisation":
        g, gradient, tangents = curve.monodromy, self.gradient(curve), _vertex_tangents(curve)
        bisectors = norm(g.preceding(curve.edge_tangents) + curve.edge_tangents)[:, None, None]

        def change_of_guide(moves: FloatArray) -> FloatArray:
            turns = (
                _across(curve.edge_tangents, g.following(moves) - moves) / curve.edge_lengths[:, None, None]
            )
            tilts = _across(tangents, g.preceding(turns) + turns) / bisectors
            return cross(self.response(curve, moves), tangents[:, None]) + cross(gradient[:, None], tilts)

        stiffness, mass = length * jacobian_blocks(curve.n, self.reach, change_of_guide), mass_matrix(curve)
        masses = np.zeros_like(stiffness)
        masses[self.reach - 1 : self.reach + 2] = mass.lower, mass.diagonal, mass.upper
        systems = [factor_blocks(masses - shift * stiffness) for shift in self.method.shifts]
        return _Linearisation(self, tangents, mass, systems)


@dataclass(frozen=True)
class _Linearisation:
    equations: Guided
    tangents: FloatArray
    mass: BlockTridiagonal
    systems: list[BandedLU]

    def correction(self, stages: list[Curve], unknowns: FloatArray) -> FloatArray:
        method, tangents = self.equations.method, np.array(list(map(_vertex_tangents, stages)))
        defects = _turned(
            np.array(list(map(self.equations.field, stages))) - unknowns, tangents, self.tangents
        )
        sides = method.uncoupled((self.mass @ defects.transpose(1, 2, 0)).transpose(2, 0, 1))
        changes = method.coupled([one.solve(side) for one, side in zip(self.systems, sides, strict=True)])
        return _turned(changes, self.tangents, tangents)

    def damped(self, field: FloatArray) -> FloatArray:
        return self.systems[0].solve(self.mass @ field)


def _vertex_tangents(curve: Curve) -> FloatArray:
    bisectors = curve.monodromy.preceding(curve.edge_tangents) + curve.edge_tangents
    return bisectors / norm(bisectors)[:, None]


def _across(tangents: FloatArray, vectors: FloatArray) -> FloatArray:
    """Return the part of m vectors a vertex, shape (n, m, 3), that is normal to its tangent."""
    return vectors - dot(tangents[:, None], vectors)[..., None] * tangents[:, None]


def _turned(vectors: FloatArray, old: FloatArray, new: FloatArray) -> FloatArray:
    """Apply the least rotations that take the `old` unit vectors to the `new` ones."""
    both = old + new
    mirrored = vectors - 2 * (dot(both, vectors) / dot(both, both))[..., None] * both
    return mirrored + 2 * dot(old, vectors)[..., None] * new
