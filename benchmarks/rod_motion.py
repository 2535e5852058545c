"""Rods with mass: the cost of frequencies against n, four motions against the clock, and a swing against PyElastica.

The swing is one period of a level cantilever under a weight of 8, on 64 edges, with a round section. Its error is the
tip's greatest distance from a run at a tolerance of 1e-6. We take the loosest tolerance that errs by under 1e-2, and
PyElastica its longest stable step. Times are processor times. For PyElastica, set PYELASTICA to the Python of an
environment that has it.
"""

import json
import os
import subprocess
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import elastica as el

ORIGIN, X, DOWN = (0, 0, 0), (1, 0, 0), (0, 0, -9.81)
CLAMP, FREE = el.Clamp(ORIGIN, X), el.Free()
CANTILEVER = np.array([3.516015, 22.034492, 61.697214]).repeat(2)
PERIOD, FRAMES, TIP_ERROR = 2 * np.pi / CANTILEVER[0], 21, 1e-2


def timed(work: Callable[[], Any], runs: int = 1) -> tuple[Any, float]:
    seconds = []
    for _ in range(runs):
        started = time.process_time()
        result = work()
        seconds.append(time.process_time() - started)
    return result, min(seconds)


def frequencies() -> None:
    print("| Edges of a cantilever | Six modes, ms | Largest error |\n|---|---|---|")
    for n in (64, 1000, 10_000, 100_000):
        found, seconds = timed(partial(el.vibrations, el.solve_rod(1, CLAMP, FREE, n), 6))
        print(f"| {n:,} | {1e3 * seconds:.0f} | {np.abs(found.frequencies / CANTILEVER - 1).max():.0e} |")


def motions() -> dict[str, tuple[Callable[[], el.Motion], float]]:
    """Return each motion, in SI units, and the seconds in which it plays. The ruler and the arch are slowed."""
    steel, flat = el.Section.rectangle(0.025, 0.001, 2e11, 7850), el.Clamp(ORIGIN, X, (0, 1, 0))
    ruler = el.solve_rod(0.3, flat, el.Free((0, 0, -2)), section=steel)
    chain = el.solve_rod(1, el.Pin(ORIGIN), el.Free((8, 0, 0)), 64, stiffness=1e-3, weight=DOWN)
    arch = el.solve_rod(
        0.3, el.Pin(ORIGIN), el.Pin((0.29, 0, 0)), section=steel, plane=(0, 1, 0), side=(0, 0, 1)
    )
    table = el.Plane((0, 0, -0.3), (0, 0, 1))
    cable = el.solve_rod(1, CLAMP, FREE, stiffness=1e-2, thickness=0.01, obstacles=[table])
    push = [el.Load(0.45, (0, 0, -45))]
    return {
        "A plucked ruler, ten periods": (partial(el.simulate, ruler, 1.1, end=FREE), 10),
        "A swinging chain": (partial(el.simulate, chain, 6, end=FREE), 6),
        "An arch that snaps": (partial(el.simulate, arch, 0.1, damping=60, loads=push), 5),
        "A cable that falls on a table": (partial(el.simulate, cable, 3, damping=0.5, weight=DOWN), 3),
    }


def against_the_clock() -> None:
    print(
        "\n| Motion | Steps | Computes in, s | Plays in, s | Energy lost, of the most kinetic |\n|---|---|---|---|---|"
    )
    for name, (work, plays) in motions().items():
        motion, seconds = timed(work)
        lost = (motion.energies[0] - motion.energies[-1]) / motion.kinetic_energies.max()
        print(f"| {name} | {motion.steps} | {seconds:.2f} | {plays} | {lost:.1%} |")


def swing(slenderness: int, python: str | None) -> None:
    radius = 1 / slenderness
    section = el.Section.round(2 * radius, 4 / (np.pi * radius**4), 1 / (np.pi * radius**2))
    fall = partial(
        el.simulate, el.solve_rod(1, CLAMP, FREE, section=section), PERIOD, FRAMES, weight=(0, 0, -8)
    )
    exact = fall(tolerance=1e-6).points[:, -1]
    for tolerance in 1e-3 * 0.8 ** np.arange(20):
        motion = fall(tolerance=tolerance)
        if (error := np.linalg.norm(motion.points[:, -1] - exact, axis=1).max()) < TIP_ERROR:
            break
    seconds, theirs = timed(partial(fall, tolerance=tolerance), 3)[1], "| | | |"
    if python:
        line = [
            python,
            "-I",
            Path(__file__).with_name("pyelastica_swing.py"),
            *map(str, (radius, PERIOD, FRAMES)),
        ]
        other = json.loads(subprocess.check_output(line))
        apart = np.linalg.norm(other["tips"] - exact, axis=1).max()
        theirs = (
            f"{other['steps']:,} | {other['seconds']:.2f} | {apart:.0e} | {other['seconds'] / seconds:.0f}× |"
        )
    print(f"| L/{slenderness} | {motion.steps} | {seconds:.3f} | {error:.1e} | {theirs}", flush=True)


def main() -> None:
    frequencies()
    against_the_clock()
    print(
        "\n| Radius | Steps | Time, s | Error | PyElastica's steps | Time, s | Error | Ratio |\n"
        + "|---" * 8
        + "|"
    )
    for slenderness in (100, 300):
        swing(slenderness, os.environ.get("PYELASTICA"))


if __name__ == "__main__":
    main()
