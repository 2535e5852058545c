"""Forces and moments that keep their directions.

A moment's work depends on the way that its cell turns, unless that is within a plane. So it is no part of the
energy: a descent counts it step by step, and Newton's method has a skew block for it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from elastica.arrays import FloatArray, cross_matrix
from elastica.rods import frames

if TYPE_CHECKING:
    from elastica.rods.model import Mechanics, RodState
    from elastica.rods.system import System


class Loads:
    def __init__(self, model: Mechanics, state: RodState) -> None:
        self.model, self.state = model, state
        self.energy = 0.0 if model.forces is None else -float(np.vdot(model.forces, state.points))

    def add_gradient(self, gradient: FloatArray) -> None:
        if self.model.forces is not None:
            gradient[:, :3] -= self.model.forces
        if self.model.moments is not None:
            gradient[:, 3:] -= self.state.to_frames(self.model.moments)

    def add_hessian(self, system: System) -> None:
        if self.model.moments is not None:
            system.skew = np.zeros_like(system.diagonal)
            system.skew[:, 3:, 3:] = -cross_matrix(self.state.to_frames(self.model.moments)) / 2

    def work(self, after: RodState) -> float:
        """Return the moments' work on the short way to another state."""
        if self.model.moments is None:
            return 0.0
        turns: FloatArray = frames.relative(self.state.frames, after.frames)
        sines = np.linalg.norm(turns[:, 1:], axis=1)
        angles = 2 * np.arctan2(sines, turns[:, 0]) / (sines + 1e-300)
        return float(angles @ np.vecdot(self.state.to_frames(self.model.moments), turns[:, 1:]))
