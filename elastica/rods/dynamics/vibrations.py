"""The frequencies and modes of a rod about an equilibrium."""

from __future__ import annotations

import math
import warnings
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray, frozen, interpolated, norm
from elastica.errors import ConvergenceError, ElasticaWarning, InputError
from elastica.geometry.arc import Arc
from elastica.result import Result
from elastica.rods import accuracy
from elastica.rods.dynamics.mass import Mass, Weighing
from elastica.rods.dynamics.modes import Modes
from elastica.rods.rod import Rod
from elastica.rods.settling import Jammed
from elastica.rods.shape import RodShape
from elastica.summary import summary_html

MAX_MODES = 100
_TOLERANCE, _TOUCHING_TOLERANCE, _NOTABLE_ERROR = 2e-3, 1e-2, 0.03
_EDGES_A_MODE, _FEWEST_EDGES = 4, 32
# More edges than these add round-off, so they are kept only where the shape or the modes need them.
_ENOUGH_EDGES = 128
_NEAR_ZERO = 0.1  # Of the loads: the error of a lower ω², as near a buckling load, is measured against this.
_SAME_SHAPE = 0.05  # In lengths: a rod that moves further on other edges has found another equilibrium.
_AMPLITUDE = 0.1  # Of the length, in a picture.


@dataclass(frozen=True, eq=False, repr=False)
class Vibrations(Result):
    """The small vibrations of a rod about its centre line `arc`, from `vibrations`.

    `frequencies` are angular, and rise. A free turn of the whole rod has 0. A negative one belongs to an unstable mode,
    which grows as exp(|ω| t). `modes`, of shape (count, n + 1, 3), move the rod's points, and `turns` are the rotation
    vectors of its frames. The largest move is 1; where a section mainly twists, it is that of its edge. `error`
    estimates the largest relative error of the frequencies.

    >>> import elastica as el
    >>> found = el.vibrations(el.solve_rod(1, el.Clamp((0, 0, 0), (1, 0, 0)), el.Free()), 2)
    >>> found.hertz.round(3), found.modes[:, -1].round(3) + 0
    (array([0.56, 0.56]), array([[0., 1., 0.],
           [0., 0., 1.]]))
    """

    arc: Arc
    frequencies: FloatArray
    modes: FloatArray
    turns: FloatArray
    error: float
    thickness: float | None = None
    completed: bool = True
    message: str = "the modes were found"

    @property
    def hertz(self) -> FloatArray:
        """The frequencies in cycles for each unit of time."""
        return self.frequencies / math.tau

    @property
    def tube_diameter(self) -> float | None:
        """The rod's `thickness`, if it or a section was given."""
        return self.thickness

    @cached_property
    def curves(self) -> tuple[Arc, ...]:
        """The centre line in each mode, moved by a tenth of its length."""
        return tuple(Arc(self.swing(mode, 4)[1]) for mode in range(len(self.modes)))

    @property
    def table(self) -> dict[str, Any]:
        """Columns with a row for each mode: its number from 0, and its frequency in both ways."""
        return {"mode": np.arange(len(self.modes)), "frequency": self.frequencies, "hertz": self.hertz}

    def swing(self, mode: int, frames: int = 48, amplitude: float | None = None) -> FloatArray:
        """Return the points through one period of a mode, in shape (frames, n + 1, 3), which `dashboard.show` plays."""
        moves = self.modes[checks.integer("mode", mode, 0, len(self.modes) - 1)]
        size = _AMPLITUDE * self.arc.length if amplitude is None else checks.number("amplitude", amplitude)
        phases = np.linspace(0, math.tau, checks.integer("frames", frames, 2, 1000), endpoint=False)
        return self.arc.points + np.multiply.outer(size * np.sin(phases), moves)

    def _repr_html_(self) -> str:
        return summary_html(
            "Vibrations of a rod", {f"ω of mode {k}": one for k, one in enumerate(self.frequencies)}
        )

    def __repr__(self) -> str:
        return f"<Vibrations of a rod: ω = {', '.join(f'{one:.5g}' for one in self.frequencies)}>"


def vibrations(rod: Rod, count: int = 6, mass: Mass = 1) -> Vibrations:
    """Return the `count` lowest frequencies and modes of a rod about its equilibrium, with its prestress.

    `mass` is for each unit of length, a number or a function of s/L, unless the section gives it. Only a section adds
    the inertia of turning. Loads keep their directions, and have no mass. Contacts slide, but do not open. The work is
    done on as many edges as these modes need, whatever the rod has.

    >>> import elastica as el
    >>> rod = el.solve_rod(1, el.Clamp((0, 0, 0), (1, 0, 0)), el.Free(), plane=(0, 0, 1))
    >>> el.vibrations(rod, 3).frequencies.round(2)
    array([ 3.52, 22.03, 61.7 ])
    """
    checks.instance("rod", rod, Rod)
    count = checks.integer("count", count, 1, MAX_MODES)
    if not rod.completed:
        raise InputError(f"the rod is not in equilibrium, so it has no frequencies: {rod.message}")
    if not rod.inputs.conservative:
        raise InputError(
            "a moment of fixed direction has no energy in space, and may make the rod flutter; "
            "give plane= for its modes in that plane, or use simulate"
        )
    weighing = Weighing.of(rod.shape.layout, mass)
    modes, squares, error = _accurate(_first_shape(rod.shape, count), weighing, count)
    if error > _NOTABLE_ERROR:
        size = f"may err by {error:.0%}" if error < 1 else "could not be checked on other edges"
        advice = (
            "its strands touch at the corners of edges"
            if rod.shape.pose.overlap
            else "give the rod a larger n"
        )
        warnings.warn(f"the frequencies {size}; {advice}", ElasticaWarning, stacklevel=2)
    order = np.argsort(squares, kind="stable")
    moves, turns = zip(*(_at_points(rod, modes.shape, step) for step in modes.steps[order]), strict=True)
    frequencies = (np.sign(squares) * np.sqrt(np.abs(squares)))[order] / weighing.unit
    return Vibrations(rod.arc, frozen(frequencies), frozen(moves), frozen(turns), error, rod.tube_diameter)


def _resized(shape: RodShape, factor: float) -> RodShape | None:
    """Return the same equilibrium, stable or not, on twice or half the edges, if it is there."""
    with suppress(ConvergenceError, Jammed):
        _ = shape.index  # Once that is known, an unstable rod is not let fall.
        found = accuracy.with_counts(shape, tuple(math.ceil(factor * one) for one in shape.layout.counts))
        points = interpolated(shape.places, found.places, found.state.points[found.vertices])
        if norm(points - shape.state.points[shape.vertices]).max() < _SAME_SHAPE:
            return found
    return None


def _first_shape(shape: RodShape, count: int) -> RodShape:
    """Return the rod on half the edges that its shape needs, unless so many modes need more."""
    while shape.layout.n > _ENOUGH_EDGES and (coarse := _resized(shape, 0.5)):
        shape, fine = coarse, shape
        if fine.pose.touching or accuracy.difference(fine, coarse) > _TOLERANCE:
            break
    while shape.layout.n < max(_FEWEST_EDGES, _EDGES_A_MODE * count):
        if (finer := _resized(shape, 2)) is None:
            raise InputError(
                f"{shape.layout.n} edges are too few for these modes; solve the rod with a larger n"
            )
        shape = finer
    return shape


def _accurate(shape: RodShape, weighing: Weighing, count: int) -> tuple[Modes, FloatArray, float]:
    """Double the edges until the modes agree. Return the last, with Richardson's values of ω² and their error."""
    modes, pose = Modes.of(shape, weighing.masses(shape.layout), count), shape.pose
    squares, error = modes.squares, math.inf
    tolerance, most = _TOLERANCE, accuracy.MOST_EDGES
    if pose.touching:
        tolerance = _TOUCHING_TOLERANCE
        most = accuracy.MOST_COILED_EDGES if pose.overlap else accuracy.MOST_LYING_EDGES
    while error > tolerance and (error == math.inf or 2 * modes.shape.layout.n <= most):
        if (finer := _resized(modes.shape, 2)) is None:
            break
        coarse, modes = modes, Modes.of(finer, weighing.masses(finer.layout), count)
        # Contacts come and go with the edges, so their error has no order to extrapolate by.
        change = (modes.squares - coarse.squares) / (1 if pose.touching else 3) * (modes.squares != 0)
        squares = modes.squares + change * (not pose.touching)
        error = float(np.abs(change / (2 * np.maximum(np.abs(squares), _NEAR_ZERO * pose.model.load))).max())
    return modes, squares, error


def _at_points(rod: Rod, shape: RodShape, step: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Return a mode's moves and turns at the rod's own points, in the caller's axes."""
    model, units, places = shape.layout.model, shape.layout.units, rod.shape.places
    moves = step[shape.vertices, :3] @ units.axes
    turns = shape.state.to_space(step[:, 3:]) @ units.axes / units.length
    edge = max(rod.section.width, rod.section.height) / 2 / units.length if rod.section else 0.0
    size, rim = float(norm(moves).max()), edge * float(np.abs(step[:, 5]).max())
    leading = (moves if size > rim else turns).ravel()
    # The first of several equal peaks gives the sign, so that round-off does not.
    scale = np.sign(leading[(np.abs(leading) > 0.99 * np.abs(leading).max()).argmax()]) / max(size, rim)
    return (
        scale * interpolated(places, shape.places, moves),
        scale * interpolated(places, model.middles / model.arcs[-1], turns),
    )
