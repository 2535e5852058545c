"""Whether an edge-preserving field solves ΩX = dH, as far as a polygon can tell.

The field of least residual always exists. If H has such a flow, the residual is only the polygon's error, and
falls with the roughness r = (kh)², for the wave number k of the gradient or of the curvature. If not, it stays.
"""

from collections.abc import Callable

import numpy as np

from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.flows.fields.local import binormal_field
from elastica.geometry.curve import Curve
from elastica.geometry.derivatives import length_gradient, symplectic_form

# Measured for L, Φ, A, V and both bending energies, on smooth, noisy and uneven polygons of 8 to 256 vertices,
# the residual is under r/4 of the gradient. Its share along the vortex field is under half of r/100 + r³/20.
_WHOLE, _ALONG_VORTEX, _ALONG_VORTEX_IF_ROUGH = 1.0, 1 / 100, 1 / 20
# What round-off leaves of the residual on the finest polygons.
_ROUND_OFF = 1e-5
# The gradients of B and V go as the size of the curve to the powers −2 and 2.
_GROWTH, _USUAL_DEGREE = 1e-3, 2


def check_solves(
    curve: Curve, gradient: Callable[[Curve], FloatArray], force: FloatArray, field: FloatArray
) -> None:
    """Raise `InputError` if ΩX misses `force`, the gradient at this curve, by more than coarseness explains."""
    residual, binormals = symplectic_form(curve) @ field - force, binormal_field(curve)
    roughness = max(_roughness(curve, force), _roughness(curve, length_gradient(curve)))
    # The part along the vortex field is the bracket of H with L: the rate at which H would change the length.
    parts = {
        "changes the curve's length": (
            abs(np.vdot(residual, binormals)) / (np.linalg.norm(binormals) or 1),
            _ALONG_VORTEX * roughness + _ALONG_VORTEX_IF_ROUGH * roughness**3,
        ),
        "depends on where the vertices sit along the curve": (np.linalg.norm(residual), _WHOLE * roughness),
    }
    size = np.linalg.norm(force)
    for cause, (missed, share) in parts.items():
        share += _ROUND_OFF
        if missed > share * size and missed > share * _size_of_terms(curve, gradient, force):
            raise InputError(
                f"no flow of this H keeps the edge lengths, since H {cause}: ΩX misses dH by "
                f"{missed / size:.2g} of its size, which is more than this polygon's error. "
                "Without keep_edges the flow exists, and keeps H"
            )


def _size_of_terms(curve: Curve, gradient: Callable[[Curve], FloatArray], force: FloatArray) -> float:
    """Near a critical point the terms of dH cancel, but not their errors. A change of scale parts them."""
    return float(np.linalg.norm(gradient(curve.scaled(1 + _GROWTH)) - force)) / (_USUAL_DEGREE * _GROWTH)


def _roughness(curve: Curve, vectors: FloatArray) -> float:
    steps = curve.monodromy.following(vectors) - vectors
    return float(np.vdot(steps, steps) / (np.vdot(vectors, vectors) or 1))
