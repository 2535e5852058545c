"""Signs that points do not form the curve that their owner has in mind."""

import numpy as np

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
