"""`solve_rod` from cold: against the release, `solve_bvp`, IPOPT and PyElastica, and its time against n.

Accuracy is the largest distance from a solution of `solve_bvp` to 1e-8. Each baseline starts from the shape from
which `solve_rod` starts, twisted evenly. `solve_bvp` and IPOPT have exact derivatives, and their time is the least
over tolerances and first meshes among the runs that are accurate enough (IPOPT is on our polygon). The strut is given
to `solve_bvp` as one equation for the angle. "Not found" means that no run reached the same rod. Times are processor
times, the least of several runs. Only `solve_rod`'s include checking the input, making the guess, looking for contact
and checking stability. IPOPT needs CasADi. For PyElastica, set PYELASTICA to the Python of an environment
that has it.
"""

import json
import math
import os
import subprocess
import sys
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from itertools import product
from pathlib import Path

import numpy as np

import elastica as el
from benchmarks.release import released_checkout
from benchmarks.rod_baselines import flat_strut, ipopt, kirchhoff
from benchmarks.rod_times import CASES, ORIGIN, X, milliseconds, solver, times
from elastica.rods import frames
from elastica.rods.changes import wound
from elastica.rods.starts import first_state

HERE = Path(__file__).parent
PLACES = np.linspace(0, 1, 65)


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


def against_the_release() -> None:
    with released_checkout() as checkout:
        script = (HERE / "rod_times.py").read_text(encoding="utf-8")
        old = json.loads(subprocess.check_output([sys.executable, "-c", script], cwd=checkout))
    print("| In all | Release, ms | Now, ms | Ratio |\n|---|---|---|---|")
    for group, now in times().items():
        before, after = sum(old[group].values()), sum(now.values())
        print(f"| {group} | {before:.1f} | {after:.1f} | {after / before:.1f} |")


def against_collocation() -> None:
    print("\n| Rod | Error | n | `solve_rod`, ms | `solve_bvp`, ms | IPOPT, ms |\n|---|---|---|---|---|---|")
    for name, (start, end, twist) in list(CASES.items())[:4]:
        rod = solver(name)()
        guess, exact = guess_for(rod), by_collocation(rod, 1, 1e-8)
        error = np.linalg.norm(rod.points - exact, axis=1).max()
        for allowed in (1e-4, 1e-6):
            n = 64 * math.ceil((error / allowed) ** 0.5)
            tolerances = 10.0 ** np.arange(-1, -4, -1) * (allowed / 1e-4)
            runs = [partial(by_collocation, guess, *way) for way in product((8, 4, 2), tolerances)]
            own, others = milliseconds(solver(name, n), 5), [quickest(runs, exact, allowed)]
            if allowed == 1e-4 and find_spec("casadi"):
                first = guess_for(solver(name, n)())
                clamps = np.array([start.tangent, end.tangent]) if twist else None
                programs = [ipopt(first.points, clamps, first.total_twist, tol) for tol in (1e-3, 1e-5)]
                others.append(
                    quickest(
                        [lambda run=run, n=n: run()[:: n // 64] for run in programs], exact, 1.1 * allowed
                    )
                )
            cells = [
                "not found" if np.isnan(other) else f"{other:.1f} ({other / own:.1f}×)" for other in others
            ]
            print(f"| {name} | {allowed:.0e} | {n} | {own:.1f} | {' | '.join([*cells, ''][:2])} |")


def scaling() -> None:
    print("\n| n | Clamps in space, ms | One step, ms | That against n/10 |\n|---|---|---|---|")
    before = np.nan
    for n in (64, 640, 6400, 64_000):
        solve, repeats = solver("Clamps in space, one turn", n), 2 if n > 1000 else 10

        def step(pose=solve().shape.pose) -> None:  # noqa: B008
            system = pose.expanded()
            system.moved(system.move(system.least_damping), 1, np.inf)

        own = milliseconds(step, repeats)
        print(
            f"| {n:,} | {milliseconds(solve, repeats):,.1f} | {own:.2f} | {f'{own / before:.1f}×' if n > 64 else ''} |"
        )
        before = own


def main() -> None:
    warnings.simplefilter("ignore", el.ElasticaWarning)
    against_the_release()
    against_collocation()
    scaling()
    plectoneme = partial(el.solve_rod, 1, el.Clamp(ORIGIN, X), el.Clamp((0.7, 0, 0), X), twist=10 * np.pi)
    print(f"\nA plectoneme of five turns takes {milliseconds(plectoneme, 1) / 1e3:.1f} s.")
    if python := os.environ.get("PYELASTICA"):
        other = 1e3 * float(subprocess.check_output([python, "-I", HERE / "pyelastica_cantilever.py"]))
        own = milliseconds(solver("Cantilever, tip force 10"), 20)
        print(
            f"The cantilever takes {own:.1f} ms, and PyElastica {other:.0f} ms to settle to 1e-3: {other / own:.0f}×."
        )


if __name__ == "__main__":
    main()
