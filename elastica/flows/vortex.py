"""The vortex-filament field in O(n): a rational filter inverts Ω beyond the gap in its spectrum."""

import math
import warnings

import numpy as np
from scipy.sparse.linalg import splu

from elastica.arrays import FloatArray
from elastica.banded import BlockTridiagonal
from elastica.errors import ElasticaWarning
from elastica.flows import dense
from elastica.flows.eigenvalues import folded_pencil
from elastica.flows.flow import Flow, edge_power, explicit
from elastica.flows.local import binormal_field
from elastica.geometry.curve import Curve
from elastica.geometry.derivatives import length_gradient, mass_matrix, symplectic_form

_ACCURACY = 1e-11
# Up to each turning angle, an interval that was measured to be free of eigenvalues |λ|.
KNOWN_GAPS = (
    (math.radians(12), 0.008, 0.98),
    (math.radians(22), 0.03, 0.93),
    (math.radians(30), 0.05, 0.89),
    (math.radians(60), 0.16, 0.68),
    (math.radians(90), 0.27, 0.45),
)


class VortexField:
    """`dense.vortex_field`, computed fast. An instance warns only once of a closed gap."""

    def __init__(self) -> None:
        self._warned = False

    def __call__(self, curve: Curve) -> FloatArray:
        below, above = spectral_gap(curve)
        if below <= 0.9 * above:
            return _filtered_inverse(curve, below, above)
        if not self._warned:
            self._warned = True
            warnings.warn(
                "the gap in the spectrum closes on this sharply bent polygon, so the vortex field is "
                "sensitive to small changes, and is computed by slow dense algebra",
                ElasticaWarning,
                stacklevel=2,
            )
        return dense.vortex_field(curve)


def spectral_gap(curve: Curve) -> tuple[float, float]:
    """Return an upper bound of the n smallest |λ| and a lower bound of the others."""
    sharpest = curve.turning_angles.max()
    for angle, below, above in KNOWN_GAPS:
        if sharpest <= angle:
            return below, above
    form, mass = folded_pencil(curve)

    def count_above(cut: float) -> int:
        """Sylvester's law of inertia, on an LU factorisation without pivoting."""
        options = {"SymmetricMode": True}
        factors = splu(form - cut * mass, "NATURAL", diag_pivot_thresh=0, options=options)
        return int((factors.U.diagonal().real > 0).sum())

    def bracket(count: int) -> tuple[float, float]:
        low, high = 0.0, 0.9993  # Not 1, so that no cut falls on a round eigenvalue.
        for _ in range(8):
            middle = (low + high) / 2
            low, high = (middle, high) if count_above(middle) >= count else (low, middle)
        return low, high

    return bracket(curve.n + 1)[1], bracket(curve.n)[0]


def _filtered_inverse(curve: Curve, below: float, above: float) -> FloatArray:
    """Apply to dL a rational function of λ that is 1/λ for |λ| ≥ above and 0 for |λ| ≤ below.

    In u = λ²/(1 − λ²) the filter is u²ᴷ/(u²ᴷ + (αβ)²ᴷ). Each of its K pairs of poles costs one banded LU.
    """
    alpha, beta = (bound / math.sqrt(1 - bound**2) for bound in (below, above))
    count = math.ceil(math.log(_ACCURACY) / (2 * math.log(alpha / beta)))
    roots = alpha * beta * np.exp(1j * np.pi * (2 * np.arange(count) + 1) / (2 * count))
    form, mass = (
        np.array((m.lower, m.diagonal, m.upper)) for m in (symplectic_form(curve), mass_matrix(curve))
    )
    gradient = length_gradient(curve)
    field = np.zeros_like(gradient)
    for pole in roots / (1 + roots):
        factors = BlockTridiagonal(*(form - np.sqrt(-pole) * mass)).factor()
        field += ((1 - pole) * (factors.solve(gradient) - factors.solve(gradient, transpose=True))).real
    return field / (2 * count)


VORTEX = Flow(
    lambda curve: VortexField()(curve),
    name="vortex",
    order=2,
    step=edge_power(0.2, 2),  # For stability.
    schemes={
        "hamiltonian": lambda flow, start: explicit(VortexField())(flow, start),
        "dense": explicit(dense.vortex_field),
        "local": explicit(binormal_field, keep_edges=True),
    },
)
