"""A rod's inputs as time goes on, and its model at each time, always on the same cells."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray, norm
from elastica.errors import InputError
from elastica.rods import frames
from elastica.rods.changes import Change
from elastica.rods.dynamics.mass import locks
from elastica.rods.inputs import CHANGEABLE, RodInputs
from elastica.rods.layout import RodLayout
from elastica.rods.model import Holds, Mechanics, RodState
from elastica.rods.possible import check_possible
from elastica.rods.shape import RodShape
from elastica.rods.supports import ZERO, Free, Load, Pin

_CHANGEABLE = tuple(name for name in CHANGEABLE if name != "section")  # That would change the mass.
_SAME = 1e-7  # Places this near, in lengths, and directions this near, in radians, are the same.


@dataclass(frozen=True, eq=False)
class Setting:
    """The values that the changes have at some time, the model for them, and the frames in its clamped cells."""

    values: dict[str, Any]
    layout: RodLayout
    model: Mechanics
    clamps: Any
    frames: FloatArray

    def met(self, points: FloatArray, along: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return points and frames with the held ones in their places."""
        along = along.copy()
        along[self.clamps] = self.frames
        return self.model.holds.met(points), along


class Schedule:
    """`changes` are inputs of `solve_rod`, or functions of the caller's time that give them.

    Its own times are in the solver's `unit`.
    """

    def __init__(self, shape: RodShape, changes: dict[str, Any], unit: float) -> None:
        for name in changes:
            checks.choice("an input that changes", name, _CHANGEABLE)
        self._shape, self._changes, self.unit = shape, changes, unit
        self.varies = any(map(callable, changes.values()))

    def first(self) -> Setting:
        """Return the setting at the start, unless it would need the rod to be somewhere else."""
        shape = self._shape
        setting = self._setting(self._values(0.0), shape.layout, shape.state)
        points, along = setting.met(shape.state.points, shape.state.frames)
        moves, turns = norm(points - shape.state.points), 2 * norm(along - shape.state.frames)
        unit = shape.layout.units.length
        for jumps, how in ((moves, f"move by {moves.max() * unit:.3g}"), (turns, "turn")):
            if jumps.max() > _SAME:
                raise InputError(
                    f"the hold at s/L = {shape.layout.bounds[jumps.argmax()]:g} would {how} in no time; "
                    "give a function of t that starts from how the rod is held"
                )
        if abs(setting.layout.inputs.length / shape.layout.inputs.length - 1) > _SAME:
            raise InputError("the length would change in no time; give a function of t that starts from it")
        return setting

    def at(self, time: float, before: Setting, state: RodState) -> Setting:
        """Return the setting that follows another: that very one, if the inputs are the same."""
        if not self.varies:
            return before
        values = self._values(time * self.unit)
        if all(
            _same(values[name], before.values[name]) for name, one in self._changes.items() if callable(one)
        ):
            return before
        return self._setting(values, before.layout, state)

    def _values(self, time: float) -> dict[str, Any]:
        values = {name: one(time) if callable(one) else one for name, one in self._changes.items()}
        # A function may fill the same list or array each time.
        return {
            name: one.copy() if isinstance(one, list | np.ndarray) else one for name, one in values.items()
        }

    def _setting(self, values: dict[str, Any], before: RodLayout, state: RodState) -> Setting:
        inputs, is_held = self._inputs(values)
        layout = replace(before, inputs=inputs, rays=before.rays if inputs.twistable else ())
        layout.__dict__["strip_axis"] = before.strip_axis
        if is_held and not layout.holds.slides.all():
            check_possible(layout)
        model = layout.model
        model = replace(
            model,
            **self._loads_between(layout),
            holds=model.holds if is_held else Holds(),
            locked=locks(layout, model),
            directions=None,
            has_mass=True,
        )
        clamps = layout.holds.nodes[layout.clamped]
        if len(clamps) and (inputs.holds != before.inputs.holds or inputs.twist != before.inputs.twist):
            if not np.array_equal(clamps, before.holds.nodes[before.clamped]) or not np.array_equal(
                layout.holds.nodes, before.holds.nodes
            ):
                before = replace(
                    layout, inputs=self._on_same_cells(replace(inputs, twist=before.inputs.twist))
                )
            state = Change(RodShape(before, self._shape.skin, state), inputs).carried(state, 0.0, 1.0, model)
        return Setting(values, layout, model, clamps, frames.unit(state.frames[clamps]))

    def _inputs(self, values: dict[str, Any]) -> tuple[RodInputs, bool]:
        """Return the inputs, and whether anything holds the rod. If not, a pin stands in for the layout."""
        inputs = self._shape.layout.inputs
        start, end, supports = (
            values.get(name, getattr(inputs, name)) for name in ("start", "end", "supports")
        )
        if (
            isinstance(start, Free)
            and isinstance(end, Free)
            and isinstance(supports, list | tuple)
            and not supports
        ):
            inputs = inputs.changed(**values | {"start": Pin(ZERO)})
            loads = (*inputs.loads, Load(0, start.force, start.moment))
            return self._on_same_cells(replace(inputs, loads=loads)), False
        return self._on_same_cells(inputs.changed(**values)), True

    def _on_same_cells(self, inputs: RodInputs) -> RodInputs:
        inputs.__dict__["stations"] = stations = self._shape.layout.inputs.stations
        for at, _ in inputs.supports:
            if np.abs(stations - at).min() > _SAME:
                raise InputError(
                    f"the rod has no point at s/L = {at:g} for a new support; solve it with loads=[Load({at:g})]"
                )
        return inputs

    def _loads_between(self, layout: RodLayout) -> dict[str, Any]:
        """Move each load that is not at a station from the nearest one to its own edge, whose ends share it."""
        model, units, bounds = layout.model, layout.units, layout.bounds
        forces, moments = (None if one is None else one.copy() for one in (model.forces, model.moments))
        for load in layout.inputs.loads:
            station = layout.cell(load.at)
            if abs(bounds[station] - load.at) > _SAME:
                cell = int(np.searchsorted(bounds, load.at)) - 1
                part = (load.at - bounds[cell]) / (bounds[cell + 1] - bounds[cell])
                if forces is not None:
                    shares = np.outer((-1, 1 - part, part), units.local(load.force, units.force))
                    np.add.at(forces, [station, cell, cell + 1], shares)
                if moments is not None:
                    moments[[station, cell]] += np.outer((-1, 1), units.local(load.moment, units.moment))
        return {"forces": forces, "moments": moments}


def _same(one: Any, other: Any) -> bool:
    if isinstance(one, np.ndarray) or isinstance(other, np.ndarray):
        return np.array_equal(one, other)
    if isinstance(one, list | tuple) and isinstance(other, list | tuple):
        return len(one) == len(other) and all(map(_same, one, other))
    return not callable(one) and bool(one == other)
