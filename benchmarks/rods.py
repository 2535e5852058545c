"""`solve_rod` from cold: against `solve_bvp` and IPOPT at equal accuracy, and its time against n.

Accuracy is the largest distance from a solution of `solve_bvp` to 1e-8. Each baseline starts from the shape from
which `solve_rod` starts, twisted evenly. Plain `solve_bvp` has 17 nodes and no derivatives. Tuned `solve_bvp` and
IPOPT have exact derivatives, and their time is the least over tolerances and first meshes among the runs as accurate
as `solve_rod` at n = 64 (IPOPT, on the same polygon: within 10%). The strut is given to `solve_bvp` as one equation
for the angle. "Not found" means that no run reached the same rod. Times are processor times, the least of several
runs. Only `solve_rod`'s include checking the input, making the guess and checking stability.
"""

import time
import timeit
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np

import elastica as el
from benchmarks.rod_baselines import flat_strut, ipopt, kirchhoff
from elastica.rods import frames
from elastica.rods.changes import wound
from elastica.rods.starts import first_state

ORIGIN, X = (0, 0, 0), (1, 0, 0)
CASES = {
    "Pinned strut, flat": (el.Pin(ORIGIN), el.Pin((0.6, 0, 0)), 0),
    "Clamps in a plane, one turn": (el.Clamp(ORIGIN, (1, 0.5, 0)), el.Clamp((0.7, 0, 0), X), 2 * np.pi),
    "Clamps in a plane, two turns": (el.Clamp(ORIGIN, (1, 1, 0)), el.Clamp((0.6, 0, 0), X), 4 * np.pi),
    "Clamps in space, one turn": (el.Clamp(ORIGIN, X), el.Clamp((0.6, 0.1, 0.2), (0, 1, 0)), 2 * np.pi),
}
PLACES = np.linspace(0, 1, 65)


def milliseconds(work: Callable[[], Any], repeats: int) -> float:
    return 1e3 * min(timeit.repeat(work, timer=time.process_time, number=1, repeat=repeats))


def guess_for(rod: el.Rod) -> el.Rod:
    """Return the solver's first shape, with the clamps of its answer and the twist that they then imply."""
    layout, state = rod.shape.layout, first_state(rod.shape.layout)
    if layout.tangents.any():
        spins = frames.twist_of(frames.relative(state.frames[[0, -1]], rod.shape.state.frames[[0, -1]]))
        spins[1] += 4 * np.pi * round((rod.twist - spins[1] + spins[0]) / (4 * np.pi))
        state = wound(layout.model, state, [0, -1], spins)
    return el.Rod(replace(rod.shape, state=state))


def by_collocation(guess: el.Rod, stride: int, tol: float, exact: bool = True) -> np.ndarray:
    points, frames, pinned = guess.points[::stride], guess.frames[::stride], isinstance(guess.start, el.Pin)
    found = flat_strut(points, tol, exact) if pinned else kirchhoff(points, frames, 1, tol, exact)
    return found.sol(PLACES)[:3].T * (1, 1, not pinned)


def quickest(runs: list[Callable[[], np.ndarray]], exact: np.ndarray, allowed: float) -> float:
    good = [run for run in runs if np.linalg.norm(run() - exact, axis=1).max() <= allowed]
    return min((milliseconds(run, 5) for run in good), default=np.nan)


def main() -> None:
    print(
        "| Rod | Error | `solve_rod`, ms | `solve_bvp` plain, ms | tuned, ms | IPOPT, ms |\n|---|---|---|---|---|---|"
    )
    for name, (start, end, twist) in CASES.items():
        solve = partial(el.solve_rod, 1, start, end, 64, twist, thickness=0)
        rod = solve()
        guess, exact = guess_for(rod), by_collocation(rod, 1, 1e-8)
        error = np.linalg.norm(rod.points - exact, axis=1).max()
        clamps = np.array([start.tangent, end.tangent]) if twist else None
        meshes = [partial(by_collocation, guess, *way) for way in product((8, 4, 2), (1e-1, 1e-2, 1e-3))]
        programs = [ipopt(guess.points, clamps, guess.total_twist, tol) for tol in (1e-3, 1e-5)]
        plain = [partial(by_collocation, guess, 4, tol, exact=False) for tol in (1e-3, 1e-4)]
        others = (
            quickest(plain, exact, error),
            quickest(meshes, exact, error),
            quickest(programs, exact, 1.1 * error),
        )
        own = milliseconds(solve, 30)
        cells = ["not found" if np.isnan(other) else f"{other:.1f} ({other / own:.1f}×)" for other in others]
        print(f"| {name} | {error:.0e} | {own:.1f} | {' | '.join(cells)} |")

    print("\n| n | Clamps in space, ms | Against n/10 |\n|---|---|---|")
    start, end, twist = CASES["Clamps in space, one turn"]
    before = np.nan
    for n in (64, 640, 6400, 64_000):
        own = milliseconds(partial(el.solve_rod, 1, start, end, n, twist), 3 if n > 1000 else 20)
        print(f"| {n:,} | {own:,.1f} | {f'{own / before:.1f}×' if n > 64 else ''} |")
        before = own


if __name__ == "__main__":
    main()
