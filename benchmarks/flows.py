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

from elastica.flows import Flow, HamiltonianFlow, Run, evolve, mixed_flow, spectrum, velocity
from elastica.geometry.curve import Curve
from elastica.geometry.derivatives import length_gradient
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


def runs() -> None:
    """The speed-up is over Runge–Kutta steps, which are timed for a tenth of the run."""
    print("| Trefoil to t = 1, s | n = 64 | n = 640 | Factor (target 30) | Speed-up at n = 640 |")
    print("|---|---|---|---|---|")
    for label, flow, scheme, explicit in (
        ("Vortex", "vortex", "hamiltonian", "explicit"),
        ("Vortex, implicit", "vortex", "implicit", "explicit"),
        ("mKdV, implicit", "mkdv", "implicit", "hamiltonian"),
        ("`HamiltonianFlow` of L", HamiltonianFlow(length_gradient), "hamiltonian", "explicit"),
    ):
        small, large = (run_seconds(n, flow, scheme, 1.0, repeats) for n, repeats in ((64, 5), (640, 2)))
        before = 10 * run_seconds(640, flow, explicit, 0.1, 1)
        print(f"| {label} | {small:.3f} | {large:.2f} | {large / small:.0f} | {before / large:.0f} |")


def run_seconds(n: int, flow: str | Flow, scheme: str, duration: float, repeats: int) -> float:
    return best_seconds(partial(evolve, sample("trefoil", n), flow, duration, 2, scheme), repeats)


def against_runge_kutta() -> None:
    """The drifts are the default's over Runge–Kutta's, on the same field."""
    print("| Vortex flow | n | Steps | Speed-up | Distance over L (target 1e-5) | Drift of L | of A | of V |")
    print("|---|---|---|---|---|---|---|---|")
    for name, duration in (("trefoil", 1.0), ("generic", 0.1), ("bunny", 0.01)):
        for n in (32, 64, 256):
            curve, schemes = sample(name, n), ("hamiltonian", "explicit")
            work = [partial(evolve, curve, "vortex", duration, 11, scheme) for scheme in schemes]
            ours, theirs = (one() for one in work)
            seconds = np.min(
                [[best_seconds(one, 1) for one in work] for _ in range(max(1, 256 // n))], axis=0
            )
            pairs = zip(ours.curves, theirs.curves, strict=True)
            gap = max(np.linalg.norm(a.vertices - b.vertices, axis=1).max() for a, b in pairs) / curve.length
            drifts = " | ".join(
                f"{drift(ours, q) / drift(theirs, q):.4f}" for q in ("length", "area", "volume")
            )
            print(f"| {name} | {n} | {ours.steps} | {seconds[1] / seconds[0]:.2f} | {gap:.0e} | {drifts} |")


def drift(run: Run, name: str) -> float:
    values = run.quantities[name].reshape(len(run.times), -1)
    return float(np.linalg.norm(values - values[0], axis=1).max())


def spectra() -> None:
    print("| Spectrum of the trefoil | Eigenvalues, ms | With modes, ms |\n|---|---|---|")
    for n in (64, 256):
        curve = sample("trefoil", n)
        values, modes = (best_seconds(partial(spectrum, curve, modes=wanted), 2) for wanted in (False, True))
        print(f"| n = {n} | {1e3 * values:.0f} | {1e3 * modes:.0f} |")


def main() -> None:
    with threadpool_limits(1):
        for table in (against_dense, growth, memory, runs, against_runge_kutta, implicit_steps, spectra):
            table()
            print()


if __name__ == "__main__":
    main()
