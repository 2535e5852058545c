"""One step of ∂γ/∂t = ∂γ/∂s with the vertices as samples on a grid, at Courant number c = Δt/h.

Each scheme gives the displacement from the edges before and after a vertex.
"""

from collections.abc import Callable

from elastica.arrays import FloatArray

Advection = Callable[[FloatArray, FloatArray, float], FloatArray]


def _maccormack(before: FloatArray, after: FloatArray, c: float) -> FloatArray:
    """Predict with the forward difference, correct with the backward difference of the prediction."""
    predicted_before = before + c * (after - before)
    return c * (after + predicted_before) / 2


def _lax_wendroff(before: FloatArray, after: FloatArray, c: float) -> FloatArray:
    return c * (after + before) / 2 + c**2 * (after - before) / 2


def _lax_friedrichs(before: FloatArray, after: FloatArray, c: float) -> FloatArray:
    return c * (after + before) / 2 + (after - before) / 2


def _semi_lagrangian(before: FloatArray, after: FloatArray, c: float) -> FloatArray:
    """Interpolate linearly at the foot of the characteristic, which for c ≤ 1 lies on the next edge."""
    return c * after


ADVECTIONS: dict[str, Advection] = {
    "maccormack": _maccormack,
    "lax-wendroff": _lax_wendroff,
    "lax-friedrichs": _lax_friedrichs,
    "semi-lagrangian": _semi_lagrangian,
}
