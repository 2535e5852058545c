"""Bobenko's discrete Willmore energy. It is made of angles between circles, so Möbius maps keep it exactly."""

import numpy as np

from elastica import checks
from elastica.arrays import cross, dot, norm
from elastica.errors import InputError
from elastica.geometry.mesh import Mesh

_ROUND_OFF = 8 * np.finfo(float).eps


def discrete_willmore_energy(mesh: Mesh) -> float:
    """Return ½ Σ (Σ β − 2π) over the inner vertices, with β between the circumcircles at each of their edges.

    It is never negative, and zero if the mesh is convex and lies on a sphere. If the triangles halve a net of
    curvature lines, it tends to ∫(H² − K) dA. The triangles must be oriented alike.

    >>> from elastica.studies.bobenko import discrete_willmore_energy
    >>> from elastica.studies.willmore import WillmoreSurface
    >>> meshes = [WillmoreSurface(morph=morph).discrete_mesh(12) for morph in (0, 1)]
    >>> [round(discrete_willmore_energy(mesh), 6) for mesh in meshes]
    [59.713951, 59.713951]
    """
    checks.instance("mesh", mesh, Mesh)
    points, count = mesh.vertices, len(mesh.vertices)
    # Each side of each triangle, directed, with the corner on its left.
    tails, heads, lefts = (np.roll(mesh.triangles, -shift, axis=1).ravel() for shift in range(3))
    if not (lengths := norm(points[heads] - points[tails])).all():
        raise InputError(f"triangle {lengths.argmin() // 3} has two corners in one place, and so no circle")
    keys, first = np.unique(tails * count + heads, return_index=True)
    if len(keys) < len(tails):
        raise InputError("the mesh must be an oriented surface, but two triangles run along an edge alike")
    reverse = heads * count + tails
    twins = np.minimum(np.searchsorted(keys, reverse), len(keys) - 1)
    inner = ~np.isin(tails, tails[keys[twins] != reverse])
    # Inverted about a vertex, the circles through it are lines, and β is the turn from one to the next.
    offsets = points[np.array((lefts[first[twins]], heads, lefts))[:, inner]] - points[tails[inner]]
    squares = dot(offsets, offsets)
    before, after = np.diff(offsets / squares[..., None], axis=0)
    angles = np.arctan2(norm(cross(before, after)), dot(before, after))
    # On four points of a circle β is the size of their round-off, which never cancels, and would add up.
    blur = _ROUND_OFF * np.abs(points).max() / squares
    angles[angles < (blur[0] + blur[1]) / norm(before) + (blur[1] + blur[2]) / norm(after)] = 0
    excess = np.bincount(tails[inner], angles)[np.unique(tails[inner])] - 2 * np.pi
    return float(excess.sum() / 2)
