"""The rod itself, as a tube or as a strip. Its points may have a leading axis of frames."""

from typing import Any

import numpy as np

import elastica as el
from dashboard.components.picture import Layer, Surface, Tube
from dashboard.models.base import Inputs
from elastica.arrays import FloatArray, norm

_MOST_EDGES = 1024
# In lengths: a rod without units as a tube, with fins and as a strip; and the least that can be seen of any.
_RADIUS, _FIN, _STRIP_WIDTH, _LEAST_RADIUS = 0.009, 0.032, 0.09, 0.0025
# Those first two shrink to these parts of the sharpest bend's radius, so that strands that touch are seen apart.
_RADIUS_IN_A_BEND, _FIN_IN_A_BEND = 0.11, 0.35


def thinned(rod: el.Rod) -> Any:
    """Return the numbers of the points to draw: all, or of a very fine rod some that include its extremes."""
    even = np.linspace(0, rod.n, min(rod.n, _MOST_EDGES) + 1).round().astype(int)
    return np.union1d(even, [norm(rod.moments).argmax()])


def drawn_radius(rod: el.Rod) -> float:
    if rod.section or rod.inputs.plane:
        return max(rod.thickness / 2, _in_a_bend(rod, 2 * _LEAST_RADIUS, _RADIUS_IN_A_BEND))
    return max(_in_a_bend(rod, _RADIUS, _RADIUS_IN_A_BEND), _LEAST_RADIUS * rod.length)


def body(
    rod: el.Rod, inputs: Inputs, points: FloatArray, normals: FloatArray, radius: float, **style: Any
) -> list[Layer]:
    """`normals` are the d₁ at the points, and `radius` is the view's."""
    section, least = rod.section, 2 * _LEAST_RADIUS * rod.length
    if section and section.shape == "rectangle":
        return [_bar(points, normals, max(section.width, least), max(section.height, least), **style)]
    if inputs.strip and not section:
        return [_bar(points, np.broadcast_to((0.0, 1, 0), points.shape), _STRIP_WIDTH, least, **style)]
    drawn: list[Layer] = [Tube(points, radius=drawn_radius(rod) / radius, **style)]
    if "twist" in inputs and not inputs.coils:
        # Two fins of different colours, so that turns can be counted.
        fin = _across(points, normals) * (_in_a_bend(rod, _FIN, _FIN_IN_A_BEND) + rod.thickness / 2)
        drawn.append(_sheet([points, points + fin], colour="accent", name="twist"))
        drawn.append(_sheet([points, points - fin], colour="grey"))
    return drawn


def _in_a_bend(rod: el.Rod, size: float, share: float) -> float:
    return share / max(float(norm(rod.curvatures[:, :2]).max()), share / (size * rod.length))


def _across(points: FloatArray, normals: FloatArray) -> FloatArray:
    """Return d₂."""
    across = np.cross(np.gradient(points, axis=-2), normals)
    return across / norm(across)[..., None]


def _bar(points: FloatArray, normals: FloatArray, width: float, height: float, **style: Any) -> Surface:
    first, second = width / 2 * normals, height / 2 * _across(points, normals)
    corners = [points + i * first + j * second for i, j in ((1, 1), (-1, 1), (-1, -1), (1, -1))]
    return _sheet(corners, faceted=True, **style)


def _sheet(lines: list[FloatArray], values: FloatArray | None = None, **style: Any) -> Surface:
    """Return the band between two lines along the rod, or the closed skin round four."""
    count, n = len(lines), lines[0].shape[-2]
    sides = [(k, (k + 1) % count) for k in range(count if count > 2 else 1)]
    ring = [corners for a, b in sides for corners in ((a, b, a + count), (a + count, b, b + count))]
    triangles = (count * np.arange(n - 1)[:, None, None] + ring).reshape(-1, 3)
    if count > 2:
        lids = np.array([(0, 2, 1), (0, 3, 2)])
        triangles = np.vstack((triangles, lids, lids[:, ::-1] + count * (n - 1)))
    points = np.stack(lines, axis=-2).reshape(*lines[0].shape[:-2], -1, 3)
    return Surface(
        points, triangles=triangles, values=None if values is None else values.repeat(count), **style
    )
