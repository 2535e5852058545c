"""The bending energy of discrete elastic rods."""

import numpy as np

from elastica import checks
from elastica.arrays import dot
from elastica.geometry.curve import Curve
from elastica.geometry.transport import turning_binormals


def bending_energy(curve: Curve) -> float:
    """Return B = Σ |k[i]|² / (|e[i−1]| + |e[i]|) over a period, which tends to ½ ∫ κ² ds.

    |k[i]| is 2 tan(φ/2) for the turning angle φ. Antiparallel edges are refused.
    """
    checks.instance("curve", curve, Curve)
    g, tangents = curve.monodromy, curve.edge_tangents
    binormals = turning_binormals(g.preceding(tangents), tangents)
    spans = curve.edge_lengths + np.roll(curve.edge_lengths, 1)
    return float((dot(binormals, binormals) / spans).sum())
