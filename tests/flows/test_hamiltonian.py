"""The flow of a Hamiltonian that the user gives."""

import numpy as np
import pytest

import elastica as el
from elastica.flows.edges import edge_rates
from elastica.flows.hierarchy.bending import bending_gradient, bending_hamiltonian
from elastica.geometry.derivatives import holonomy_gradient, length_gradient, momentum_gradients
from tests.curves import MONODROMIES, random_curve


def assert_same_field(field, expected, tolerance):
    assert np.abs(field - expected).max() <= tolerance * np.abs(expected).max()


@pytest.mark.parametrize("kind", MONODROMIES)
@pytest.mark.parametrize("equal_edges", [False, True])
def test_length_and_holonomy_give_the_vortex_and_mkdv_fields(kind, equal_edges):
    curve = random_curve(MONODROMIES[kind], 14)
    curve = curve.resampled() if equal_edges else curve
    vortex, mkdv = el.HamiltonianFlow(length_gradient), el.HamiltonianFlow(holonomy_gradient, keep_edges=True)
    assert_same_field(el.velocity(curve, vortex), el.velocity(curve, "vortex", "dense"), 1e-9)
    for scheme in ("hamiltonian", "dense"):
        assert_same_field(el.velocity(curve, mkdv), el.velocity(curve, "mkdv", scheme), 1e-9)


@pytest.mark.parametrize("kind", MONODROMIES)
def test_the_momentum_gives_the_rigid_fields(kind):
    curve = random_curve(MONODROMIES[kind], 14)
    for column, row in enumerate(curve.monodromy.generators):
        flow = el.HamiltonianFlow(lambda curve, k=column: momentum_gradients(curve)[..., k], keep_edges=True)
        assert_same_field(el.velocity(curve, flow), el.RigidMotion(row[:3], row[3:]).field(curve), 1e-9)


def test_a_fine_polygon_does_not_make_a_rigid_field_slide():
    flow = el.HamiltonianFlow(lambda curve: momentum_gradients(curve)[..., 1], keep_edges=True)
    curve = el.sample("generic", 256)
    assert_same_field(el.velocity(curve, flow), el.RigidMotion((0, 1, 0)).field(curve), 1e-8)


def test_without_its_edges_kept_a_rigid_field_loses_only_its_sliding():
    flow, errors = el.HamiltonianFlow(lambda curve: momentum_gradients(curve)[..., 0]), []
    for n in (64, 128):
        curve = el.sample("generic", n)
        missing = el.velocity(curve, flow) - el.RigidMotion((1, 0, 0)).field(curve)
        errors.append(np.abs(np.cross(missing, el.velocity(curve, "tangent"))).max())
    assert errors[1] < 0.01 and errors[0] / errors[1] > 3.5


@pytest.mark.parametrize("kind", MONODROMIES)
@pytest.mark.parametrize("options", [{}, {"keep_edges": True}, {"keep_edges": True, "slide": -0.7}])
def test_any_gradient_has_the_field_of_the_dense_definition(kind, options):
    curve, gradient = random_curve(MONODROMIES[kind]), np.random.default_rng(3).normal(size=(11, 3))
    flow = el.HamiltonianFlow(lambda _: gradient, **options)
    field = el.velocity(curve, flow)
    assert_same_field(field, el.velocity(curve, flow, "dense"), 1e-8)
    assert (np.abs(edge_rates(curve, field)).max() < 1e-9) == bool(options)
    if "slide" in options:
        along = np.vdot(curve.edge_vectors, field + curve.monodromy.following(field)) / 2
        assert along / curve.length == pytest.approx(-0.7)


def test_a_run_keeps_its_own_hamiltonian():
    def energy(curve):
        return curve.length + 0.3 * (curve.vertices[:, 2] ** 2).sum()

    flow = el.HamiltonianFlow(lambda curve: length_gradient(curve) + 0.6 * curve.vertices * (0, 0, 1))
    run = el.evolve(el.sample("generic", 24), flow, 0.3, 3)
    assert flow.check(energy, run.curves[-1]) < 1e-9
    assert abs(np.vdot(flow.gradient(run.curves[-1]), run.velocities[-1])) < 1e-12
    assert np.ptp(list(map(energy, run.curves))) < 1e-3 * np.ptp(run.table["length"])


def test_a_stiff_gradient_can_take_implicit_steps():
    curve = el.sample("trefoil", 40)
    flow = el.HamiltonianFlow(bending_gradient, keep_edges=True, slide=0)
    ours, named = el.evolve(curve, flow, 0.05, 2, "implicit"), el.evolve(curve, "bending", 0.05, 2)
    np.testing.assert_allclose(ours.curves[-1].vertices, named.curves[-1].vertices, atol=1e-7)


@pytest.mark.parametrize("keep_edges", [False, True])
@pytest.mark.parametrize(
    ("gradient", "words"),
    [
        (
            lambda curve: curve.vertices.ravel(),
            r"gradient must have shape \(n, 3\) = \(64, 3\), not \(192,\)",
        ),
        (lambda curve: np.nan * curve.vertices, "gradient must be finite"),
        (lambda curve: None, "gradient must be made of real numbers"),
        (lambda curve: 1j * curve.vertices, "gradient must be made of real numbers"),
        ("length", "gradient must be a function"),
    ],
)
def test_a_bad_gradient_is_named(gradient, words, keep_edges):
    with pytest.raises(el.InputError, match=words):
        el.evolve(el.sample("circle"), el.HamiltonianFlow(gradient, keep_edges))


def test_a_slide_needs_the_edges_kept():
    with pytest.raises(el.InputError, match="keep_edges"):
        el.HamiltonianFlow(length_gradient, slide=0)


@pytest.mark.parametrize("curve", [*map(random_curve, MONODROMIES.values()), el.sample("trefoil", 500)])
@pytest.mark.parametrize(
    ("function", "gradient"),
    [(lambda curve: curve.length, length_gradient), (bending_hamiltonian, bending_gradient)],
)
def test_the_check_tells_a_gradient_from_a_near_miss(curve, function, gradient):
    assert el.HamiltonianFlow(gradient).check(function, curve) < 1e-6
    for wrong in (lambda c: -gradient(c), lambda c: 1.01 * gradient(c), lambda c: np.roll(gradient(c), 1, 0)):
        with pytest.raises(el.InputError, match="not the function's"):
            el.HamiltonianFlow(wrong).check(function, curve)


def test_the_check_passes_at_a_critical_point():
    line = el.Curve(np.outer(np.arange(5), (0, 0.6, 0.8)), el.Monodromy.translation((0, 3, 4)))
    assert el.HamiltonianFlow(length_gradient).check(lambda curve: curve.length, line) < 1e-6
