"""The paper's Algorithm 1: an augmented Lagrangian iteration."""

from elastica.solvers.lagrangian.method import algorithm_one

__all__ = ["algorithm_one"]
