"""The check that every flow and spectrum makes of its curve."""

import numpy as np

from elastica.errors import InputError
from elastica.geometry.curve import Curve, CurveLike, as_curve
from elastica.geometry.transport import turning_binormals

# An edge this much shorter than the longest has a direction made of round-off.
_NO_LENGTH = 1e-12
# One this much shorter than the median is a point given twice.
_NEARLY_REPEATED = 1e-3


def regular_curve(given: CurveLike) -> Curve:
    """Return the curve, or a solution's curve. Repeated points and antiparallel edges are refused.

    >>> import elastica as el
    >>> from elastica.flows.inputs import regular_curve
    >>> regular_curve(el.solve(area=3, volume=3, n=32)).n
    32
    """
    curve = as_curve(given)
    if curve.edge_lengths.min() <= _NO_LENGTH * curve.edge_lengths.max():
        edge = curve.edge_lengths.argmin()
        raise InputError(f"edge {edge} has length zero, or nearly so: {repeated_point(curve)}")
    turning_binormals(curve.monodromy.preceding(curve.edge_tangents), curve.edge_tangents)
    return curve


def nearly_repeats_a_point(curve: Curve) -> bool:
    """Return whether one edge is so much shorter than the rest that its ends were meant as one point."""
    return bool(curve.edge_lengths.min() < _NEARLY_REPEATED * np.median(curve.edge_lengths))


def repeated_point(curve: Curve) -> str:
    """Name the two ends of the shortest edge as one point given twice, and say what to do."""
    edge = int(curve.edge_lengths.argmin())
    if edge == curve.n - 1:
        return f"the last point, vertex {edge}, repeats the first; leave it out, since the curve goes on by itself"
    return f"vertex {edge + 1} repeats vertex {edge}; leave one of them out"
