"""What is asked of a rod, checked, and held as plain data in the caller's units."""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.result import Record
from elastica.rods.profile import Profile
from elastica.rods.section import Section
from elastica.rods.supports import (
    ZERO,
    Free,
    Hold,
    Load,
    Slide,
    Support,
    Vector,
    direction,
    size,
    tangent_of,
    vector,
)
from elastica.rods.terms.obstacles import Obstacle

Stiffness = float | Sequence[float] | Callable[[float], Any]
Varying = ArrayLike | Callable[[float], ArrayLike]

MAX_STIFFNESS_RATIO = 1e8
MAX_TWIST = 1e9
MAX_TURNS = 100  # Of a rod that feels itself, and so keeps every one.
MAX_LISTED = 100
THIN = 1 / 200
_SAME_PLACE = 1e-9


@dataclass(frozen=True, eq=False)
class RodInputs(Record):
    """The arguments of `solve_rod`, but for n and `initial`. Functions have been sampled."""

    length: float
    start: Support
    end: Support
    twist: float
    stiffness: Profile
    twist_stiffness: Profile | None
    weight: Profile
    plane: Vector | None
    side: Vector | None
    section: Section | None
    gravity: Vector
    rest_curvature: Profile
    loads: tuple[Load, ...]
    supports: tuple[tuple[float, Hold], ...]
    thickness: float | None
    obstacles: tuple[Obstacle, ...]

    @classmethod
    def of(cls, **given: Any) -> RodInputs:
        return cls(**{name: _CHECKS[name](name, value) for name, value in given.items()}).consistent()

    def changed(self, **changes: Any) -> RodInputs:
        return replace(
            self, **{name: _CHECKS[name](name, value) for name, value in changes.items()}
        ).consistent()

    def consistent(self) -> RodInputs:
        """Return the inputs, unless they contradict each other."""
        if not self.holds:
            raise InputError(
                "both ends are free, so nothing holds the rod; make one a Clamp, a Pin or a Slide"
            )
        if self.section and (self.twist_stiffness or (self.stiffness.values != 1).any()):
            raise InputError("a section gives the stiffnesses, so leave out stiffness and twist_stiffness")
        if any(self.gravity) and not (self.section and self.section.mass):
            raise InputError(
                "gravity acts on the mass of a section with a density; without one, give a weight"
            )
        if (values := self.stiffnesses.values).max() > MAX_STIFFNESS_RATIO * values.min():
            raise InputError(
                f"the stiffnesses differ by more than the limit, a factor of {MAX_STIFFNESS_RATIO:g}"
            )
        if self.plane and self.twist:
            raise InputError("a strip that stays in a plane cannot be twisted; leave out plane or twist")
        most = MAX_TURNS * 2 * np.pi if self.feels_itself and self.twistable else MAX_TWIST
        if abs(self.twist) > most:
            advice = f", {MAX_TURNS} turns; with thickness=0 the rod may shed them" * (most < MAX_TWIST)
            raise InputError(f"twist = {self.twist:g} is past the limit of {most:g} radians{advice}")
        if self.diameter >= self.length:
            raise InputError(f"a thickness of {self.diameter:g} is no less than the length, {self.length:g}")
        return self

    @cached_property
    def holds(self) -> tuple[tuple[float, Hold], ...]:
        """All that holds the rod, in order, with its s/L."""
        every = (0.0, self.start), *sorted(self.supports, key=lambda pair: pair[0]), (1.0, self.end)
        return tuple((at, one) for at, one in every if not isinstance(one, Free))

    @cached_property
    def point_loads(self) -> tuple[tuple[float, Vector, Vector], ...]:
        """The s/L, force and moment of every load at a point, with those of free ends and slides."""
        found = [(one.at, one.force, one.moment) for one in self.loads]
        for at, one in ((0.0, self.start), *self.supports, (1.0, self.end)):
            if isinstance(one, Free):
                found.append((at, one.force, one.moment))
            elif isinstance(one, Slide):
                found.append((at, vector("force", np.multiply(one.force, one.direction)), ZERO))
        return tuple(found)

    @cached_property
    def stations(self) -> FloatArray:
        """The s/L of the ends, and of all that holds or loads the rod at a point."""
        places = [0.0, 1.0]
        for at in (*(at for at, _ in self.supports), *(one.at for one in self.loads)):
            places += [at] * (min(abs(at - known) for known in places) > _SAME_PLACE)
        return np.array(sorted(places))

    @cached_property
    def stiffnesses(self) -> Profile:
        """B₁, B₂ and C."""
        if self.section:
            return Profile(np.zeros(1), np.array([(*self.section.stiffness, self.section.twist_stiffness)]))
        twisting = self.twist_stiffness or self.stiffness.mapped(lambda rows: rows.min(axis=1, keepdims=True))
        return self.stiffness.joined(twisting, lambda *both: np.hstack(both))

    @cached_property
    def weights(self) -> Profile:
        """The force on each unit of length, with gravity's."""
        pull = np.multiply(self.gravity, self.section.mass if self.section else 0)
        return self.weight.mapped(lambda rows: rows + pull)

    @property
    def diameter(self) -> float:
        if self.thickness is not None:
            return self.thickness
        return self.section.thickness if self.section else THIN * self.length

    @property
    def feels_itself(self) -> bool:
        return self.diameter > 0 and self.plane is None

    @property
    def twistable(self) -> bool:
        return bool(tangent_of(self.end)) and sum(bool(tangent_of(one)) for _, one in self.holds) > 1

    @cached_property
    def round(self) -> bool:
        """Whether the rod is the same however it is spun about its tangent."""
        first, second, _ = self.stiffnesses.values.T
        return bool((first == second).all() and not self.rest_curvature.values[:, :2].any())

    @property
    def conservative(self) -> bool:
        """Whether the loads have an energy. A moment of fixed direction has none, but in a plane."""
        return self.plane is not None or not any(any(moment) for _, _, moment in self.point_loads)

    def without_moments(self) -> RodInputs:
        start, end = (Free(one.force) if isinstance(one, Free) else one for one in (self.start, self.end))
        return replace(self, start=start, end=end, loads=tuple(Load(one.at, one.force) for one in self.loads))


def blended(name: str, first: Any, last: Any, part: float) -> Any:
    """Return the value a part of the way from one input to another of its kind."""
    if first is last or (not isinstance(first, Profile) and first == last):
        return first
    if isinstance(first, float) and isinstance(last, float):
        return first + part * (last - first)
    if (
        type(first) is not type(last)
        or isinstance(first, str)
        or (isinstance(first, tuple) and len(first) != len(last))
    ):
        raise InputError(f"{name} must stay of its kind along a path, not go from {first!r} to {last!r}")
    if isinstance(first, Profile):
        return first.joined(last, lambda old, new: old + part * (new - old))
    if isinstance(first, tuple):
        return tuple(blended(name, *pair, part) for pair in zip(first, last, strict=True))
    names = [one.name for one in fields(first)]
    inner = names if isinstance(first, RodInputs) else [name] * len(names)
    pairs = zip(names, inner, strict=True)
    return type(first)(
        **{key: blended(said, getattr(first, key), getattr(last, key), part) for key, said in pairs}
    )


def _pair(name: str, value: Any) -> tuple[float, float]:
    if np.shape(value) not in ((), (2,)):
        raise InputError(f"{name} must be one number, or two about d₁ and d₂, not {reprlib.repr(value)}")
    return (size(name, value[0]), size(name, value[1])) if np.shape(value) else (size(name, value),) * 2


def _stiffness(name: str, given: Any) -> Profile:
    if isinstance(given, list | tuple) and any(map(callable, given)):
        return Profile.of(name, lambda s: [one(s) if callable(one) else one for one in given], _pair)
    return Profile.of(name, given, _pair)


def _of_kind(*kinds: type) -> Callable[[str, Any], Any]:
    def checked(name: str, value: Any) -> Any:
        checks.instance(name, value, *kinds)
        return value

    return checked


def _optional(check: Callable[[str, Any], Any]) -> Callable[[str, Any], Any]:
    return lambda name, value: None if value is None else check(name, value)


def _listed(check: Callable[[str, Any], Any]) -> Callable[[str, Any], Any]:
    def checked(name: str, values: Any) -> tuple[Any, ...]:
        checks.instance(name, values, list, tuple)
        checks.integer(f"the number of {name}", len(values), 0, MAX_LISTED)
        return tuple(check(f"{name}[{k}]", value) for k, value in enumerate(values))

    return checked


def _support(name: str, pair: Any) -> tuple[float, Hold]:
    if not isinstance(pair, list | tuple) or len(pair) != 2:
        raise InputError(f"{name} must be a pair of s/L and a Pin, Slide or Clamp, not {reprlib.repr(pair)}")
    at = checks.number(f"the place of {name}", pair[0])
    if not _SAME_PLACE < at < 1 - _SAME_PLACE:
        raise InputError(
            f"the place of {name} is s/L, between 0 and 1, not {at:g}; start and end hold the ends"
        )
    return at, _of_kind(*Hold.__args__)(name, pair[1])


def _supports(name: str, given: Any) -> tuple[tuple[float, Hold], ...]:
    supports = _listed(_support)(name, given)
    places = np.sort([at for at, _ in supports])
    if len(twice := places[1:][np.diff(places) <= _SAME_PLACE]):
        raise InputError(f"two supports hold the rod at s/L = {twice[0]:g}; keep one")
    return supports


def _thickness(name: str, value: Any) -> float:
    if (thickness := checks.number(name, value)) < 0:
        raise InputError(f"{name} must not be negative, not {thickness:g}")
    return thickness


_CHECKS: dict[str, Callable[[str, Any], Any]] = {
    "length": size,
    **dict.fromkeys(("start", "end"), _of_kind(*Support.__args__)),
    "twist": checks.number,
    "stiffness": _stiffness,
    "twist_stiffness": _optional(lambda name, given: Profile.of(name, given, lambda *one: [size(*one)])),
    **dict.fromkeys(("weight", "rest_curvature"), lambda name, given: Profile.of(name, given, vector)),
    **dict.fromkeys(("plane", "side"), _optional(direction)),
    "section": _optional(_of_kind(Section)),
    "gravity": vector,
    "loads": _listed(_of_kind(Load)),
    "supports": _supports,
    "thickness": _optional(_thickness),
    "obstacles": _listed(_of_kind(*Obstacle.__args__)),
}
CHANGEABLE = tuple(name for name in _CHECKS if name not in ("plane", "side"))
