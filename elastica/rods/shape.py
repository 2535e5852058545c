"""An open rod in one state, as plain data, and what is read from it in the solver's units."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.knots.strands import IntArray
from elastica.rods import frames
from elastica.rods.balance import Balance
from elastica.rods.layout import RodLayout, Stored
from elastica.rods.model import RodState
from elastica.rods.pose import Pose
from elastica.rods.terms.contact import Skin

_STRAIGHT = 1e-9  # In radians: a joint that turns by less does so by round-off.


@dataclass(frozen=True, eq=False)
class RodShape(Stored):
    """Values at the vertices are those just beyond each, and at the last, just before it.

    `untwisted` is the state from which clamps without normals took their spin, which other edges must find anew.
    """

    layout: RodLayout
    skin: Skin
    state: RodState
    untwisted: RodState | None = None

    @classmethod
    def of(cls, layout: RodLayout, pose: Pose, untwisted: RodState | None = None) -> RodShape:
        shape = cls(layout, pose.skin, pose.state, untwisted)
        if pose.model is layout.model:
            shape.__dict__["pose"] = pose
        return shape

    @cached_property
    def pose(self) -> Pose:
        return Pose(self.layout.model, self.skin, self.state)

    @cached_property
    def edges(self) -> IntArray:
        """The cells that have a length."""
        return np.flatnonzero(self.layout.model.lengths)

    @cached_property
    def vertices(self) -> IntArray:
        return np.append(self.edges, self.edges[-1] + 1)

    @cached_property
    def places(self) -> FloatArray:
        """The s/L of each vertex."""
        return self.layout.bounds[self.vertices]

    @cached_property
    def frames(self) -> FloatArray:
        """The frame at each vertex: between its two cells', nearer to that of the stiffer."""
        cells, (starting, ending) = self.vertices, self.layout.compliance_shares
        parts = ending[cells - 1] / (ending[cells - 1] + starting[cells])
        twists, bends = self.state.twists[cells - 1], parts[:, :2].mean(axis=1, keepdims=True)
        before, after = (
            frames.spun(self.state.frames[cells - k], twists * (parts[:, 2] + k - 1)) for k in (1, 0)
        )
        return frames.unit(before + bends * (after - before))

    @cached_property
    def edge_forces(self) -> tuple[FloatArray, FloatArray]:
        """The force of the far part on the near part, at the start and at the end of each edge."""
        (first, last), forces = self.layout.weight_shares, self.state.forces
        starting, ending = (forces + first)[self.edges], (forces - last)[self.edges]
        for one in self.pose.touches:  # What presses on an end is no part of the force beyond it.
            pushes = np.maximum(one.forces, 0)[:, None, None] * one.normals
            starting[0] += pushes[one.nodes == 1].sum(axis=0)
            ending[-1] -= pushes[one.nodes == len(forces) - 1].sum(axis=0)
        return starting, ending

    @cached_property
    def edge_moments(self) -> tuple[FloatArray, FloatArray]:
        """The same of the moment, by the law of the material."""
        joints = self.state.to_space(np.roll(self.pose.elasticity.gradients[:, 3:], 1, axis=0))
        return joints[self.edges], joints[self.edges + 1]

    @cached_property
    def forces(self) -> FloatArray:
        return np.vstack((self.edge_forces[0], self.edge_forces[1][-1]))

    @cached_property
    def moments(self) -> FloatArray:
        return np.vstack((self.edge_moments[0], self.edge_moments[1][-1]))

    @cached_property
    def reactions(self) -> tuple[FloatArray, FloatArray]:
        """The force and the moment with which each hold acts on the rod."""
        return self._balance[:2]

    @property
    def imbalance(self) -> float:
        return self._balance[2]

    @cached_property
    def _balance(self) -> tuple[FloatArray, FloatArray, float]:
        balance, model = Balance(self.pose), self.layout.model
        unbalanced, clamped = balance.unbalanced(), self.layout.clamped
        left = balance.free_part(unbalanced.copy())
        borne = self.state.to_space(left[:, 3:] - unbalanced[:, 3:])[model.holds.nodes] * clamped[:, None]
        if self.layout.strip_axis is None and not clamped.any():
            # No support bears that: it is locked only to stop a round rod spinning.
            left[0, 5] = unbalanced[0, 5]
        errors = np.hstack((left[:, :3], self.state.to_space(left[:, 3:]))).cumsum(axis=0)
        size = 1 + np.abs(self.moments).max() + np.abs(self.forces).max()
        return (left - unbalanced)[model.holds.nodes, :3], borne, float(np.abs(errors).max() / size)

    @cached_property
    def index(self) -> int | None:
        if not self.layout.inputs.conservative:
            return None
        self.pose.most_load = np.inf
        return self.pose.expanded().index()

    @property
    def is_bent(self) -> bool:
        return self.sharpest_turn > _STRAIGHT

    @cached_property
    def sharpest_turn(self) -> float:
        return 2 * float(np.arcsin(np.minimum(norm(self.pose.elasticity.turns[:, 1:3]).max(), 1)))
