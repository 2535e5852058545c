"""Newton's system at a pose: the sum of its terms' derivatives, as a band matrix."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray
from elastica.numerics.symmetric import Solver, SymmetricBand
from elastica.rods.balance import Balance
from elastica.rods.symmetry import Spin, pins

if TYPE_CHECKING:
    from elastica.rods.pose import Pose

# In the matrix an edge is at most this many times as stiff as the forces on the rod are large. Round-off grows as
# that ratio times n², which the second bounds.
_RIGID, _MOST_ROUND_OFF = 3e6, 4e13
_DETERMINATE = 1e3  # The same ratio, where the forces do not depend on it.
_LOCK = 1e30  # The stiffness with which a support holds.
_LAST_DIGIT = 1e-16
# Damping resists the turning of cells, and their displacement over this length: of a closed wire, and of a rod.
_WIRE_WAVELENGTH, _ROD_WAVELENGTH = 1 / 12, 1.0
_ROUND_SPIN = 1e-6  # It hardly resists the spin of a round rod, which moves nothing.
_POINT = 1e-6  # Of an edge: it takes a cell of no length for so long, so that enough of it steadies any pose.
_NO_PAIRS = np.zeros((0, 4), np.intp)


class System(Balance):
    """A balance with its second derivatives. Supports are in them, and contacts are added."""

    def __init__(self, pose: Pose, most_round_off: float = _MOST_ROUND_OFF) -> None:
        super().__init__(pose)
        model, count = pose.model, pose.model.strands.size
        # A rod that hangs from one hold has its forces from statics alone, however soft its edges seem.
        determinate = len(model.holds.nodes) == 1 and not (pose.touches or model.has_mass)
        ratio = min(_DETERMINATE if determinate else _RIGID, most_round_off / count**2)
        self.least_compliances = np.full((count, 3), model.spacing / (ratio * pose.scale))
        self.least_compliances[:, 2] *= model.least_leeway
        self.skew: FloatArray | None = None
        self.diagonal, self.upper = np.zeros((2, count, 6, 6))
        for term in pose.terms:
            term.add_hessian(self)
        # A step tilts and then spins, so that spinning a round rod leaves its shape alone.
        coupling = self.gradient[:, 4:2:-1] * (-0.5, 0.5) * model.unlocked[:, 1::-1]
        self.diagonal[:, 3:5, 5] += coupling
        self.diagonal[:, 5, 3:5] += coupling
        self._hold()

        wavelength = _WIRE_WAVELENGTH if model.closed else _ROD_WAVELENGTH
        lengths = np.maximum(model.lengths, _POINT * model.spacing)[:, None]
        self.masses = lengths * ((wavelength**-2,) * 3 + (1, 1, _ROUND_SPIN if model.round else 1))
        # Round-off in the stiffest terms must not pass for a direction of descent.
        round_off = _LAST_DIGIT * count * (ratio * count * pose.scale + 10 * model.stiffest)
        self.least_damping = max(round_off, wavelength**2 * model.closed)
        self._bands: dict[bool, tuple[SymmetricBand, FloatArray]] = {}

    def _hold(self) -> None:
        """Lock what the supports hold, and pin down whatever is free to move at no cost."""
        model, holds = self.pose.model, self.pose.model.holds
        diagonals = self.diagonal.reshape(-1, 36)[:, ::7]
        diagonals[:, 3:] += _LOCK * model.locked
        if not model.closed:
            # A slide's spring is not along the axes, so a stiffer one would round its free direction away.
            self._hold_springs = np.where(holds.slides, 1 / self.least_compliances.min(), _LOCK)
            self.diagonal[holds.nodes, :3, :3] += self._hold_springs[:, None, None] * holds.across
            if not (model.obstacles or model.has_mass) and len(sliding := model.closure.sliding):
                self.diagonal[0, :3, :3] += sliding.T @ sliding / model.spacing
        self._spins = [Spin(model, self.pose.state, axis) for axis in model.symmetries]
        for cell, axis in pins(self._spins):
            diagonals[cell, 3 + axis] += model.stiffest

    @cached_property
    def _contact_blocks(self) -> FloatArray:
        pose = self.pose
        return np.concatenate([one.hessian(np.clip(one.forces, 0, pose.most_load)) for one in pose.touches])

    def matrix(
        self, damping: float, active: NDArray[np.bool_] | None = None
    ) -> tuple[SymmetricBand, FloatArray]:
        """Return the Hessian plus `damping` times the masses, with the springs of the active contacts."""
        pose, model, active = self.pose, self.pose.model, self.pressed if active is None else active
        own = pose.touches[0].nodes if pose.touches and not pose.touches[0].body else _NO_PAIRS
        joined = model.closed or (len(own) > 0 and bool(active[: len(own)].any()))
        if joined not in self._bands:
            if joined and not (pose.band and pose.band.holds(own)):
                pose.band = SymmetricBand(model.joining, 6, own)
            band = pose.band if pose.band and joined else model.chain
            self._bands[joined] = band, band.matrix(self.diagonal, self.upper)
        band, matrix = self._bands[joined]
        if len(active) and active.any():
            matrix = band.added(matrix, self.springs.nodes[active], self._contact_blocks[active])
        else:
            matrix = matrix.copy()
        band.shift(matrix, damping * self.masses)
        return band, matrix

    def index(self) -> int:
        """Return the number of independent motions that lower the energy. Those that cost nothing do not count."""
        band, matrix = self.matrix(self.least_damping)
        return 0 if band.positive_solver(matrix.copy()) else band.index(matrix)

    def answer(self, solve: Solver, forces: FloatArray, misses: FloatArray) -> FloatArray:
        """Return the step, of shape (cells, 9), that balances forces and closes the edges' misses."""
        stretch = self.pose.stretch
        step = solve(forces - (self._closing if misses is stretch.misses else stretch.pull(misses)))
        return np.concatenate((step, stretch.force_change(step, misses)), axis=1)

    @cached_property
    def _closing(self) -> FloatArray:
        return self.pose.stretch.pull(self.pose.stretch.misses)

    def without_spin(self, step: FloatArray) -> FloatArray:
        for spin in self._spins:
            step = spin.split(step)[1]
        return step
