"""What the studies against n share: their list of sizes, and the fitted power."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.errors import InputError


def checked_sizes(sizes: Iterable[int], least: int, most: int) -> list[int]:
    """Return the numbers of vertices, ascending and without repeats."""
    if not isinstance(sizes, Iterable):
        raise InputError(f"sizes must be a list of whole numbers, not {sizes!r}")
    ascending = sorted({checks.integer("n", n, least, most) for n in sizes})
    if not ascending:
        raise InputError("sizes must hold at least one number of vertices")
    return ascending


def fitted_slope(sizes: ArrayLike, values: ArrayLike, floor: float = 0.0) -> float | None:
    """Return the least-squares slope of log value against log n, over the last four values above `floor`.

    Coarse polygons are not yet in the asymptotic range. With fewer than two such values there is no slope.
    """
    n, y = np.asarray(sizes, dtype=float), np.asarray(values, dtype=float)
    kept = np.flatnonzero(np.isfinite(y) & (y > floor))[-4:]
    return float(np.polyfit(np.log(n[kept]), np.log(y[kept]), 1)[0]) if len(kept) > 1 else None
