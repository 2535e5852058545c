"""Bodies that stand still, and that a rod cannot enter. Each but the plane is all that is near a segment, its core."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from elastica.arrays import FloatArray, norm
from elastica.knots.proximity import may_meet, nearest_points
from elastica.rods.supports import Given, Vector, direction, size, vector
from elastica.rods.terms.contact import Skin, Touches

if TYPE_CHECKING:
    from elastica.rods.layout import RodUnits
    from elastica.rods.model import Mechanics, RodState

# In the rod's lengths: further than it can reach from any of its points.
_FAR = 2.5
# A clamp's line starts so many thicknesses behind it: clear of the rod, and too near for a strand to pass between.
_BEHIND = 1.5


@dataclass(frozen=True, init=False, repr=False)
class Plane(Given):
    """A table or a wall through a point. The rod stays on the side to which the normal points.

    >>> import elastica as el
    >>> table = el.Plane((0, 0, -0.1), (0, 0, 1))
    >>> rod = el.solve_rod(1, el.Clamp((0, 0, 0), (1, 0, 0)), el.Free(), weight=(0, 0, -50), obstacles=[table])
    >>> print(f"{rod.points[-1, 2]:.4f}")  # half its thickness above the table
    -0.0975
    """

    point: Vector
    normal: Vector

    def __init__(self, point: ArrayLike, normal: ArrayLike) -> None:
        self._set(point=vector("point", point), normal=direction("normal", normal))

    def core(self, units: RodUnits) -> Core:
        return Core(units.place(self.point), units.axes @ self.normal, None)


@dataclass(frozen=True, init=False, repr=False)
class Ball(Given):
    """A solid ball.

    >>> import elastica as el
    >>> el.Ball((0.5, 0, -0.2), 0.1).radius
    0.1
    """

    centre: Vector
    radius: float

    def __init__(self, centre: ArrayLike, radius: float) -> None:
        self._set(centre=vector("centre", centre), radius=size("radius", radius))

    def core(self, units: RodUnits) -> Core:
        return Core(units.place(self.centre), np.zeros(3), self.radius / units.length)


@dataclass(frozen=True, init=False, repr=False)
class Cylinder(Given):
    """A solid cylinder without ends, whose axis goes through a point: a peg or a pulley.

    >>> import elastica as el
    >>> peg = el.Cylinder((0.5, 0, -0.1), (0, 1, 0), 0.05)
    >>> rod = el.solve_rod(1, el.Clamp((0, 0, 0), (1, 0, 0)), el.Free((0, 0, -5)), obstacles=[peg])
    >>> len(rod.contacts) > 0
    True
    """

    point: Vector
    axis: Vector
    radius: float

    def __init__(self, point: ArrayLike, axis: ArrayLike, radius: float) -> None:
        self._set(point=vector("point", point), axis=direction("axis", axis), radius=size("radius", radius))

    def core(self, units: RodUnits) -> Core:
        point, axis = units.place(self.point), units.axes @ self.axis
        return Core(point - (point @ axis + 2 * _FAR) * axis, 4 * _FAR * axis, self.radius / units.length)


Obstacle = Plane | Ball | Cylinder


@dataclass(frozen=True, eq=False)
class Core:
    """The segment from `point` by `vector`, and a radius. Without a radius it is the plane with that normal.

    A clamp's line has a distance at which it is `clear` of the rod.
    """

    point: FloatArray
    vector: FloatArray
    radius: float | None
    clear: float = np.inf

    def height(self, points: FloatArray) -> FloatArray:
        """Return how far points are outside."""
        if self.radius is None:
            return (points - self.point) @ self.vector
        return norm(nearest_points(*self._segments(points, 0 * points))[2]) - self.radius

    def touches(
        self, body: int, model: Mechanics, points: FloatArray, spring: float, margin: float
    ) -> Touches | None:
        """Return the points that are near a plane, or the edges that are near a core."""
        cells, reach = np.flatnonzero(model.lengths), model.thickness / 2
        if self.radius is None:
            cells = np.append(cells, len(points) - 1)
            heights = self.height(points[cells]) - reach
            cells, heights = cells[heights < margin], heights[heights < margin]
            zeros, gaps = np.zeros(len(cells)), np.maximum(_FAR + heights, 1e-3)[:, None] * self.vector
            found = Touches(
                body, np.repeat(cells[:, None], 4, 1), zeros, zeros, gaps, gaps, None, _FAR, spring
            )
            found.__dict__["depths"] = -heights  # With all their digits.
        else:
            offsets, one, other = self._segments(points[cells], points[cells + 1] - points[cells])
            s, t, gaps = nearest_points(offsets, one, other)
            near = norm(gaps) < self.radius + reach + margin
            nodes, reach = cells[near, None] + (0, 1, 0, 1), self.radius + reach
            found = Touches(body, nodes, s[near], t[near], gaps[near], one[near], other[near], reach, spring)
        return found if len(found.nodes) else None

    def is_crossed(self, was: Core, before: FloatArray, after: FloatArray) -> bool:
        """Whether an edge may pass through the core, on the way from where both were."""
        if self.radius is None or (
            self.is_behind(after) and was.is_behind(before) and self.is_behind(before)
        ):
            return False
        ends = (
            np.array(core._segments(x[:-1], x[1:] - x[:-1])) for core, x in ((was, before), (self, after))
        )
        return len(may_meet(*ends)) > 0

    def is_behind(self, points: FloatArray) -> bool:
        """Whether a clamp's line starts more than its reach beyond all points, and leads away from them."""
        return bool(((points - self.point) @ self.vector).max() < -_FAR * self.clear)

    def _segments(self, starts: FloatArray, edges: FloatArray) -> tuple[FloatArray, FloatArray, FloatArray]:
        return starts - self.point, edges, np.broadcast_to(self.vector, starts.shape)


def cores(model: Mechanics, state: RodState, skin: Skin) -> dict[int, Core]:
    """Return the obstacles, numbered from 1, and the lines behind the start's and the end's clamp, as −1 and −2.

    A rod that could go round its own end would shed its twist, so it may not cross those lines.
    """
    found = dict(enumerate(model.obstacles, 1))
    for end in model.rays:
        outward = state.axes[end, 2] * (1 if end else -1)
        start = state.points[end] + _BEHIND * skin.thickness * outward
        found[end - 1] = Core(start, _FAR * outward, skin.thickness - model.thickness / 2, skin.thickness)
    return found
