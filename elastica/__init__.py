"""Elastic curves as the shortest curves with a given area vector and volume vector."""

from elastica.errors import ConvergenceError, ElasticaError, ElasticaWarning, InputError
from elastica.geometry.curve import Curve
from elastica.geometry.monodromy import Monodromy
from elastica.solvers.problem import Problem
from elastica.solvers.solution import Solution
from elastica.solvers.solve import closed_elastica, solve

__all__ = [
    "ConvergenceError",
    "Curve",
    "ElasticaError",
    "ElasticaWarning",
    "InputError",
    "Monodromy",
    "Problem",
    "Solution",
    "closed_elastica",
    "solve",
]
