"""The forces and moments that act on each cell of a pose."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray
from elastica.knots.strands import IntArray

if TYPE_CHECKING:
    from elastica.rods.pose import Pose


class Springs(NamedTuple):
    """All of a pose's `Touches` as one."""

    nodes: IntArray
    normals: FloatArray
    forces: FloatArray
    stiffnesses: FloatArray


class Balance:
    """The Lagrangian's gradient by each cell's point and turn, and the contacts that are added to it."""

    def __init__(self, pose: Pose) -> None:
        self.pose, self.gradient = pose, np.zeros((pose.model.strands.size, 6))
        for term in pose.terms:
            term.add_gradient(self.gradient)

    @cached_property
    def springs(self) -> Springs:
        touches = self.pose.touches
        return Springs(*(np.concatenate([getattr(one, name) for one in touches]) for name in Springs._fields))

    @cached_property
    def pressed(self) -> NDArray[np.bool_]:
        return self.springs.forces > 0 if self.pose.touches else np.zeros(0, bool)

    def unbalanced(self, active: NDArray[np.bool_] | None = None) -> FloatArray:
        """Return the forces on the points and the moments on the cells, in their frames, that no support bears yet."""
        forces, active = -self.gradient, self.pressed if active is None else active
        if len(active) and active.any():
            pushes = self.springs.forces[active, None, None] * self.springs.normals[active]
            np.add.at(forces[:, :3], self.springs.nodes[active], pushes)
        return forces

    def free_part(self, forces: FloatArray) -> FloatArray:
        """Take away what the supports bear."""
        model, holds = self.pose.model, self.pose.model.holds
        forces[:, 3:] *= model.unlocked
        along = np.vecdot(forces[holds.nodes, :3], holds.lines)[:, None] * holds.lines if holds.sliding else 0
        forces[holds.nodes, :3] = along
        return forces
