"""Signs that points do not form the curve that their owner has in mind."""

import numpy as np

from elastica.arrays import FloatArray, dot, norm
from elastica.geometry.arc import Arc
from elastica.geometry.curve import Curve


def unintended_arc(curve: Curve) -> Arc | None:
    """Return the curve's own points as an arc, if closing or repeating them makes by far its sharpest corner.

    A closed curve may have one true corner, as an aerofoil does, so its closing edge must be long as well.
    """
    lengths = curve.edge_lengths
    if curve.n < 6 or not lengths.all() or (curve.closed and lengths[-1] <= 2 * lengths[:-1].max()):
        return None
    angles = curve.turning_angles
    if angles.max() < max(3 * angles[1 : curve.n - curve.closed].max(), 0.3):
        return None
    return Arc(curve.vertices if curve.closed else curve.polyline)


def seam_corner(curve: Curve) -> str:
    """Say so if the curve looks like an arc that was closed or repeated by mistake."""
    if not (arc := unintended_arc(curve)):
        return ""
    return (
        f"the curve has a corner of {np.degrees(curve.turning_angles.max()):.0f}° at the seam where it "
        f"{'closes' if curve.closed else 'repeats'}; if it is an arc with two ends, take it as one "
        f"(Arc, arcs=True or --arc): its own bending energy is {arc.bending_energy:.3g}"
    )


def disorder(points: FloatArray) -> str:
    """Say so if most of a path's length is in jumps: edges that pass over nearer points, and turn sharply."""
    from scipy.spatial import KDTree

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
