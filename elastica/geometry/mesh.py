"""Triangle meshes, and the watertight tube around a curve."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from elastica import checks
from elastica.arrays import FloatArray, cross, dot, norm
from elastica.errors import InputError
from elastica.geometry.arc import Arc
from elastica.geometry.curve import Curve
from elastica.geometry.monodromy import Monodromy
from elastica.geometry.transport import holonomy, transported_normals
from elastica.limits import MAX_VERTICES

_LONGEST_MITRE = 2.0


@dataclass(frozen=True, eq=False, init=False)
class Mesh:
    """Vertices of shape (m, 3), and triangles of shape (k, 3): indices, counter-clockwise from outside.

    >>> import numpy as np
    >>> import elastica as el
    >>> triangle = el.Mesh(np.eye(3), np.array([[0, 1, 2]]))
    >>> el.write("triangle.obj", triangle)
    """

    vertices: FloatArray
    triangles: NDArray[np.int64]

    def __init__(self, vertices: ArrayLike, triangles: ArrayLike) -> None:
        points, corners = checks.real_array("vertices", vertices), checks.real_array("triangles", triangles)
        for name, array in (("vertices", points), ("triangles", corners)):
            if array.ndim != 2 or array.shape[1] != 3 or not len(array):
                raise InputError(f"{name} must have shape (m, 3), not {array.shape}")
        if corners.min() < 0 or corners.max() >= len(points) or (corners % 1).any():
            raise InputError(f"triangles must hold whole numbers from 0 to {len(points) - 1}")
        indices = corners.astype(np.int64)
        indices.setflags(write=False)
        object.__setattr__(self, "vertices", points)
        object.__setattr__(self, "triangles", indices)


def joined(meshes: Sequence[Mesh]) -> Mesh:
    """Return several meshes as one."""
    offsets = np.cumsum([0] + [len(mesh.vertices) for mesh in meshes])
    triangles = [mesh.triangles + offset for mesh, offset in zip(meshes, offsets, strict=False)]
    return Mesh(np.concatenate([mesh.vertices for mesh in meshes]), np.concatenate(triangles))


def tube_mesh(curve: Curve | Arc, radius: float, sides: int) -> Mesh:
    """Return the mitred tube round a closed curve, or with two caps round one period or an arc."""
    checks.integer("the number of the tube's vertices", sides * curve.n, 1, 4 * MAX_VERTICES)
    moving = curve.edge_lengths > 0
    lengths, centres = curve.edge_lengths[moving], curve.polyline[:-1][moving]
    after = curve.edge_vectors[moving] / lengths[:, None]
    closed = isinstance(curve, Curve) and curve.closed
    if closed:
        before = np.roll(after, 1, axis=0)
        # Spread the holonomy along the curve, so that the last ring meets the first without a twist.
        twist = holonomy(after, Monodromy.identity()) * (np.cumsum(lengths) - lengths) / curve.length
    else:
        centres = np.concatenate((centres, curve.polyline[-1:]))
        before, after = np.concatenate((after[:1], after)), np.concatenate((after, after[-1:]))
        twist = np.zeros(len(centres))
    normals = transported_normals(after)
    first, second = (_mitred(across, before, after)[:, None] for across in (normals, cross(after, normals)))
    angles = (twist[:, None] + np.arange(sides) * (2 * np.pi / sides))[..., None]
    vertices = (centres[:, None] + radius * (np.cos(angles) * first + np.sin(angles) * second)).reshape(-1, 3)

    rings = np.arange(len(vertices)).reshape(-1, sides)
    if closed:
        return Mesh(vertices, _band(np.concatenate((rings, rings[:1]))))
    # A cap is a band to a ring that has shrunk to a point, without its flat triangles.
    triangles = _band(np.vstack((np.full(sides, len(vertices)), rings, np.full(sides, len(vertices) + 1))))
    proper = (triangles != np.roll(triangles, 1, axis=1)).all(axis=1)
    return Mesh(np.concatenate((vertices, centres[[0, -1]])), triangles[proper])


def _mitred(across: FloatArray, before: FloatArray, after: FloatArray) -> FloatArray:
    """Turn normals of the outgoing edges into the bisecting planes, stretched to keep the tube's width."""
    middle = (before + after) / norm(before + after)[:, None]
    cosine = dot(middle, after)
    turned = across - (dot(across, middle) / (1 + cosine))[:, None] * (after + middle)
    inward = (after - before) / np.maximum(norm(after - before), 1e-9)[:, None]
    stretch = np.minimum(1 / cosine, _LONGEST_MITRE)
    return turned + ((stretch - 1) * dot(turned, inward))[:, None] * inward


def _band(rings: NDArray[np.int64]) -> NDArray[np.int64]:
    """Join each row of vertex indices to the next by two triangles a side."""
    turned = np.roll(rings, -1, axis=1)
    corners = (rings[:-1], turned[:-1], turned[1:], rings[:-1], turned[1:], rings[1:])
    return np.stack(corners, axis=-1).reshape(-1, 3)
