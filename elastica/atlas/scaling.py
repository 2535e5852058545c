"""Scale a solution, with its problem and its multipliers."""

from dataclasses import replace

from elastica.arrays import frozen
from elastica.solvers.problem import Problem
from elastica.solvers.solution import Multipliers, Solution


def with_length(solution: Solution, length: float) -> Solution:
    """Return the solution enlarged about the origin to the given length."""
    factor = length / solution.curve.length
    curve, problem, multipliers = solution.curve.scaled(factor), solution.problem, solution.multipliers
    return replace(
        solution,
        curve=curve,
        problem=Problem(factor**2 * problem.area, factor**3 * problem.volume, curve.n, curve.monodromy),
        multipliers=Multipliers(multipliers.area / factor, multipliers.volume / factor**2),
        history=replace(solution.history, objective=frozen(factor * solution.history.objective)),
    )
