"""The least elastic energy of closed wires that cannot pass through each other.

A soft, thick skin lets strands slide far in a step, so the wires settle in that first. It then thins to the
given thickness and grows firm, and last the edges are refined.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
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
from elastica.rods.contact.descent import Descent
from elastica.rods.contact.elasticity import Material
from elastica.rods.contact.model import Pose
from elastica.rods.contact.repulsion import Skin
from elastica.rods.contact.resampling import evened, refined
from elastica.rods.contact.wire import Contacts, Wire

MAX_WIRE_VERTICES = 4096
MAX_LINKING = 100
# Thicknesses are in units of a wire's length.
THINNEST = 1e-6
_FIRST_THICKNESS = 0.012
_FEWEST_EDGES, _COARSE_EDGES, _MOST_COARSE_EDGES = 8, 128, 768
_OVERLAP = 0.005
_STEPS_A_STAGE = 150
# A stage ends when a step gains less than this part of the energy.
_ROUGH, _FINE = 1e-5, 1e-8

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
    return deque(iter_wires(curves, thickness, n, linking, twist_stiffness, max_steps=max_steps), maxlen=1)[0]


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

    # A wire needs edges for each crossing that it shows, or that its twist will bring.
    crossings = min(len(diagram.signs) for diagram in islice(diagrams(strands, points), 3))
    needed = 8 * crossings / len(given) + 12 * np.abs(numbers)
    needed = np.minimum(np.maximum(needed, _COARSE_EDGES / len(given) ** 0.5), _MOST_COARSE_EDGES)
    counts = np.maximum(np.minimum(strands.counts, 1024), needed / 2) if n is None else np.full(len(given), n)
    counts = np.minimum(counts, MAX_WIRE_VERTICES // len(given))
    levels = []
    for share in np.linspace(1, 0, max(0, math.ceil(math.log((counts / needed).max() / 2, 3))) + 1)[::-1]:
        level = Strands(
            tuple(np.rint(counts * np.minimum(needed / counts, 1) ** (1 - share)).astype(int).tolist())
        )
        levels.append(Material(level, (lengths / level.counts)[level.owner], numbers, stiffnesses))
    first = _FIRST_THICKNESS * lengths.min() * min(1, _COARSE_EDGES / needed.max())
    stages = _stages(
        levels, evened(strands, points, levels[0]), max(first, thickness / unit), thickness / unit, unit
    )
    return _wires(stages, _Units(centre, unit, thickness), max_steps)


def _twisting(linking: Linking, stiffness: float, count: int) -> tuple[FloatArray, FloatArray]:
    """Return each wire's linking number and twist stiffness. A wire that holds no twist has 0 for both."""
    stiffness = checks.positive("twist_stiffness", stiffness)
    if stiffness > 1e3:
        raise InputError(f"twist_stiffness = {stiffness:g} is past the limit of 1,000")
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


def _stages(
    levels: list[Material], points: FloatArray, first: float, thickness: float, unit: float
) -> Iterator[tuple[Pose, float]]:
    """Yield each pose with the part of the work that is done, which is 1 only at the end."""
    skin, strands = Skin(first), levels[0].strands
    descent = Descent(
        levels[0], skin, points, np.array([writhe(Curve(part)) for part in strands.split(points)])
    )
    expected, done = math.ceil(math.log2(first / thickness)) + 2 * len(levels) + 2, 0

    def stage(tolerance: float, most: int | None, leave_saddles: bool = True) -> Iterator[tuple[Pose, float]]:
        nonlocal done
        for step, pose in enumerate(islice(descent.settle(skin, tolerance, leave_saddles), most), 1):
            part = (done + step / (step + 10)) / expected
            yield pose, part if part < 0.8 else 1 - 0.2 / (5 * part - 3)
        done += 1

    yield descent.pose, 0.0
    while skin.thickness > thickness:
        yield from stage(_ROUGH, _STEPS_A_STAGE)
        squashed = descent.pose.repulsion.overlap > 0.4
        skin = Skin(max(thickness, skin.thickness / 2), skin.firmness * (3 if squashed else 1))
    for level in levels:
        if level is not levels[0]:
            points = refined(descent.pose.material.strands, descent.pose.points, level)
            # The holonomy gives the writhe up to whole turns, and refining changes it little.
            turns = np.array([-Curve(part).holonomy / math.tau for part in level.strands.split(points)])
            skin = replace(skin, firmness=max(1.0, skin.firmness / 4))
            descent = Descent(level, skin, points, turns + np.rint(descent.pose.elasticity.writhes - turns))
        overlap = np.inf
        while True:
            # A saddle is best left while the skin is soft, and is looked for again at the very end.
            yield from stage(_ROUGH, _STEPS_A_STAGE, level is levels[0] and overlap == np.inf)
            if descent.pose.overlap <= _OVERLAP and level is levels[-1]:
                yield from stage(_FINE, None)
            if descent.pose.overlap <= _OVERLAP:
                break
            pose = descent.pose
            # In a jam the skin holds most of the energy, and a firmer one is no less squashed.
            if pose.overlap > 0.85 * overlap and pose.energy > 3 * (
                pose.elasticity.bending + pose.elasticity.twisting
            ):
                raise InputError(
                    f"thickness {thickness * unit:.4g} is too thick for this knot: the wire is too short to tie it, "
                    "and jams with its strands inside each other; make it thinner"
                )
            overlap = pose.overlap
            by_pair, by_bend = np.clip(
                1.6 / _OVERLAP * np.array([pose.repulsion.overlap, pose.elasticity.overbend]), 1, 6
            )
            skin = Skin(thickness, pose.skin.firmness * by_pair, max(skin.bend_firmness, 0.1) * by_bend)
    yield descent.pose, 1.0


@dataclass(frozen=True)
class _Units:
    """The way back from the solver's points, where the longest wire has length 1, to the caller's."""

    centre: FloatArray
    length: float
    thickness: float


def _wires(stages: Iterator[tuple[Pose, float]], units: _Units, max_steps: int) -> Iterator[Wire]:
    for steps, (pose, progress) in enumerate(stages):
        wire = _wire(pose, units, steps - (progress == 1), progress)
        if wire.steps > max_steps:
            raise ConvergenceError(f"the wire has not come to rest in {max_steps:,} steps", wire)
        yield wire


def _wire(pose: Pose, units: _Units, steps: int, progress: float) -> Wire:
    material, elasticity, repulsion = pose.material, pose.elasticity, pose.repulsion
    strands, points, touching = (
        material.strands,
        units.centre + units.length * pose.points,
        repulsion.touching,
    )
    vertices = repulsion.vertices[touching]
    ends = (
        (np.abs(repulsion.weights[touching])[..., None] * points[vertices]).reshape(-1, 2, 2, 3).sum(axis=2)
    )
    forces = (repulsion.forces / repulsion.distances)[touching, None] * repulsion.gaps[touching]
    edges = vertices[:, ::2]
    return Wire(
        curves=tuple(Curve(part) for part in strands.split(points)),
        thickness=units.thickness,
        bending_energy=elasticity.bending / units.length,
        twist_energy=elasticity.twisting / units.length,
        writhes=frozen(elasticity.writhes),
        twists=frozen(np.where(material.twist_stiffness > 0, material.linking - elasticity.writhes, 0)),
        contacts=Contacts(
            strands.owner[edges], strands.place[edges], frozen(ends), frozen(forces / units.length**2)
        ),
        steps=steps,
        progress=progress,
        converged=progress == 1,
    )
