"""Downhill to a local minimum by damped Newton steps, which leave saddles."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

import numpy as np

from elastica.arrays import FloatArray

_PATIENCE = 8  # The number of steps over which a descent that only creeps is noticed.
_MOST_DAMPING = 1e30
_SHORTER = (1, 1 / 2, 1 / 5)
_LONGER = (2.5, 6, 15)
_OFF_A_SADDLE = (0.5, 0.12, 0.02, 0.004, 0.001)
# A step must gain this part of what it foretold. Past the next part the damping was too careful, and past the last
# the energy curves down.
_LEAST_GAIN, _FAIR_GAIN, _RICH_GAIN = 0.01, 0.5, 1.4
_BESIDE_A_SADDLE = 0.25  # A damped step shorter than this part of the longest allowed is held up by one.


@dataclass(frozen=True)
class Move:
    """A step, its size over the longest that is allowed, and the fall in energy that it foretells."""

    step: FloatArray
    size: float
    gain: float
    workings: Any


class Foothold(Protocol):
    """A point of the landscape. A gain of less than `noise` means nothing, and `magnitude` measures larger ones."""

    @property
    def energy(self) -> float: ...

    @property
    def magnitude(self) -> float: ...

    @property
    def noise(self) -> float: ...

    def expanded(self) -> Expansion: ...


class Expansion(Protocol):
    """The quadratic model about a place. It is `smooth` if no one-sided term is near."""

    smooth: bool
    least_damping: float
    usual_damping: float

    def move(self, damping: float) -> Move | None:
        """Return the damped step, or None if the damping leaves a direction of negative curvature."""

    def left(self, move: Move) -> float:
        """Return how far state and multipliers are from the answer, to judge by an undamped move."""

    def way_down(self, move: Move, damping: float) -> Move:
        """Return the direction of least curvature, at the longest size that is allowed, and that curvature's gain."""

    def moved(self, move: Move, part: float, ceiling: float) -> Any:
        """Return the place a part of the way along, or None if it is above the ceiling or out of bounds."""


P = TypeVar("P", bound=Foothold)


class Descent(Generic[P]):
    """Lowers the energy of `place`, which the caller may change between steps. It remembers its damping."""

    def __init__(self, place: P, damping: float = 0.0) -> None:
        self.place, self._damping, self._needed = place, damping, 0.0
        self.left = np.inf

    def settle(self, tolerance: float, leave_saddles: bool = True, precision: float = np.inf) -> Iterator[P]:
        """Yield places, until no step or way off a saddle gains `tolerance` times the energy's magnitude.

        Steps then go on until what was `left` before the last one is within `precision`.
        """
        energies, self.left = deque([np.inf], maxlen=_PATIENCE), np.inf
        while True:
            here = self.place
            local, enough = here.expanded(), tolerance * here.magnitude + here.noise
            energies.append(here.energy)
            creeping = energies[0] - energies[-1] < _PATIENCE * enough
            if creeping or not self._step(local, enough, leave_saddles, precision):
                known = local.smooth and not creeping and self.left < np.inf  # to be a minimum
                if known or not (leave_saddles and self._leave_saddle(local, enough)):
                    return
                energies = deque([np.inf], maxlen=_PATIENCE)
            reached = self.place
            yield reached
            if self.place is not reached:
                energies = deque([np.inf], maxlen=_PATIENCE)

    def _step(self, local: Expansion, enough: float, leave_saddles: bool, precision: float) -> bool:
        """Take a step, or return False if none gains enough."""
        floor = local.least_damping
        self._damping = floor if local.smooth and self._damping < local.usual_damping else self._damping
        self._damping, self.left, curved_down = max(self._damping, floor), np.inf, False
        while self._damping < _MOST_DAMPING:
            move = local.move(self._damping)
            if move is None or move.gain < -enough:
                floor, curved_down = self._raise_damping(local, 4), True
                continue
            if curved_down:
                self._needed = self._damping
                early = leave_saddles and local.smooth and move.size < _BESIDE_A_SADDLE
                if early and self._go_down(local, move, max(enough, move.gain)):
                    return True
            if move.gain >= enough:
                if self._search(local, move):
                    return True
                floor = self._raise_damping(local, 8)
            elif self._damping > floor:
                self._damping = max(self._damping / 16, floor)
            else:
                # This step gains too little to be measured, but it squares the error.
                found = local.moved(move, 1 / max(1, move.size), self.place.energy + enough)
                self.place = found or self.place
                self.left = local.left(move) if floor == local.least_damping else np.inf
                return found is not None and precision < self.left < np.inf
        self._damping = local.usual_damping
        return False

    def _raise_damping(self, local: Expansion, factor: float) -> float:
        """From next to none, go at once to somewhat less than was last needed."""
        likely = self._needed / 4 if self._needed else local.usual_damping
        self._damping = max(factor * self._damping, likely * (self._damping <= local.least_damping))
        return self._damping

    def _search(self, local: Expansion, move: Move) -> bool:
        """Go as far along a move as pays, and set the damping by how well the model foretold the gain."""
        start, allowed = self.place, 1 / max(1, move.size)
        for part in (allowed * share for share in _SHORTER):
            if found := local.moved(move, part, start.energy - _LEAST_GAIN * part * move.gain + start.noise):
                break
        else:
            return False
        ratio = (start.energy - found.energy) / move.gain
        for longer in _LONGER if ratio > _RICH_GAIN else ():
            if not (further := local.moved(move, longer * part, found.energy)):
                break
            found = further
        self._damping *= 1.5 if part < allowed or allowed < 0.5 else 0.25 if ratio > _FAIR_GAIN else 1.0
        self.place = found
        return True

    def _leave_saddle(self, local: Expansion, enough: float) -> bool:
        """Go along the direction of most negative curvature, or return False if there is none that gains."""
        damping = local.least_damping
        while (move := local.move(damping)) is None and damping < _MOST_DAMPING:
            damping *= 4
        if move is None or damping == local.least_damping:
            return False
        self._damping = self._needed = damping
        return self._go_down(local, move, enough)

    def _go_down(self, local: Expansion, move: Move, enough: float) -> bool:
        way, start = local.way_down(move, self._damping), self.place
        parts = [part for part in _OFF_A_SADDLE if way.gain * part**2 > enough]
        tries = (local.moved(way, side * part, start.energy - enough) for part in parts for side in (1, -1))
        self.place = next(filter(None, tries), start)
        return self.place is not start
