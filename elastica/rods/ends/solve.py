"""Find the stable shape of a rod with ends."""

from __future__ import annotations

import math
import warnings

import numpy as np
from numpy.typing import ArrayLike

from elastica.errors import ConvergenceError, ElasticaWarning, InputError
from elastica.rods.ends import spinors
from elastica.rods.ends.descent import nearby_equilibrium, settle
from elastica.rods.ends.inputs import Stiffness, modelled
from elastica.rods.ends.model import ROUND_OFF, Model
from elastica.rods.ends.rod import Rod
from elastica.rods.ends.shape import Shape
from elastica.rods.ends.starts import first_shape, refined
from elastica.rods.ends.supports import Support

SHARPEST_TURN = 0.7
_COARSE_EDGES = 64
_REFINEMENT = 16
_BALANCED = 1e-6
_DOUBLE_TURN = 4 * math.pi


def solve_rod(
    length: float,
    start: Support,
    end: Support,
    n: int = 64,
    twist: float = 0,
    stiffness: Stiffness = 1,
    twist_stiffness: Stiffness = 1,
    weight: ArrayLike = (0, 0, 0),
    *,
    plane: ArrayLike | None = None,
    side: ArrayLike | None = None,
) -> Rod:
    """Return a stable equilibrium of a rod of n equal edges, each end a `Clamp`, a `Pin` or `Free`.

    It is a local minimum of ½ ∫ B κ² ds + ½ C Θ²/L less the work of the loads, to second order in 1/n.
    `stiffness` B and `twist_stiffness` C are numbers, or functions of s/L. `weight` is a force for each unit
    of length. `twist` is the right-handed turn of the far clamp in radians, from that of the untwisted rod,
    which bears no torque, and is flat if its ends and weight are. The rod can pass through itself, which sheds
    two turns.

    With `plane`, a normal vector, the rod is a strip that bends only in that plane. Where several shapes are
    stable, a fixed rule picks one; `side` is a direction in which the rod should bulge instead.

    >>> import elastica as el
    >>> strut = el.solve_rod(1, el.Pin((0, 0, 0)), el.Pin((0.6, 0, 0)))
    >>> print(f"load {-strut.end_force[0]:.2f}, height {strut.points[:, 1].max():.3f}, index {strut.index}")
    load 12.42, height 0.349, index 0
    """
    model = modelled(length, start, end, n, twist, stiffness, twist_stiffness, weight, plane, side)
    if model.twist and not all(model.clamped):
        warnings.warn("twist has no effect: only two clamps can hold it", ElasticaWarning, stacklevel=2)
    rod = Rod(stable_shape(model))
    if not rod.imbalance < _BALANCED:
        raise ConvergenceError(f"the rod's moments balance only to {rod.imbalance:.1e} of their size")
    if not _resolved(rod.shape):
        message = f"{n} edges are too few to resolve so sharp a bend or so strong a twist; raise n"
        warnings.warn(message, ElasticaWarning, stacklevel=2)
    return rod


def stable_shape(model: Model) -> Shape:
    """Settle the rod on few edges, and then on more."""
    if model.slack <= ROUND_OFF:
        return _taut(model)
    return _posed(_settled(model)[0])


def _settled(model: Model) -> tuple[Shape, Shape]:
    """Return the stable shape, and the untwisted one from which its far clamp was turned."""
    coarse = rest = None
    if model.n > 2 * _COARSE_EDGES:
        coarse, rest = _settled(model.with_edges(max(_COARSE_EDGES, model.n // _REFINEMENT)))
        if not _resolved(coarse):
            coarse = None
        if not _resolved(rest):
            rest = None
    if model.strip or not all(model.clamped):
        shape = settle(first_shape(model) if coarse is None else refined(coarse, model))
        return shape, shape
    rest = first_shape(model) if rest is None else refined(rest, model)
    if not model.flat:
        rest = nearby_equilibrium(rest) or settle(rest)
    rest = Shape(model, spinors.parallel(rest.psi), 0.0)
    if coarse is None:
        return _wound(rest, model.twist), rest
    return settle(_clamped_like(refined(coarse, model), rest, model.twist, coarse.twist or 0.0)), rest


def _resolved(shape: Shape) -> bool:
    """Whether every joint turns gently, and an edge is short beside the waves that the torque raises."""
    waves = abs(shape.torque) * shape.model.h / shape.model.stiffness.min() * (shape.model.slack > ROUND_OFF)
    return max(shape.sharpest_turn, waves / 2) <= SHARPEST_TURN


def _taut(model: Model) -> Shape:
    for name, tangent, clamped in zip(("start", "end"), model.tangents, model.clamped, strict=True):
        if clamped and tangent[2] < 1 - ROUND_OFF:
            raise InputError(
                f"the ends are the whole length apart, so the rod is straight, "
                f"but the {name}'s clamp does not point along it"
            )
    if model.weight[:2].any():
        raise InputError(
            "the ends are the whole length apart, and no finite tension holds a heavy rod straight"
        )
    return Shape(model, first_shape(model).psi, model.twist if all(model.clamped) else None)


def _wound(shape: Shape, turn: float) -> Shape:
    """Turn the far clamp in growing stages. Once the rod sheds twist, each double turn repeats the last."""
    stage, done, left = 3 * math.pi * max(1.0, 1 / shape.model.twist_spring), 0.0, turn
    while True:
        more = math.copysign(min(abs(left), max(stage, abs(done) / 2)), left)
        psi = shape.psi.copy()
        psi[:, -1] *= np.exp(-0.5j * more)
        shape = settle(Shape(shape.model, psi, (shape.twist or 0.0) + more))
        done, left = done + more, left - more
        if abs(done - (shape.twist or 0.0)) > _DOUBLE_TURN:
            left = math.fmod(left, _DOUBLE_TURN)
        if not left:
            return shape


def _clamped_like(shape: Shape, rest: Shape, turn: float, near: float) -> Shape:
    """Give a shape the far clamp of the rod at rest, turned, and the total twist nearest an estimate."""
    psi = shape.psi.copy()
    psi[:, 0], psi[:, -1] = rest.psi[:, 0], rest.psi[:, -1] * np.exp(-0.5j * turn)
    twist = -2 * float(np.angle(spinors.overlaps(psi)).sum())
    return Shape(shape.model, psi, near + math.remainder(twist - near, math.tau))


def _posed(shape: Shape) -> Shape:
    """Turn a rod that is free to spin about z until its middle, on average, lies towards +x."""
    x, y, _ = shape.tangents @ (1 - shape.model.middles) / shape.model.n
    if len(shape.model.symmetries) != 1 or shape.model.strip or math.hypot(x, y) < 1e-9 or (x > 0 and y == 0):
        return shape
    return shape.turned(-math.atan2(y, x) * shape.model.symmetries[0] * shape.model.symmetries[0, 2])
