"""The coefficients of the Radau IIA methods: polynomials through the stages of a step."""

import numpy as np
from numpy.polynomial import legendre

from elastica.arrays import FloatArray
from elastica.numerics.banded import Array


class Collocation:
    """The method with an odd number of `stages` s, and of order 2s − 1. The last stage ends the step.

    In the eigenvectors of its `tableau` the stages' linear equations uncouple: into one real system, and pairs
    of conjugate ones. `shifts` are the real eigenvalue, and then one of each pair.
    """

    def __init__(self, stages: int) -> None:
        self.stages = stages
        self.nodes = (1 + legendre.legroots([0] * (stages - 1) + [-1, 1]).real) / 2
        self._powers = np.arange(stages)
        self._lagrange = np.linalg.inv(self.nodes[:, None] ** self._powers)
        self.tableau = self.integration(self.nodes)
        values, vectors = np.linalg.eig(self.tableau)
        kept = np.argsort(values.imag)[stages // 2 :]
        self.shifts: list[complex] = [values[kept[0]].real, *values[kept[1:]]]
        self._uncoupling = np.linalg.inv(vectors)[kept]
        self._coupling = vectors[:, kept] * ([1] + [2] * (stages // 2))

    def interpolation(self, fractions: FloatArray) -> FloatArray:
        """Return the weights of the stages in the polynomial through them, a row for each fraction of a step."""
        return fractions[:, None] ** self._powers @ self._lagrange

    def integration(self, fractions: FloatArray) -> FloatArray:
        """Return their weights in its integral from 0."""
        return fractions[:, None] ** (self._powers + 1) / (self._powers + 1) @ self._lagrange

    def uncoupled(self, by_stage: FloatArray) -> list[Array]:
        """Return the right-hand side of each shift's system."""
        real, *oscillating = np.tensordot(self._uncoupling, by_stage, 1)
        return [real.real, *oscillating]

    def coupled(self, by_shift: list[Array]) -> FloatArray:
        """Return each stage's part of the systems' solutions."""
        return np.tensordot(self._coupling, by_shift, 1).real
