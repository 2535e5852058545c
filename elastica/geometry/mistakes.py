"""Signs that points do not form the curve that their owner has in mind. Each is a sentence, or ""."""

import numpy as np
from scipy.spatial import KDTree

from elastica.arrays import FloatArray, dot, norm
from elastica.geometry.arc import Arc
from elastica.geometry.curve import Curve


def seam_corner(curve: Curve) -> str:
    """Name a corner where the curve closes or repeats, if it is three times as sharp as any other."""
    if curve.n < 6 or not curve.edge_lengths.all():
        return ""
    angles = curve.turning_angles
    inner = angles[1:-1] if curve.closed else angles[1:]
    if angles.max() < max(3 * inner.max(), 0.3):
        return ""
    arc = Arc(curve.vertices if curve.closed else curve.polyline)
    return (
        f"the curve has a corner of {np.degrees(angles.max()):.0f}° at the seam where it "
        f"{'closes' if curve.closed else 'repeats'}; if it is an arc with two ends, take it as one "
        f"(Arc, arcs=True or --arc): its own bending energy is {arc.bending_energy:.3g}"
    )


def disorder(points: FloatArray) -> str:
    """Say so if most of a path's length is in jumps: edges that pass over nearer points, and turn sharply."""
    edges = np.diff(points, axis=0)
    lengths = norm(edges)
    sharp = dot(edges[:-1], edges[1:]) < 0.5 * lengths[:-1] * lengths[1:]
    if len(points) < 8 or lengths[1:] @ sharp < 0.5 * lengths.sum():
        return ""
    tree = KDTree(np.unique(points, axis=0))
    # Along a curve, the two nearest other points are a point's neighbours.
    spacing = tree.query(points, k=3)[0][:, 2]
    jumps = sharp & (lengths[1:] > 2.5 * np.maximum(spacing[1:-1], spacing[2:]))
    if jumps.sum() < 4 or lengths[1:] @ jumps < 0.5 * lengths.sum():
        return ""
    return (
        f"the points seem out of order: {jumps.sum():,} of the {len(lengths):,} edges jump over nearer points. "
        "They are joined as given; list them in their order along the curve"
    )
