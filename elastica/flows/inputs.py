"""The check that every flow and spectrum makes of its curve."""

from elastica import checks
from elastica.geometry.curve import Curve
from elastica.geometry.transport import turning_binormals
from elastica.solvers.solution import Solution


def regular_curve(given: Curve | Solution) -> Curve:
    """Return the curve, or a solution's curve. Edges of length zero and antiparallel edges are refused."""
    checks.instance("curve", given, Curve, Solution)
    curve = given.curve if isinstance(given, Solution) else given
    turning_binormals(curve.monodromy.preceding(curve.edge_tangents), curve.edge_tangents)
    return curve
