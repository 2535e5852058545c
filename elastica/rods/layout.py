"""From what is asked of a rod to its model: the solver's axes and units, the cells, and the arrays."""

from __future__ import annotations

from dataclasses import dataclass, fields
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from elastica.arrays import FloatArray, cross, norm
from elastica.errors import InputError
from elastica.knots.strands import IntArray, Strands
from elastica.result import Record
from elastica.rods import frames
from elastica.rods.closure import PARALLEL
from elastica.rods.inputs import RodInputs
from elastica.rods.model import ROUND_OFF, Holds, Mechanics
from elastica.rods.supports import ZERO, Slide, normal_of, tangent_of

MAX_LOAD = 1e12
_FEWEST_IN_A_PIECE = 4
# A rod that stretches may tilt as if it had at least this slack.
_STRETCHY_SLACK = 1e-3


@dataclass(frozen=True, eq=False)
class RodUnits(Record):
    """The solver's origin; its axes as rows, z along the rod and x to where it bulges; its length and stiffness."""

    origin: FloatArray
    axes: FloatArray
    length: float
    stiffness: float

    @classmethod
    def of(cls, inputs: RodInputs) -> RodUnits:
        stiffness = 1 / float(
            inputs.stiffnesses.mapped(lambda rows: 1 / rows[:, :2].min(axis=1)[:, None]).mean[0]
        )
        axes = _axes(inputs, inputs.length**2 / stiffness)
        return cls(np.array(inputs.holds[0][1].point), axes, inputs.length, stiffness)

    @property
    def force(self) -> float:
        return self.stiffness / self.length**2

    @property
    def moment(self) -> float:
        return self.stiffness / self.length

    def local(self, vectors: ArrayLike, unit: float = 1.0, least: float = 0.0) -> FloatArray:
        """Return vectors in these axes. Exact zeros keep a flat or a straight rod exactly so."""
        local = np.asarray(vectors) @ self.axes.T / unit
        sizes = np.abs(local)
        return np.where(sizes > ROUND_OFF * np.maximum(sizes.max(axis=-1, keepdims=True), least), local, 0.0)

    def place(self, points: ArrayLike) -> FloatArray:
        return self.local(np.asarray(points) - self.origin, self.length, 1.0)


class Stored(Record):
    """A record that is pickled without what it has worked out."""

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(getattr(self, one.name) for one in fields(self))  # type: ignore[arg-type]


@dataclass(frozen=True, eq=False)
class RodLayout(Stored):
    """Inputs in some units, with the `counts` of equal edges from each station to the next.

    `rays` are the ends, 0 or −1, behind which the clamp's line goes on.
    """

    inputs: RodInputs
    units: RodUnits
    counts: tuple[int, ...]
    rays: tuple[int, ...] = ()

    @property
    def n(self) -> int:
        return sum(self.counts)

    @cached_property
    def station_cells(self) -> IntArray:
        return np.cumsum((0, *self.counts)) + np.arange(len(self.counts) + 1)

    def cell(self, at: float) -> int:
        """Return the cell of length zero at a station."""
        return int(self.station_cells[np.abs(self.inputs.stations - at).argmin()])

    @cached_property
    def bounds(self) -> FloatArray:
        """The s/L at which each cell starts, and then 1."""
        stations = self.inputs.stations.tolist()
        pieces = [
            np.linspace(*ends, count + 1) for ends, count in zip(pairwise(stations), self.counts, strict=True)
        ]
        return np.concatenate(([0.0], *pieces, [1.0]))

    @cached_property
    def weight_shares(self) -> tuple[FloatArray, FloatArray]:
        """The weight of each cell that acts at its start, and at its end."""
        unit = self.units.force / self.inputs.length
        return self.inputs.weights.mapped(lambda rows: self.units.local(rows, unit)).shares(self.bounds)

    @cached_property
    def compliance_shares(self) -> tuple[FloatArray, FloatArray]:
        """Each cell's turn for a unit of moment about each axis, shared between the joints before and after it."""
        unit = self.inputs.length / self.units.length * self.units.stiffness
        return self.inputs.stiffnesses.mapped(lambda rows: unit / rows).shares(self.bounds)

    @cached_property
    def holds(self) -> Holds:
        held = [one for _, one in self.inputs.holds]
        return Holds(
            np.array([self.cell(at) for at, _ in self.inputs.holds]),
            self.units.place([one.point for one in held]),
            self.units.local([one.direction if isinstance(one, Slide) else ZERO for one in held]),
        )

    @cached_property
    def tangents(self) -> FloatArray:
        """The tangent that each hold gives, or zero."""
        return self.units.local([tangent_of(one) or ZERO for _, one in self.inputs.holds])

    @cached_property
    def clamped(self) -> NDArray[np.bool_]:
        return norm(self.tangents) > 0

    @cached_property
    def slacks(self) -> FloatArray:
        """The part of its length that each span has to spare, where its ends are as near as they can slide."""
        return np.array([self.slack(k, k + 1) for k in range(len(self.inputs.holds) - 1)])

    def slack(self, first: int, last: int) -> float:
        holds, (low, _), (high, _) = self.holds, self.inputs.holds[first], self.inputs.holds[last]
        chord, lines = holds.places[last] - holds.places[first], holds.lines[[first, last]].T
        if lines.any():
            chord = chord - lines @ np.linalg.lstsq(lines, chord, rcond=PARALLEL)[0]
        return 1 - float(norm(chord)) * self.units.length / ((high - low) * self.inputs.length)

    @cached_property
    def strip_axis(self) -> int | None:
        """Which of d₁ and d₂ is the normal of a strip's plane: unless something says otherwise, a section's width."""
        inputs = self.inputs
        if inputs.plane is None:
            return None
        for normal in filter(None, (normal_of(one) for _, one in inputs.holds)):
            return int(abs(np.dot(normal, inputs.plane)) < 0.5)
        (first, second, _), bent = (
            inputs.stiffnesses.mean,
            np.abs(inputs.rest_curvature.values).sum(axis=0) > 0,
        )
        return int(bent[1] if bent[0] != bent[1] else first == second)

    @cached_property
    def model(self) -> Mechanics:
        inputs, units, holds = self.inputs, self.units, self.holds
        length, count = inputs.length / units.length, len(self.bounds) - 1

        def at_joints(shares: tuple[FloatArray, FloatArray]) -> FloatArray:
            return shares[1] + np.concatenate((shares[0][1:], shares[0][:1]))

        compliances = at_joints(self.compliance_shares)
        compliances[-1] = np.inf
        forces, moments = np.roll(at_joints(self.weight_shares), 1, axis=0), np.zeros((count, 3))
        for at, force, moment in inputs.point_loads:
            forces[self.cell(at)] += units.local(force, units.force)
            moments[self.cell(at)] += units.local(moment, units.moment)
        if max(np.abs(forces).sum(axis=0).max(), np.abs(moments).max()) > MAX_LOAD:
            raise InputError(f"the load is past the limit of {MAX_LOAD:g} times stiffness/length²")

        locked, clamped = np.zeros((count, 3), bool), self.clamped
        locked[holds.nodes[clamped]] = True
        locked[0, 2] |= inputs.round and not clamped.any()  # Spinning it about its tangent changes nothing.
        if self.strip_axis is not None:
            locked[:, [1 - self.strip_axis, 2]] = True
        leeway, section = np.ones(count), inputs.section
        for (first, last), slack in zip(pairwise(holds.nodes.tolist()), self.slacks.tolist(), strict=True):
            spare = max(slack, _STRETCHY_SLACK) if section else slack if slack > ROUND_OFF else 1.0
            leeway[first : last + 1] = min(1.0, 2 * spare**0.5)
        stiffnesses = (
            (section.shear_stiffness,) * 2 + (section.stretch_stiffness,) if section else (np.inf,) * 3
        )
        return Mechanics(
            _strands(count),
            closed=False,
            lengths=length * np.diff(self.bounds),
            springs=1 / compliances,
            rest=at_joints(inputs.rest_curvature.shares(self.bounds)) * inputs.length,
            locked=locked,
            thickness=inputs.diameter / units.length,
            compliances=units.force / np.array(stiffnesses),
            holds=holds,
            forces=forces if forces.any() else None,
            moments=moments if moments.any() else None,
            leeway=leeway,
            directions=self.directions if self._may_spin() else None,
            round=inputs.round,
            obstacles=tuple(one.core(units) for one in inputs.obstacles),
            rays=self.rays,
        )

    @cached_property
    def directions(self) -> FloatArray:
        """The unit vectors along whichever of the chords, tangents, slides and loads are not zero."""
        inputs, holds = self.inputs, self.holds
        loads = np.vstack((inputs.weights.values, *(pair for _, *pair in inputs.point_loads)))
        given = np.vstack((holds.places, self.tangents, holds.lines, self.units.local(loads)))
        return frames.unit(given[given.any(axis=1)])

    def _may_spin(self) -> bool:
        """Turning the rod must not twist it between opposed clamps, or against one that holds its flat side."""
        tangents, inputs = self.tangents, self.inputs
        return not (
            inputs.obstacles or (tangents @ tangents.T < 0).any() or (tangents.any() and not inputs.round)
        )


def divided(stations: FloatArray, n: int) -> tuple[int, ...]:
    """Share n edges among the pieces between stations, so that they are as nearly equal as can be."""
    pieces = np.diff(stations)
    if n < 2 * len(pieces):
        raise InputError(
            f"{n} edges are too few for so many loads and supports; raise n to {2 * len(pieces)} or more"
        )
    counts = np.maximum((n * pieces).astype(int), min(_FEWEST_IN_A_PIECE, n // len(pieces)))
    while (excess := int(counts.sum()) - n) != 0:
        if excess > 0:
            counts[np.where(counts > counts.min(), counts / pieces, 0).argmax()] -= 1
        else:
            counts[(pieces / (counts + 0.5)).argmax()] += 1
    return tuple(counts.tolist())


@lru_cache(maxsize=8)
def _strands(count: int) -> Strands:
    return Strands((count,))


def _axes(inputs: RodInputs, compliance: float) -> FloatArray:
    """Return the solver's axes. `compliance` is L²/B, which makes a force a pure number."""
    (held, start), (_, end), (ex, ey, ez) = inputs.holds[0], inputs.holds[-1], np.eye(3)
    chord = np.subtract(end.point, start.point) / inputs.length
    chord *= norm(chord) > ROUND_OFF
    first, last = (np.array(tangent_of(one) or ZERO) for one in (inputs.start, inputs.end))
    weight = inputs.weights.mean * (inputs.length * compliance)
    loads = [(at, np.multiply(force, compliance)) for at, force, _ in inputs.point_loads]
    lever = sum((force * (at - held) for at, force in loads), weight * (0.5 - held))
    weight = sum((force for at, force in loads if 0 < at < 1), weight)
    force = sum((force * (2 * at - 1) for at, force in loads if at in (0, 1)), np.zeros(3))
    others = [
        np.array(one)
        for _, hold in inputs.holds
        for one in (tangent_of(hold), getattr(hold, "direction", None))
        if one
    ]
    known = [] if inputs.plane is None else [np.array(inputs.plane)]
    if force.any() or not (first.any() and last.any()) or any(isinstance(one, Slide) for one in (start, end)):
        along = _first_across(known, chord, first, last, *others, lever, ex, ey)
    else:  # Between clamps at one point, the rod runs back against them.
        along = _first_across(known, chord, -first - last, cross(first, known[0] if known else ez), ex, ey)
    known.append(along)
    usual = (ex, ey, ez) if abs(along[0]) < 0.7 else (ey, ez, ex)
    asked = () if inputs.side is None else (np.array(inputs.side),)
    across = _first_across(known, *asked, first - last, weight, first, force, _pliant(inputs, along), *usual)
    return np.array([across, cross(along, across), along])


def _pliant(inputs: RodInputs, along: FloatArray) -> FloatArray:
    """Return the direction in which a straight rod yields most, or zero if there is none."""
    first, second, _ = inputs.stiffnesses.mean
    if first == second or inputs.plane:
        return np.zeros(3)
    _, north, up = np.eye(3)
    normals = [cross(along, np.array(one)) for _, hold in inputs.holds if (one := normal_of(hold))]
    height = _first_across([along], *normals, up, north)
    return height if first < second else cross(height, along)


def _first_across(known: list[FloatArray], *candidates: FloatArray) -> FloatArray:
    """Return the direction of the first candidate that has a part at right angles to the known unit vectors."""
    for candidate in candidates:
        rest = candidate
        for unit in known + known:  # The second pass restores the digits that the first cancels.
            rest = rest - (rest @ unit) * unit
        if rest @ rest > ROUND_OFF**2 * max(1.0, float(candidate @ candidate)):
            break
    return rest / norm(rest)
