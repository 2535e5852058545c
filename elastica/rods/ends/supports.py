"""The three ways to hold an end of a rod."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.errors import InputError
from elastica.limits import MAX_COORDINATE

Vector = tuple[float, float, float]


@dataclass(frozen=True, init=False)
class Clamp:
    """An end held at a point, along a tangent. At both ends the tangent points from the start to the end.

    >>> import elastica as el
    >>> el.Clamp((0, 0, 0), (0, 2, 0))
    Clamp(point=(0.0, 0.0, 0.0), tangent=(0.0, 1.0, 0.0))
    """

    point: Vector
    tangent: Vector

    def __init__(self, point: ArrayLike, tangent: ArrayLike) -> None:
        object.__setattr__(self, "point", vector("point", point))
        object.__setattr__(self, "tangent", vector("tangent", checks.direction("tangent", tangent)))


@dataclass(frozen=True, init=False)
class Pin:
    """An end held at a point by a ball joint, which bears a force but no moment and no twist.

    >>> import elastica as el
    >>> el.Pin((0.6, 0, 0))
    Pin(point=(0.6, 0.0, 0.0))
    """

    point: Vector

    def __init__(self, point: ArrayLike) -> None:
        object.__setattr__(self, "point", vector("point", point))


@dataclass(frozen=True, init=False)
class Free:
    """An end that goes where it likes, under a force that keeps its direction.

    >>> import elastica as el
    >>> el.Free()
    Free(force=(0.0, 0.0, 0.0))
    """

    force: Vector

    def __init__(self, force: ArrayLike = (0, 0, 0)) -> None:
        object.__setattr__(self, "force", vector("force", force))


Support = Clamp | Pin | Free


def vector(name: str, value: ArrayLike) -> Vector:
    """Return a 3-vector within the library's limit, as a tuple."""
    array = checks.vector(name, value)
    if np.abs(array).max() > MAX_COORDINATE:
        raise InputError(f"{name} has a component past the limit of {MAX_COORDINATE:g}")
    x, y, z = (array + 0.0).tolist()
    return x, y, z
