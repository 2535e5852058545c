import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import elastica as el
from elastica.arrays import rotation_about
from elastica.flows import RigidMotion, spectrum, velocity
from elastica.flows.edges import edge_rates
from elastica.flows.fields import filtered, inextensible
from elastica.geometry.derivatives import (
    holonomy_gradient,
    mass_matrix,
    momentum_gradients,
    symplectic_form,
)
from elastica.geometry.samples import sample
from tests.curves import MONODROMIES, random_curve

pytestmark = pytest.mark.filterwarnings("ignore:the gap in the spectrum closes")

FLOWS = ["tangent", "vortex", "mkdv"]
kinds, seeds = st.sampled_from(list(MONODROMIES)), st.integers(0, 10**6)


def difference_from_dense(curve, flow):
    oracle = velocity(curve, flow, "dense")
    return np.abs(velocity(curve, flow) - oracle).max() / np.abs(oracle).max()


def mkdv_residual(curve, field):
    """‖ΩX − dΦ‖ over ‖dΦ‖, in the dual metric."""
    gradient = holonomy_gradient(curve).ravel()
    residual = (symplectic_form(curve) @ field).ravel() - gradient
    inverse = np.linalg.inv(mass_matrix(curve).to_dense())
    return math.sqrt(residual @ inverse @ residual / (gradient @ inverse @ gradient))


def walk(lengths, twists, turns):
    """The polygon with these edges and angles, and whichever monodromy continues it."""
    frame, points = np.eye(3), [np.zeros(3)]
    for length, twist, turn in zip(lengths, twists, turns, strict=True):
        points.append(points[-1] + length * frame[:, 0])
        frame = frame @ rotation_about(np.eye(3)[0], twist) @ rotation_about(np.eye(3)[2], turn)
    return el.Curve(points[:-1], el.Monodromy.from_matrix(frame, points[-1]))


@given(kinds, st.integers(5, 24), st.sampled_from([0.01, 0.1, 0.3, 1.0]), seeds)
def test_fast_equals_dense_on_random_polygons(kind, n, roughness, seed):
    curve = random_curve(MONODROMIES[kind], n, seed, roughness)
    assert difference_from_dense(curve, "tangent") < 1e-9
    assert difference_from_dense(curve, "vortex") < 1e-9
    assert difference_from_dense(curve, "mkdv") < 1e-9


@given(st.integers(5, 24), st.sampled_from([0.01, 0.1, 1.0]), seeds, st.booleans())
def test_fast_equals_dense_on_planar_polygons(n, roughness, seed, closed):
    points = random_curve(MONODROMIES["closed"], n, seed, roughness).vertices * (1, 1, 0)
    curve = el.Curve(points, None if closed else el.Monodromy.translation((0.5, 0.2, 0)))
    assert difference_from_dense(curve, "tangent") < 1e-9
    assert difference_from_dense(curve, "vortex") < 1e-9
    fast, oracle = (mkdv_residual(curve, velocity(curve, "mkdv", s)) for s in ("hamiltonian", "dense"))
    assert fast == pytest.approx(oracle, abs=1e-9)


@given(st.integers(3, 16), seeds)
def test_the_closed_form_is_the_mkdv_field_on_equal_edges(n, seed):
    rng = np.random.default_rng(seed)
    curve = walk(np.full(n, 0.3), rng.uniform(-3, 3, n), rng.uniform(0.3, 2, n))
    assert difference_from_dense(curve, "mkdv") < 1e-9


@pytest.mark.parametrize("name", ["ellipse", "star", "helix"])
def test_where_mkdv_is_singular_every_way_leaves_no_residual(name):
    curve = sample(name, 30)
    fields = velocity(curve, "mkdv"), velocity(curve, "mkdv", "dense"), inextensible.mkdv_field(curve)
    for field in fields:
        assert mkdv_residual(curve, field) < 1e-9
        assert np.abs(edge_rates(curve, field)).max() < 1e-9


@pytest.mark.parametrize("n", [1, 2, 7])
def test_a_straight_line_slides_and_has_no_vortex_velocity(n):
    line = el.Curve(np.outer(np.arange(n) / n, (0, 3, 4)), el.Monodromy.translation((0, 3, 4)))
    for scheme in ("hamiltonian", "dense", "local"):
        np.testing.assert_allclose(velocity(line, "tangent", scheme) - (0, 0.6, 0.8), 0, atol=1e-9)
        np.testing.assert_allclose(velocity(line, "vortex", scheme), 0, atol=1e-12)
    with pytest.raises(el.InputError, match="no unit-norm time"):
        velocity(line, "vortex", clock="unit-norm")


@given(st.sampled_from(filtered.KNOWN_GAPS), st.integers(1, 12), st.sampled_from([0, 0.3, 2]), seeds)
def test_the_known_gaps_are_free_of_eigenvalues(gap, n, spread, seed):
    (angle, below, above), rng = gap, np.random.default_rng(seed)
    curve = walk(np.exp(spread * rng.normal(size=n)), rng.uniform(-3, 3, n), np.full(n, angle))
    sizes = np.sort(np.abs(spectrum(curve)))
    assert sizes[n - 1] < below < above < sizes[n]


@given(kinds, seeds)
def test_the_gap_of_a_rough_polygon_is_bracketed_tightly(kind, seed):
    curve = random_curve(MONODROMIES[kind], 12, seed, roughness=2)
    below, above = filtered.spectral_gap(curve)
    sizes = np.sort(np.abs(spectrum(curve)))
    assert 0 <= below - sizes[11] < 0.004
    assert 0 <= sizes[12] - above < 0.004


def test_a_closed_gap_warns_and_falls_back_to_dense():
    curves = (random_curve(MONODROMIES["closed"], 20, seed, roughness=2) for seed in range(100))
    curve = next(c for c in curves if np.divide(*np.sort(np.abs(spectrum(c)))[19:21]) > 0.92)
    with pytest.warns(el.ElasticaWarning, match="gap in the spectrum closes"):
        field = velocity(curve, "vortex")
    np.testing.assert_array_equal(field, velocity(curve, "vortex", "dense"))


def test_slow_inverse_iteration_falls_back_to_dense(monkeypatch):
    monkeypatch.setattr(inextensible, "_MOST_ITERATIONS", 1)
    curve = random_curve(MONODROMIES["screw"])
    assert difference_from_dense(curve, "tangent") == difference_from_dense(curve, "mkdv") == 0


@pytest.mark.parametrize("n", [5, 64, 300])
def test_a_ring_rises_at_its_exact_speed(n):
    field = velocity(sample("circle", n).scaled(2), "vortex")
    np.testing.assert_allclose(
        field - (0, 0, 1 / (2 * np.cos(np.pi / n))), 0, atol=1e-12 * max(1, n / 64) ** 2
    )


@pytest.mark.parametrize(("n", "tolerance"), [(64, 0.025), (128, 0.006)])
@pytest.mark.parametrize("m", [2, 3, 4, 5])
def test_kelvin_waves_have_their_frequency(m, n, tolerance):
    ring = sample("circle", n)
    wave = np.cos(m * 2 * np.pi * np.arange(n) / n)[:, None]
    outward, upward = wave * ring.vertices, wave * (0, 0, 1)

    def response(push, measure):
        ahead, behind = (velocity(el.Curve(ring.vertices + s * push), "vortex") for s in (1e-5, -1e-5))
        return np.vdot(ahead - behind, measure) / 2e-5 / np.vdot(measure, measure)

    frequency = math.sqrt(-response(outward, upward) * response(upward, outward))
    assert frequency == pytest.approx(m * math.sqrt(m * m - 1), rel=tolerance)


@pytest.mark.parametrize(("flow", "power"), [("tangent", 0), ("vortex", 1), ("mkdv", 2)])
@pytest.mark.parametrize("factor", [1e-9, 1e9])
def test_fields_move_and_scale_with_the_curve(flow, power, factor):
    curve, turn = random_curve(MONODROMIES["screw"]), rotation_about(np.array([0.6, 0, 0.8]), 2.0)
    field = velocity(curve.moved(turn, (3, 1, 2)).scaled(factor), flow) * factor**power
    np.testing.assert_allclose(field, velocity(curve, flow) @ turn.T, rtol=1e-8, atol=1e-9)


@pytest.mark.parametrize("flow", [*FLOWS, RigidMotion((1, 0, 0), (0, 2, 0))])
def test_unit_norm_time_only_rescales_the_field(flow):
    curve = sample("trefoil", 24)
    field, mass = velocity(curve, flow), mass_matrix(curve)
    expected = field / math.sqrt(np.vdot(field, mass @ field))
    np.testing.assert_allclose(velocity(curve, flow, clock="unit-norm"), expected, atol=1e-13)


@pytest.mark.parametrize("flow", ["tangent", "vortex"])
def test_hamiltonian_and_local_fields_approach_each_other(flow):
    curves = sample("trefoil", 128), sample("trefoil", 256)
    coarse, fine = (np.abs(velocity(c, flow) - velocity(c, flow, "local")).max() for c in curves)
    assert coarse / fine == pytest.approx(4, rel=0.15)


@pytest.mark.parametrize("kind", MONODROMIES)
def test_the_form_takes_a_rigid_field_to_the_momentum_gradient(kind):
    curve = random_curve(MONODROMIES[kind])
    for column, generator in enumerate(curve.monodromy.generators):
        field = velocity(curve, RigidMotion(generator[:3], generator[3:]))
        gradient = momentum_gradients(curve)[..., column]
        np.testing.assert_allclose(symplectic_form(curve) @ field, gradient, atol=1e-14)


@pytest.mark.parametrize(
    ("curve", "arguments", "words"),
    [
        (sample("circle"), ("smoke",), "flow.*'tangent'"),
        (sample("circle"), ("vortex", "maccormack"), "for the vortex flow, scheme"),
        (sample("circle"), (RigidMotion(), "local"), "for a rigid motion, scheme"),
        (sample("circle", 2049), ("vortex", "dense"), "limit of 2,048"),
        (sample("helix"), (RigidMotion((1, 0, 0)),), "rotation = .* does not commute"),
        (random_curve(MONODROMIES["screw"]), (RigidMotion(translation=(1, 0, 0)),), "translation = "),
        (sample("star", equal_edges=False), ("mkdv", "local"), "needs equal edges"),
        (el.Curve([(0, 0, 0), (1, 0, 0), (1, 0, 0), (0, 1, 0)]), ("vortex",), "edge 1 has length zero"),
        (el.Curve([(0, 0, 0), (2, 0, 0), (1, 0, 0), (0, 1, 0)]), ("tangent",), "vertex 1 are antiparallel"),
        (np.eye(3), ("vortex",), "must be a Curve"),
    ],
)
def test_bad_input_is_named(curve, arguments, words):
    with pytest.raises(el.InputError, match=words):
        velocity(curve, *arguments)
