"""The baselines: closed curves of least bending energy, with their length and holonomy given."""

from elastica.solvers.bending.method import noisy_circle, solve_bending

__all__ = ["noisy_circle", "solve_bending"]
