"""Stretch and shear, which tie each edge e to its frame: f · (e − h d₃) − ½ h fᵀ S f, for the force f that it carries.

S = 0 is the rod that does not stretch. A step eliminates the change of f through a compliance that is never quite
zero, which leaves a symmetric matrix that is positive just where the rod is stable. That compliance is in the
matrix alone, so it changes the steps a little, and the equilibrium not at all.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from elastica.arrays import FloatArray, cross_matrix

if TYPE_CHECKING:
    from elastica.rods.model import Mechanics, RodState
    from elastica.rods.system import System

_IDENTITY = np.eye(3)


class Stretch:
    def __init__(self, model: Mechanics, state: RodState) -> None:
        self.model, self.state = model, state
        self.misses = model.strands.edges(state.points) - model.edges(state)
        if not model.closed:
            self.misses[-1] = 0
        self.stored = 0.0
        if model.stretches:
            self.stored = float(model.lengths @ state.to_frames(state.forces) ** 2 @ model.compliances) / 2
        self.energy = self.stored + float(np.vdot(state.forces, self.misses))

    def add_gradient(self, gradient: FloatArray) -> None:
        model, state = self.model, self.state
        self._forces = state.to_frames(state.forces)
        self._edges = model.lengths[:, None] * (_IDENTITY[2] + model.compliances * self._forces)
        self._levers = cross_matrix(self._edges)
        gradient[:, :3] += state.forces.take(model.strands.preceding, 0) - state.forces
        gradient[:, 3:] -= np.vecdot(self._levers, self._forces[:, None])

    def add_hessian(self, system: System) -> None:
        """It follows `add_gradient`, and uses the forces, edges and levers that this has put in the cells' frames."""
        model, state, h = self.model, self.state, self.model.lengths[:, None]
        forces, edges, levers = self._forces, self._edges, self._levers
        outer = edges[:, :, None] * forces[:, None] / 2
        turning = np.vecdot(edges, forces)[:, None, None] * _IDENTITY - outer - outer.mT
        if model.stretches:
            crossed = cross_matrix(forces)
            yielding = (h * model.compliances)[:, :, None] * crossed
            levers, turning = levers - yielding, turning + crossed @ yielding

        # The derivatives of each miss, in its cell's frame, by the cell's point and turn. The next point's are `axes`.
        self._rates = np.concatenate((-state.axes, levers), axis=2)
        self._seeming = np.maximum(system.least_compliances - h * model.compliances, 0)
        self._springs = 1 / (h * model.compliances + self._seeming)
        if not model.closed:
            self._springs[-1] = 0
        blocks = self._rates.mT @ (self._springs[:, :, None] * self._rates)
        blocks[:, 3:, 3:] += turning
        system.diagonal += blocks
        system.diagonal[:, :3, :3] += blocks[:, :3, :3].take(model.strands.preceding, 0)
        system.upper[:, :, :3] -= blocks[:, :, :3]

    def pull(self, misses: FloatArray) -> FloatArray:
        """Return the gradient that would close these misses in a step, shape (cells, 6)."""
        pulls = ((self._springs * self.state.to_frames(misses))[:, None] @ self._rates)[:, 0]
        pulls[:, :3] -= pulls[:, :3].take(self.model.strands.preceding, 0)
        return pulls

    def seeming_yield(self, change: FloatArray) -> FloatArray:
        """Return how far each edge only seems to yield to a change of f."""
        return self.state.to_space(self._seeming * self.state.to_frames(change))

    def seeming_gain(self, change: FloatArray) -> float:
        """Return the energy that a step with this change of f only seems to gain, as edges seem to yield to it."""
        yielded = np.vdot(self.state.to_frames(change) ** 2, self._seeming)
        return float(yielded - np.vdot(change, self.misses)) / 2

    def force_change(self, step: FloatArray, misses: FloatArray) -> FloatArray:
        """Return the change of f that goes with a step of the points and frames."""
        moves = self.state.to_frames(self.model.strands.edges(step[:, :3]) + misses)
        return self.state.to_space(
            self._springs * (moves + np.vecdot(self._rates[:, :, 3:], step[:, None, 3:6]))
        )
