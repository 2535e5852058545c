"""The ways to hold a rod, and to load it at a point."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.errors import InputError
from elastica.limits import MAX_COORDINATE
from elastica.result import Record

Vector = tuple[float, float, float]
ZERO = (0.0, 0.0, 0.0)
_PARALLEL = 1e-9  # The sine of the angle within which a normal gives no direction across its tangent.


class Given(Record):
    """A value that its constructor checks. It prints as a call, without the `optional` fields that are not in use."""

    optional: tuple[str, ...] = ()

    def _set(self, **values: Any) -> None:
        self.__dict__.update(values)

    def __repr__(self) -> str:
        values = {one.name: getattr(self, one.name) for one in fields(self)}  # type: ignore[arg-type]
        shown = (
            f"{k}={v!r}" for k, v in values.items() if k not in self.optional or v not in (None, 0, ZERO)
        )
        return f"{type(self).__name__}({', '.join(shown)})"


@dataclass(frozen=True, init=False, repr=False)
class Clamp(Given):
    """A hold at a point, along a tangent, which points from the rod's start to its end. `normal` is the frame's d₁.

    >>> import elastica as el
    >>> el.Clamp((0, 0, 0), (0, 2, 0))
    Clamp(point=(0.0, 0.0, 0.0), tangent=(0.0, 1.0, 0.0))
    """

    point: Vector
    tangent: Vector
    normal: Vector | None
    optional = ("normal",)

    def __init__(self, point: ArrayLike, tangent: ArrayLike, normal: ArrayLike | None = None) -> None:
        self._set(point=vector("point", point), tangent=direction("tangent", tangent))
        self._set(normal=_across(normal, self.tangent))


@dataclass(frozen=True, init=False, repr=False)
class Pin(Given):
    """A hold at a point by a ball joint, which bears a force but no moment and no twist.

    >>> import elastica as el
    >>> el.Pin((0.6, 0, 0))
    Pin(point=(0.6, 0.0, 0.0))
    """

    point: Vector

    def __init__(self, point: ArrayLike) -> None:
        self._set(point=vector("point", point))


@dataclass(frozen=True, init=False, repr=False)
class Slide(Given):
    """A hold on the line through a point, pulled along its direction by `force`: a roller.

    With a `tangent` the rod cannot turn there, and `normal` is as for a `Clamp`.

    >>> import elastica as el
    >>> roller = el.Slide((1, 0, 0), (1, 0, 0))
    >>> beam = el.solve_rod(1, el.Pin((0, 0, 0)), roller, loads=[el.Load(0.5, (0, 0, -0.048))])
    >>> beam.points[32].round(5)
    array([ 0.5  ,  0.   , -0.001])
    """

    point: Vector
    direction: Vector
    force: float
    tangent: Vector | None
    normal: Vector | None
    optional = ("force", "tangent", "normal")

    def __init__(
        self,
        point: ArrayLike,
        direction: ArrayLike,
        force: float = 0,
        tangent: ArrayLike | None = None,
        normal: ArrayLike | None = None,
    ) -> None:
        if tangent is None and normal is not None:
            raise InputError("a Slide without a tangent is free to turn, so it takes no normal")
        self._set(point=vector("point", point), force=checks.number("force", force))
        self._set(direction=_direction("direction", direction), tangent=None, normal=None)
        if tangent is not None:
            along = _direction("tangent", tangent)
            self._set(tangent=along, normal=_across(normal, along))


@dataclass(frozen=True, init=False, repr=False)
class Free(Given):
    """An end that goes where it likes, under a force and a moment that keep their directions.

    >>> import elastica as el
    >>> el.Free()
    Free(force=(0.0, 0.0, 0.0))
    """

    force: Vector
    moment: Vector
    optional = ("moment",)

    def __init__(self, force: ArrayLike = (0, 0, 0), moment: ArrayLike = (0, 0, 0)) -> None:
        self._set(force=vector("force", force), moment=vector("moment", moment))


@dataclass(frozen=True, init=False, repr=False)
class Load(Given):
    """A force and a moment that keep their directions, at the part `at` of the way along a rod.

    >>> import elastica as el
    >>> el.Load(0.5, (0, 0, -2))
    Load(at=0.5, force=(0.0, 0.0, -2.0))
    """

    at: float
    force: Vector
    moment: Vector
    optional = ("moment",)

    def __init__(self, at: float, force: ArrayLike = (0, 0, 0), moment: ArrayLike = (0, 0, 0)) -> None:
        self._set(at=checks.number("at", at), force=vector("force", force), moment=vector("moment", moment))
        if not 0 <= self.at <= 1:
            raise InputError(f"a load's place is s/L, from 0 to 1, not {self.at:g}")


Hold = Clamp | Pin | Slide
Support = Clamp | Pin | Slide | Free


def tangent_of(support: Support) -> Vector | None:
    return getattr(support, "tangent", None)


def normal_of(support: Support) -> Vector | None:
    return getattr(support, "normal", None)


def vector(name: str, value: ArrayLike) -> Vector:
    """Return a 3-vector within the library's limit, as a tuple."""
    x, y, z = (checks.vector(name, value) + 0.0).tolist()
    if max(abs(x), abs(y), abs(z)) > MAX_COORDINATE:
        raise InputError(f"{name} has a component past the limit of {MAX_COORDINATE:g}")
    return x, y, z


def direction(name: str, value: ArrayLike) -> Vector:
    x, y, z = (checks.direction(name, value) + 0.0).tolist()
    return x, y, z


_direction = direction


def size(name: str, value: Any) -> float:
    """Return a positive number within the library's limits."""
    number = checks.positive(name, value)
    if not 1 / MAX_COORDINATE <= number <= MAX_COORDINATE:
        raise InputError(
            f"{name} = {number:g} is outside the limits of {1 / MAX_COORDINATE:g} to {MAX_COORDINATE:g}"
        )
    return number


def _across(normal: ArrayLike | None, tangent: Vector) -> Vector | None:
    """Return the unit vector at right angles to the tangent that is nearest to a normal."""
    if normal is None:
        return None
    given = checks.direction("normal", normal)
    along = float(given @ tangent)
    rest = given - along * np.array(tangent) * (abs(along) > 1e-15)
    if rest @ rest < _PARALLEL**2:
        raise InputError("normal must point across the tangent, not along it")
    return direction("normal", rest)
