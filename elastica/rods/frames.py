"""Frames as unit quaternions, in arrays of shape (..., 4). A frame takes the axes to d₁, d₂ and the tangent d₃."""

import numpy as np

from elastica.arrays import FloatArray, cross, dot, interpolated, norm

CONJUGATE = np.array([1.0, -1, -1, -1])
# TABLE[i, j] is the product of the i-th and the j-th of 1, i, j, k.
TABLE = np.zeros((4, 4, 4))
TABLE[0], TABLE[:, 0], TABLE[1:, 1:, 0] = np.eye(4), np.eye(4), -np.eye(3)
TABLE[1:, 1:, 1:] = cross(np.eye(3)[:, None], np.eye(3))
_PRODUCT = TABLE.reshape(16, 4)
_RELATIVE = (CONJUGATE[:, None, None] * TABLE).reshape(16, 4)
_AXES = np.einsum("aim,b,mbj->abij", TABLE[:, 1:], CONJUGATE, TABLE[:, :, 1:]).reshape(16, 9)


def pairs(a: FloatArray, b: FloatArray) -> FloatArray:
    """Return the 16 products of a part of one with a part of the other, on which bilinear maps are matrices."""
    products = a[..., :, None] * b[..., None, :]
    return products.reshape(*products.shape[:-2], 16)


def product(a: FloatArray, b: FloatArray) -> FloatArray:
    return pairs(a, b) @ _PRODUCT


def relative(a: FloatArray, b: FloatArray) -> FloatArray:
    """Return ā b, the turn from one frame to another as the first sees it."""
    return pairs(a, b) @ _RELATIVE


def unit(vectors: FloatArray) -> FloatArray:
    return vectors / norm(vectors)[..., None]


def axes(frames: FloatArray) -> FloatArray:
    """Return matrices with the rows d₁, d₂ and d₃."""
    return (pairs(frames, frames) @ _AXES).reshape(*frames.shape[:-1], 3, 3)


def from_axes(rows: FloatArray) -> FloatArray:
    """Return the frames of such matrices, with either sign."""
    form = (rows.reshape(-1, 9) @ _AXES.T).reshape(-1, 4, 4)
    squares = (form + form.mT) / 2 + np.eye(4)  # 4 q qᵀ
    largest = squares.diagonal(axis1=1, axis2=2).argmax(axis=1)
    return unit(squares[np.arange(len(form)), largest]).reshape(*rows.shape[:-2], 4)


def about(rotations: FloatArray) -> FloatArray:
    """Return the turns by rotation vectors."""
    half = norm(rotations)[..., None] / 2
    return np.concatenate((np.cos(half), rotations / 2 * np.sinc(half / np.pi)), axis=-1)


def between(old: FloatArray, new: FloatArray) -> FloatArray:
    """Return the least turns from unit vectors to others that are not their opposites."""
    return unit(np.concatenate((1 + dot(old, new)[..., None], cross(old, new)), axis=-1))


def swing(old: FloatArray, new: FloatArray, spare: FloatArray) -> FloatArray:
    """Return the least rotation vector from one unit vector to another; to its opposite, that about `spare`."""
    axis = cross(old, new)
    sine, cosine = float(norm(axis)), float(old @ new)
    return np.arctan2(sine, cosine) * (axis / sine if sine > 1e-9 or (sine and cosine > 0) else spare)


def spun(frames: FloatArray, angles: FloatArray | float) -> FloatArray:
    """Return frames turned about their own tangents."""
    half = np.asarray(angles)[..., None] / 2
    return np.cos(half) * frames + np.sin(half) * (frames @ TABLE[:, 3])


def tilted(frames: FloatArray, turns: FloatArray) -> FloatArray:
    """Return frames tilted about d₁ and d₂ by the first two parts of `turns`, and then spun by the third."""
    half = np.exp(0.5j * turns[:, 2])
    parts = np.empty((len(turns), 4))
    parts[:, 0], parts[:, 3] = half.real, half.imag
    parts[:, 1:3] = ((turns[:, 0] + 1j * turns[:, 1]) * half.conj() / 2).view(float).reshape(-1, 2)
    return unit(product(frames, parts))


def twist_of(turns: FloatArray, near: FloatArray | float = 0.0) -> FloatArray:
    """Return the angles by which turns spin about the tangent. A turn gives that only modulo 4π."""
    angles = 2 * np.arctan2(turns[..., 3], turns[..., 0])
    return angles + 4 * np.pi * np.rint((near - angles) / (4 * np.pi))


def parallel(tangents: FloatArray) -> FloatArray:
    """Return frames along a row of unit tangents, with no twist between them."""
    x, y, z = tangents.T
    frames = unit(np.where(z >= 0, (1 + z, -y, x, 0 * z), (-y, 1 - z, 0 * z, x)).T)
    return spun(frames, -running(twist_of(relative(frames[:-1], frames[1:]))))


def resampled(
    wanted: FloatArray, places: FloatArray, along: FloatArray, twists: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Return the frames at the `wanted` places, and the twists between them, from those at others."""
    angles = running(twists[: len(along) - 1])
    untwisted = unit(interpolated(wanted, places, spun(along, -angles)))
    angles = np.interp(wanted, places, angles)
    return spun(untwisted, angles), np.append(np.diff(angles), 0)


def running(values: FloatArray) -> FloatArray:
    """Return the sums of the first 0, 1, … n values."""
    return np.concatenate((np.zeros((1, *values.shape[1:])), values.cumsum(axis=0)))


def chained(turns: FloatArray) -> FloatArray:
    """Return the products of the first 1, 2, … n turns."""
    frames, reach = turns.copy(), 1
    while reach < len(frames):
        frames[reach:] = product(frames[:-reach], frames[reach:])
        reach *= 2
    return unit(frames)
