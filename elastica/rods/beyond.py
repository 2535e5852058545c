"""How a rod with ends goes on beyond them, as an elastica."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from elastica import checks
from elastica.errors import InputError
from elastica.geometry.arc import Arc
from elastica.rods.bridge import Elastica

if TYPE_CHECKING:
    from elastica.rods.rod import Rod

MAX_EDGES_BEYOND = 400_000


def elastica_at(rod: Rod, vertex: int) -> Elastica:
    """Return the elastica that has the rod's place, tangent and bend at a vertex."""
    inputs = rod.inputs
    plain = inputs.round or (inputs.plane and inputs.rest_curvature.constant)
    causes = {
        "has weight": inputs.weights.values.any(),
        "has a stiffness that varies": np.ptp(inputs.stiffnesses.values[:, 0]) > 0,
        "is not round and naturally straight": not plain,
        "is held or loaded between its ends": len(inputs.stations) > 2,
        "touches something": rod.shape.pose.touching,
    }
    for cause in filter(causes.get, causes):
        raise InputError(f"this rod {cause}, so it is not a piece of an elastica")
    stiffness, frame = inputs.stiffnesses.values[0, rod.shape.layout.strip_axis or 0], rod.frames[vertex]
    bend = rod.moments[vertex] / stiffness + inputs.rest_curvature.values[0, :2] @ frame[:2]
    return Elastica(rod.points[vertex], frame[2], bend, rod.end_force / stiffness, rod.arclengths[vertex])


def continued(rod: Rod, length: float) -> Arc:
    h = rod.length / rod.n
    count = max(1, round(min(checks.positive("length", length) / h, 1e18)))
    beyond = h * np.arange(1, checks.integer("the edges beyond an end", count, 1, MAX_EDGES_BEYOND) + 1)
    before, after = elastica_at(rod, 0).at(-beyond[::-1]), elastica_at(rod, rod.n).at(rod.length + beyond)
    return Arc(np.concatenate((before, rod.points, after)))
