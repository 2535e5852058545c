"""Check what is asked of a rod, and choose the axes and units in which to solve it."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import FloatArray, cross, norm
from elastica.errors import InputError
from elastica.limits import MAX_COORDINATE, MAX_VERTICES
from elastica.rods.ends.model import ROUND_OFF, Model, Units
from elastica.rods.ends.supports import Clamp, Free, Support, vector

Stiffness = float | Callable[[float], float]

MAX_LOAD = 1e12
MAX_STIFFNESS_RATIO = 1e8
MAX_TWIST = 1e9


def modelled(
    length: float,
    start: Support,
    end: Support,
    n: int,
    twist: float,
    stiffness: Stiffness | FloatArray,
    twist_stiffness: Stiffness | FloatArray,
    weight: ArrayLike,
    plane: ArrayLike | None,
    side: ArrayLike | None = None,
    units: Units | None = None,
) -> Model:
    """Check the arguments of `solve_rod`, and put them in the given units or in their own."""
    length, n = _size("length", length), checks.integer("n", n, 4, MAX_VERTICES)
    checks.instance("start", start, *Support.__args__)
    checks.instance("end", end, *Support.__args__)
    twist, load = checks.number("twist", twist), np.array(vector("weight", weight))
    if abs(twist) > MAX_TWIST:
        raise InputError(f"twist = {twist:g} is past the limit of {MAX_TWIST:g} radians")
    bending, twisting = _sampled("stiffness", stiffness, n), _sampled("twist_stiffness", twist_stiffness, n)
    if max(bending.max(), twisting.max()) > MAX_STIFFNESS_RATIO * min(bending.min(), twisting.min()):
        raise InputError(
            f"the stiffnesses differ by more than the limit, a factor of {MAX_STIFFNESS_RATIO:g}"
        )
    places = np.array([one.point for one in (start, end) if not isinstance(one, Free)])
    if not len(places):
        raise InputError("both ends are free, so nothing holds the rod; make one a Clamp or a Pin")
    chord = places[-1] - places[0]
    if norm(chord) > length * (1 + ROUND_OFF):
        raise InputError(
            f"the ends are out of reach: {norm(chord):.13g} apart, on a rod of length {length:.13g}"
        )
    tangents = np.array([one.tangent if isinstance(one, Clamp) else (0.0, 0.0, 0.0) for one in (start, end)])
    force = np.array(end.force) if isinstance(end, Free) else np.zeros(3)
    if isinstance(start, Free):
        force = -np.array(start.force) - load * length

    mean = 1 / float(np.mean(1 / bending))
    given = np.vstack((chord / length, tangents, force * (length**2 / mean), load * (length**3 / mean)))
    if np.abs(given).max() > MAX_LOAD:
        raise InputError(f"the load is past the limit of {MAX_LOAD:g} times stiffness/length²")
    normal = None if plane is None else checks.direction("plane", plane)
    if normal is not None:
        _check_flat(given, normal, twist)
    given[0] *= norm(given[0]) > ROUND_OFF
    units = units or Units(
        _axes(given, normal, None if side is None else checks.direction("side", side)), length, mean
    )

    local = np.vstack(
        (chord / units.length, tangents, force / units.force, load * units.length / units.force)
    )
    local = local @ units.axes.T
    # Exact zeros keep a flat or a straight rod exactly so.
    local[np.abs(local) <= ROUND_OFF * np.maximum(norm(local), (1, 0, 0, 0, 0))[:, None]] = 0
    local[:, 1] *= normal is None
    return Model(
        units,
        kinds=(type(start), type(end)),
        strip=normal is not None,
        length=length / units.length,
        origin=places[0],
        chord=local[0],
        tangents=local[1:3],
        force=local[3],
        weight=local[4],
        twist=twist,
        stiffness=bending / units.stiffness,
        twist_stiffness=twisting / units.stiffness,
    )


def _size(name: str, value: Any) -> float:
    size = checks.positive(name, value)
    if not 1 / MAX_COORDINATE <= size <= MAX_COORDINATE:
        raise InputError(
            f"{name} = {size:g} is outside the limits of {1 / MAX_COORDINATE:g} to {MAX_COORDINATE:g}"
        )
    return size


def _sampled(name: str, stiffness: Any, n: int) -> FloatArray:
    """Return a stiffness at the middle of each half edge. A function is checked at the two ends as well."""
    if isinstance(stiffness, np.ndarray) and stiffness.shape == (2 * n,) and stiffness.min() > 0:
        return checks.real_array(name, stiffness)
    if not callable(stiffness):
        return np.full(2 * n, _size(name, stiffness))
    places = np.clip((np.arange(-1, 2 * n + 1) + 0.5) / (2 * n), 0, 1).tolist()
    values = [stiffness(place) for place in places]
    try:
        array = checks.real_array(name, values).reshape(len(places))
        suspects = [int(array.argmin()), int(array.argmax())]
    except ValueError:
        suspects = list(range(len(places)))
    for k in suspects:
        _size(f"{name}({places[k]:.4g})", values[k])
    return array[1:-1]


def _check_flat(given: FloatArray, normal: FloatArray, twist: float) -> None:
    names = "the line between the ends", "the start's tangent", "the end's tangent", "the force", "the weight"
    for name, one in reversed(list(zip(names, given, strict=True))):
        if abs(one @ normal) > 1e-9 * norm(one) + ROUND_OFF:
            raise InputError(f"{name} leaves the plane in which the strip bends")
    if twist:
        raise InputError("a strip that stays in a plane cannot be twisted; leave out plane or twist")


def _axes(given: FloatArray, normal: FloatArray | None, side: FloatArray | None) -> FloatArray:
    chord, first, last, force, weight = given
    ex, ey, ez = np.eye(3)
    known = [] if normal is None else [normal]
    if force.any() or not (first.any() and last.any()):
        along = _first_across(known, chord, first, last, force + weight / 2, ex, ey)
    else:  # Between clamps at one point, the rod runs back against them.
        along = _first_across(
            known, chord, -first - last, cross(first, ez if normal is None else normal), ex, ey
        )
    known.append(along)
    usual = (ex, ey, ez) if abs(along[0]) < 0.7 else (ey, ez, ex)
    asked = () if side is None else (side,)
    across = _first_across(known, *asked, first - last, weight, first, force, *usual)
    return np.array([across, cross(along, across), along])


def _first_across(known: list[FloatArray], *candidates: FloatArray) -> FloatArray:
    """Return the direction of the first candidate that has a part at right angles to the known unit vectors."""
    for candidate in candidates:
        rest = candidate
        for unit in known + known:  # The second pass restores the digits that the first cancels.
            rest = rest - (rest @ unit) * unit
        if rest @ rest > ROUND_OFF**2 * max(1.0, float(candidate @ candidate)):
            break
    return rest / norm(rest)
