"""A rod's mass, and the term that makes a time step a static solve: ½ w |q − target|², measured by that mass.

q holds each cell's point, d₁ and d₂, in shape (cells, 3, 3). The kinetic energy is a constant quadratic form in its
rate, so the gyroscopic moments need no formula of their own.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from elastica.arrays import FloatArray

if TYPE_CHECKING:
    from elastica.rods.model import RodState
    from elastica.rods.system import System


def coordinates(state: RodState) -> FloatArray:
    return np.concatenate((state.points[:, None], state.axes[:, :2]), axis=1)


@dataclass(frozen=True, eq=False)
class Masses:
    """The mass of each cell of an open rod, spread evenly along it, and its mean square `spreads` along d₁ and d₂."""

    cells: FloatArray
    spreads: FloatArray

    @cached_property
    def shared(self) -> FloatArray:
        """The entries that join each point to the next."""
        return self.cells[:, None] / 6

    @cached_property
    def own(self) -> FloatArray:
        """The diagonal, for each cell's point, d₁ and d₂."""
        return np.column_stack(
            ((self.cells + np.roll(self.cells, 1)) / 3, np.outer(self.cells, self.spreads))
        )

    @cached_property
    def diagonal(self) -> FloatArray:
        """The same for a step of each cell's point and turn."""
        return np.column_stack((self.own[:, [0, 0, 0, 2, 1]], self.own[:, 1] + self.own[:, 2]))

    def momenta(self, rates: FloatArray) -> FloatArray:
        """Multiply rates of q by the mass."""
        products = self.own[:, :, None] * rates
        self._add_shared(products[:, 0], rates[:, 0])
        return products

    def of_steps(self, steps: FloatArray) -> FloatArray:
        """Multiply steps of shape (..., cells, 6) by the mass."""
        products = self.diagonal * steps
        self._add_shared(products[..., :3], steps[..., :3])
        return products

    def square(self, rates: FloatArray) -> float:
        """Return twice the kinetic energy of these rates of q."""
        return float(np.vdot(rates, self.momenta(rates)))

    def _add_shared(self, products: FloatArray, moves: FloatArray) -> None:
        products[..., :-1, :] += self.shared[:-1] * moves[..., 1:, :]
        products[..., 1:, :] += self.shared[:-1] * moves[..., :-1, :]


class Inertia:
    """Without a target it adds `weight` times the mass to the matrix, and no force."""

    def __init__(self, masses: Masses, weight: float, target: FloatArray | None, state: RodState) -> None:
        self.masses, self.weight, self.state = masses, weight, state
        self.coordinates = coordinates(state)
        lags = self.coordinates - (self.coordinates if target is None else target)
        self._pulls = weight * masses.momenta(lags)
        self.energy = float(np.vdot(lags, self._pulls)) / 2

    def add_gradient(self, gradient: FloatArray) -> None:
        pulls = self._pulls[:, 1:] @ self.state.axes.mT
        gradient[:, :3] += self._pulls[:, 0]
        gradient[:, 3] += pulls[:, 1, 2]
        gradient[:, 4] -= pulls[:, 0, 2]
        gradient[:, 5] += pulls[:, 0, 1] - pulls[:, 1, 0]

    def add_hessian(self, system: System) -> None:
        """The turns' second derivatives leave out a part that is as small as the square of a step's turn."""
        system.diagonal.reshape(-1, 36)[:, ::7] += self.weight * self.masses.diagonal
        system.upper.reshape(-1, 36)[:, :15:7] += self.weight * self.masses.shared
