"""Parallel transport of a normal along a polygon, and the angle by which it fails to close."""

import math

import numpy as np

from elastica.arrays import FloatArray, cross, dot, norm
from elastica.errors import InputError
from elastica.geometry.monodromy import Monodromy

# Two unit tangents are opposite, to round-off, where the square of their sum is less.
ANTIPARALLEL = 1e-28


def turning_binormals(before: FloatArray, tangents: FloatArray) -> FloatArray:
    """Return k[i] = 2 t[i−1] × t[i] / (1 + t[i−1]·t[i]), the integrated curvature binormal."""
    bisectors = before + tangents
    squared = dot(bisectors, bisectors)  # 2 (1 + t·t′), without cancellation at sharp turns
    if squared.min() < ANTIPARALLEL:
        raise InputError(f"the edges at vertex {squared.argmin()} are antiparallel")
    return 4 * cross(before, bisectors) / squared[:, None]


def transported_normals(tangents: FloatArray) -> FloatArray:
    """Return unit normals to a sequence of unit tangents, each the parallel transport of the one before.

    >>> import numpy as np
    >>> from elastica.geometry.transport import transported_normals
    >>> first, second = transported_normals(np.eye(3)[:2])
    >>> np.allclose(first[2], second[2])  # A turn about z leaves that part as it is.
    True
    """
    turns = turning_binormals(np.concatenate((tangents[:1], tangents[:-1])), tangents)[1:] / 2
    guesses = cross(tangents, np.eye(3)[np.abs(tangents).argmin(axis=1)])
    guesses /= norm(guesses)[:, None]
    # Rodrigues' formula in terms of tan(angle/2) times the axis.
    swing = cross(turns, guesses[:-1])
    carried = guesses[:-1] + 2 * (swing + cross(turns, swing)) / (1 + dot(turns, turns))[:, None]
    sides = cross(tangents, guesses)
    steps = np.arctan2(dot(carried, sides[1:]), dot(carried, guesses[1:]))
    angles = np.concatenate(([0.0], np.cumsum(steps)))[:, None]
    return np.cos(angles) * guesses + np.sin(angles) * sides


def holonomy(tangents: FloatArray, monodromy: Monodromy) -> float:
    """Return the right-handed angle from the transported normal to R times the first one, in (−π, π]."""
    turning_binormals(monodromy.preceding(tangents), tangents)  # Names a bad vertex by its own number.
    last = monodromy.rotation @ tangents[0]
    normals = transported_normals(np.vstack((tangents, last)))
    reference = monodromy.rotation @ normals[0]
    angle = math.atan2(last @ cross(normals[-1], reference), normals[-1] @ reference)
    return math.pi if angle == -math.pi else angle
