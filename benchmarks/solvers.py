"""The solvers on the ring with A = V = (0, 0, π), cold: against each other, IPOPT and the banded floor."""

import math
import statistics
import time
from collections.abc import Callable
from dataclasses import replace
from importlib.util import find_spec

import numpy as np
from threadpoolctl import threadpool_limits

import elastica as el
from elastica.geometry.derivatives import padded
from elastica.numerics.banded import BlockTridiagonal
from elastica.solvers.bending import noisy_circle
from elastica.solvers.variations.optimality import linearise
from elastica.studies.race import Rules, run_lap

SIZES = (32, 64, 256)
SEEDS = (0, 1, 2)
RULES = Rules(tolerance=1e-6, time_limit=5.0)
TARGETS = {64: 10, 256: 50}
IPOPT_TARGET = 5
RIVALS = {
    "Algorithm 1": ("augmented-lagrangian", RULES),
    "Algorithm 1, Dirichlet descent first": ("augmented-lagrangian", replace(RULES, dirichlet=True)),
    "Bending, augmented Lagrangian": ("bending-augmented-lagrangian", RULES),
    "Bending, SQP": ("bending-sqp", RULES),
}


def median_seconds(work: Callable[[], object], repeats: int = 50) -> float:
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def newton_seconds(n: int) -> float:
    return median_seconds(lambda: el.solve(math.pi, math.pi, n), 50 if n < 10_000 else 5)


def rival_seconds(ring: el.Solution, runner: str, rules: Rules) -> list[float]:
    """Return the times of the starts that converge. If the first runs out of time, no other is tried."""
    times: list[float] = []
    for seed in SEEDS:
        lap = run_lap(runner, ring, replace(rules, seed=seed))
        if lap.outcome == "converged":
            times.append(lap.seconds)
        elif lap.outcome == "out of time" and not times:
            break
    return times


def ipopt_seconds(ring: el.Solution) -> list[float]:
    """Return the times of the starts from which IPOPT reaches the shortest length."""
    from benchmarks.ipopt import Ipopt

    solver = Ipopt(ring.problem, RULES.tolerance, RULES.time_limit)
    runs = [solver.solve(noisy_circle(ring.curve.n, seed)) for seed in SEEDS]
    return [seconds for seconds, curve in runs if curve and abs(curve.length / ring.curve.length - 1) < 1e-4]


def floor_seconds(ring: el.Solution) -> float:
    """Time one banded factorisation of the Newton matrix on half a period, and its solve for four columns."""
    curve, multipliers = ring.curve, ring.multipliers
    points, h = padded(curve)[: curve.n // 2 + 3], curve.length / curve.n
    axial = np.array([multipliers.volume[2], multipliers.area[2]])
    system = linearise(points, np.full(len(points) - 1, 1 / h), h, np.eye(6)[[2, 5]], axial)
    matrix = BlockTridiagonal(system.lower, system.diagonal, system.upper, cyclic=False)
    columns = np.concatenate((system.border, system.residual[..., None]), axis=-1)
    return median_seconds(lambda: matrix.factor().solve(columns), 50 if curve.n < 10_000 else 5)


def print_table(heading: str, sizes: tuple[int, ...], rows: dict[str, list[str]]) -> None:
    print(f"| {heading} | {' | '.join(f'n = {n:,}' for n in sizes)} |")
    print("|---" * (len(sizes) + 1) + "|")
    for label, cells in rows.items():
        print(f"| {label} | {' | '.join(cells)} |")
    print()


def against_rivals() -> None:
    rings = [el.solve(math.pi, math.pi, n) for n in SIZES]
    newton = [newton_seconds(n) for n in SIZES]
    times = {label: [rival_seconds(ring, *rival) for ring in rings] for label, rival in RIVALS.items()}
    if find_spec("casadi"):
        times["IPOPT"] = [ipopt_seconds(ring) for ring in rings]
    else:
        print("IPOPT is left out: install the `bench` extra for CasADi.\n")

    def cell(found: list[float]) -> str:
        if not found:
            return f"not in {RULES.time_limit:g} s"
        share = "" if len(found) == len(SEEDS) else f" ({len(found)} of {len(SEEDS)} starts)"
        return f"{1e3 * statistics.median(found):,.0f}{share}"

    rows = {label: [cell(found) for found in row] for label, row in times.items()}
    print_table("Cold solve, median ms", SIZES, {"Newton": [f"{1e3 * t:.2f}" for t in newton], **rows})

    def ratio(found: list[float], ours: float, target: int | None) -> str:
        aim = f" (target {target})" if target else ""
        return f"{min(found) / ours:,.0f}{aim}" if found else "none converged"

    paper = [a + b for a, b in zip(*(times[label] for label in list(RIVALS)[:2]), strict=True)]
    ratios = {"Algorithm 1": list(map(ratio, paper, newton, map(TARGETS.get, SIZES)))}
    if "IPOPT" in times:
        ratios["IPOPT"] = list(map(ratio, times["IPOPT"], newton, [IPOPT_TARGET] * len(SIZES)))
    print_table("Newton's speed-up over the fastest run of", SIZES, ratios)


def against_the_floor() -> None:
    sizes = (64, 256, 1024, 16_384)
    rings = [el.solve(math.pi, math.pi, n) for n in sizes]
    floors, cold = [floor_seconds(ring) for ring in rings], [newton_seconds(n) for n in sizes]

    def warm_seconds(ring: el.Solution) -> float:
        return median_seconds(lambda: el.solve(math.pi, 1.02 * math.pi, ring.curve.n, initial=ring), 15)

    rows = {
        "Cold, ms": [f"{1e3 * t:.2f}" for t in cold],
        "After a 2% change of V, ms": [f"{1e3 * warm_seconds(ring):.2f}" for ring in rings],
        "Floor: one banded factorisation and solve, ms": [f"{1e3 * t:.3f}" for t in floors],
        "Iterates, cold": [str(len(ring.history)) for ring in rings],
        "Cold over the floor": [f"{ours / floor:.1f}" for ours, floor in zip(cold, floors, strict=True)],
    }
    print_table("Newton", sizes, rows)


def main() -> None:
    with threadpool_limits(1):
        against_rivals()
        against_the_floor()


if __name__ == "__main__":
    main()
