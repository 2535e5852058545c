"""The area and volume vectors of one period of a polygon."""

import numpy as np

from elastica.arrays import FloatArray, cross
from elastica.geometry.monodromy import Monodromy


def edge_integrals(polyline: FloatArray) -> FloatArray:
    """Return (V, A) without boundary terms: ⅙ Σ (x + x′) × (x × x′) and ½ Σ x × x′, over edges x → x′."""
    start, end = polyline[:-1], polyline[1:]
    swept = cross(start, end - start)
    return np.concatenate((cross(start + end, swept).sum(axis=0) / 6, swept.sum(axis=0) / 2))


def boundary_terms(first: FloatArray, offset: FloatArray) -> FloatArray:
    """Return −⅙ x × (b × x) and −½ b × x, which make (V, A) independent of the first vertex x."""
    lever = cross(offset, first)
    return np.concatenate((-cross(first, lever) / 6, -lever / 2))


def momentum(polyline: FloatArray, monodromy: Monodromy) -> FloatArray:
    """Return the defined part of (V, A) for x[0] … x[n]. A screw's V is taken about its own axis."""
    axis, offset = monodromy.axis, monodromy.shift * monodromy.axis
    # Sum about a point near the curve, so that a distant curve loses no digits.
    centre = polyline.mean(axis=0)
    if monodromy.kind == "screw":
        centre = monodromy.point + axis * (axis @ (centre - monodromy.point))
    local = polyline - centre
    volume, area = np.split(edge_integrals(local) + boundary_terms(local[0], offset), 2)
    if monodromy.kind == "screw":
        return np.concatenate((axis * (axis @ volume), axis * (axis @ area)))
    volume = volume + cross(centre, area)
    if monodromy.kind == "translation":
        across = cross(axis, centre)
        volume = axis * (axis @ volume - monodromy.shift * (across @ across) / 2)
    return np.concatenate((volume, area + cross(centre, offset)))
