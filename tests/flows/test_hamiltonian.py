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


def spring(curve):
    """The gradient of H = L + ½ ∫ z² ds, by the trapezoid rule."""
    heights = curve.polyline[:, 2]
    pulls = (heights[:-1] ** 2 + heights[1:] ** 2)[:, None] / 4 * curve.edge_tangents
    gradient = length_gradient(curve) + np.roll(pulls, 1, axis=0) - pulls
    gradient[:, 2] += heights[:-1] * (curve.edge_lengths + np.roll(curve.edge_lengths, 1)) / 2
    return gradient


@pytest.mark.parametrize("scheme", ["hamiltonian", "implicit", "explicit"])
@pytest.mark.parametrize(("name", "n"), [("generic", 32), ("generic", 128), ("trefoil", 64)])
def test_a_flow_that_cannot_keep_its_edges_says_so(name, n, scheme):
    flow = el.HamiltonianFlow(spring, keep_edges=True, slide=0)
    with pytest.raises(el.ElasticaError, match="no flow of this H keeps the edge lengths, since H changes"):
        el.evolve(el.sample(name, n), flow, 0.2, scheme=scheme)


def test_a_force_along_the_curve_cannot_keep_its_edges_either():
    flow = el.HamiltonianFlow(lambda c: length_gradient(c) + 0.2 * c.vertices * (0, 0, 1), True, slide=0)
    with pytest.raises(el.InputError, match="where the vertices sit"):
        el.velocity(el.sample("trefoil", 128), flow)


@pytest.mark.parametrize("gradient", [length_gradient, holonomy_gradient, bending_gradient])
@pytest.mark.parametrize("slide", [None, 0.0, 3.0])
def test_a_flow_that_exists_is_not_refused_on_any_polygon(gradient, slide):
    flow, random = el.HamiltonianFlow(gradient, keep_edges=True, slide=slide), np.random.default_rng(5)
    for name in ("generic", "bunny", "polygon", "helix", "circle"):
        for n, noise in ((9, 0), (20, 0.1), (50, 0), (50, 0.01), (400, 0), (400, 1e-4)):
            curve = el.sample(name, n, equal_edges=bool(noise))
            shaken = curve.vertices + noise * curve.length / n * random.normal(size=(n, 3))
            field = el.velocity(curve := el.Curve(shaken, curve.monodromy), flow)
            assert np.abs(edge_rates(curve, field)).max() < 1e-6 * np.abs(field).max() + 1e-9


def test_nor_where_the_terms_of_its_gradient_cancel():
    curve = el.solve(3, 1, 200).curve
    terms = [bending_gradient, length_gradient, holonomy_gradient]
    columns = np.column_stack([term(curve).ravel() for term in terms])
    weights = np.linalg.svd(columns, full_matrices=False)[2][-1]
    flow = el.HamiltonianFlow(lambda c: np.tensordot(weights, [term(c) for term in terms], 1), True, slide=0)
    # An elastica is critical for such a sum, and so stands still.
    assert np.abs(el.velocity(curve, flow)).max() < 0.01 * np.abs(el.velocity(curve, "vortex")).max()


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
