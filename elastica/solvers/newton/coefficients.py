"""The optimality system at a vertex of an axial problem, as the coefficients of polynomials.

These are the formulas of `variations.optimality` for the field λ_V e_z × x + λ_A e_z. They are polynomials in
the twelve numbers u = (x, a, b, t_a, t_b, 1): the vertex, the edges before and after it, and their tensions.
And they are linear in the five factors c = (1, λ_V, λ_A, 1/h, 1/h²).

A quantity that is linear in u is an array whose first axis holds its twelve coefficients.
"""

import numpy as np

from elastica.arrays import FloatArray, cross, cross_matrix, dot

_PLAIN, _VOLUME, _AREA, _OVER_H, _OVER_H_SQUARED = range(5)
# A vertex's equations are the force on it and the strain of b. Its unknowns are its place and the tension of b.
_VECTOR, _SCALAR = slice(0, 3), 3

_U, _UP = np.eye(12), np.array([0.0, 0.0, 1.0])
_X, _A, _B = _U[:, 0:3], _U[:, 3:6], _U[:, 6:9]
_TENSION_A, _TENSION_B, _ONE = _U[:, 9], _U[:, 10], _U[:, 11]


def blocks() -> FloatArray:
    """Return the lower, diagonal and upper block side by side, shape (5, 12, 4, 12): by factor, and by number of u."""
    lower, diagonal, upper = np.zeros((3, 5, 12, 4, 4))

    spring_a, spring_b = (np.multiply.outer(tension, np.eye(3)) for tension in (_TENSION_A, _TENSION_B))
    lower[_PLAIN, :, _VECTOR, _VECTOR] = -spring_a
    diagonal[_PLAIN, :, _VECTOR, _VECTOR] = spring_a + spring_b
    upper[_PLAIN, :, _VECTOR, _VECTOR] = -spring_b

    lift = cross_matrix(np.outer(_ONE, _UP))
    lower[_AREA, :, _VECTOR, _VECTOR] = lift / 2
    upper[_AREA, :, _VECTOR, _VECTOR] = -lift / 2

    swept_a, swept_b = (cross_matrix(edge) @ cross_matrix(_UP) for edge in (_A, _B))
    lower[_VOLUME, :, _VECTOR, _VECTOR] = (swept_a.mT + cross_matrix(_spun(3 * _X - 2 * _A))) / 6
    diagonal[_VOLUME, :, _VECTOR, _VECTOR] = (2 * (swept_a + swept_b) + cross_matrix(_spun(_A + _B))) / 6
    upper[_VOLUME, :, _VECTOR, _VECTOR] = (swept_b - cross_matrix(_spun(3 * _X + _B))) / 6

    lower[_OVER_H_SQUARED, :, _VECTOR, _SCALAR] = _A
    diagonal[_OVER_H_SQUARED, :, _VECTOR, _SCALAR] = diagonal[_OVER_H_SQUARED, :, _SCALAR, _VECTOR] = -_B
    upper[_OVER_H_SQUARED, :, _SCALAR, _VECTOR] = _B
    return np.concatenate((lower, diagonal, upper), axis=-1)


def columns() -> FloatArray:
    """Return the derivatives of the equations by h, λ_V and λ_A, and then their residual.

    They are quadratic, so the shape is (5, 4, 12, 12, 4): by factor, column, two numbers of u, and equation.
    """
    by_h, by_volume, by_area, residual = table = np.zeros((4, 5, 12, 12, 4))
    one, a, b = np.outer(_ONE, _ONE), _A[:, None], _B[:, None]

    volume_gradient = (cross(a, _spun(3 * _X - _A)) + cross(b, _spun(3 * _X + _B))) / 6
    area_gradient = cross(a + b, np.outer(_ONE, _UP)) / 2
    by_h[_OVER_H, ..., _SCALAR] = -one
    by_volume[_PLAIN, ..., _VECTOR] = residual[_VOLUME, ..., _VECTOR] = volume_gradient
    by_area[_PLAIN, ..., _VECTOR] = residual[_AREA, ..., _VECTOR] = area_gradient

    residual[_PLAIN, ..., _VECTOR] = a * _TENSION_A[:, None] - b * _TENSION_B[:, None]
    residual[_OVER_H_SQUARED, ..., _SCALAR] = dot(b, _B) / 2
    residual[_PLAIN, ..., _SCALAR] = -one / 2
    return table.swapaxes(0, 1)


def _spun(points: FloatArray) -> FloatArray:
    return cross(_UP, points)
