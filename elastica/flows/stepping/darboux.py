"""The doubly discrete smoke ring of Pinkall, Springborn and Weißmann: a step is two Darboux transforms.

It is integrable, so the edge lengths, A, V and the holonomy are kept to round-off by a step of any length.
"""

import math

import numpy as np

from elastica.arrays import FloatArray
from elastica.flows.edges import has_equal_edges
from elastica.flows.fields.local import binormal_field
from elastica.flows.stepping.base import Start, step_count, unit_norm_time
from elastica.geometry.curve import Curve
from elastica.geometry.monodromy import Monodromy

# The step of the central difference that finds the generator, as a share of the distance.
_PROBING_TWIST = 1e-5
# A curve that turns by less at each vertex is a line.
_STRAIGHT = 1e-12


class DoublyDiscrete:
    """With the mean edge l as the distance of each transform, a twist r stands for the time l·r."""

    stride = 8
    keeps_edges = False  # Nothing needs to be restored.
    implicit = False

    def __init__(self, start: Start) -> None:
        self._distance, self._unit_norm = start.curve.length / start.curve.n, start.unit_norm

    def velocity(self, curve: Curve) -> FloatArray:
        field = self._generator(curve)
        return field / self._time_scale(curve, field) if self._unit_norm else field

    def longest_step(self, curve: Curve, velocity: FloatArray) -> float:
        return 0.2 * self._distance**2 * self._time_scale(curve)  # For accuracy.

    def advance(self, curve: Curve, velocity: FloatArray, step: float, duration: float) -> Curve:
        count = step_count(duration, step)
        twist, vertices = duration / count / self._time_scale(curve) / self._distance, curve.vertices
        for _ in range(count):
            vertices = _stepped(vertices, curve.monodromy, self._distance, twist)
        return Curve(vertices, curve.monodromy)

    def _generator(self, curve: Curve) -> FloatArray:
        """Return the limit of short steps, which on equal edges is the local binormal field."""
        if has_equal_edges(curve):
            return binormal_field(curve)
        twist = _PROBING_TWIST * self._distance
        after, before = (
            _stepped(curve.vertices, curve.monodromy, self._distance, r) for r in (twist, -twist)
        )
        return (after - before) / (2 * twist * self._distance)

    def _time_scale(self, curve: Curve, field: FloatArray | None = None) -> float:
        """‖X‖² tends to ∫ κ² ds, which the flow keeps, so one value serves a whole stride."""
        if not self._unit_norm:
            return 1.0
        field = self._generator(curve) if field is None else field
        return unit_norm_time(curve, field * bool(curve.turning_angles.max() > _STRAIGHT))


def _stepped(vertices: FloatArray, g: Monodromy, distance: float, twist: float) -> FloatArray:
    """Transform, then transform the result run backwards with the opposite twist."""
    halfway = vertices + distance * _directions(vertices, g, distance, twist, 1)
    return halfway + distance * _directions(halfway[::-1], g, distance, -twist, -1)[::-1]


def _directions(vertices: FloatArray, g: Monodromy, distance: float, twist: float, sense: int) -> FloatArray:
    """Return the unit vectors T[i+1] = q T[i] q⁻¹, q = −r + l T[i] − e[i], that close up with g^sense.

    With T = ψ k ψ⁻¹ the rule is linear: ψ[i+1] = (−r − e[i]) ψ[i] + l ψ[i] k. Written ψ = a + i b, with a and b
    complex in k, it is a 2×2 matrix an edge, and the attracting fixed point is their product's leading eigenvector.
    """
    x, y, z = np.diff(vertices, axis=0, append=g.apply(vertices[:1], sense)).T / distance
    spectral = 1j - twist / distance
    rows = np.column_stack((spectral - 1j * z, x + 1j * y, 1j * y - x, spectral + 1j * z)).tolist()
    a, b, c, d = 1 + 0j, 0j, 0j, 1 + 0j
    for p, q, r, s in rows:
        a, b, c, d = p * a + q * c, p * b + q * d, r * a + s * c, r * b + s * d
        size = abs(a) + abs(b) + abs(c) + abs(d)
        a, b, c, d = a / size, b / size, c / size, d / size
    cosine, (u, v, w) = math.cos(g.angle / 2), -sense * math.sin(g.angle / 2) * g.axis
    unturn = np.array([[cosine + 1j * w, -u - 1j * v], [u - 1j * v, cosine - 1j * w]])
    values, vectors = np.linalg.eig(unturn @ np.array([[a, b], [c, d]]))
    a, b = vectors[:, np.abs(values).argmax()].tolist()
    spinors = []
    for p, q, r, s in rows:
        size = abs(a) + abs(b)
        a, b = a / size, b / size
        spinors.append((a, b))
        a, b = p * a + q * b, r * a + s * b
    first, second = np.array(spinors).T
    across, upper, lower = 2 * first * second.conj(), np.abs(first) ** 2, np.abs(second) ** 2
    return np.column_stack((across.imag, -across.real, upper - lower)) / (upper + lower)[:, None]
