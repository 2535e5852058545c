"""Let seeded rods move, and look for what no rod may do: `python -m benchmarks.motion_hunt [count] [first seed]`.

Each starts at rest in an equilibrium, and then loses its loads or holds, gains weight, or is shaken for a while.
"""

import sys
import time
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

import elastica as el
from elastica.knots.proximity import nearest_points

KINDS = ("pluck", "drop", "table", "pegs", "heap", "arch", "shake", "twist", "spring")
ORIGIN, UP = np.zeros(3), np.array([0.0, 0, 1])
FRAMES, EDGES = 200, 32
DEEPEST = 0.25  # Of the thickness.


def problem(seed: int) -> tuple[str, el.Rod, float, dict[str, Any]]:
    """Return a kind, a rod of length 1, a duration, and the other arguments of `simulate`."""
    rng, kind = np.random.default_rng(seed), KINDS[seed % len(KINDS)]
    along = rng.normal(size=3) * (1, 1, 0.3)
    along /= np.linalg.norm(along)
    clamp, soft, thick = el.Clamp(ORIGIN, along), 10 ** rng.uniform(-3.3, -1), 10 ** rng.uniform(-2.3, -1.6)
    hold = clamp if rng.random() < 0.5 else el.Pin(ORIGIN)
    changes: dict[str, Any] = {"damping": rng.choice([0, 0, 0.5]), "end": el.Free()}
    falling = changes | {"weight": -10 * UP}
    if kind == "pluck":
        stiffness = (1, 10 ** rng.uniform(0, 2))
        rod = el.solve_rod(
            1, clamp, el.Free(rng.normal(size=3) * 10 ** rng.uniform(-2, 1)), EDGES, 0, stiffness
        )
        return kind, rod, 2, changes
    if kind == "spring":
        section = el.Section.rectangle(*10 ** rng.uniform(-2.5, -1.5, 2), young=1e8, density=1e3)
        pull = el.Free(rng.normal(size=3) * min(section.stiffness))
        rod = el.solve_rod(1, clamp, pull, EDGES, section=section, rest_curvature=rng.normal(size=3) * 2)
        return kind, rod, 2 * (section.mass / min(section.stiffness)) ** 0.5, changes
    if kind in ("arch", "twist"):
        far = el.Clamp(along * rng.uniform(0.6, 0.97), along)
        rod = el.solve_rod(1, clamp, far, EDGES, rng.uniform(0, 12) * (kind == "twist"), thickness=thick)
        if kind == "twist":
            return kind, rod, 0.3, changes | {"end": el.Pin(far.point)}
        push = (far.point / np.float64(2) - rod.points[EDGES // 2]) * rng.uniform(500, 3000)
        return kind, rod, 0.2, {"loads": [el.Load(rng.uniform(0.4, 0.6), push)]}
    if kind == "shake":
        rod = el.solve_rod(1, hold, el.Free(), EDGES, stiffness=soft, weight=-10 * UP)
        swing, rate = rng.normal(size=3) * 0.03, rng.uniform(3, 20)

        def shaken(t: float) -> el.Pin | el.Clamp:
            point = swing * np.sin(rate * min(t, 0.5))
            return el.Clamp(point, along) if hold is clamp else el.Pin(point)

        return kind, rod, 1, {"start": shaken}
    obstacles: list[Any] = [el.Plane(-rng.uniform(0.65, 0.9) * UP, UP)] * (kind != "drop")
    if kind == "pegs":
        below = [rng.uniform(0.3, 0.8) * along - rng.uniform(0.15, 0.3) * UP for _ in range(2)]
        obstacles += [el.Cylinder(below[0], np.cross(along, UP), 10 ** rng.uniform(-2.3, -1))]
        obstacles += [el.Ball(below[1] + rng.normal(size=3) * 0.02, 0.08)]
    if kind == "heap":  # It hangs curled over the table, and falls end first.
        table, curl = el.Plane(-1.05 * UP, UP), np.array([rng.uniform(4, 10), 0, rng.uniform(0, 6)])
        given = {"stiffness": soft / 10, "weight": -10 * UP, "thickness": 2 * thick, "rest_curvature": curl}
        rod = el.solve_rod(1, el.Pin(ORIGIN), el.Free(), EDGES, obstacles=[table], **given)
        return kind, rod, 0.7, changes | {"start": el.Free()}
    rod = el.solve_rod(1, clamp, el.Free(), EDGES, stiffness=soft, thickness=thick, obstacles=obstacles)
    return kind, rod, 1.2, falling | {"start": el.Free() if kind != "drop" and rng.random() < 0.4 else hold}


def faults(rod: el.Rod, motion: el.Motion, still_from: float = 0.0) -> Iterator[str]:
    """Judge the frames by their own geometry. The inputs do not change after `still_from`."""
    energies = motion.energies[motion.times >= still_from]
    if len(energies) and (gain := (energies.max() - energies[0]) / motion.kinetic_energies.max()) > 5e-3:
        yield f"gains {gain:.1e} of its kinetic energy"
    points, edges = motion.points, np.diff(motion.points, axis=1)
    if not rod.section and (stretch := np.abs(np.linalg.norm(edges, axis=2).sum(axis=1) - 1).max()) > 5e-3:
        yield f"changes its length by {stretch:.1e}"
    for body in rod.inputs.obstacles:
        if isinstance(body, el.Plane):
            heights = (points - body.point) @ body.normal
        else:
            offsets = points - (body.centre if isinstance(body, el.Ball) else body.point)
            axis = np.array(getattr(body, "axis", ORIGIN))
            heights = np.linalg.norm(offsets - (offsets @ axis)[..., None] * axis, axis=2) - body.radius
        if (depth := 0.5 - heights.min() / rod.thickness) > DEEPEST:
            yield f"is {depth:.2f} thicknesses inside a {type(body).__name__}"
    first, second = np.triu_indices(rod.n, 2 + int(3 * rod.thickness * rod.n))
    apart = second - first < 0.85 * rod.n  # The two ends do not feel each other.
    first, second = first[apart], second[apart]
    for frame, spans in zip(points, edges, strict=True):
        gaps = nearest_points(frame[first] - frame[second], spans[first], spans[second])[2]
        if (depth := 1 - np.linalg.norm(gaps, axis=1).min() / rod.thickness) > DEEPEST:
            yield f"is {depth:.2f} thicknesses inside itself"
            break


def main(count: int = 27, first: int = 0) -> None:
    warnings.simplefilter("ignore", el.ElasticaWarning)
    rows: dict[str, list[tuple[int, float, bool]]] = {kind: [] for kind in KINDS}
    for seed in range(first, first + count):
        kind, rod, duration, arguments = problem(seed)
        started, found = time.process_time(), []
        try:
            motion = el.simulate(rod, duration, FRAMES, **arguments)
        except el.ConvergenceError as error:
            motion, found = error.partial, [str(error)]
        seconds = time.process_time() - started
        found += faults(rod, motion, 0.52 * (kind == "shake"))
        rows[kind].append((motion.steps, seconds, bool(found)))
        for fault in found:
            print(f"Seed {seed}, {kind}: {fault}\n", flush=True)
    print("| Kind | Motions | With a fault | Most steps | Longest, s |\n|---|---|---|---|---|")
    for kind, runs in rows.items():
        if runs:
            steps, times, failed = zip(*runs, strict=True)
            print(f"| {kind} | {len(runs)} | {sum(failed)} | {max(steps)} | {max(times):.1f} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
