"""The equations of an implicit step of an edge-preserving field: its conditions of least residual.

The unknowns of a stage are those of `inextensible`, and the multiplier of its mean speed along the curve.
Newton's method works on their conditions as they stand. On the field that they define it would converge only
for short steps, since a turn of the tangent moves stiff normal forces into directions that nothing damps.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from elastica.arrays import FloatArray, cross
from elastica.flows.fields.inextensible import FIELD, RESIDUAL, saddle_blocks
from elastica.flows.metric import sliding_weights
from elastica.flows.stepping.collocation import Collocation
from elastica.flows.stepping.jacobian import Response, jacobian_blocks
from elastica.flows.stepping.radau import DEFAULT_TOLERANCE, Radau
from elastica.geometry.curve import Curve
from elastica.geometry.derivatives import symplectic_form
from elastica.numerics.banded import Array, BlockTridiagonal, factor_blocks

# The multiplier and the condition of the mean speed are one number each, which every vertex holds.
_SADDLE, _SLIDE = slice(0, 7), 7
# The bending energy makes a vertex feel two neighbours each way.
_REACH = 2


@dataclass
class Conditions:
    """Those of the `field` with this `gradient` and mean `slide`. The `response` only guides the iteration."""

    field: Callable[[Curve], FloatArray]
    gradient: Callable[[Curve], FloatArray]
    response: Response
    slide: float
    method = Collocation(3)
    width = _SLIDE + 1
    columns = FIELD
    keeps_edges = True

    def stepper(self, unit_norm: bool, tolerance: float = DEFAULT_TOLERANCE) -> Radau:
        return Radau(self, tolerance, unit_norm, moves_lines=bool(self.slide))

    def defect(self, curve: Curve, unknowns: FloatArray) -> FloatArray:
        """Return what a stage lacks of its conditions, and of its mean speed along the curve."""
        weights, sides = sliding_weights(curve), np.empty_like(unknowns)
        sides[:, _SADDLE] = -(BlockTridiagonal(*saddle_blocks(curve)) @ unknowns[:, _SADDLE])
        sides[:, RESIDUAL] += self.gradient(curve) * (curve.n / curve.length)
        sides[:, FIELD] -= unknowns[0, _SLIDE] * weights
        sides[:, _SLIDE] = self.slide - np.vdot(weights, unknowns[:, FIELD])
        return sides

    def linearised(self, curve: Curve, field: FloatArray, length: float) -> "_Linearisation":
        g = curve.monodromy
        here, ahead = field[:, None], g.following(field)[:, None]

        def change_of_residual(moves: FloatArray) -> FloatArray:
            edges = (g.following(moves) - moves) / 6
            turning = cross(edges, 2 * here + ahead) + g.preceding(cross(edges, here + 2 * ahead))
            return turning - self.response(curve, moves)

        stiffness = jacobian_blocks(curve.n, _REACH, change_of_residual) * (length * curve.n / curve.length)
        return _Linearisation(self, [_Bordered(curve, shift * stiffness) for shift in self.method.shifts])


@dataclass(frozen=True)
class _Linearisation:
    conditions: Conditions
    systems: list["_Bordered"]

    def correction(self, stages: list[Curve], unknowns: FloatArray) -> FloatArray:
        method = self.conditions.method
        sides = method.uncoupled(np.array(list(map(self.conditions.defect, stages, unknowns))))
        return method.coupled(list(map(_Bordered.solve, self.systems, sides)))

    def damped(self, field: FloatArray) -> FloatArray:
        curve = self.systems[0].curve
        sides = np.zeros((curve.n, self.conditions.width))
        sides[:, RESIDUAL] = symplectic_form(curve) @ field * (curve.n / curve.length)
        sides[:, _SLIDE] = np.vdot(sliding_weights(curve), field)
        return self.systems[0].solve(sides)[:, FIELD]


class _Bordered:
    """The conditions of a stage, with a stiffness (5, n, 3, 3) added to Ω, bordered by the mean speed."""

    def __init__(self, curve: Curve, stiffness: Array) -> None:
        blocks = np.zeros((5, curve.n, 7, 7), dtype=stiffness.dtype)
        blocks[1:4] = saddle_blocks(curve)
        blocks[..., RESIDUAL, FIELD] += stiffness
        self.curve, self._factors, self._border = curve, factor_blocks(blocks), np.zeros((curve.n, 7))
        self._border[:, FIELD] = sliding_weights(curve)
        self._pushed = self._factors.solve(self._border)

    def solve(self, sides: Array) -> Array:
        free = self._factors.solve(sides[:, _SADDLE])
        push = (np.vdot(self._border, free) - sides[0, _SLIDE]) / np.vdot(self._border, self._pushed)
        return np.column_stack((free - push * self._pushed, np.full(len(free), push)))
