"""The figures of docs/validation.md: each claim of the paper, measured. Name sections to run only those."""

import math
import sys
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq
from scipy.spatial.distance import pdist
from threadpoolctl import threadpool_limits

import elastica as el
from benchmarks.beyond import PROBLEMS, Rows, hierarchy, splitting, willmore
from elastica.arrays import FloatArray, rotation_about
from elastica.flows import shape_distance
from elastica.geometry.bending import lifted_holonomy
from elastica.geometry.derivatives import (
    rigid_field,
    symplectic_form,
)
from elastica.geometry.distance import aligned_distance
from elastica.solvers.analysis.smooth import smooth_elastica
from elastica.studies.conditioning import conditioning
from elastica.studies.kirchhoff import kirchhoff_top
from elastica.studies.laws import domain_integrals, transformation_law
from elastica.studies.pendulum import pendulum
from elastica.studies.race import Rules, race
from elastica.studies.refinement import refinement
from elastica.studies.willmore import WillmoreSurface


def geometry() -> Rows:
    for name, (area, volume, g) in PROBLEMS.items():
        noise = 0.1 * np.random.default_rng(0).normal(size=(16, 3))
        curve = el.Curve(el.solve(area, volume, 16, g).curve.vertices + noise, g)
        moved = transformation_law(curve, rotation_about(np.array([0.6, 0, 0.8]), 1), (1, -2, 0.5))
        predicted = np.concatenate((moved.predicted_volume, moved.predicted_area))
        yield f"{name}: error of the transformation law", np.abs(predicted - moved.curve.momentum).max()
        slid = domain_integrals(curve, np.linspace(0, 1, 23)).defined
        yield f"{name}: change with the fundamental domain", np.ptp(slid, axis=0).max()
        yield f"{name}: Ω of a rigid field, less the change of μ", _momentum_map_error(curve)
        yield f"{name}: dΩ", _closedness_error(curve)


def _displaced(curve: el.Curve, field: FloatArray) -> el.Curve:
    return el.Curve(curve.vertices + field, curve.monodromy)


def _momentum_map_error(curve: el.Curve) -> float:
    """μ is cubic in the vertices, so a difference of fourth order is its exact derivative."""
    field, rows = np.random.default_rng(1).normal(size=(curve.n, 3)), curve.monodromy.generators
    values = [_displaced(curve, step * field).momentum for step in (-0.2, -0.1, 0.1, 0.2)]
    changes = rows @ (np.array([1, -8, 8, -1]) @ values) / 1.2
    pairings = [np.vdot(field, symplectic_form(curve) @ rigid_field(curve, row[:3], row[3:])) for row in rows]
    return np.abs(changes - pairings).max()


def _closedness_error(curve: el.Curve) -> float:
    """Ω is affine in the vertices, so its differences are its derivatives."""
    fields, here = np.random.default_rng(2).normal(size=(3, curve.n, 3)), symplectic_form(curve)
    cycles = (np.roll(fields, k, axis=0) for k in range(3))
    return abs(sum(np.vdot(z, symplectic_form(_displaced(curve, x)) @ y - here @ y) for x, y, z in cycles))


def convergence() -> Rows:
    for name, problem in PROBLEMS.items():
        *_, errors = refinement(*problem)
        *_, conditions = conditioning(*problem)
        yield f"{name}: slopes of the errors in length and shape", (errors.length_slope, errors.shape_slope)
        yield f"{name}: error in shape over L, n = 8", errors.polygons[0].shape_error
        yield f"{name}: conditioning slopes", (conditions.isoperimetric_slope, conditions.bending_slope)
        yield f"{name}: condition numbers, n = 256", (conditions.isoperimetric[-1], conditions.bending[-1])
    euler = el.EulerElastica(0)
    free = smooth_elastica(0, euler.volume, el.Monodromy.screw(0, euler.advance))
    yield "smooth solution against Euler's free elastica, in length", abs(free.length / euler.length - 1)


def solvers() -> Rows:
    for label, rules in (
        ("cold", Rules(time_limit=100)),
        ("warm", Rules(time_limit=100, warm=True)),
        ("Dirichlet", Rules(time_limit=100, dirichlet=True)),
    ):
        *_, study = race((32, 64) if rules.warm else (64,), rules)
        for lap in study.of("augmented-lagrangian") if rules.dirichlet else study.laps[-4:]:
            assert lap.solution
            figures = len(lap.solution.history), lap.distance
            yield f"{label}, n = 64, {lap.runner} ({lap.outcome}): iterates, distance over L", figures

    def holonomy(volume: float) -> float:
        return lifted_holonomy(el.solve(math.pi, volume, 4096).curve.edge_tangents)

    yield "holonomy of the ring, from the circle", holonomy(math.pi)
    yield "volume at which it is −π", brentq(lambda volume: holonomy(volume) + math.pi, 1, 3)
    ring = el.solve(math.pi, math.pi).curve
    for turn in (-math.pi, math.pi):
        bent = el.solve_bending(ring.length, turn).curve
        yield f"distance over L with holonomy {turn:.2f}", aligned_distance(ring, bent) / ring.length


def spectra() -> Rows:
    for name in ("circle", "trefoil", "generic"):
        for n in (32, 128):
            sizes = np.sort(np.abs(el.spectrum(el.sample(name, n, equal_edges=False))))
            yield (
                f"{name}, n = {n}: end of the near-zero group, start of the branches",
                (sizes[n - 1], sizes[n]),
            )


def flows() -> Rows:
    schemes = ("hamiltonian", "local", "maccormack")
    for name, curve, laps in (
        ("star", el.sample("star", 100), 1),
        ("bunny", el.sample("bunny", 128), 1),
        ("fourfold elastica", el.closed_elastica(1, 4, volume=2, n=28).curve, 2),
    ):
        ends = [el.evolve(curve, "tangent", laps * curve.length, 2, scheme).curves[-1] for scheme in schemes]
        diameter = pdist(curve.vertices).max()
        offsets = [shape_distance(end, curve) / diameter for end in ends]
        yield f"{name}, tangent flow: distance over the diameter, by {', '.join(schemes)}", offsets
        yield f"{name}: the same once aligned", [aligned_distance(end, curve) / diameter for end in ends]

    for n in (16, 32):
        solution = el.solve(1, 1, n, PROBLEMS["translation"][2])
        motion = el.RigidMotion.of_elastica(solution)
        half_turn = math.pi / math.hypot(*motion.rotation)
        end = el.evolve(solution, "vortex", half_turn, 2).curves[-1]
        rigid = motion.moved(solution.curve, half_turn)
        yield (
            f"open elastica, n = {n}: distance from the rigid motion over L",
            shape_distance(end, rigid) / end.length,
        )

    ellipse = el.sample("ellipse", 64)
    ours, local = (el.evolve(ellipse, "vortex", 2, 2, scheme).curves[-1] for scheme in schemes[:2])
    yield "ellipse, t = 2: Hamiltonian from local over L", shape_distance(ours, local) / ellipse.length

    run = el.evolve(el.sample("spherical-soliton", 64), "mkdv", 10, 101)
    radii = np.linalg.norm([curve.vertices for curve in run.curves], axis=2)
    peaks = np.array([curve.vertex_curvatures.max() for curve in run.curves])
    drifts = np.abs(radii - 1).max(), np.abs(peaks / peaks[0] - 1).max()
    yield "soliton, t = 10: distance from the sphere, change of peak curvature", drifts

    generic = el.sample("generic", 64)
    for flow, offered in (("tangent", schemes), ("vortex", schemes[:2])):
        for scheme in offered:
            found = el.evolve(generic, flow, 1e-3, 2, scheme).quantities
            names = ("length", "area", "volume")
            rates = [np.abs(found[f"{name}_rate"][0]).max() for name in names]
            yield f"generic curve, {flow}, {scheme}: rates of L, A and V", rates


def analogies() -> Rows:
    for n in (96, 192):
        top = kirchhoff_top(el.solve(math.pi, math.pi, n))
        misses = top.integrated_axes(top.times) - top.axes
        yield f"ring, n = {n}: tangents from the integrated top", np.abs(misses).max()
        yield (
            f"free elastica, n = {n}: pendulum energy, which should be 0",
            np.abs(pendulum(el.euler_species(0, n)).energies).max(),
        )
    surface = WillmoreSurface(2, 3, (1.0, 0.4, 0.2), 1.2, 1)
    for n in (32, 64):
        gaps = surface.discrete_mesh(n, rows=n).vertices - surface.smooth_mesh(n, rows=n).vertices
        yield f"inverted cylinder, n = {n}: from the smooth one", np.abs(gaps).max()


SECTIONS: dict[str, Callable[[], Rows]] = {
    section.__name__: section
    for section in (geometry, convergence, solvers, spectra, flows, hierarchy, splitting, willmore, analogies)
}


def main() -> None:
    chosen = sys.argv[1:] if __name__ == "__main__" and sys.argv[1:] else SECTIONS
    if unknown := set(chosen) - set(SECTIONS):
        sys.exit(f"there is no section {min(unknown)!r}; choose from {', '.join(SECTIONS)}")
    with threadpool_limits(1):
        for name in chosen:
            print(f"| {name.capitalize()} | Figure |\n|---|---|")
            for label, values in SECTIONS[name]():
                print(
                    f"| {label} | {', '.join(f'{value:.5g}' for value in np.atleast_1d(np.array(values)))} |"
                )
            print()


if __name__ == "__main__":
    main()
