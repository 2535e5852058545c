"""The flow of a·L + b·Φ + c·B, for the length, the holonomy and the bending energy; and that of B alone."""

from dataclasses import dataclass

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.flows.fields import dense, inextensible
from elastica.flows.flow import Flow, Scheme, explicit
from elastica.flows.hierarchy.bending import weighted_gradient
from elastica.flows.stepping.conditions import Conditions
from elastica.flows.stepping.radau import DEFAULT_TOLERANCE
from elastica.geometry.curve import Curve
from elastica.geometry.monodromy import Monodromy
from elastica.numerics.banded import Array

# An explicit step of the flow with p derivatives is this factor times (shortest edge)^p, for p = 1 … 4.
_STEP_FACTORS = (1 / 4, 0.2, 1 / 24, 0.05)
_COMPLEX_STEP = 1e-30


def mixed_flow(
    tangent: float = 0.0,
    vortex: float = 0.0,
    mkdv: float = 0.0,
    bending: float = 0.0,
    *,
    tolerance: float = DEFAULT_TOLERANCE,
) -> Flow:
    """Return the flow of H = `vortex`·L + `mkdv`·Φ + `bending`·B, which slides at the mean speed `tangent`.

    It keeps the edge lengths. Its shape follows the same mix of the four smooth flows, to second order.
    The default scheme takes implicit steps, whose length does not depend on n; "explicit" is Runge–Kutta.
    `tolerance` bounds the estimated error of an implicit step, over the curve's mean radius of curvature.

    A ring of radius 1 moves at `vortex` − `bending`/2, so this mix holds it almost still:

    >>> import elastica as el
    >>> flow = el.mixed_flow(vortex=1, bending=2)
    >>> bool(abs(el.velocity(el.sample("circle", 128), flow)).max() < 1e-3)
    True
    """
    weights = {"tangent": tangent, "vortex": vortex, "mkdv": mkdv, "bending": bending}
    if not 1e-9 <= (tolerance := checks.number("tolerance", tolerance)) <= 1e-2:
        raise InputError(f"tolerance must be from 1e-9 to 0.01, not {tolerance:g}")
    mix = Mix(*(checks.number(name, weight) for name, weight in weights.items()))
    return mix.flow("mixed", tolerance=tolerance)


@dataclass(frozen=True)
class Mix:
    """The weights of the four flows."""

    tangent: float = 0.0
    vortex: float = 0.0
    mkdv: float = 0.0
    bending: float = 0.0

    def flow(self, name: str, order: int | None = None, tolerance: float = DEFAULT_TOLERANCE) -> Flow:
        implicit = self.implicit(tolerance)
        return Flow(
            self.field,
            name=name,
            order=order,
            step=self.explicit_step,
            keep_edges=True,
            schemes={
                "hamiltonian": implicit,
                "implicit": implicit,
                "explicit": explicit(),
                "dense": explicit(
                    lambda curve: dense.edge_preserving_field(curve, self.gradient(curve), self.tangent)
                ),
            },
        )

    def implicit(self, tolerance: float = DEFAULT_TOLERANCE) -> Scheme:
        conditions = Conditions(self.field, self.gradient, self.response, self.tangent)
        return lambda _, start: conditions.stepper(start.unit_norm, tolerance)

    def field(self, curve: Curve) -> FloatArray:
        return inextensible.edge_preserving_field(curve, self.gradient(curve), self.tangent)

    def gradient(self, curve: Curve) -> FloatArray:
        return self._of_edges(curve.edge_vectors, curve.monodromy)

    def response(self, curve: Curve, moves: FloatArray) -> FloatArray:
        """Return the Hessian times each move, shape (n, m, 3), by complex steps."""
        g, step = curve.monodromy, _COMPLEX_STEP * curve.length
        return (
            self._of_edges(curve.edge_vectors[:, None] + 1j * step * (g.following(moves) - moves), g).imag
            / step
        )

    def explicit_step(self, curve: Curve) -> float:
        weights = np.abs((self.tangent, self.vortex, self.mkdv, self.bending))
        rate = (weights / _STEP_FACTORS / curve.edge_lengths.min() ** np.arange(1, 5)).sum()
        return float(1 / max(rate, np.finfo(float).tiny))

    def _of_edges(self, edges: Array, g: Monodromy) -> Array:
        return weighted_gradient(edges, g, self.vortex, self.mkdv, self.bending)


BENDING = Mix(bending=1).flow("bending", order=4)
