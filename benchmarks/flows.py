"""The cost of the flows' fields: against the dense definitions, and as the number of vertices grows.

Times are the CPU's, on one thread, and the best of several. Memory is the peak of Python's allocations.
The bending flow's implicit steps are timed against Runge–Kutta steps as long as stability allows. The error of
each is the largest distance of a vertex from a run with three times the vertices.
"""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

from elastica.flows import evolve, mixed_flow, spectrum, velocity
from elastica.geometry.curve import Curve
from elastica.geometry.samples import sample

# Label, flow, and whether the edges are equal.
CASES = (
    ("tangent", "tangent", True),
    ("vortex", "vortex", True),
    ("mKdV, equal edges", "mkdv", True),
    ("mKdV, unequal edges", "mkdv", False),
    ("bending", "bending", True),
)


def best_seconds(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)


def field_seconds(curve: Curve, flow: str, scheme: str, repeats: int) -> float:
    """A new curve for each call, since a curve keeps its edges once they are computed."""
    return best_seconds(lambda: velocity(Curve(curve.vertices), flow, scheme), repeats)


def against_dense() -> None:
    print("| Field of the trefoil, n = 256 | Fast, ms | Dense, ms | Speed-up (target 200) | Difference |")
    print("|---|---|---|---|---|")
    for label, flow, equal in CASES:
        curve = sample("trefoil", 256, equal_edges=equal)
        rounds = [
            (field_seconds(curve, flow, "hamiltonian", 100), field_seconds(curve, flow, "dense", 1))
            for _ in range(5)
        ]
        fast, dense = np.min(rounds, axis=0)
        oracle = velocity(curve, flow, "dense")
        difference = np.abs(velocity(curve, flow) - oracle).max() / np.abs(oracle).max()
        print(f"| {label} | {1e3 * fast:.2f} | {1e3 * dense:.0f} | {dense / fast:.0f} | {difference:.0e} |")


def growth() -> None:
    sizes = (100, 1000, 10_000, 100_000)
    print(f"| Field, ms | {' | '.join(f'n = {n:,}' for n in sizes)} | Worst factor (target 20) |")
    print("|---" * (len(sizes) + 2) + "|")
    for label, flow, equal in CASES:
        curves = (sample("trefoil", n, equal_edges=equal) for n in sizes)
        times = np.array([field_seconds(curve, flow, "hamiltonian", 3 + 3000 // curve.n) for curve in curves])
        print(
            f"| {label} | {' | '.join(f'{1e3 * t:.2f}' for t in times)} | {max(times[1:] / times[:-1]):.1f} |"
        )


def memory() -> None:
    print("| Field, n = 20,000 | Peak memory, kB a vertex |\n|---|---|")
    for label, flow, equal in CASES:
        curve = sample("trefoil", 20_000, equal_edges=equal)
        tracemalloc.start()
        velocity(curve, flow)
        print(f"| {label} | {tracemalloc.get_traced_memory()[1] / curve.n / 1000:.1f} |")
        tracemalloc.stop()


def implicit_steps() -> None:
    print(
        "| Bending trefoil, n = 128, to t = 0.25 | Seconds | Speed-up (target 5) | Error | From Runge–Kutta |"
    )
    print("|---|---|---|---|---|")
    exact = evolve(sample("trefoil", 384), "bending", 0.25, 2).curves[-1].vertices[::3]
    runs = []
    for label, flow, scheme in (
        ("Runge–Kutta", "bending", "explicit"),
        ("Implicit", "bending", "hamiltonian"),
        ("Implicit, tolerance 1e-4", mixed_flow(bending=1, tolerance=1e-4), "hamiltonian"),
    ):
        started = time.process_time()
        end = evolve(sample("trefoil", 128), flow, 0.25, 2, scheme).curves[-1].vertices
        runs.append((seconds := time.process_time() - started, end))
        error, gap = (np.linalg.norm(end - other, axis=1).max() for other in (exact, runs[0][1]))
        print(f"| {label} | {seconds:.2f} | {runs[0][0] / seconds:.1f} | {error:.2e} | {gap:.0e} |")


def spectra() -> None:
    print("| Spectrum of the trefoil | Eigenvalues, ms | With modes, ms |\n|---|---|---|")
    for n in (64, 256):
        curve = sample("trefoil", n)
        values, modes = (best_seconds(partial(spectrum, curve, modes=wanted), 2) for wanted in (False, True))
        print(f"| n = {n} | {1e3 * values:.0f} | {1e3 * modes:.0f} |")


def main() -> None:
    with threadpool_limits(1):
        for table in (against_dense, growth, memory, implicit_steps, spectra):
            table()
            print()


if __name__ == "__main__":
    main()
