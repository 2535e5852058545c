"""Print the processor times of rods and knots as JSON. It runs in the release too."""

import inspect
import json
import time
import timeit
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import elastica as el

ORIGIN, X = (0, 0, 0), (1, 0, 0)
CASES = {
    "Pinned strut, flat": (el.Pin(ORIGIN), el.Pin((0.6, 0, 0)), 0),
    "Clamps in a plane, one turn": (el.Clamp(ORIGIN, (1, 0.5, 0)), el.Clamp((0.7, 0, 0), X), 2 * np.pi),
    "Clamps in a plane, two turns": (el.Clamp(ORIGIN, (1, 1, 0)), el.Clamp((0.6, 0, 0), X), 4 * np.pi),
    "Clamps in space, one turn": (el.Clamp(ORIGIN, X), el.Clamp((0.6, 0.1, 0.2), (0, 1, 0)), 2 * np.pi),
    "Cantilever, tip force 10": (el.Clamp(ORIGIN, X), el.Free((0, 10, 0)), 0),
}
KNOTS = {"3_1": 0.005, "4_1": 0.005, "5_1": 0.01, "5_2": 0.005, "8_19": 0.01, "borromean": 0.04}


def milliseconds(work: Callable[[], Any], repeats: int) -> float:
    return 1e3 * min(timeit.repeat(work, timer=time.process_time, number=1, repeat=repeats))


def solver(name: str, n: int = 64) -> Callable[[], el.Rod]:
    """Two turns pass through each other in the release, so that case is the same rod only without thickness."""
    start, end, twist = CASES[name]
    thin = twist > 3 * np.pi and "thickness" in inspect.signature(el.solve_rod).parameters
    return partial(el.solve_rod, 1, start, end, n, twist, **({"thickness": 0} if thin else {}))  # type: ignore[arg-type]


def times() -> dict[str, dict[str, float]]:
    knots = {name: el.knot_sample(name, 128) for name in KNOTS}
    return {
        "Rods, n = 64": {name: milliseconds(solver(name), 10) for name in CASES},
        "Rods, n = 6,400": {name: milliseconds(solver(name, 6400), 2) for name in CASES},
        "Knots, n = 128": {
            name: milliseconds(partial(el.relax_knot, curves, KNOTS[name] * curves[0].length), 2)
            for name, curves in knots.items()
        },
    }


if __name__ == "__main__":
    print(json.dumps(times()))
