"""SciPy's LAPACK, where there is one. A browser has NumPy alone, and this folder is the only place that asks."""

from functools import cache
from importlib.util import find_spec
from typing import Any

import numpy as np

from elastica.arrays import FloatArray


@cache
def routines() -> Any:
    """Return `scipy.linalg.lapack`, or None where SciPy is not installed."""
    if find_spec("scipy") is None:
        return None
    from scipy.linalg import lapack

    return lapack


def solve_small(matrix: FloatArray, right_side: Any) -> FloatArray:
    """Return `np.linalg.solve` of a few real unknowns, at a third of its cost; NaN if the matrix is singular."""
    if lapack := routines():
        *_, solution, singular = lapack.dgesv(matrix, right_side)
        return solution * np.nan if singular else solution
    try:
        return np.linalg.solve(matrix, right_side)
    except np.linalg.LinAlgError:
        return np.full(np.shape(right_side), np.nan)
