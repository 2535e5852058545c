"""The sections of `benchmarks.validation` on what the paper leaves open."""

import math
from collections.abc import Callable, Iterator

import numpy as np

import elastica as el
from elastica.arrays import FloatArray
from elastica.flows import forbidden_band, shape_distance
from elastica.geometry.derivatives import (
    holonomy_gradient,
    length_gradient,
    momentum_gradients,
    rigid_field,
)
from elastica.studies.bobenko import discrete_willmore_energy
from elastica.studies.elements import element_study
from elastica.studies.willmore import WillmoreSurface
from tests.flows.smooth import normal_error, schroedinger_residual

Rows = Iterator[tuple[str, object]]
PROBLEMS = {
    "closed": (math.pi, math.pi, el.Monodromy.identity()),
    "translation": (1.0, 1.0, el.Monodromy.translation((0, 0, 2))),
    "screw": (1.0, 0.3, el.Monodromy.screw(1, 1)),
}


def hierarchy() -> Rows:
    for name, (area, volume, g) in PROBLEMS.items():
        noise = 0.1 * np.random.default_rng(0).normal(size=(16, 3))
        curve = el.Curve(el.solve(area, volume, 16, g).curve.vertices + noise, g)
        yield (
            f"{name}: HamiltonianFlow against the vortex, mKdV and rigid fields",
            _reproduction_errors(curve),
        )

    sizes = (64, 128, 256)
    yield (
        "bending field of the trefoil, n = 64, 128, 256: error",
        [normal_error("trefoil", n, "bending", bending=1) for n in sizes],
    )
    yield (
        "ring of radius 2: bending speed times 2r³",
        [16 * el.velocity(el.sample("circle", n).scaled(2), "bending")[0, 2] for n in sizes],
    )
    for name, problem in PROBLEMS.items():
        starts = [el.solve(*problem[:2], n, problem[2]).curve for n in sizes]
        yield (
            f"{name} elastica: part of the bending field that is not rigid",
            list(map(_unrigid_share, starts)),
        )

    for name in ("trefoil", "hasimoto-soliton"):
        start = el.sample(name, 64)
        step = 0.2 * (start.length / start.n) ** 2
        end = el.evolve(start, "vortex", 1000 * step, 2, "doubly-discrete", step=step).curves[-1]
        kept = ("edge_lengths", "area", "volume", "holonomy")
        yield (
            f"{name}, 1,000 doubly discrete steps: change of edges, A, V and Φ",
            [np.abs(getattr(end, key) - getattr(start, key)).max() for key in kept],
        )
    for n in sizes[:2]:
        ends = [
            el.evolve(el.sample("trefoil", n), "vortex", 2, 2, s).curves[-1]
            for s in ("hamiltonian", "doubly-discrete")
        ]
        yield (
            f"trefoil, n = {n}, t = 2: Hamiltonian from doubly discrete over L",
            shape_distance(*ends) / ends[1].length,
        )
    yield (
        "trefoil: residual of ψ in the Schrödinger equation",
        [schroedinger_residual(el.sample("trefoil", n)) for n in sizes],
    )


def _reproduction_errors(curve: el.Curve) -> list[float]:
    def error(
        gradient: Callable[[el.Curve], FloatArray], keep_edges: bool, flow: str | el.RigidMotion
    ) -> float:
        expected = el.velocity(curve, flow, "dense")
        return (
            np.abs(el.velocity(curve, el.HamiltonianFlow(gradient, keep_edges)) - expected).max()
            / np.abs(expected).max()
        )

    rigid = [
        error(lambda curve, k=k: momentum_gradients(curve)[..., k], True, el.RigidMotion(row[:3], row[3:]))
        for k, row in enumerate(curve.monodromy.generators)
    ]
    return [error(length_gradient, False, "vortex"), error(holonomy_gradient, True, "mkdv"), max(rigid)]


def _unrigid_share(curve: el.Curve) -> float:
    """What is left of the bending field after the best fit by a rigid motion and a slide."""
    rigid = [rigid_field(curve, row[:3], row[3:]) for row in curve.monodromy.generators]
    basis, field = (
        np.reshape([*rigid, el.velocity(curve, "tangent")], (-1, 3 * curve.n)).T,
        el.velocity(curve, "bending").ravel(),
    )
    return float(np.linalg.norm(field - basis @ np.linalg.lstsq(basis, field)[0]) / np.linalg.norm(field))


def splitting() -> Rows:
    rng, shares, splits = np.random.default_rng(0), [], []
    for trial in range(300):
        area, volume, g = list(PROBLEMS.values())[trial % 3]
        fine = el.solve(area, volume, 512, g).curve
        points = fine.vertices[np.sort(rng.choice(512, rng.integers(8, 100), replace=False))]
        curve = el.Curve(points + 10 ** rng.uniform(-4, -1) * rng.normal(size=points.shape), g)
        sizes = np.sort(np.abs(el.spectrum(curve)))
        shares.append((sizes * (1 - sizes)).max() / np.sin(curve.turning_angles.max() / 2) ** 2)
        if band := forbidden_band(curve):
            splits.append(sizes[curve.n - 1] <= band[0] and band[1] <= sizes[curve.n])
    yield "300 uneven polygons: largest |λ|(1 − |λ|) over sin²(θ/2)", max(shares)
    yield "those with a forbidden band, and those of them with n values below it", (len(splits), sum(splits))
    for row in element_study("trefoil", (96, 192)):
        yield (
            f"trefoil, {row.nodes} nodes, order {row.order}, {row.mass}: edges of the gap",
            (row.near_zero, row.branch),
        )


def willmore() -> Rows:
    surface = WillmoreSurface()
    yield "smooth energy", surface.willmore_energy()
    for n in (16, 32, 64, 128):
        before, after = (
            discrete_willmore_energy(surface.morphed(morph).discrete_mesh(n, 2 * n)) for morph in (0, 1)
        )
        yield f"n = {n}: discrete energy, and its change by the inversion", (after, abs(after - before))
