"""The numbers in a sweep's table, for a stack of curves at once."""

import math
from collections.abc import Sequence

import numpy as np

from elastica.arrays import FloatArray
from elastica.geometry.curve import Curve
from elastica.geometry.transport import ANTIPARALLEL


def measures(curves: Sequence[Curve]) -> list[tuple[float, float, float]]:
    """Return the length, bending energy and holonomy of curves with one n, under screws about the z axis.

    The last two are NaN where an edge folds straight back.
    """
    vertices = np.array([curve.vertices for curve in curves])
    turns = np.array([curve.monodromy.rotation.T for curve in curves])
    following = vertices[:, :2] @ turns + np.array([curve.monodromy.offset for curve in curves])[:, None]
    # Edges 0 … n, one coordinate at a time.
    x, y, z = np.diff(np.concatenate((vertices, following), axis=1).transpose(2, 0, 1).copy())
    lengths = np.sqrt(x * x + y * y + z * z)
    x, y, z = tangents = np.array((x, y, z)) / lengths
    before, after = tangents[..., :-1], tangents[..., 1:]
    apart, together = (((after + sign * before) ** 2).sum(axis=0) for sign in (-1, 1))
    folded = together.min(axis=1) < ANTIPARALLEL
    together[folded] = np.nan
    bending = (4 * apart / together / (lengths[:, :-1] + lengths[:, 1:])).sum(axis=1)
    angles = np.array([curve.monodromy.angle for curve in curves])
    holonomy = np.where(folded, np.nan, _holonomy(x, y, z, angles))
    return list(zip(lengths[:, :-1].sum(axis=1).tolist(), bending.tolist(), holonomy.tolist(), strict=True))


def _holonomy(x: FloatArray, y: FloatArray, z: FloatArray, angles: FloatArray) -> FloatArray:
    """Return twice the geometric phase of the tangents' spinors, in (−π, π]."""
    # A spinor's own phase is free, so each is written for the nearer pole.
    north, across = z >= 0, x + 1j * y
    up, down = np.where(north, 1 + z, across.conj()), np.where(north, across, 1 - z)
    half_turn = np.exp(0.5j * angles)
    up[:, -1], down[:, -1] = up[:, 0] * half_turn.conj(), down[:, 0] * half_turn
    phase = 2 * np.angle(up[:, :-1].conj() * up[:, 1:] + down[:, :-1].conj() * down[:, 1:]).sum(axis=1)
    return math.pi - (math.pi + phase) % math.tau
