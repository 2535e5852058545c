"""The small vibrations of a rod on the edges that it has, in the solver's units."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from elastica.arrays import FloatArray
from elastica.numerics.subspace import Operator, lowest_modes, products
from elastica.rods.dynamics.mass import locks
from elastica.rods.pose import Pose
from elastica.rods.shape import RodShape
from elastica.rods.system import System
from elastica.rods.terms.inertia import Inertia, Masses

# Round-off goes straight into a frequency, so edges must seem softer than in statics. A second solve makes up for it.
_MOST_ROUND_OFF = 2e11
_STRAIGHT = 1e-6  # In radians.
_REPEATED = 1e-5  # Values of ω² that differ by less than this part are the same.
_IN_PLACE = (
    1e-3  # A spin whose centre line has less than this part of its kinetic energy leaves that in place.
)


@dataclass(frozen=True, eq=False)
class Modes:
    """Rising values of ω², and for each a move and a turn of every cell, in shape (count, cells, 6)."""

    shape: RodShape
    squares: FloatArray
    steps: FloatArray

    @classmethod
    def of(cls, shape: RodShape, masses: Masses, count: int) -> Modes:
        """Find one more than is asked for, since a spin may be left out, and one so as not to split a pair."""
        system = _system(shape, masses, 0.0)
        squares, steps = lowest_modes(
            partial(_inverse, shape, masses),
            masses.of_steps,
            masses.diagonal,
            count + 2,
            system.pose.model.load,
        )
        # What is within round-off of zero costs nothing, just as for the index.
        squares[np.abs(squares) < system.least_damping * (system.masses * steps**2).sum(axis=(1, 2))] = 0
        order = np.argsort(squares, kind="stable")
        squares, steps = squares[order], steps[order]
        cuts = 1 + np.flatnonzero(np.diff(squares) > _REPEATED * np.abs(squares[1:]))
        squares = np.concatenate([np.full_like(same, same.mean()) for same in np.split(squares, cuts)])
        steps = np.concatenate([_sorted(same, masses) for same in np.split(steps, cuts)])
        moving = (masses.diagonal * steps**2)[..., :3].sum(axis=(1, 2))
        kept = np.flatnonzero((squares != 0) | (moving > _IN_PLACE))[:count]
        return cls(shape, squares[kept], steps[kept])


def _system(shape: RodShape, masses: Masses, shift: float) -> System:
    """Return K + shift M, in which the rod may turn as a whole, since its mass resists that."""
    layout, state = shape.layout, shape.state
    locked = locks(layout, layout.model)
    if not (layout.inputs.section or layout.clamped.any()):
        locked[0, 2] |= np.ptp(state.axes[:, 2], axis=0).max() < _STRAIGHT  # Nothing would resist that spin.
    pose = Pose(replace(layout.model, locked=locked, directions=None, has_mass=True), shape.skin, state)
    pose.add(Inertia(masses, shift, None, state))
    pose.most_load = np.inf
    return System(pose, _MOST_ROUND_OFF)


def _inverse(shape: RodShape, masses: Masses, shift: float) -> Operator | None:
    system = _system(shape, masses, shift)
    band, matrix = system.matrix(0.0)
    if (solve := band.positive_solver(matrix)) is None:
        return None
    stretch, joined = system.pose.stretch, np.zeros_like(shape.state.points)

    def answer(forces: FloatArray) -> FloatArray:
        """A second solve takes back what the edges only seem to yield, which would ring as if it were true."""
        tensions = stretch.force_change(solve(forces), joined)
        return solve(forces - stretch.pull(stretch.seeming_yield(tensions)))

    return answer


def _sorted(steps: FloatArray, masses: Masses) -> FloatArray:
    """Mix modes of one frequency so that each keeps to the solver's axes, the rod's own plane first."""
    preference = masses.diagonal * (3, 1, 2, 0, 0, 0)
    return np.tensordot(np.linalg.eigh(products(steps, preference * steps))[1].T[::-1], steps, 1)
