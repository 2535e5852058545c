"""The turns of a whole rod that cost nothing, or next to nothing."""

from __future__ import annotations

import numpy as np

from elastica.arrays import FloatArray, cross_matrix
from elastica.rods import frames
from elastica.rods.model import Mechanics, RodState

_STRAIGHT = 1e-4  # The tilt, as a part of the leeway, below which a rod has no shape to turn.


class Spin:
    """The step that turns a rod about an axis. A round one also spins back about its tangent, to keep its clamps."""

    def __init__(self, model: Mechanics, state: RodState, axis: FloatArray) -> None:
        turns, turning = state.axes @ axis, cross_matrix(-axis)
        turns[:, 2] -= turns[model.locked[:, 2].argmax(), 2] * model.round
        turns *= model.unlocked
        self.step = np.concatenate((state.points @ turning, turns, state.forces @ turning), axis=1)
        self.seen = turns * (1, 1, not model.round)
        self._weighed = model.lengths[:, None] * self.seen
        self.least = _STRAIGHT * model.least_tilt
        self._size = float(np.vdot(self._weighed, self.seen))

    def split(self, step: FloatArray, least_size: float = 0.0) -> tuple[float, FloatArray]:
        """Return the angle by which a step turns the whole rod, and the rest of the step."""
        if self._size < self.least**2 / 4:
            return 0.0, step
        angle = float(np.vdot(self._weighed, step[:, 3:6])) / max(self._size, least_size)
        return angle, step - angle * self.step


def pins(spins: list[Spin]) -> list[tuple[int, int]]:
    """Return a cell and one of its axes for each independent spin. Holding those stops the spins, and nothing else."""
    found: list[tuple[FloatArray, int]] = []
    for spin in spins:
        turns = spin.seen.ravel()
        for earlier, place in found:
            turns = turns - earlier * (turns[place] / earlier[place])
        if abs(turns[place := int(np.abs(turns).argmax())]) > spin.least:
            found.append((turns, place))
    return [divmod(place, 3) for _, place in found]


def turned(model: Mechanics, state: RodState, rotation: FloatArray) -> RodState:
    """Return a state turned about a line through the origin, as by a `Spin`. Its clamps stay as they are."""
    turn, clamp = frames.about(rotation), model.locked[:, 2].argmax()
    moved, matrix = frames.product(turn, state.frames), frames.axes(turn)
    if model.round:
        moved = frames.spun(moved, -float(state.axes[clamp, 2] @ rotation))
    aimed, fixed = model.locked[:, 0] & model.locked[:, 1], model.locked.all(axis=1)
    if (aimed ^ fixed).any():
        back = frames.between(frames.axes(moved[aimed])[:, 2], state.axes[aimed, 2])
        moved[aimed] = frames.product(back, moved[aimed])
    moved[fixed] = state.frames[fixed]
    return RodState(state.points @ matrix, moved, state.forces @ matrix, state.twists)
