"""Whether a solution is a minimum, and along which motions it is not."""

from elastica import checks
from elastica.solvers.solution import Solution
from elastica.solvers.variations.hessians import (
    ReducedHessian,
    bending_reduced_hessian,
    edge_length_gradients,
    length_reduced_hessian,
    rigid_motions,
)

__all__ = [
    "ReducedHessian",
    "bending_reduced_hessian",
    "edge_length_gradients",
    "length_reduced_hessian",
    "reduced_hessian",
    "rigid_motions",
]


def reduced_hessian(solution: Solution) -> ReducedHessian:
    """Return the reduced Hessian of the problem that a converged solution solves. The work is dense.

    >>> import elastica as el
    >>> hessian = el.reduced_hessian(el.closed_elastica(2, 3, area=6, volume=6, n=48))
    >>> hessian.index, hessian.unstable_modes().shape
    (2, (2, 48, 3))
    """
    checks.instance("solution", solution, Solution)
    return solution.second_variation()
