"""The one model of open and closed rods, as arrays in the solver's units, and a state that it may be in.

A rod is a row of cells. Cell i has a frame, and runs from point i to the following one; joint i lies between it and
the following cell. An open rod has a cell of length zero at each end and wherever something holds or loads it, so
that there is a frame to hold or to turn at just that place.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray, norm
from elastica.knots.strands import IntArray, Strands
from elastica.numerics.symmetric import SymmetricBand
from elastica.result import Record
from elastica.rods import frames
from elastica.rods.closure import Closure

ROUND_OFF = 1e-12
_PROBES = 68
UNIT_FORCE = (
    10.0  # In B/L²: about the force at which a rod buckles, and so the least that measures its stiffness.
)


@dataclass(frozen=True, eq=False)
class RodState(Record):
    """At each cell: its first point, its frame, the force that the far part puts on it, and the twist of its joint.

    Frames give a twist only modulo 4π, and `twists` need only be near enough to choose.
    """

    points: FloatArray
    frames: FloatArray
    forces: FloatArray
    twists: FloatArray

    @cached_property
    def axes(self) -> FloatArray:
        """The rows d₁, d₂ and d₃ of each frame."""
        return frames.axes(self.frames)

    def with_fields(self, **fields: FloatArray) -> RodState:
        """Return a state with the same frames, which keeps their axes."""
        state = object.__new__(RodState)
        state.__dict__.update(self.__dict__, **fields)
        return state

    def to_frames(self, vectors: FloatArray) -> FloatArray:
        return np.vecdot(self.axes, vectors[..., None, :])

    def to_space(self, vectors: FloatArray) -> FloatArray:
        return (vectors[:, None] @ self.axes)[:, 0]


@dataclass(frozen=True, eq=False)
class Holds:
    """The points that are held, in order, with their `places`, and the line along which each may slide, or zero."""

    nodes: IntArray = field(default_factory=lambda: np.zeros(0, np.intp))
    places: FloatArray = field(default_factory=lambda: np.zeros((0, 3)))
    lines: FloatArray = field(default_factory=lambda: np.zeros((0, 3)))

    @cached_property
    def slides(self) -> NDArray[np.bool_]:
        return norm(self.lines) > 0

    @cached_property
    def sliding(self) -> bool:
        return bool(self.lines.any())

    @cached_property
    def across(self) -> FloatArray:
        """The projections onto the directions in which each is held."""
        return np.eye(3) - self.lines[:, :, None] * self.lines[:, None]

    def met(self, points: FloatArray) -> FloatArray:
        """Return the points with the held ones in their places."""
        points = points.copy()
        along = (
            np.vecdot(points[self.nodes] - self.places, self.lines)[:, None] * self.lines
            if self.sliding
            else 0
        )
        points[self.nodes] = self.places + along
        return points


@dataclass(frozen=True, eq=False)
class Mechanics:
    """What stays while a rod moves.

    `springs` and `rest` are each joint's stiffnesses and natural turns, about d₁, d₂ and d₃. `compliances` are those
    of shear, shear and stretch. `locked` says about which of its axes a cell may not turn. `forces` act on points and
    `moments` on cells. `leeway` is the angle by which a cell can tilt before its span is taut. `directions` are the
    unit vectors that supports and loads single out, or None if more than these stops the rod from turning freely.
    If it `has_mass`, its poses are given a term of inertia, and it may move as a whole.
    """

    strands: Strands
    closed: bool
    lengths: FloatArray
    springs: FloatArray
    rest: FloatArray
    locked: NDArray[np.bool_]
    thickness: float
    compliances: FloatArray = field(default_factory=lambda: np.zeros(3))
    holds: Holds = field(default_factory=Holds)
    forces: FloatArray | None = None
    moments: FloatArray | None = None
    leeway: FloatArray | float = 1.0
    directions: FloatArray | None = None
    round: bool = True
    obstacles: tuple[Any, ...] = ()
    rays: tuple[int, ...] = ()
    has_mass: bool = False

    @cached_property
    def spacing(self) -> float:
        """The mean length of an edge."""
        return float(self.lengths.sum()) / np.count_nonzero(self.lengths)

    @cached_property
    def arcs(self) -> FloatArray:
        """The length from the first point to each, and then to the end."""
        return frames.running(self.lengths)

    @cached_property
    def middles(self) -> FloatArray:
        return self.arcs[:-1] + self.lengths / 2

    @cached_property
    def places(self) -> FloatArray:
        """The s/L of each cell's middle."""
        return self.middles / self.arcs[-1]

    @cached_property
    def probes(self) -> tuple[int, FloatArray]:
        """The stride of a few points along an open rod, with the last added, and the lengths between them."""
        stride = 1 + self.strands.size // _PROBES
        arcs = np.append(self.arcs[:-2:stride], self.arcs[-1])
        return stride, np.abs(arcs[:, None] - arcs)

    @cached_property
    def joining(self) -> IntArray:
        """The cell that each is joined to. Nothing joins an open rod's ends."""
        return (
            self.strands.following
            if self.closed
            else np.append(self.strands.following[:-1], self.strands.size - 1)
        )

    @cached_property
    def chain(self) -> SymmetricBand:
        """The storage of an open rod's matrices while it does not touch itself."""
        return SymmetricBand(self.joining, 6)

    @cached_property
    def closure(self) -> Closure:
        return Closure(self)

    @cached_property
    def unlocked(self) -> FloatArray:
        return np.where(self.locked, 0.0, 1.0)

    @cached_property
    def stiffest(self) -> float:
        return float(self.springs.max())

    @cached_property
    def least_tilt(self) -> float:
        return float(np.min(self.leeway))

    @cached_property
    def stretches(self) -> bool:
        return bool(self.compliances.any())

    @cached_property
    def unevenness(self) -> float:
        """How many times stiffer a joint is in its stiffest way than in its softest bend."""
        return float((self.springs.max(axis=1) / (self.springs[:, :2].min(axis=1) + 1e-300)).max())

    @cached_property
    def least_leeway(self) -> FloatArray | float:
        """How much less a cell may seem to stretch than to shear: a nearly taut span is as stiff as its slack is small.

        Only a single span lies along an axis, where so great a stiffness does not round the others away.
        """
        return np.maximum(np.square(self.leeway), 1e-2 * (len(self.holds.nodes) > 2))

    @cached_property
    def load(self) -> float:
        """A force that measures the loads."""
        return UNIT_FORCE + (0.0 if self.forces is None else float(norm(self.forces).sum()))

    @cached_property
    def lopsidedness(self) -> float:
        """How far supports and loads are from lying on one line."""
        if (given := self.directions) is None:
            return 1.0
        return float(np.abs(given - given @ given[:1].T * given[0]).max()) if len(given) else 0.0

    @property
    def line(self) -> FloatArray:
        """The line on which they nearly lie, if they do."""
        return np.zeros(3) if self.directions is None else self.directions[0]

    @cached_property
    def symmetries(self) -> FloatArray:
        """The axes, as rows, about which the whole rod can turn at no cost: none, one or three."""
        if self.directions is None or self.lopsidedness > ROUND_OFF:
            return np.zeros((0, 3))
        return self.directions[:1] if len(self.directions) else np.eye(3)

    def edges(self, state: RodState) -> FloatArray:
        """Return the edge that each cell's frame and force ask for."""
        if not self.stretches:
            return self.lengths[:, None] * state.axes[:, 2]
        strains = self.compliances * state.to_frames(state.forces)
        return self.lengths[:, None] * (state.axes[:, 2] + state.to_space(strains))

    def stepped(self, state: RodState, step: FloatArray) -> RodState:
        """Return a state after a step of shape (cells, 9): a move, a turn in the cell's own frame, and a force."""
        spins = step[:, 5]
        return RodState(
            state.points + step[:, :3],
            frames.tilted(state.frames, step[:, 3:6]),
            state.forces + step[:, 6:],
            state.twists + spins.take(self.strands.following) - spins,
        )
