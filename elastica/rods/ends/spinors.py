"""Frames as unit spinors ψ = (α, β), in arrays of shape (2, m).

A spinor has a tangent t and a complex normal e = d₁ + i d₂. Multiplying it by exp(−iθ/2) turns the frame by θ
about t. Real spinors have tangents in the plane y = 0, and d₂ = e_y.
"""

import numpy as np

from elastica.arrays import FloatArray
from elastica.numerics.banded import Array

# (ᾱα, ᾱβ, β̄α, β̄β) ↦ t, and (αα, αβ, βα, ββ) ↦ e.
_TANGENT = np.array([[0, 1, 1, 0], [0, -1j, 1j, 0], [1, 0, 0, -1]])
_NORMAL = np.array([[1, 0, 0, -1], [1j, 0, 0, 1j], [0, -1, -1, 0]])
_SIGNS = np.array([[-1.0], [1.0]])


def tangents(psi: Array) -> FloatArray:
    """Return t, shape (3, m)."""
    return (_TANGENT @ (psi.conj()[:, None] * psi).reshape(4, -1)).real


def normals(psi: Array) -> Array:
    """Return e, shape (3, m)."""
    return _NORMAL @ (psi[:, None] * psi).reshape(4, -1)


def overlaps(psi: Array) -> Array:
    """Return ⟨ψ[j], ψ[j+1]⟩ = cos(φ/2) exp(−iθ/2), for the turning angle φ and the twist θ between frames."""
    products = psi[:, :-1].conj() * psi[:, 1:]
    return products[0] + products[1]


def tilted(psi: Array, xi: Array) -> Array:
    """Return the frames tilted towards Re(ξ̄ e) by the angle 2 arctan |ξ|, without twisting."""
    return (psi + xi * (_SIGNS * psi[::-1].conj())) / np.hypot(1, np.abs(xi))


def turned(psi: Array, rotation: FloatArray) -> Array:
    """Return the frames turned by a rotation vector."""
    x, y, z = rotation
    half = np.sqrt(rotation @ rotation) / 2
    generator = np.array([[z, x - 1j * y], [x + 1j * y, -z]]) * (-0.5j * np.sinc(half / np.pi))
    return np.cos(half) * psi + generator @ psi


def leaning(angles: Array) -> Array:
    """Return the frames that lean from e_z by |angle|, towards the complex angle's direction in the xy plane."""
    half = np.abs(angles) / 2
    return np.array([np.cos(half), angles / 2 * np.sinc(half / np.pi)], dtype=complex)


def lean(tangent: FloatArray) -> complex:
    """Return the complex angle of one tangent. That of −e_z is π."""
    across = complex(tangent[0], tangent[1])
    return np.arctan2(abs(across), tangent[2]) * (across / abs(across) if across else 1)


def parallel(psi: Array) -> Array:
    """Return frames with the same tangents and the same first frame, and no twist between them."""
    return psi * np.exp(-1j * np.concatenate(([0.0], np.cumsum(np.angle(overlaps(psi))))))
