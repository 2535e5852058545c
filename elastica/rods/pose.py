"""A rod in some state: the terms of its energy there, and what it touches."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from elastica.numerics.symmetric import SymmetricBand
from elastica.rods.model import Mechanics, RodState
from elastica.rods.stepping import Moves
from elastica.rods.terms.contact import Neighbours, Skin, Touches, is_clear
from elastica.rods.terms.elasticity import Elasticity
from elastica.rods.terms.loads import Loads
from elastica.rods.terms.obstacles import cores
from elastica.rods.terms.stretch import Stretch

_EDGES_AHEAD = 2  # A step looks out for strands up to this many edges beyond the skin.
_LAST_DIGIT = 2e-16


class Pose:
    """A model in a state. One that follows an `earlier` pose knows whether strands crossed on the way."""

    def __init__(self, model: Mechanics, skin: Skin, state: RodState, earlier: Pose | None = None) -> None:
        self.model, self.skin = model, skin
        self.elasticity = Elasticity(model, state, skin.thickness / 2 * model.closed, skin.bend_firmness)
        self.state = state = state.with_fields(twists=self.elasticity.strains[:, 2])
        self.stretch, self.loads = Stretch(model, state), Loads(model, state)
        self.terms: list[Any] = [self.elasticity, self.stretch, self.loads]
        self.work: float = earlier.work + earlier.loads.work(state) if earlier else 0.0
        self.smooth_energy = sum(term.energy for term in self.terms) - self.work
        # An order of the cells that may still serve.
        self.band: SymmetricBand | None = earlier.band if earlier else None
        self._way = (earlier.state.points, state.points) if earlier else (state.points,)
        self._cores_before = earlier.cores if earlier else {}
        # A spring that a step has just pressed too far would make a saddle of any contact, so its load is bounded.
        self.most_load: float = earlier.most_load if earlier else 0.0

    def add(self, term: Any) -> None:
        """Add a smooth term, before anything is read from the pose."""
        self.terms.append(term)
        self.smooth_energy += term.energy

    def followed_by(self, state: RodState) -> Pose:
        return Pose(self.model, self.skin, state, self)

    def wearing(self, skin: Skin) -> Pose:
        pose = Pose(self.model, skin, self.state)
        pose.most_load, pose.band = self.most_load, self.band
        return pose

    @cached_property
    def cores(self) -> dict[int, Any]:
        return cores(self.model, self.state, self.skin)

    @cached_property
    def _neighbours(self) -> Neighbours | None:
        stride = (
            2 * float(np.abs(self._way[-1] - self._way[0]).max())
            if len(self._way) > 1
            else self.skin.thickness
        )
        margin = min(1.5 * stride + 0.1 * self.skin.thickness, _EDGES_AHEAD * self.model.spacing)
        if not self.skin.thickness or is_clear(
            self.model, self._way, self.skin.thickness + margin, self.elasticity.cosines
        ):
            return None
        return Neighbours(self.model, self.skin, self._way, margin, self.elasticity.cosines)

    @cached_property
    def touches(self) -> list[Touches]:
        model, found = self.model, [self._neighbours and self._neighbours.touches()]
        for body, core in self.cores.items():
            margin = np.inf if core.radius is None else _EDGES_AHEAD * model.spacing
            if body < 0 and core.is_behind(self.state.points):
                continue
            spring = self.skin.bed * model.spacing if body > 0 else self.skin.spring(model.spacing)
            found.append(core.touches(body, model, self.state.points, spring, margin))
        return [one for one in found if one]

    @cached_property
    def energy(self) -> float:
        return self.smooth_energy + sum(one.energy for one in self.touches)

    @cached_property
    def touching(self) -> bool:
        return any(one.depth for one in self.touches)

    @property
    def overlap(self) -> float:
        """The part of the skin's thickness by which strands are inside each other."""
        return max((one.depth / self.skin.thickness for one in self.touches if one.body <= 0), default=0.0)

    @property
    def sinkage(self) -> float:
        """How deep the rod is in an obstacle."""
        return max((one.depth for one in self.touches if one.body > 0), default=0.0)

    def crossed(self) -> bool:
        """Whether a strand may have passed through another, or through a core, since the earlier pose."""
        if self.touches is not None and self._neighbours and self._neighbours.collide():
            return True
        return any(self.cores[body].is_crossed(was, *self._way) for body, was in self._cores_before.items())

    @cached_property
    def scale(self) -> float:
        """A force that measures all that act."""
        return self.model.load + float(np.abs(self.state.forces).max())

    @property
    def magnitude(self) -> float:
        return self.elasticity.energy + self.stretch.stored + self.energy - self.smooth_energy

    @property
    def noise(self) -> float:
        return _LAST_DIGIT * self.model.strands.size * (abs(self.energy) + self.scale)

    def expanded(self) -> Moves:
        return Moves(self)
