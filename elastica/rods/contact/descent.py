"""Damped Newton steps that are proved to keep the knot, and that leave saddles."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.knots.proximity import colliding_pairs
from elastica.rods.contact.elasticity import Material, writhe_change
from elastica.rods.contact.model import Model, Move, Pose
from elastica.rods.contact.repulsion import Skin

# The largest turn of an edge in one step, in radians.
_TURN = 0.4
_LEAST_DAMPING, _FIRST_DAMPING, _MOST_DAMPING = 1.0, 1e4, 1e30
_PATIENCE = 8
# A step looks out for strands up to this many edges beyond the skin.
_EDGES_AHEAD = 2
_CRUSHED, _FIRMEST = 0.75, 1e14


class Descent:
    """Lowers the energy of wires. It remembers forces and damping from one skin to the next."""

    def __init__(self, material: Material, skin: Skin, points: FloatArray, writhes: FloatArray) -> None:
        self._widest_margin = _EDGES_AHEAD * float(material.lengths.mean())
        self._margin, self._damping, self._load = (
            min(skin.thickness, self._widest_margin),
            _FIRST_DAMPING,
            0.0,
        )
        self._tensions = np.zeros(len(points))
        self.pose = Pose(material, skin, points, writhes, self._margin)
        # Round-off in the stiffest terms must not pass for a direction of descent.
        h = material.lengths.mean()
        self._least_damping = max(_LEAST_DAMPING, 1e-15 * (16 / h**4 + 4e8 / h**2))

    def settle(self, skin: Skin, tolerance: float, leave_saddles: bool) -> Iterator[Pose]:
        """Yield poses, until no step or way off a saddle gains `tolerance` times the energy."""
        self._wear(skin)
        energies = deque([np.inf], maxlen=_PATIENCE)
        while True:
            before, enough = self.pose, tolerance * self.pose.energy
            energies.append(before.energy)
            creeping = energies[0] - energies[-1] < _PATIENCE * enough
            if creeping or not self._step(Model(before, self._tensions, self._load), enough):
                if not (leave_saddles and self._leave_saddle(enough)):
                    return
                energies = deque([np.inf], maxlen=_PATIENCE)
            yield self.pose
            # A skin that gives way would let strands jam against each other, so it firms up while that lasts.
            overlap, firmness = self.pose.repulsion.overlap, before.skin.firmness
            if overlap > max(_CRUSHED, before.repulsion.overlap) and firmness < _FIRMEST:
                self._wear(replace(skin, firmness=8 * firmness))
            elif overlap < _CRUSHED / 5 and firmness > skin.firmness:
                self._wear(replace(skin, firmness=firmness / 2))
            if self.pose.skin != before.skin:
                energies = deque([np.inf], maxlen=_PATIENCE)

    def _wear(self, skin: Skin) -> None:
        pose = self.pose
        self.pose = Pose(pose.material, skin, pose.points, pose.elasticity.writhes, self._margin)

    def _step(self, model: Model, enough: float) -> bool:
        """Take a step, or return False if none gains enough."""
        floor = self._least_damping
        while self._damping < _MOST_DAMPING:
            move = model.move(self._damping)
            if move is None or move.gain < -enough:
                floor = self._damping = 4 * self._damping
            elif move.gain < enough and self._damping > floor:
                self._damping = max(self._damping / 16, floor)
            elif move.gain < enough:
                self._learn(model, move, 1.0)
                return False
            elif self._search(model, move):
                return True
            else:
                floor = self._damping = 8 * self._damping
        self._damping = _FIRST_DAMPING
        return False

    def _search(self, model: Model, move: Move) -> bool:
        """Go as far along a move as pays, and set the damping by how well the model foretold the gain."""
        size = min(1.0, _TURN / _largest_turn(model.pose.material, move.step))
        for part in (size, size / 2, size / 5):
            if self._try(model, move, part, 1e-2 * part * move.gain):
                break
        else:
            return False
        ratio = (model.pose.energy - self.pose.energy) / move.gain
        # Where the energy curves down, the damping has held the step back.
        for longer in (2.5, 6, 15) if ratio > 1.4 else ():
            if not self._try(model, move, longer * part, 0.0):
                break
        self._damping *= 1.5 if part < size or size < 0.5 else 0.25 if ratio > 0.5 else 1.0
        self._damping = max(self._damping, self._least_damping)
        self._learn(model, move, part)
        return True

    def _learn(self, model: Model, move: Move, part: float) -> None:
        self._tensions = self._tensions + part * model.tension_change(move.step)
        self._load = move.load

    def _try(self, model: Model, move: Move, part: float, least_gain: float) -> bool:
        """Go a part of the way, if that gains enough and no strand passes through another."""
        old, step = model.pose, part * move.step
        strands, points = old.material.strands, model.followed(step, move.solve)
        if points is None or _largest_turn(old.material, points - old.points) > 2 * _TURN:
            return False
        writhes = old.elasticity.writhes + writhe_change(strands, old.points, points)
        margin = min(2 * float(norm(step).max()) + 0.1 * old.skin.thickness, self._widest_margin)
        pose = Pose(old.material, old.skin, points, writhes, margin)
        if pose.energy > self.pose.energy - least_gain or len(
            colliding_pairs(strands, old.points, points)[0]
        ):
            return False
        self.pose, self._margin = pose, margin
        return True

    def _leave_saddle(self, enough: float) -> bool:
        """Go along the direction of most negative curvature, or return False if there is none that gains."""
        model, damping = Model(self.pose, self._tensions, np.inf), 4 * self._least_damping
        while (move := model.move(damping)) is None and damping < _MOST_DAMPING:
            damping *= 4
        if move is None or damping == 4 * self._least_damping:
            return False
        mode = np.random.default_rng(0).normal(size=self.pose.points.shape)
        for _ in range(20):
            mode = move.solve(model.weighed(mode))
            mode *= _TURN / _largest_turn(self.pose.material, mode)
        way = Move(mode, 0.0, 0.0, move.solve)
        self._damping = damping
        return any(self._try(model, way, part, enough) for part in (0.5, -0.5, 0.12, -0.12, 0.02, -0.02))


def _largest_turn(material: Material, step: FloatArray) -> float:
    return float((norm(material.strands.edges(step)) / material.lengths).max())
