"""Euler's planar species as discrete elastica, in the order of the pendulum's energy."""

import math
from dataclasses import replace

from elastica.atlas.scaling import with_length
from elastica.errors import ConvergenceError
from elastica.geometry.euler import EulerElastica
from elastica.geometry.monodromy import Monodromy
from elastica.solvers.analysis.critical import nearest_critical_point
from elastica.solvers.solution import Solution
from elastica.solvers.solve import solve

SEPARATRIX_GAP = 1e-6
"""The separatrix has no period, so the species this far from it in energy stands in for those nearer."""
# Loops of greater energy are shortest curves beside the crease of circles, where `solve` is at home.
_ROUND_LOOPS = 3.0


def euler_species(energy: float, n: int = 64) -> Solution:
    """Return one period, of length 2π, of the planar elastica whose tangent is a pendulum of this energy.

    The energy ½ θ′² − cos θ is −1 for the line, 0 for the free elastica, 0.6522 for the figure eight and 1
    for the separatrix; above 1 come the loops. The polygon is the critical point with the smooth curve's
    V/shift³ and no area. It lies in the xz plane and repeats along z, backwards past the figure eight.

    The separatrix has no period. Energies within 10⁻⁶ of it give the wave of energy 1 − 10⁻⁶ if they are
    below 1, and otherwise the loop of energy 1 + 10⁻⁶; the solution's `message` then says so.

    >>> import elastica as el
    >>> free = el.euler_species(energy=0)
    >>> round(free.curve.length / free.curve.monodromy.shift, 2)
    2.19
    """
    smooth, note = EulerElastica(energy), ""
    if abs(smooth.energy - 1) < SEPARATRIX_GAP * (1 - 1e-9):
        smooth = EulerElastica(1 + math.copysign(SEPARATRIX_GAP, smooth.energy - 1))
        note = f"; the separatrix has no period, so this is its neighbour of energy {smooth.energy:.6f}"
    if smooth.energy > _ROUND_LOOPS:
        solution = solve(0.0, smooth.volume, n, Monodromy.screw(0.0, smooth.advance), strict=False)
    else:
        solution = nearest_critical_point(smooth.polygon(n), 0.0, smooth.volume, strict=False)
    if not solution.converged:
        message = f"no elastica of energy {smooth.energy:.7g} was found with n = {n}; use more vertices"
        raise ConvergenceError(message, replace(solution, message=message))
    return replace(with_length(solution, math.tau), message=solution.message + note)
