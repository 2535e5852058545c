"""Sweeps, families and lone solves against the released code, and whether their lengths agree.

One process runs each version, with one BLAS thread. They take turns at each job, so that both meet the same
load. A figure is the least CPU time of several turns. The floor is LAPACK's factorisation of one banded
Newton matrix at n = 64 and its solve for four columns, as in `benchmarks.solvers`.
"""

import json
import math
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

import elastica as el
from benchmarks.release import RELEASE, released_checkout
from benchmarks.solvers import floor_seconds

LEAST_TURNS, SECONDS_A_JOB = 5, 4
_SWEEP = "el.sweep(np.linspace(0.5, 4, 20)[:, None], np.linspace(-3, 3, 20), 64)['length'].ravel().tolist()"
_PLANE = (
    "[length for v in np.linspace(-1.5, 1.5, 8) "
    "for length in el.sweep(np.linspace(-3, 3, 26), v, 32, {}, 1)['length'].tolist()]"
)
_LONE = "[el.solve(np.pi, np.pi, 64, initial={}).curve.length for _ in range(10)]"
# The two versions choose different positions, so a family is compared at its twist-free member.
_FAMILIES = (
    "[dict(el.atlas.follow_family(p, q, q * round(168 / q)))[0.5].curve.volume[2] "
    "for p, q in el.atlas.families()]"
)
# Each job is an expression for a list of lengths, or of volumes at a given length.
JOBS = {
    "Sweep of 400 closed problems, n = 64": _SWEEP,
    "8 rows of the Atlas's plane, translation": _PLANE.format(0),
    "8 rows of the Atlas's plane, screw": _PLANE.format(1),
    "The Atlas's nine families": _FAMILIES,
    "10 lone solves at n = 64, cold": _LONE.format(None),
    "10 lone solves after a 2% change of V": _LONE.format("before"),
}
_SERVER = """
import json, sys, time, numpy as np, elastica as el
before = el.solve(np.pi, 0.98 * np.pi)
for job in sys.stdin:
    started = time.process_time()
    lengths = eval(job)
    print(json.dumps([time.process_time() - started, lengths]), flush=True)
"""


def started_in(folder: Path) -> subprocess.Popen:
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": str(folder)}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    return subprocess.Popen([sys.executable, "-c", _SERVER], cwd=folder, env=environment, **pipes)


def timed(server: subprocess.Popen, job: str) -> tuple[float, list[float]]:
    print(job, file=server.stdin, flush=True)
    return json.loads(server.stdout.readline())


def main() -> None:
    print(f"| CPU time, ms | {RELEASE} | Now | Speed-up | Lengths differ by |\n|---|---|---|---|---|")
    ring, floors, least = el.solve(math.pi, math.pi), [], {}
    with (
        released_checkout() as folder,
        started_in(folder) as old,
        started_in(Path(__file__).parents[1]) as new,
    ):
        for name, job in JOBS.items():
            turns, deadline = [], time.monotonic() + SECONDS_A_JOB
            while len(turns) < LEAST_TURNS or time.monotonic() < deadline:
                turns.append((timed(old, job), timed(new, job)))
                floors.append(floor_seconds(ring))
            (then, old_lengths), (now, new_lengths) = (min(runs) for runs in zip(*turns, strict=True))
            difference = np.abs(np.divide(new_lengths, old_lengths) - 1).max()
            print(f"| {name} | {1e3 * then:,.1f} | {1e3 * now:,.1f} | {then / now:.1f} | {difference:.0e} |")
            least[job] = np.array([then, now]) / len(new_lengths)
    floor = min(floors)
    print(
        f"\n| One solve at n = 64, over the floor of {1e6 * floor:.0f} µs | {RELEASE} | Now |\n|---|---|---|"
    )
    for name, job in (("cold", _LONE.format(None)), ("warm", _LONE.format("before")), ("in a sweep", _SWEEP)):
        print(f"| {name} | {least[job][0] / floor:.0f} | {least[job][1] / floor:.0f} |")


if __name__ == "__main__":
    main()
