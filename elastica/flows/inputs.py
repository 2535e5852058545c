"""The check that every flow and spectrum makes of its curve."""

from elastica.geometry.curve import Curve, CurveLike, as_curve
from elastica.geometry.transport import turning_binormals


def regular_curve(given: CurveLike) -> Curve:
    """Return the curve, or a solution's curve. Edges of length zero and antiparallel edges are refused."""
    curve = as_curve(given)
    turning_binormals(curve.monodromy.preceding(curve.edge_tangents), curve.edge_tangents)
    return curve
