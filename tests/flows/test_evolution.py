import itertools
import pickle

import numpy as np
import pytest
from scipy.linalg import expm
from scipy.spatial.distance import pdist

import elastica as el
from elastica.arrays import cross_matrix
from elastica.flows import RigidMotion, evolve, iter_frames, shape_distance, velocity
from elastica.flows.edges import has_equal_edges
from elastica.flows.schemes import FLOWS, SCHEMES
from elastica.flows.stepping.advection import ADVECTIONS
from elastica.geometry.samples import SOLITON_ETA, sample
from tests.curves import MONODROMIES, random_curve


def last(*arguments, **options):
    return evolve(*arguments, frames=2, **options).curves[-1]


def test_a_run_spans_the_duration_and_survives_pickling():
    curve = sample("ellipse", 16)
    run = pickle.loads(pickle.dumps(evolve(curve, "vortex", duration=0.3, frames=7)))
    np.testing.assert_array_equal(run.times, np.linspace(0, 0.3, 7))
    assert run.completed and run.curves[0] == curve
    np.testing.assert_array_equal(run.velocities[3], velocity(run.curves[3], "vortex"))


@pytest.mark.parametrize(("flow", "scheme"), [(flow, name) for flow in SCHEMES for name in SCHEMES[flow]])
def test_the_motion_does_not_depend_on_the_number_of_frames(flow, scheme):
    curve = sample("generic", 10)
    duration = 0.2 if FLOWS[flow].order < 4 else 0.02
    assert evolve(curve, flow, duration, 6, scheme).curves[-1] == last(curve, flow, duration, scheme=scheme)


def test_frames_come_before_the_run_is_done():
    coming = iter_frames(sample("ellipse", 16), "vortex", duration=1e4, frames=100_001)
    assert [frame.time for frame in itertools.islice(coming, 3)] == pytest.approx([0, 0.1, 0.2])


@pytest.mark.parametrize("kind", MONODROMIES)
def test_rates_are_the_derivatives_of_the_recorded_quantities(kind):
    curve = random_curve(MONODROMIES[kind], roughness=0.05)
    recorded = evolve(curve, "vortex", duration=2e-5, frames=3).quantities
    for name in ("length", "area", "volume"):
        slope = (recorded[name][2] - recorded[name][0]) / 2e-5
        np.testing.assert_allclose(recorded[f"{name}_rate"][1], slope, rtol=1e-5, atol=1e-9)
    assert recorded["edge_ratio"][0] == curve.edge_lengths.max() / curve.edge_lengths.min()


@pytest.mark.parametrize(("flow", "step"), [("tangent", 0.1), ("vortex", 0.02), ("mkdv", 0.004)])
def test_time_stepping_is_of_fourth_order(flow, step):
    curve = sample("generic", 12)
    coarse, fine, finest = (last(curve, flow, 8 * step, step=step / k).vertices for k in (1, 2, 4))
    assert np.log2(np.abs(coarse - fine).max() / np.abs(fine - finest).max()) == pytest.approx(4, abs=0.4)


@pytest.mark.parametrize("flow", ["tangent", "vortex", "mkdv"])
@pytest.mark.parametrize("name", ["helix", "hasimoto-soliton"])
def test_one_period_moves_like_two(flow, name):
    curve = sample(name, 24)
    once, twice = last(curve, flow, 0.01), last(curve.repeated(2), flow, 0.01)
    np.testing.assert_allclose(once.repeated(2).vertices, twice.vertices, atol=1e-9)


@pytest.mark.parametrize("flow", ["tangent", "vortex"])
@pytest.mark.parametrize("kind", MONODROMIES)
def test_local_flows_keep_length_area_and_volume(flow, kind):
    curve = random_curve(MONODROMIES[kind], roughness=0.05).resampled(20)
    recorded = evolve(curve, flow, 1e-3, 2, "local").quantities
    for name in ("length_rate", "area_rate", "volume_rate"):
        assert np.abs(recorded[name][0]).max() < 1e-12


def test_a_helix_moves_rigidly():
    helix = sample("helix", 64)
    np.testing.assert_allclose(pdist(last(helix, "vortex", 0.5).polyline), pdist(helix.polyline), atol=1e-11)


def test_the_trefoil_keeps_its_invariants_for_long():
    recorded = evolve(sample("trefoil", 64), "vortex", duration=150, frames=51).quantities
    assert recorded["edge_ratio"].max() < 1.04
    assert np.abs(recorded["length"] / recorded["length"][0] - 1).max() < 1e-4
    area = recorded["area"]
    assert np.linalg.norm(area - area[0], axis=1).max() < 3e-3 * np.linalg.norm(area[0])


def test_only_the_hamiltonian_tangent_flow_keeps_the_star():
    star = sample("star", 100)
    off = {
        scheme: shape_distance(last(star, "tangent", star.length, scheme=scheme), star)
        / pdist(star.vertices).max()
        for scheme in ("hamiltonian", "local", "maccormack")
    }
    assert off["hamiltonian"] < 0.012
    assert min(off["local"], off["maccormack"]) > 0.05


@pytest.mark.parametrize("scheme", ADVECTIONS)
@pytest.mark.parametrize("name", ["star", "helix"])
def test_advection_at_courant_number_one_is_a_shift(scheme, name):
    curve = sample(name, 20)
    h = curve.length / 20
    moved = last(curve, "tangent", 7 * h, scheme=scheme, step=h)
    np.testing.assert_allclose(moved.vertices, curve.rolled(7).vertices, atol=1e-12)


@pytest.mark.parametrize(
    ("scheme", "gain"),
    [
        ("maccormack", lambda c, a: 1 + 1j * c * np.sin(a) - c * c * (1 - np.cos(a))),
        ("lax-wendroff", lambda c, a: 1 + 1j * c * np.sin(a) - c * c * (1 - np.cos(a))),
        ("lax-friedrichs", lambda c, a: np.cos(a) + 1j * c * np.sin(a)),
        ("semi-lagrangian", lambda c, a: 1 - c + c * np.exp(1j * a)),
    ],
)
def test_advection_has_its_von_neumann_gain(scheme, gain):
    ring = sample("circle", 12)
    x, y, _ = last(ring, "tangent", 2 * ring.length / 12, scheme=scheme).vertices[0]
    assert x + 1j * y == pytest.approx(gain(0.25, np.pi / 6) ** 8)


def test_the_soliton_circles_its_sphere():
    run = evolve(sample("spherical-soliton", 64), "mkdv", duration=10, frames=101)
    points = np.array([curve.vertices for curve in run.curves])
    assert np.abs(np.linalg.norm(points, axis=2) - 1).max() < 2e-3
    peaks = np.array([curve.vertex_curvatures.max() for curve in run.curves])
    assert np.abs(peaks / peaks[0] - 1).max() < 0.02
    bearings = np.unwrap(np.angle((points[..., 2] ** 4 * (points[..., 0] + 1j * points[..., 1])).sum(axis=1)))
    assert (bearings[-1] - bearings[0]) / 10 == pytest.approx(SOLITON_ETA**2 + 1, rel=0.04)
    assert has_equal_edges(run.curves[-1])


def test_hasimotos_soliton_travels_at_twice_its_torsion():
    errors = []
    for n in (80, 160):
        moved = last(sample("hasimoto-soliton", n), "vortex", 0.25)
        weights = moved.vertex_curvatures**4
        errors.append(abs((weights @ np.arange(n) / weights.sum() / n - 0.5) * moved.length / 0.25 - 2))
    assert errors[1] < min(0.06, errors[0] / 3)


@pytest.mark.parametrize(
    "monodromy", [el.Monodromy.translation((0, 0, 2)), el.Monodromy.screw(1.5, 2, (1, 1, 0), (0, 1, 2))]
)
def test_an_open_elastica_moves_ever_more_rigidly(monodromy):
    distances = []
    for n in (16, 32):
        solution = el.solve(1.0, 1.0, n=n, monodromy=monodromy)
        motion = RigidMotion.of_elastica(solution)
        half_turn = np.pi / np.linalg.norm(motion.rotation)
        moved = last(solution, "vortex", half_turn)
        distances.append(shape_distance(moved, motion.moved(solution.curve, half_turn)) / moved.length)
    assert distances[1] < min(0.01, distances[0] / 4)


@pytest.mark.parametrize("kind", MONODROMIES)
def test_rigid_motions_are_exact(kind):
    curve = random_curve(MONODROMIES[kind])
    g = curve.monodromy
    rotation, translation = np.split(
        np.random.default_rng(1).normal(size=len(g.generators)) @ g.generators, 2
    )
    generator = np.block([[cross_matrix(rotation), translation[:, None]], [np.zeros(4)]])
    expected = np.column_stack((curve.polyline - g.point, np.ones(12))) @ expm(5 * generator)[:3].T + g.point
    np.testing.assert_allclose(
        last(curve, RigidMotion(rotation, translation), 5).polyline, expected, atol=1e-12
    )


@pytest.mark.parametrize(
    ("flow", "scheme", "duration"),
    [("vortex", "hamiltonian", 0.5), ("mkdv", "local", 0.05), ("tangent", "maccormack", 0.5)],
)
def test_unit_norm_time_follows_the_same_path(flow, scheme, duration):
    ring = sample("circle", 12).scaled(2)
    ratio = np.linalg.norm(velocity(ring, flow, scheme)) / np.linalg.norm(
        velocity(ring, flow, scheme, clock="unit-norm")
    )
    paced = last(ring, flow, duration * ratio, scheme=scheme, clock="unit-norm")
    np.testing.assert_allclose(paced.vertices, last(ring, flow, duration, scheme=scheme).vertices, atol=1e-6)


def test_a_collapse_stops_the_run_and_keeps_its_frames():
    arguments = sample("circle", 12), "tangent", 50, 51, "lax-friedrichs"
    with pytest.raises(el.ConvergenceError, match=r"stopped at time .* collapsed") as caught:
        evolve(*arguments)
    partial = evolve(*arguments, strict=False)
    assert not partial.completed and partial.message == str(caught.value)
    assert 1 < len(partial.curves) < 51 and partial.curves == caught.value.partial.curves


@pytest.mark.parametrize(
    ("flow", "scheme"),
    [(f, s) for f in SCHEMES for s in ("hamiltonian", "local", "explicit") if s in SCHEMES[f]],
)
@pytest.mark.parametrize("step", [3.0, 1e200])
def test_an_unstable_step_stops_the_run(flow, scheme, step):
    run = evolve(sample("generic", 16), flow, 100 * step, 11, scheme, strict=False, step=step)
    assert not run.completed and "stopped at time" in run.message
    assert all(np.isfinite(values).all() for values in run.quantities.values())


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"duration": 0}, "duration must be positive"),
        ({"duration": np.nan}, "duration must be finite"),
        ({"duration": 1e12}, "limit of 100,000,000"),
        ({"frames": 1}, "frames must be at least 2"),
        ({"frames": 900_000}, "frames × vertices"),
        ({"step": -1}, "step must be positive"),
        ({"step": 1, "scheme": "maccormack"}, "Courant limit"),
        ({"clock": "wall"}, "clock must be one of"),
    ],
)
def test_bad_input_is_named(options, words):
    with pytest.raises(el.InputError, match=words):
        evolve(sample("circle"), "tangent", **options)


def test_shape_distance_ignores_where_the_vertices_sit():
    polygon = sample("polygon", 5)
    assert shape_distance(polygon, sample("polygon", 35)) < 1e-14
    assert shape_distance(polygon, polygon.moved(translation=(0, 0, 0.3))) == pytest.approx(0.3)
    for kind in ("translation", "screw", "rotation"):
        curve = random_curve(MONODROMIES[kind])
        assert shape_distance(curve, curve.rolled(40)) < 1e-13


@pytest.mark.parametrize("flow", SCHEMES)
def test_a_repeated_end_point_is_blamed_and_not_the_duration(flow):
    t = np.linspace(0, 2 * np.pi, 50)
    points = np.column_stack((2 * np.cos(t), np.sin(t), 0 * t))
    with pytest.raises(el.InputError, match="the last point, vertex 49, repeats the first"):
        evolve(el.Curve(points), flow)


def test_a_point_that_is_nearly_repeated_is_blamed_too():
    points = sample("circle", 20).vertices
    with pytest.raises(el.InputError, match="vertex 4 repeats vertex 3"):
        evolve(el.Curve(np.insert(points, 4, points[3] + 1e-5 * (points[4] - points[3]), axis=0)), "vortex")
