"""Relax 200 seeded random knots and links, and check that each stays what it was.

The curves are smooth, flattened until strands nearly meet, noisy with uneven edges, polygons of a few long edges, or
walks on the cubic lattice. Every fourth case is a link, and every seventh holds twist. Polynomials and linking
numbers are compared at the start, at every tenth step and at the end, and the last gaps are measured over all pairs
of edges. `python -m benchmarks.random_knots FILE...` does the same for the closed curves in files.
"""

import ast
import subprocess
import sys
import time
import warnings
from collections import Counter
from pathlib import Path

import numpy as np

import elastica as el

CASES = 200
KINDS = ("smooth", "flattened", "noisy", "polygon", "lattice")


def random_link(seed: int) -> list[el.Curve]:
    rng, kind = np.random.default_rng(seed), KINDS[seed % len(KINDS)]
    count = 1 if seed % 4 else int(rng.integers(2, 4))
    while True:
        curves = [el.Curve(_points(kind, rng, 5 if count == 1 else 2, number)) for number in range(count)]
        # Most random curves are unknots, which have less to lose.
        if count > 1 or seed % 9 == 0 or el.alexander_polynomial(curves) != (1,):
            return curves


def _points(kind: str, rng: np.random.Generator, waves: int, number: int) -> np.ndarray:
    if kind == "polygon":
        return rng.normal(size=(3 * waves + 2, 3))
    t = np.sort(rng.uniform(0, 2 * np.pi, 300)) if kind == "noisy" else np.linspace(0, 2 * np.pi, 150, False)
    phases = t[:, None] * np.arange(1, waves + 1)
    points = np.hstack((np.cos(phases), np.sin(phases))) @ rng.normal(size=(2 * waves, 3))
    if kind == "flattened":
        return points * (1, 1, 1e-4)
    if kind == "noisy":
        return points + 0.02 * rng.normal(size=points.shape)
    if kind == "lattice":
        # Steps along the axes. Each corner has coordinates of its own, so that no two steps meet.
        corners = points[::6].argsort(axis=0).argsort(axis=0) * 3.0 + number
        ahead = np.roll(corners, -1, axis=0)
        return np.stack([np.where(np.arange(3) < k, ahead, corners) for k in range(3)], axis=1).reshape(-1, 3)
    return points


def invariants(curves: list[el.Curve]) -> tuple[list, list]:
    return [el.alexander_polynomial(curve) for curve in curves], el.linking_numbers(curves).tolist()


def least_gap(curves: list[el.Curve], thickness: float) -> float:
    """The least distance of edges more than πd/2 apart along the wire: a scan of one edge, exact on the other."""
    starts, edges = (
        np.concatenate([getattr(c, key) for c in curves]) for key in ("vertices", "edge_vectors")
    )
    owner = np.repeat(np.arange(len(curves)), [curve.n for curve in curves])
    gaps = []
    for i, (start, edge) in enumerate(zip(starts, edges, strict=True)):
        curve, steps = curves[owner[i]], np.abs(np.arange(len(starts)) - i)
        between = (np.minimum(steps, curve.n - steps) - 1) * curve.length / curve.n
        far = (owner != owner[i]) | (between >= np.pi * thickness / 2)
        far &= (
            np.linalg.norm(starts - start, axis=1) < 2 * thickness + 2 * np.linalg.norm(edges, axis=1).max()
        )
        offsets = (start + np.linspace(0, 1, 65)[:, None] * edge)[:, None] - starts[far]
        along = np.clip(np.vecdot(offsets, edges[far]) / np.vecdot(edges[far], edges[far]), 0, 1)
        gaps.append(np.linalg.norm(offsets - along[..., None] * edges[far], axis=2).min(initial=np.inf))
    return min(gaps)


def check(
    curves: list[el.Curve], thickness: float, n: int | None, linking: float | None
) -> tuple[el.Wire, float]:
    """Return the wire and its least gap in thicknesses, or fail."""
    before = invariants(curves)
    for wire in el.iter_wires(curves, thickness, n, linking):
        if wire.steps % 10 == 0 or wire.converged:
            assert invariants(list(wire.curves)) == before, f"the knot changed by step {wire.steps}"
    assert np.allclose([c.length for c in wire.curves], [c.length for c in curves], rtol=1e-9)
    assert np.allclose(wire.writhes, [el.writhe(curve) for curve in wire.curves], atol=1e-6)
    gap = least_gap(list(wire.curves), thickness) / thickness
    assert gap >= 0.98, f"strands are {gap:.3f} thicknesses apart"
    return wire, gap


def case(seed: int) -> tuple[list[el.Curve], float, int, float | None]:
    curves, rng = random_link(seed), np.random.default_rng([seed, 1])
    thickness = min(curve.length for curve in curves) * rng.uniform(0.003, 0.012)
    return curves, thickness, int(rng.integers(48, 97)), rng.uniform(-4, 4) if seed % 7 == 0 else None


def check_case(seed: int) -> tuple[el.Wire, float]:
    return check(*case(seed))


def energies(count: int) -> tuple[list[float], float]:
    """The first cases' energies, and the processor time of them all."""
    found, seconds = [], 0.0
    for seed in range(count):
        arguments, started = case(seed), time.process_time()
        found.append(el.relax_knot(*arguments).energy)
        seconds += time.process_time() - started
    return found, seconds


def against_the_release(count: int = CASES) -> None:
    """A knot has many local minima, so two descents may end in different ones."""
    from benchmarks.release import released_checkout

    source = (
        Path(__file__).read_text(encoding="utf-8").replace("__main__", "unused")
        + f"\nprint(energies({count}))"
    )
    with released_checkout() as checkout:
        old, before = ast.literal_eval(
            subprocess.check_output([sys.executable, "-c", source], cwd=checkout, text=True)
        )
    new, after = energies(count)
    ratios = np.divide(new, old)
    print(
        f"Against the release, {(ratios < 0.999).sum()} of {count} energies are lower by more than 0.1% and "
        f"{(ratios > 1.001).sum()} higher; their geometric mean is {np.exp(np.log(ratios).mean()):.4f} times as high, "
        f"and they take {after / before:.2f} times as long."
    )


def main() -> None:
    started, gaps, steps, kinds = time.process_time(), [], [], Counter()
    for seed in range(CASES):
        wire, gap = check_case(seed)
        gaps.append(gap)
        steps.append(wire.steps)
        polynomials, numbers = invariants(list(wire.curves))
        kinds.update(links=len(numbers) > 1, linked=bool(np.any(numbers)), knotted=set(polynomials) != {(1,)})
    print(
        f"{CASES} cases: {kinds['knotted']} knotted, {kinds['links']} links, {kinds['linked']} of those with Lk ≠ 0"
    )
    print(f"no invariant changed; least gap {min(gaps):.4f} thicknesses")
    print(
        f"steps: median {np.median(steps):.0f}, most {max(steps)}; CPU {time.process_time() - started:.0f} s"
    )
    against_the_release()


def check_files(paths: list[str]) -> None:
    warnings.simplefilter("ignore", el.ElasticaWarning)
    for path in paths:
        if curves := [curve for curve in el.read(path) if curve.closed]:
            wire, gap = check(curves, min(curve.length for curve in curves) / 200, None, None)
            names = "; ".join(str(el.identify_knot(curve)) for curve in wire.curves)
            print(
                f"{path}: {names}; {wire.steps} steps, least gap {gap:.4f}, L∫κ²/4π² {wire.bending_ratios.round(3)}"
            )


if __name__ == "__main__":
    check_files(sys.argv[1:]) if sys.argv[1:] else main()
