"""Whether a curve is a knot at all."""

import numpy as np

from elastica.arrays import norm
from elastica.geometry.curve import CurveLike, as_curve
from elastica.knots.proximity import REPEATED, TOUCHING, edge_gaps
from elastica.knots.simplifying import overlapping_boxes
from elastica.knots.strands import Strands


def is_embedded(curve: CurveLike) -> bool:
    """Whether a curve is closed and does not meet itself. It needs NumPy alone, and is quick enough for a drag.

    A curve with millions of pairs of edges near each other counts as meeting itself.

    >>> import elastica as el
    >>> from elastica.knots.embedding import is_embedded
    >>> is_embedded(el.sample("trefoil")), is_embedded(el.solve(area=0, volume=1).curve)
    (True, False)
    """
    curve = as_curve(curve)
    kept = curve.vertices[curve.edge_lengths > REPEATED * curve.length]
    if not curve.closed or len(kept) < 3:
        return False
    strands, points = Strands((len(kept),)), (kept - kept[0]) / curve.length
    ends = points[strands.following]
    pairs = overlapping_boxes(np.minimum(points, ends) - TOUCHING, np.maximum(points, ends) + TOUCHING)
    if pairs is None or np.linalg.matrix_rank(points, TOUCHING) < 2:
        return False
    apart = strands.separation(*pairs) >= 2
    _, _, gaps = edge_gaps(strands, points, (pairs[0][apart], pairs[1][apart]))
    return bool((norm(gaps) > TOUCHING).all())
