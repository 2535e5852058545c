"""Holonomy made visible: a normal carried along one period without twisting."""

from dataclasses import dataclass

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray, cross, dot, frozen, norm
from elastica.geometry.curve import Curve, CurveLike, as_curve
from elastica.geometry.mesh import Mesh
from elastica.geometry.transport import transported_normals
from elastica.studies.grids import grid_triangles

# An offset below this share of the length points nowhere.
_NO_DIRECTION = 1e-9


@dataclass(frozen=True, eq=False)
class Ribbon:
    """Unit `normals` at the `points` in the middle of edges 0 to n, both of shape (n + 1, 3).

    Edge n is the monodromy's image of edge 0, and has the direction `tangent`. There the carried normal
    misses `reference`, the image of the first normal, by the right-handed `angle` about that direction.

    >>> import elastica as el
    >>> from elastica.studies.ribbon import ribbon
    >>> ribbon(el.sample("trefoil", n=48)).normals.shape
    (49, 3)
    """

    points: FloatArray
    normals: FloatArray
    tangent: FloatArray
    reference: FloatArray
    corners: FloatArray  # the vertices between the points

    @property
    def angle(self) -> float:
        """The holonomy, as the ribbon shows it."""
        last = self.normals[-1]
        return float(np.arctan2(self.tangent @ cross(last, self.reference), last @ self.reference))

    def mesh(self, width: float) -> Mesh:
        """Return the strip from the curve out along the normals."""
        inner = np.vstack((self.points[0], self.corners, self.points[-1]))
        across = np.vstack((self.normals[0], self.normals[:-1] + self.normals[1:], self.normals[-1]))
        outer = inner + checks.positive("width", width) * across / norm(across)[:, None]
        vertices = np.stack((inner, outer), axis=1).reshape(-1, 3)
        return Mesh(vertices, grid_triangles(len(outer), 2).reshape(-1, 3))

    def gap(self, radius: float) -> FloatArray:
        """Return points on the arc from the carried normal to the reference, shape (33, 3)."""
        angles, last = np.linspace(0, self.angle, 33)[:, None], self.normals[-1]
        arc = np.cos(angles) * last + np.sin(angles) * cross(self.tangent, last)
        return self.points[-1] + checks.positive("radius", radius) * arc


def carried_normals(curve: Curve) -> FloatArray:
    """Return parallel unit normals of edges 0 to n. The first points away from the vertices' mean."""
    tangents = np.vstack((curve.edge_tangents, curve.monodromy.rotation @ curve.edge_tangents[0]))
    normals = transported_normals(tangents)
    sides = cross(tangents, normals)
    outwards = curve.vertices[0] - curve.vertices.mean(axis=0)
    weights = dot(np.array([normals[0], sides[0]]), outwards)
    if norm(weights) <= _NO_DIRECTION * curve.length:
        return normals
    return (weights[0] * normals + weights[1] * sides) / norm(weights)


def ribbon(curve: CurveLike) -> Ribbon:
    """Carry a normal along one period by parallel transport. Antiparallel edges are refused.

    >>> import numpy as np
    >>> import elastica as el
    >>> from elastica.studies.ribbon import ribbon
    >>> knot = el.sample("trefoil")
    >>> np.allclose(ribbon(knot).angle, knot.holonomy)
    True
    """
    curve = as_curve(curve)
    g, normals = curve.monodromy, carried_normals(curve)
    middles = curve.vertices + curve.edge_vectors / 2
    points = np.vstack((middles, g.apply(middles[0])))
    tangent, reference = g.rotation @ curve.edge_tangents[0], g.rotation @ normals[0]
    return Ribbon(frozen(points), frozen(normals), frozen(tangent), frozen(reference), curve.polyline[1:])
