"""Fields like the vortex filament's in O(n): a rational filter inverts Ω beyond the gap in its spectrum."""

import math
import warnings
from collections.abc import Callable

import numpy as np

from elastica.arrays import FloatArray
from elastica.errors import ElasticaWarning
from elastica.flows.eigenvalues import pencil
from elastica.flows.fields import dense
from elastica.geometry.curve import Curve
from elastica.geometry.derivatives import length_gradient, mass_matrix, symplectic_form
from elastica.numerics.banded import factor_blocks

_ACCURACY = 1e-11
# The filter needs ever more poles as the gap's lower end nears its upper, and past this ratio it has closed.
_CLOSED_GAP = 0.9
# The gap's ends are sought below this, not 1, so that no cut falls on a round eigenvalue.
_HIGHEST_CUT, _BISECTIONS = 0.9993, 8
# Up to each turning angle, an interval that was measured to be free of eigenvalues |λ|.
KNOWN_GAPS = (
    (math.radians(12), 0.008, 0.98),
    (math.radians(22), 0.03, 0.93),
    (math.radians(30), 0.05, 0.89),
    (math.radians(60), 0.16, 0.68),
    (math.radians(90), 0.27, 0.45),
)


class VortexField:
    """`dense.truncated_field` of a gradient, computed fast. An instance warns only once of a closed gap."""

    def __init__(self, gradient: Callable[[Curve], FloatArray] = length_gradient) -> None:
        self._gradient, self._warned = gradient, False

    def __call__(self, curve: Curve) -> FloatArray:
        gradient = self._gradient(curve)
        below, above = spectral_gap(curve)
        if below <= _CLOSED_GAP * above:
            return _filtered_inverse(curve, gradient, below, above)
        if not self._warned:
            self._warned = True
            warnings.warn(
                "the gap in the spectrum closes on this sharply bent polygon, so the field is "
                "sensitive to small changes, and is computed by slow dense algebra",
                ElasticaWarning,
                stacklevel=2,
            )
        return dense.truncated_field(curve, gradient)


def spectral_gap(curve: Curve) -> tuple[float, float]:
    """Return an upper bound of the n smallest |λ| and a lower bound of the others."""
    sharpest = curve.turning_angles.max()
    for angle, below, above in KNOWN_GAPS:
        if sharpest <= angle:
            return below, above
    count_above = pencil(curve).counter()

    def bracket(count: int) -> tuple[float, float]:
        low, high = 0.0, _HIGHEST_CUT
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            low, high = (middle, high) if count_above(middle) >= count else (low, middle)
        return low, high

    return bracket(curve.n + 1)[1], bracket(curve.n)[0]


def _filtered_inverse(curve: Curve, gradient: FloatArray, below: float, above: float) -> FloatArray:
    """Apply to a gradient a rational function of λ that is 1/λ for |λ| ≥ above and 0 for |λ| ≤ below.

    In u = λ²/(1 − λ²) the filter is u²ᴷ/(u²ᴷ + (αβ)²ᴷ). Each of its K pairs of poles costs one banded LU.
    """
    alpha, beta = (bound / math.sqrt(1 - bound**2) for bound in (below, above))
    count = math.ceil(math.log(_ACCURACY) / (2 * math.log(alpha / beta)))
    roots = alpha * beta * np.exp(1j * np.pi * (2 * np.arange(count) + 1) / (2 * count))
    form, mass = (
        np.array((m.lower, m.diagonal, m.upper)) for m in (symplectic_form(curve), mass_matrix(curve))
    )
    field = np.zeros_like(gradient)
    for pole in roots / (1 + roots):
        factors = factor_blocks(form - np.sqrt(-pole) * mass)
        field += ((1 - pole) * (factors.solve(gradient) - factors.solve(gradient, transpose=True))).real
        del factors  # Or two of them would be in memory at once.
    return field / (2 * count)
