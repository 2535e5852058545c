"""A rod's equilibria as its inputs change, in the form that continuation takes.

A change of state has ten numbers for each cell: a move, a tilt and a force in space, and a spin.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property, lru_cache

import numpy as np

from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.numerics.continuation import Direction, Lost, Point
from elastica.rods.balance import Balance
from elastica.rods.changes import Change
from elastica.rods.layout import RodLayout
from elastica.rods.model import RodState
from elastica.rods.pose import Pose
from elastica.rods.settling import softly
from elastica.rods.shape import RodShape
from elastica.rods.terms.contact import Skin

LEAST_SLACK = 1e-7
TOUCHES = "touches itself or an obstacle"
_DIFFERENCE = 1e-7  # Of the fraction, for the rate of change.
_SHARPEST_TURN = 1.05  # Of a joint, in radians.
_PRECISION = 1e-5  # Of the leeway: the size of a last correction.
_DAMPING = 1e-3  # Of the forces: it keeps the rate finite at a branch point.
_BARE = Skin(0.0)


class RodFamily:
    """The rods that touch nothing, and so obey smooth equations."""

    def __init__(self, change: Change) -> None:
        self.change, self.layout = change, lru_cache(maxsize=8)(self._layout)
        self.conservative = change.first.inputs.conservative and change.last.inputs.conservative
        model = change.first.model
        self.weights = model.lengths[:, None] / model.arcs[-1] * (0, 0, 0, 1, 1, 1, 0, 0, 0, not model.round)

    def _layout(self, fraction: float) -> RodLayout:
        try:
            layout = self.change.layout(fraction)
            if layout.inputs.length <= 0 or layout.inputs.stiffnesses.values.min() <= 0:
                raise Lost
            if not layout.inputs.section and layout.slacks.min(initial=1) < LEAST_SLACK / 2:
                raise Lost
            layout.model.lengths  # noqa: B018
        except InputError:
            raise Lost from None
        return layout

    def bare(self, state: RodState, fraction: float) -> Pose:
        model = self.layout(fraction).model
        return Pose(
            replace(model, obstacles=(), rays=()) if model.obstacles or model.rays else model, _BARE, state
        )

    def shape(self, state: RodState, fraction: float) -> RodShape:
        layout = self.layout(fraction)
        skin = softly(layout.model, state, layout.inputs.feels_itself).skin
        skin = replace(skin, thickness=min(skin.thickness, layout.model.thickness))
        return RodShape(layout, skin, self.bare(state, fraction).state)

    def linear(self, state: RodState, fraction: float, damped: bool = False) -> _Linear:
        return _Linear(self, state, fraction, damped)

    def moved(self, state: RodState, fraction: float, change: Direction) -> RodState:
        step, model = change.change[:, :9].copy(), self.layout(fraction + change.fraction).model
        step[:, 3:6] = state.to_frames(step[:, 3:6])
        step[:, 5] = change.change[:, 9]
        step[:, 3:6] *= ~model.locked
        return self.change.carried(
            model.stepped(self.bare(state, fraction).state, step), fraction, fraction + change.fraction, model
        )

    def ending(self, before: Point, point: Point) -> str | None:
        old, new = (self.shape(one.state, one.fraction) for one in (before, point))
        if new.sharpest_turn > _SHARPEST_TURN:
            return "bends too sharply for its edges"
        pose = Pose(new.layout.model, new.skin, new.state, old.pose)
        return TOUCHES if pose.touching or pose.crossed() else None

    def mark(self, point: Point) -> float:
        return self.bare(point.state, point.fraction).elasticity.bending


class _Linear:
    def __init__(self, family: RodFamily, state: RodState, fraction: float, damped: bool) -> None:
        self.family, self.fraction, self.pose = family, fraction, family.bare(state, fraction)
        self.system = system = self.pose.expanded()
        self.floor = system.least_damping
        self.band, self.matrix = system.matrix(_DAMPING * self.pose.scale if damped else self.floor)
        try:
            self.solve = self.band.solver(self.matrix, system.skew)
        except np.linalg.LinAlgError:
            raise Lost from None
        self.precision = _PRECISION * float(self.pose.model.least_tilt)

    @cached_property
    def forces(self) -> FloatArray:
        return self.system.free_part(self.system.unbalanced())

    def _in_space(self, step: FloatArray) -> FloatArray:
        step = self.system.without_spin(step)
        tilts = self.pose.state.to_space(step[:, 3:6] * (1, 1, 0))
        return np.hstack((step[:, :3], tilts, step[:, 6:], step[:, 5:6]))

    def correction(self) -> FloatArray:
        return self._in_space(self.system.answer(self.solve, self.forces, self.pose.stretch.misses))

    def rate(self) -> FloatArray:
        family, further = self.family, self.fraction + _DIFFERENCE
        state = family.change.carried(self.pose.state, self.fraction, further, family.layout(further).model)
        ahead = Balance(family.bare(state, further))
        forces, misses = ahead.free_part(ahead.unbalanced()), ahead.pose.stretch.misses
        step = self.system.answer(self.solve, forces - self.forces, misses - self.pose.stretch.misses)
        # The held points are put in their places, so their own move is no part of the change.
        return self._in_space(step / _DIFFERENCE)

    def index(self) -> int:
        return self.band.index(self.matrix) if self.family.conservative else 0

    def softest(self) -> tuple[float, FloatArray]:
        value, mode = self.system.softest(self.solve, 4)
        return value, self._in_space(mode)
