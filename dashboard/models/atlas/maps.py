"""The maps of the Atlas. Each is a job of its own, so that all visitors share it and no drag waits for it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import param

from dashboard.models.base import Inputs, Model, Partial
from elastica import atlas
from elastica.arrays import FloatArray
from elastica.atlas.closed_families import TWIST_FREE
from elastica.atlas.plane import CIRCLE_AREA

FAMILY_VERTICES = 168
PLANE_VERTICES = 32
# The plane of repeating curves spans these ± values, times its zoom.
PLANE_AREA, PLANE_VOLUME = 3.0, 1.5
_PLANE_SAMPLES = 26

Row = dict[str, Any]


@dataclass(frozen=True, eq=False)
class FamilyLine:
    """A family's line on the map: a row of `describe` for each member, and the `special` ones by kind."""

    p: int
    q: int
    n: int
    rows: tuple[Row, ...]
    special: tuple[tuple[str, Row], ...]

    @property
    def points(self) -> FloatArray:
        return np.array([(row["scaled_area"], row["scaled_volume"]) for row in self.rows])


@dataclass(frozen=True, eq=False)
class ClosedAtlas:
    """The families so far, and the points of the reachable region's edge."""

    families: tuple[FamilyLine, ...]
    edge: FloatArray


@dataclass(frozen=True, eq=False)
class LengthPlane:
    """`lengths[i, j]` is the least length at `volumes[i]` and `areas[j]`; NaN where there is none yet."""

    areas: FloatArray
    volumes: FloatArray
    lengths: FloatArray
    angle: float
    shift: float


class ClosedMapModel(Model):
    """Every family up to q = 7. It has no inputs."""

    @staticmethod
    def compute(inputs: Inputs) -> Iterator[Partial]:
        found, listed = ClosedAtlas((), np.empty((0, 2))), atlas.families()
        for done, (p, q) in enumerate(listed, 1):
            found = replace(found, families=(*found.families, _family(p, q)))
            yield Partial(found, done / len(listed))
            if done == 1:
                areas = np.linspace(0, CIRCLE_AREA, 100)
                found = replace(found, edge=np.column_stack((areas, atlas.greatest_volume(areas))))


class PlaneMapModel(Model):
    """The least length over the (A, V) plane of one screw."""

    angle = param.Number(0.0)
    shift = param.Number(1.0)
    zoom = param.Number(1.0)

    @staticmethod
    def compute(inputs: Inputs) -> Iterator[Partial]:
        steps = inputs.zoom * np.linspace(-1, 1, _PLANE_SAMPLES)
        areas, volumes = PLANE_AREA * steps, PLANE_VOLUME * steps
        lengths = np.full((len(volumes), len(areas)), np.nan)
        # Problems are quickest by the hundred.
        groups = np.array_split(np.argsort(np.abs(volumes)), math.ceil(len(volumes) / 4))
        for done, rows in enumerate(groups, 1):
            swept = atlas.sweep(
                areas, volumes[rows, None], PLANE_VERTICES, inputs.angle, inputs.shift, curves=False
            )
            lengths[rows] = swept["length"]
            yield Partial(
                LengthPlane(areas, volumes, lengths.copy(), inputs.angle, inputs.shift), done / len(groups)
            )


def zoom_to_hold(area: float, volume: float) -> float:
    """Return the least power of two, from 1 up, at which the plane holds a point."""
    return 2.0 ** math.ceil(math.log2(max(1.0, abs(area) / PLANE_AREA, abs(volume) / PLANE_VOLUME)))


def describe(member: atlas.Member) -> Row:
    """Return those of a member's numbers that are quick to find."""
    return {
        "p": member.p,
        "q": member.q,
        "position": member.position,
        "type": type_name(member),
        "scaled_area": member.place.area,
        "scaled_volume": member.place.volume,
        "handedness": member.place.handedness,
        "bending": member.bending,
        "twist": member.twist,
    }


def type_name(member: atlas.Member) -> str:
    """Say in a few words what a member is, as a knot."""
    if member.position in (0, 1):
        covers = member.q - member.p if member.position else member.p
        return "circle" if covers == 1 else f"{covers}-fold circle"
    if member.torus_knot is None:
        return "figure eight" if member.q == 2 else "self-crossing"
    turns, periods = member.torus_knot
    if turns == 1:
        return "unknot"
    name = "trefoil" if abs(periods) == 3 else f"({turns}, {abs(periods)}) knot"
    return f"{'right' if periods > 0 else 'left'} {name}"


def _family(p: int, q: int) -> FamilyLine:
    n, rows = q * round(FAMILY_VERTICES / q), {}
    for position, solution in atlas.follow_family(p, q, n):
        rows[position] = describe(atlas.Member(p, q, position, solution))
        # The second half of the shortest family is the mirror image of the first, on the same line.
        if q == 2 and position == TWIST_FREE:
            special = (("circle", rows[0.0]), ("figure eight", rows[TWIST_FREE]))
            return FamilyLine(p, q, n, tuple(rows.values()), special)
    crossing = describe(atlas.Member.at(p, q, atlas.crossing_position(p, q, n), n))
    marks = ("circle", rows[0.0]), ("twist-free", rows[TWIST_FREE]), ("self-crossing", crossing)
    return FamilyLine(p, q, n, tuple(rows.values()), (*marks, ("circle", rows[1.0])))
