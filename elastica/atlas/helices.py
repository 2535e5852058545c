"""Where the helices lie among the repeating curves."""

from elastica import checks
from elastica.geometry.monodromy import Monodromy
from elastica.limits import MAX_VERTICES
from elastica.solvers.newton.helices import helix_slope, lowest_winding
from elastica.solvers.reduction import AxialProblem


def helix_volume(area: float, n: int = 64, angle: float = 0.0, shift: float = 0.0) -> float:
    """Return V of the regular helix of fewest turns that has this area, under the screw about z.

    It is linear in the area on either side of 0. Along this line the shortest length has a crease.

    >>> import elastica as el
    >>> round(el.atlas.helix_volume(area=1, shift=2), 4)
    -0.3183
    """
    area, g = checks.number("area", area), Monodromy.screw(angle, shift)
    problem = AxialProblem(g.angle, g.shift, area, 0.0, checks.integer("n", n, 3, MAX_VERTICES))
    return area * helix_slope(problem, lowest_winding(g.angle, area or 1.0)) + 0.0
