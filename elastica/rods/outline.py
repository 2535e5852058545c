"""What one rod takes from another to go on from it, and the coarse copy that a link can hold."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray, norm
from elastica.errors import InputError
from elastica.geometry.arc import Arc
from elastica.rods import frames
from elastica.rods.inputs import RodInputs
from elastica.rods.shape import RodShape

# In radians: the bend between two rows of a copy, less where strands are near; and the twist.
_BEND, _TOUCHING_BEND, _TWIST = 0.5, 0.25, 3.0
_FEWEST_PIECES, _MOST_PIECES = 11, 511
_PIECES_AN_UNEVEN_EDGE = 4
_NEARLY_UNIT = 0.1


@dataclass(frozen=True, eq=False)
class Outline:
    """Frames in the caller's axes at the `places` s/L, and the twists between them; and what else is known.

    `edges` are as many as keep its crossings.
    """

    places: FloatArray
    frames: FloatArray
    twists: FloatArray
    edges: int
    inputs: RodInputs | None = None
    start: FloatArray | None = None

    @classmethod
    def of(cls, initial: RodShape | Arc | Any) -> Outline:
        if isinstance(initial, RodShape):
            layout, state = initial.layout, initial.state
            start = layout.units.origin + layout.units.length * state.points[0] @ layout.units.axes
            edges = layout.n if initial.pose.overlap else 0
            return cls(
                layout.model.places, _placed(initial, state.frames), state.twists, edges, layout.inputs, start
            )
        if isinstance(initial, Arc):
            kept = initial.edge_lengths > 0
            places = (initial.arclengths[:-1] + initial.edge_lengths / 2)[kept] / initial.length
            along = frames.parallel(initial.edge_tangents[kept])
            return cls(places, along, np.zeros_like(places), len(places), start=initial.points[0])
        rows = checks.real_array("initial", initial)
        if (
            rows.ndim != 2
            or rows.shape[1] != 4
            or len(rows) < 2
            or np.abs(norm(rows) - 1).max() > _NEARLY_UNIT
        ):
            raise InputError(
                "initial must be a Rod, an Arc, or the rows of unit quaternions that `rod.outline()` gives"
            )
        along = frames.unit(rows)
        twists = frames.twist_of(frames.relative(along[:-1], along[1:]))
        return cls(_places(len(rows) - 2), along, twists, len(rows) - 2)


def rows_of(shape: RodShape, count: int | None) -> FloatArray:
    """Return the frames at the ends, and at the middles of equal pieces. So pieces that are edges lose nothing."""
    pieces = _pieces_for(shape) if count is None else count - 2
    along, _ = frames.resampled(
        _places(pieces), shape.layout.model.places, shape.state.frames, shape.state.twists
    )
    return _placed(shape, along)


def _pieces_for(shape: RodShape) -> int:
    layout = shape.layout
    rates = shape.pose.elasticity.strains[:-1] / np.diff(layout.model.places)[:, None]
    bend = _TOUCHING_BEND if shape.pose.overlap else _BEND
    needed = math.ceil(max(norm(rates[:, :2]).max() / bend, np.abs(rates[:, 2]).max() / _TWIST))
    lossless = layout.n * (1 if len(layout.counts) == 1 else _PIECES_AN_UNEVEN_EDGE)
    if shape.pose.overlap and 2 * needed > lossless:  # Pieces of nearly an edge would blur its crossings.
        needed = lossless
    return min(max(min(needed, lossless), _FEWEST_PIECES), _MOST_PIECES)


def _places(pieces: int) -> FloatArray:
    return np.concatenate(([0.0], (np.arange(pieces) + 0.5) / max(pieces, 1), [1.0]))


def _placed(shape: RodShape, along: FloatArray) -> FloatArray:
    return frames.product(frames.from_axes(shape.layout.units.axes), along)
