"""What a curve keeps while its strands do not cross: its knot, and how it links with others."""

from elastica.knots.diagram import linking_numbers
from elastica.knots.identifying import alexander_polynomial, identify_knot, pd_code
from elastica.knots.names import KnotType
from elastica.knots.samples import KNOT_SAMPLES, knot_sample

__all__ = [
    "KNOT_SAMPLES",
    "KnotType",
    "alexander_polynomial",
    "identify_knot",
    "knot_sample",
    "linking_numbers",
    "pd_code",
]
