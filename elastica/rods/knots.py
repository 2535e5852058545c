"""The least elastic energy of closed wires that cannot pass through each other.

The wires settle on few edges, and last those are refined.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray, frozen
from elastica.errors import ConvergenceError, InputError
from elastica.geometry.curve import Curve
from elastica.geometry.writhe import writhe
from elastica.knots.diagram import diagrams
from elastica.knots.proximity import embedded
from elastica.knots.strands import CurvesLike, Strands, closed_curves
from elastica.numerics.descent import Descent
from elastica.rods import frames
from elastica.rods.model import Mechanics, RodState
from elastica.rods.pose import Pose
from elastica.rods.resampling import evened, refined
from elastica.rods.settling import Jammed, firming, thinning
from elastica.rods.terms.contact import Skin
from elastica.rods.wire import Contacts, Wire

MAX_WIRE_VERTICES = 4096
MAX_LINKING, MAX_TWIST_STIFFNESS = 100, 1000
# Thicknesses are in units of a wire's length.
THINNEST = 1e-6
_FIRST_THICKNESS = 0.012
_FEWEST_EDGES, _COARSE_EDGES, _MOST_COARSE_EDGES = 8, 128, 768
# A wire needs edges for each crossing that it shows, or that its twist will bring.
_EDGES_A_CROSSING, _EDGES_A_TURN = 8, 12
_MOST_UNASKED_EDGES, _GROWTH = 1024, 3
_FEW_TURNS = 20  # So many are soon settled, however thick the wire.
_FIRST_DAMPING = 70.0

Linking = float | Sequence[float | None] | None


def relax_knot(
    curves: CurvesLike,
    thickness: float,
    n: int | None = None,
    linking: Linking = None,
    twist_stiffness: float = 1,
    *,
    max_steps: int = 3000,
) -> Wire:
    """Return a closed curve, or several, at a local minimum of elastic energy as wires of diameter `thickness`.

    Each keeps its length and gets n equal edges: by default as many as it has, or more if its knot needs them.
    No strand ever passes through another, and they end at least 0.995 thicknesses apart. With a `linking`
    number Lk, or a list of one for each curve, a wire holds the twist Lk − Wr at the cost 2π²C (Lk − Wr)²/L,
    where C is `twist_stiffness`. Curves that meet and wires too thick for their knot raise `InputError`.
    After `max_steps` it raises `ConvergenceError`, whose `partial` is the wire so far.

    >>> import elastica as el
    >>> trefoil = el.sample("trefoil", 64)
    >>> wire = el.relax_knot(trefoil, thickness=trefoil.length / 200)
    >>> el.alexander_polynomial(wire), wire.bending_ratios.round(1)
    ((1, -1, 1), array([4.]))
    """
    return deque(_relaxing(curves, thickness, n, linking, twist_stiffness, max_steps), maxlen=1)[0]()


def iter_wires(
    curves: CurvesLike,
    thickness: float,
    n: int | None = None,
    linking: Linking = None,
    twist_stiffness: float = 1,
    *,
    max_steps: int = 3000,
) -> Iterator[Wire]:
    """Yield the start of `relax_knot`, a `Wire` after each step, and the result, which alone is `converged`.

    All are the same knot. Until the end, strands may be nearer than the thickness, or be held further apart, so
    the energy may rise. If n is above about 250, the early ones have fewer edges. `progress` grows from 0 to 1.

    >>> import elastica as el
    >>> wires = list(el.iter_wires(el.knot_sample("3_1", 48), thickness=0.3))
    >>> wires[0].energy > wires[-1].energy, wires[-1].progress
    (True, 1.0)
    """
    return (wire() for wire in _relaxing(curves, thickness, n, linking, twist_stiffness, max_steps))


def _relaxing(
    curves: CurvesLike,
    thickness: float,
    n: int | None,
    linking: Linking,
    twist_stiffness: float,
    max_steps: int,
) -> Iterator[Callable[[], Wire]]:
    """Check the arguments, and return the steps, each as a function that makes its wire."""
    given = closed_curves(curves)
    thickness, max_steps = (
        checks.positive("thickness", thickness),
        checks.integer("max_steps", max_steps, 1, 10**9),
    )
    checks.integer("the number of curves", len(given), 1, MAX_WIRE_VERTICES // (4 * _FEWEST_EDGES))
    n = None if n is None else checks.integer("n", n, _FEWEST_EDGES, MAX_WIRE_VERTICES // len(given))
    numbers, stiffnesses = _twisting(linking, twist_stiffness, len(given))
    lengths = np.array([curve.length for curve in given])
    if thickness > lengths.min() / np.pi:
        raise InputError(
            f"thickness {thickness:.4g} is too thick for a wire of length {lengths.min():.4g}: "
            f"even a circle allows only {lengths.min() / np.pi:.4g}"
        )
    if thickness < THINNEST * lengths.max():
        raise InputError(
            f"thickness {thickness:.4g} is below the limit of {THINNEST:g} times the wire's length"
        )
    strands, points, centre, unit = embedded(given)
    lengths /= unit

    crossings = min(len(diagram.signs) for diagram in islice(diagrams(strands, points), 3))
    needed = _EDGES_A_CROSSING * crossings / len(given) + _EDGES_A_TURN * np.abs(numbers)
    needed = np.clip(needed, _COARSE_EDGES / len(given) ** 0.5, _MOST_COARSE_EDGES)
    counts = np.maximum(np.minimum(strands.counts, _MOST_UNASKED_EDGES), needed / 2)
    counts = np.minimum(counts if n is None else np.full(len(given), n), MAX_WIRE_VERTICES // len(given))
    levels = _levels(needed, counts)
    first = _FIRST_THICKNESS * lengths.min() * min(1, _COARSE_EDGES / needed.max())
    wires = _Wires(lengths, numbers, stiffnesses, thickness / unit, centre, unit, thickness)
    points = evened(strands, points, levels[0], wires.edges(levels[0]))
    writhes = np.array([writhe(Curve(part)) for part in levels[0].split(points)])
    _check_twist(wires, writhes)
    pose = wires.pose(levels[0], points, writhes, Skin(max(first, wires.thickness)))
    return _limited(_steps(wires, levels, pose), wires, max_steps)


def _levels(needed: FloatArray, counts: FloatArray) -> list[Strands]:
    """Return the wires' edges at each stage, from about as many as are needed to as many as are wanted."""
    stages = 1 + max(0, math.ceil(math.log((counts / needed).max() / 2, _GROWTH)))
    shrunk = np.minimum(needed / counts, 1) ** np.linspace(0, 1, stages)[::-1, None]
    return [Strands(tuple(sizes)) for sizes in np.rint(counts * shrunk).astype(int).tolist()]


def _check_twist(wires: _Wires, writhes: FloatArray) -> None:
    """Past one turn for each circumference along it, a wire only packs into a clump, and slowly."""
    most = np.maximum(wires.lengths / (np.pi * wires.thickness), _FEW_TURNS)
    excess = np.abs(wires.linking - writhes) * np.minimum(wires.twist_stiffness, 1) / most
    if excess[k := excess.argmax()] > 1:
        raise InputError(
            f"linking = {wires.linking[k]:g} is too much for a thickness of {wires.diameter:.4g}: the wire is too "
            f"short to coil so often, and would jam in a clump; it holds {most[k]:.0f} turns, and a thinner one more"
        )


def _twisting(linking: Linking, stiffness: float, count: int) -> tuple[FloatArray, FloatArray]:
    """Return each wire's linking number and twist stiffness. A wire that holds no twist has 0 for both."""
    stiffness = checks.positive("twist_stiffness", stiffness)
    if stiffness > MAX_TWIST_STIFFNESS:
        raise InputError(f"twist_stiffness = {stiffness:g} is past the limit of {MAX_TWIST_STIFFNESS:,}")
    listed = isinstance(linking, list | tuple) or np.ndim(linking) > 0  # type: ignore[arg-type]
    given = list(linking) if listed else [linking] * count  # type: ignore[arg-type]
    if len(given) != count:
        raise InputError(
            f"linking must be one number, or one for each of the {count} curves, not {len(given)}"
        )
    numbers = np.array([0.0 if value is None else checks.number("linking", value) for value in given])
    if np.abs(numbers).max() > MAX_LINKING:
        raise InputError(f"linking = {max(numbers, key=abs):g} is past the limit of ±{MAX_LINKING}")
    return numbers, np.array([0.0 if value is None else stiffness for value in given])


@dataclass(frozen=True, eq=False)
class _Wires:
    """The wires' inputs in the solver's units, where the longest has length 1, and the way back to the caller's."""

    lengths: FloatArray
    linking: FloatArray
    twist_stiffness: FloatArray
    thickness: float
    centre: FloatArray
    unit: float
    diameter: float

    def edges(self, strands: Strands) -> FloatArray:
        return (self.lengths / strands.counts)[strands.owner]

    def pose(self, strands: Strands, points: FloatArray, writhes: FloatArray, skin: Skin) -> Pose:
        """Return the wires with any frames, and with the natural twist that leaves the twist Lk − Wr in them."""
        edges, along = self.edges(strands), frames.parallel(frames.unit(strands.edges(points)))
        twists = frames.twist_of(frames.relative(along, along[strands.following]))
        rest, springs = np.zeros_like(points), np.ones_like(points) / edges[:, None]
        rest[:, 2] = twists - (math.tau * (self.linking - writhes) / strands.counts)[strands.owner]
        springs[:, 2] *= self.twist_stiffness[strands.owner]
        model = Mechanics(strands, True, edges, springs, rest, springs == 0, self.thickness)
        return Pose(model, skin, RodState(points, along, np.zeros_like(points), twists))

    def writhes(self, pose: Pose) -> FloatArray:
        twists = pose.elasticity.strains[:, 2] - pose.model.rest[:, 2]
        return self.linking - pose.model.strands.sums(twists) / math.tau

    def wire(self, pose: Pose, steps: int, progress: float) -> Wire:
        strands, writhes = pose.model.strands, self.writhes(pose)
        found = Contacts.of(pose, strands.owner, strands.place)
        touches = frozen(self.centre + self.unit * found.points), frozen(found.forces / self.unit**2)
        return Wire(
            curves=tuple(Curve(part) for part in strands.split(self.centre + self.unit * pose.state.points)),
            thickness=self.diameter,
            bending_energy=pose.elasticity.bending / self.unit,
            twist_energy=pose.elasticity.twisting / self.unit,
            writhes=frozen(writhes),
            twists=frozen(np.where(self.twist_stiffness > 0, self.linking - writhes, 0)),
            contacts=Contacts(found.curves, found.edges, *touches),
            steps=steps,
            progress=progress,
            converged=progress == 1,
        )


def _steps(wires: _Wires, levels: list[Strands], first: Pose) -> Iterator[tuple[Pose, float]]:
    """Yield each pose with the part of the work that is done, which is 1 only at the end."""
    descent = Descent(first, _FIRST_DAMPING)
    expected, done = math.ceil(math.log2(first.skin.thickness / wires.thickness)) + 2 * len(levels) + 2, 0

    def counted(stages: Iterator[Iterator[Pose]]) -> Iterator[tuple[Pose, float]]:
        nonlocal done
        for stage in stages:
            for step, pose in enumerate(stage, 1):
                part = (done + step / (step + 10)) / expected
                yield pose, part if part < 0.8 else 1 - 0.2 / (5 * part - 3)
            done += 1

    yield descent.place, 0.0
    yield from counted(thinning(descent))
    for level in levels:
        if level is not levels[0]:
            pose = descent.place
            points = refined(pose.model.strands, pose.state.points, level, wires.edges(level))
            # The holonomy gives the writhe up to whole turns, and refining changes it little.
            turns = np.array([-Curve(part).holonomy / math.tau for part in level.split(points)])
            skin = replace(pose.skin, firmness=max(1.0, pose.skin.firmness / 4))
            descent = Descent(
                wires.pose(level, points, turns + np.rint(wires.writhes(pose) - turns), skin), _FIRST_DAMPING
            )
        yield from counted(firming(descent, level is levels[0], level is levels[-1]))
    yield descent.place, 1.0


def _limited(
    steps: Iterator[tuple[Pose, float]], wires: _Wires, max_steps: int
) -> Iterator[Callable[[], Wire]]:
    try:
        for count, (pose, progress) in enumerate(steps):
            wire = partial(wires.wire, pose, taken := count - (progress == 1), progress)
            if taken > max_steps:
                raise ConvergenceError(f"the wire has not come to rest in {max_steps:,} steps", wire())
            yield wire
    except Jammed:
        raise InputError(
            f"thickness {wires.diameter:.4g} is too thick for this knot: the wire is too short to tie it, "
            "and jams with its strands inside each other; make it thinner"
        ) from None
