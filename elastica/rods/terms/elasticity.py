"""Bending and twist: ½ Σ k (u − u₀)² over each joint's three turns.

A joint turns one frame into the next by p. With p₀ + i p₃ = cos(φ/2) exp(iτ/2), it bends by φ and twists by τ, and

    u = (G p₁, G p₂, τ),    G = 2/cos(φ/2)^power.

Any power above zero forbids a fold. With 1, the bend is the 2 tan(φ/2) of `bending_energy`, as closed wires have it.
With ½, as rods with ends have it, its square is four times nearer to φ².
"""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from elastica.arrays import FloatArray
from elastica.rods import frames
from elastica.rods.frames import TABLE

if TYPE_CHECKING:
    from elastica.rods.model import Mechanics, RodState
    from elastica.rods.system import System

# Turns a and b of the two frames make p into exp(−a/2) p exp(b/2). These give its derivatives, from p and from
# p with a gradient. The first have their rows in the order p₁, p₂, p₀, p₃.
_FIRST = np.concatenate((-TABLE[1:].transpose(1, 2, 0), TABLE[:, 1:].transpose(0, 2, 1)), axis=2) / 2
_FIRST = _FIRST[:, [1, 2, 0, 3]].reshape(4, 24)
_SECOND: FloatArray = np.zeros((4, 4, 6, 6))
_SECOND[:, :, :3, 3:] = -np.einsum("ipm,mjg->gpij", TABLE[1:], TABLE[:, 1:]) / 4
_SECOND = (_SECOND + _SECOND.swapaxes(2, 3) - np.multiply.outer(np.eye(4), np.eye(6)) / 4).reshape(16, 36)


class Elasticity:
    """With a `firmness`, a bend of less than `radius`, which would put a tube inside itself, costs a penalty."""

    def __init__(self, model: Mechanics, state: RodState, radius: float = 0.0, firmness: float = 0.0) -> None:
        self.model, self.power = model, 1.0 if model.closed else 0.5
        self.turns = p = frames.relative(state.frames, state.frames.take(model.strands.following, 0))
        if not model.closed:
            p[-1] = 1, 0, 0, 0  # Nothing joins the two ends.
        self.cosines = np.maximum(p[:, 0] ** 2 + p[:, 3] ** 2, 1e-14)  # cos²(φ/2)
        self.gains = 2 * self.cosines ** (-self.power / 2)
        self.strains = p[:, 1:] * self.gains[:, None]
        self.strains[:, 2] = frames.twist_of(p, state.twists)
        self.moments = model.springs * (self.strains - model.rest)
        first, second, self.twisting = ((self.moments * (self.strains - model.rest)).sum(axis=0) / 2).tolist()
        self.bending = first + second
        self.energy, self.overbend, self._penalty = self.bending + self.twisting, 0.0, None
        if radius and self.cosines.min() < 1 / (1 + (model.lengths.min() / (2 * radius)) ** 2):
            tightness = (2 * radius / model.lengths) ** 2
            excess = np.maximum((1 / self.cosines - 1) * tightness - 1, 0)
            self.overbend = float(1 - (1 + excess.max()) ** -0.5)
            weights, rates = firmness * model.lengths / radius**2, -2 * tightness / self.cosines
            self.energy += float(weights @ excess**2)
            # Its first two derivatives by log cos(φ/2).
            self._penalty = (
                2 * weights * excess * rates,
                2 * weights * rates * (rates * (excess > 0) - 2 * excess),
            )

    @cached_property
    def _rates(self) -> FloatArray:
        """The derivatives of p₁, p₂, log cos(φ/2) and τ/2 by the turns of the two frames, shape (joints, 4, 6)."""
        p = self.turns
        rates = (p @ _FIRST).reshape(-1, 4, 6)
        inverse = (p[:, [0, 3, 3, 0]] * (1, 1, -1, 1) / self.cosines[:, None]).reshape(-1, 2, 2)
        rates[:, 2:] = inverse @ rates[:, 2:]
        return rates

    @cached_property
    def _slopes(self) -> FloatArray:
        """The derivatives of u by those four, shape (joints, 3, 4)."""
        slopes = np.zeros((len(self.gains), 3, 4))
        slopes[:, 0, 0] = slopes[:, 1, 1] = self.gains
        slopes[:, :2, 2], slopes[:, 2, 3] = -self.power * self.strains[:, :2], 2
        return slopes

    @cached_property
    def _pulls(self) -> FloatArray:
        """The energy's derivatives by those four."""
        pulls = (self.moments[:, None] @ self._slopes)[:, 0]
        if self._penalty:
            pulls[:, 2] += self._penalty[0]
        return pulls

    @cached_property
    def gradients(self) -> FloatArray:
        """Each joint's derivatives by the turns of its two frames. The last three are its moment, in the second."""
        return (self._pulls[:, None] @ self._rates)[:, 0]

    def add_gradient(self, gradient: FloatArray) -> None:
        gradient[:, 3:] += self.gradients[:, :3] + self.gradients[:, 3:].take(self.model.strands.preceding, 0)

    def add_hessian(self, system: System) -> None:
        p, pulls, slopes, rates = self.turns, self._pulls, self._slopes, self._rates
        inner = slopes.mT @ (self.model.springs[:, :, None] * slopes)
        mixed = -self.power * pulls[:, :2]
        inner[:, :2, 2] += mixed
        inner[:, 2, :2] += mixed
        inner[:, 2, 2] += np.vecdot(mixed, p[:, 1:3]) * -self.power - pulls[:, 2]
        inner[:, 3, 3] += pulls[:, 2]
        inner[:, 2, 3] = inner[:, 3, 2] = -pulls[:, 3]
        if self._penalty:
            inner[:, 2, 2] += self._penalty[1]
        by_turn = np.empty_like(p)
        by_turn[:, 1:3] = pulls[:, :2]
        by_turn[:, 0] = (pulls[:, 2] * p[:, 0] - pulls[:, 3] * p[:, 3]) / self.cosines
        by_turn[:, 3] = (pulls[:, 2] * p[:, 3] + pulls[:, 3] * p[:, 0]) / self.cosines
        blocks = rates.mT @ inner @ rates + (frames.pairs(by_turn, p) @ _SECOND).reshape(-1, 6, 6)
        preceding = self.model.strands.preceding
        system.diagonal[:, 3:, 3:] += blocks[:, :3, :3] + blocks[:, 3:, 3:].take(preceding, 0)
        system.upper[:, 3:, 3:] += blocks[:, :3, 3:]

    def remainder(self, state: RodState, step: FloatArray) -> FloatArray:
        """Return the gradient of what a step to this state strains the springs at second order."""
        strands, jacobian = self.model.strands, self._slopes @ self._rates
        turns = np.hstack((step[:, 3:6], step[:, 3:6].take(strands.following, 0)))
        excess = Elasticity(self.model, state).strains - self.strains - np.vecdot(jacobian, turns[:, None])
        pulls = ((self.model.springs * excess)[:, None] @ jacobian)[:, 0]
        return pulls[:, :3] + pulls[:, 3:].take(strands.preceding, 0)
