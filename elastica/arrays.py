"""Array types, and row-wise operators on arrays of 3-vectors."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

FloatArray = NDArray[np.float64]
"""The type of an array of doubles."""

_CROSS_BASIS = np.array(
    [[0, 0, 0, 0, 0, -1, 0, 1, 0], [0, 0, 1, 0, 0, 0, -1, 0, 0], [0, -1, 0, 1, 0, 0, 0, 0, 0]], dtype=float
)


def frozen(values: ArrayLike) -> FloatArray:
    """Return a read-only copy.

    >>> from elastica.arrays import frozen
    >>> frozen([1, 2]).flags.writeable
    False
    """
    array = np.array(values, dtype=float, order="C")
    array.setflags(write=False)
    return array


def dot(a: FloatArray, b: FloatArray) -> FloatArray:
    """Return a·b along the last axis.

    >>> import numpy as np
    >>> from elastica.arrays import dot
    >>> dot(np.eye(3), np.array([1.0, 2, 3])).tolist()
    [1.0, 2.0, 3.0]
    """
    return np.vecdot(a, b)


def norm(a: FloatArray) -> FloatArray:
    """Return |a| along the last axis.

    >>> import numpy as np
    >>> from elastica.arrays import norm
    >>> norm(np.array([[3.0, 4, 0], [0, 0, 2]])).tolist()
    [5.0, 2.0]
    """
    return np.sqrt(np.vecdot(a, a))


def cross(a: FloatArray, b: FloatArray) -> FloatArray:
    """Return a × b along the last axis, several times faster than `np.cross` on short arrays.

    >>> import numpy as np
    >>> from elastica.arrays import cross
    >>> cross(np.eye(3)[0], np.eye(3)[1]).tolist()
    [0.0, 0.0, 1.0]
    """
    ax, ay, az = a[..., 0], a[..., 1], a[..., 2]
    bx, by, bz = b[..., 0], b[..., 1], b[..., 2]
    first = ay * bz - az * by
    product = np.empty((*first.shape, 3), dtype=first.dtype)
    product[..., 0] = first
    product[..., 1] = az * bx - ax * bz
    product[..., 2] = ax * by - ay * bx
    return product


def distances_along(points: FloatArray) -> FloatArray:
    """Return the length of a polyline up to each of its points, from 0.

    >>> import numpy as np
    >>> from elastica.arrays import distances_along
    >>> distances_along(np.array([[0.0, 0], [3, 4], [3, 5]])).tolist()
    [0.0, 5.0, 6.0]
    """
    return np.append(0.0, np.cumsum(norm(np.diff(points, axis=0))))


def interpolated(places: ArrayLike, known: ArrayLike, rows: FloatArray) -> FloatArray:
    """Return `np.interp` for rows of shape (m, k), one at each of the `known` places, as shape (..., k).

    >>> import numpy as np
    >>> from elastica.arrays import interpolated
    >>> interpolated([0.5], [0, 1], np.array([[0.0, 2], [1, 4]])).tolist()
    [[0.5, 3.0]]
    """
    at, given = np.asarray(places, dtype=float), np.asarray(known, dtype=float)
    return np.stack([np.interp(at, given, column) for column in rows.T], axis=-1)


def cross_matrix(v: FloatArray) -> FloatArray:
    """Return [v], the matrix of v × ·, shape (..., 3, 3)."""
    return (v @ _CROSS_BASIS).reshape(*v.shape[:-1], 3, 3)


def rotation_about(axis: FloatArray, angle: float) -> FloatArray:
    """Return the matrix of the right-handed rotation about a unit axis.

    >>> import numpy as np
    >>> from elastica.arrays import rotation_about
    >>> np.allclose(rotation_about(np.eye(3)[2], np.pi / 2) @ (1, 0, 0), (0, 1, 0))
    True
    """
    generator = cross_matrix(axis)
    return np.eye(3) + np.sin(angle) * generator + 2 * np.sin(angle / 2) ** 2 * generator @ generator


def frame_along(axis: FloatArray) -> FloatArray:
    """Return the smallest rotation that takes e_z to a unit axis; for −e_z, the half-turn about e_x.

    >>> import numpy as np
    >>> from elastica.arrays import frame_along
    >>> np.allclose(frame_along(np.eye(3)[0]) @ (0, 0, 1), (1, 0, 0))
    True
    """
    sine = np.hypot(axis[0], axis[1])
    if sine == 0:
        return np.eye(3) if axis[2] > 0 else np.diag([1.0, -1.0, -1.0])
    return rotation_about(np.array([-axis[1], axis[0], 0.0]) / sine, np.arctan2(sine, axis[2]))
