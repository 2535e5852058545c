"""Seeded end conditions of every kind for `solve_rod`: `python -m benchmarks.rod_hunt [COUNT]`.

The eight pairs of ends take turns. The inputs are random in space, in a plane, for a strip, on a line, or nearly
on a line; spans run from 0 to the whole length; half the rods have weight, and a third a stiffness that varies.
Two clamps are twisted by up to five turns. A rod counts as solved if it has index 0, equal edges and its ends
in place, and if its forces and moments balance on every part of it, as judged from its points.
"""

import sys
import warnings
from collections import Counter
from itertools import product
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

import elastica as el

KINDS = [pair for pair in product((el.Clamp, el.Pin, el.Free), repeat=2) if pair != (el.Free, el.Free)]
LAYOUTS = {
    "space": (1, 1, 1),
    "space too": (1, 1, 1),
    "plane": (1, 1, 0),
    "strip": (1, 1, 0),
    "line": (1, 0, 0),
    "nearly a line": (1, 1e-4, 1e-4),
}


def case(seed: int) -> dict[str, Any]:
    """Return arguments for `solve_rod`."""
    rng = np.random.default_rng(seed)
    kinds, layout = KINDS[seed % len(KINDS)], rng.choice(list(LAYOUTS))
    turn = Rotation.random(rng=rng).as_matrix()
    length, stiffness = 10 ** rng.uniform(-1, 1, 2)

    def direction() -> np.ndarray:
        vector = turn @ (rng.normal(size=3) * LAYOUTS[layout])
        return vector / np.linalg.norm(vector)

    span = rng.choice([rng.uniform(), 1 - 10 ** rng.uniform(-4, -1), 0, 1], p=[0.84, 0.08, 0.06, 0.02])
    first = rng.normal(size=3)
    ends = []
    for kind, point in zip(kinds, (first, first + span * length * direction()), strict=True):
        force = direction() * 10 ** rng.uniform(-1, 2.3) * stiffness / length**2
        ends.append(kind(*{el.Clamp: (point, direction()), el.Pin: (point,), el.Free: (force,)}[kind]))
    taper = rng.uniform(-2, 2)
    return {
        "length": length,
        "start": ends[0],
        "end": ends[1],
        "twist": rng.uniform(-5, 5) * 2 * np.pi * (kinds == KINDS[0] and layout != "strip"),
        "stiffness": (lambda s: stiffness * np.exp(taper * s)) if rng.uniform() < 1 / 3 else stiffness,
        "twist_stiffness": stiffness * 10 ** rng.uniform(-0.7, 0.3),
        "weight": direction() * 10 ** rng.uniform(-1, 3) * stiffness / length**3 * rng.integers(2),
        "plane": turn[:, 2] if layout == "strip" else None,
    }


def faults(rod: el.Rod, inputs: dict[str, Any]) -> list[str]:
    """Return the names of the conditions that a rod does not meet."""
    x, length, weight = rod.points - rod.points[0], inputs["length"], inputs["weight"]
    force = np.abs(rod.forces).max() + np.abs(rod.moments).max() / length + 1e-3
    heavy = np.cumsum(np.cross((x[1:] + x[:-1]) / 2, weight), axis=0) * length / rod.n
    moments = rod.start_moment + rod.moments[1:] + np.cross(x[1:], rod.forces[1:]) + heavy
    errors = {
        "index": rod.index,
        "edges": np.abs(rod.arc.edge_lengths * rod.n / length - 1).max(),
        "forces": np.abs(rod.start_force + rod.end_force + weight * length).max() / force,
        "moments": np.abs(moments).max() / (force * length),
    }
    for name, k, pull in (("start", 0, rod.start_force), ("end", -1, rod.end_force)):
        end = inputs[name]
        place = (
            (pull - end.force) / force if isinstance(end, el.Free) else (rod.points[k] - end.point) / length
        )
        turn = (
            rod.frames[k, 2] - end.tangent if isinstance(end, el.Clamp) else rod.moments[k] / (force * length)
        )
        errors[name] = np.abs([place, turn]).max()
    return [name for name, error in errors.items() if not error < 1e-7]


def outcome(seed: int) -> str:
    inputs = case(seed)
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", el.ElasticaWarning)
        try:
            rod = el.solve_rod(**inputs, n=64, thickness=0)
        except el.InputError as error:
            return (
                "refused: taut, against a clamp or a weight"
                if "whole length" in str(error)
                else f"FAILED: {error}"
            )
        except el.ConvergenceError as error:
            return "refused: it kinks" if "it kinks" in str(error) else f"FAILED: {error}"
    if wrong := faults(rod, inputs):
        return f"FAILED: {', '.join(wrong)}"
    return "solved, with a warning to raise n" if notes else "solved"


def main(count: int = 1000) -> None:
    counts: Counter[str] = Counter()
    for seed in range(count):
        counts[result := outcome(seed)] += 1
        if result.startswith("FAILED"):
            print(f"seed {seed} {result}")
    print("| Outcome | Cases |\n|---|---|")
    for result, number in counts.most_common():
        print(f"| {result} | {number:,} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
