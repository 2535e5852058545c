"""The L² metric on vertex fields."""

import math

import numpy as np

from elastica.arrays import FloatArray
from elastica.geometry.curve import Curve


def mass_times(curve: Curve, field: FloatArray) -> FloatArray:
    """Return MX without assembling M."""
    g, sixths = curve.monodromy, curve.edge_lengths[:, None] / 6
    ahead = g.following(field)
    both = field + ahead
    return sixths * (both + field) + g.preceding(sixths * (both + ahead))


def field_norm(curve: Curve, field: FloatArray) -> float:
    """Return ‖X‖ = √(X·MX)."""
    return math.sqrt(np.vdot(field, mass_times(curve, field)))


def forward_unit_speed(curve: Curve, field: FloatArray) -> FloatArray:
    """Return the multiple of a field that has RMS speed 1 and on average points along the curve."""
    alignment = np.vdot(curve.edge_vectors, field + curve.monodromy.following(field))
    return field * math.copysign(math.sqrt(curve.length) / field_norm(curve, field), alignment)


def sliding_weights(curve: Curve) -> FloatArray:
    """Return w, shape (n, 3), for which w·X = ∫ X·T ds / L is a field's mean speed along the curve."""
    return (curve.monodromy.preceding(curve.edge_vectors) + curve.edge_vectors) / (2 * curve.length)
