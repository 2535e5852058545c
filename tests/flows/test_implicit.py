"""Steps that the edge length does not bound: against Runge–Kutta on the same field, and against exact motions."""

import numpy as np
import pytest

import elastica as el
from elastica.flows import shape_distance
from elastica.flows.fields import filtered
from elastica.flows.stepping.collocation import Collocation
from elastica.geometry.derivatives import holonomy_gradient, length_gradient

SCREW = el.Monodromy.screw(0.7, 2.0)


def gap(run, other):
    pairs = zip(run.curves, other.curves, strict=True)
    return max(np.abs(a.vertices - b.vertices).max() for a, b in pairs) / run.curves[0].length


def drift(run, name):
    return np.abs(run.quantities[name] - run.quantities[name][0]).max()


def wave(n, monodromy=SCREW):
    """A helix with a bump, on unequal edges."""
    t = np.arange(n) / n
    radius, angle = 1 + 0.1 * np.cos(4 * np.pi * t), (2 * np.pi + monodromy.angle) * t
    return el.Curve(
        np.column_stack((radius * np.cos(angle), radius * np.sin(angle), monodromy.shift * t)), monodromy
    )


@pytest.fixture
def fields(monkeypatch):
    """The sizes of the curves whose vortex field was computed."""
    sizes, gap_of = [], filtered.spectral_gap
    monkeypatch.setattr(filtered, "spectral_gap", lambda curve: sizes.append(curve.n) or gap_of(curve))
    return sizes


@pytest.mark.parametrize("stages", [3, 5])
def test_a_method_integrates_polynomials_up_to_its_order(stages):
    method, powers = Collocation(stages), np.arange(2 * stages)
    errors = np.abs(method.tableau[-1] @ method.nodes[:, None] ** powers - 1 / (powers + 1))
    assert errors[:-1].max() < 1e-13 < 1e-6 < errors[-1]


def test_the_papers_field_moves_as_under_runge_kutta_and_drifts_no_more():
    ours, theirs = (
        el.evolve(el.sample("trefoil", 256), "vortex", 0.5, 6, scheme)
        for scheme in ("hamiltonian", "explicit")
    )
    assert (ours.steps, theirs.steps) == ("implicit", "explicit")
    assert gap(ours, theirs) < 1e-7
    assert drift(ours, "length") <= drift(theirs, "length")
    for name in ("area", "volume"):
        assert drift(ours, name) == pytest.approx(drift(theirs, name), rel=1e-3)


@pytest.mark.parametrize("clock", ["physical", "unit-norm"])
@pytest.mark.parametrize("monodromy", [SCREW, el.Monodromy.translation((0, 0, 2))])
def test_so_does_a_curve_that_repeats_on_either_clock(monodromy, clock):
    ours, theirs = (
        el.evolve(wave(128, monodromy), "vortex", 0.05, 3, scheme, clock=clock)
        for scheme in ("hamiltonian", "explicit")
    )
    assert ours.steps == "implicit" and gap(ours, theirs) < 1e-6


def test_the_work_of_a_run_does_not_grow_with_n_or_change_with_the_unit(fields):
    for n, unit in ((200, 1), (201, 1e4), (2000, 1)):
        el.evolve(el.sample("trefoil", n).scaled(unit), "vortex", 0.5 * unit**2, 2)
    assert max(fields.count(201), fields.count(2000)) <= 1.2 * fields.count(200) < 200


def test_a_fine_ring_flies_at_its_exact_speed():
    run = el.evolve(ring := el.sample("circle", 1000), "vortex", 20, 3)
    radius = np.linalg.norm(ring.vertices[0])
    expected = ring.vertices + np.array([0, 0, 20 / (radius * np.cos(np.pi / 1000))])
    np.testing.assert_allclose(run.curves[-1].vertices, expected, atol=1e-6)


def test_coordinates_saved_with_six_digits_still_take_long_steps():
    rounded = el.Curve(el.sample("trefoil", 400).vertices.round(6))
    assert el.evolve(rounded, "vortex", 0.2, 3).steps == "implicit"


@pytest.mark.parametrize(("name", "n", "duration"), [("trefoil", 48, 2), ("polygon", 100, 0.05)])
def test_a_coarse_or_cornered_curve_stays_with_runge_kutta(name, n, duration, fields):
    explicit = el.evolve(el.sample(name, n), "vortex", duration, 2, "explicit")
    work = len(fields)
    assert el.evolve(el.sample(name, n), "vortex", duration, 2).curves == explicit.curves
    assert len(fields) == 2 * work


def test_ripples_that_are_too_large_to_damp_are_followed_at_little_extra_cost(fields):
    noisy = el.Curve(el.sample("trefoil", 256).vertices.round(4))
    explicit = el.evolve(noisy, "vortex", 0.3, 2, "explicit")
    work = len(fields)
    assert gap(el.evolve(noisy, "vortex", 0.3, 2), explicit) < 1e-5
    assert len(fields) < 2.3 * work


def test_frames_do_not_change_the_motion_and_a_given_step_is_explicit():
    curve = el.sample("ellipse", 128)
    assert el.evolve(curve, "vortex", 0.5, 2).curves[-1] == el.evolve(curve, "vortex", 0.5, 9).curves[-1]
    assert el.evolve(curve, "vortex", 0.01, 2, step=5e-4).steps == "explicit"


@pytest.mark.parametrize("flow", ["vortex", "mkdv"])
def test_the_implicit_scheme_keeps_edges_does_not_slide_and_tends_to_the_default(flow):
    distances = []
    for n in (48, 96):
        run = el.evolve(curve := el.sample("trefoil", n), flow, 0.2, 2, "implicit")
        end, field = run.curves[-1], run.velocities[-1]
        np.testing.assert_allclose(end.edge_lengths, curve.edge_lengths, rtol=1e-11)
        assert abs(np.vdot(end.edge_vectors, field + np.roll(field, -1, axis=0))) < 1e-9
        distances.append(shape_distance(end, el.evolve(curve, flow, 0.2, 2).curves[-1]) / end.length)
    assert distances[1] < 1e-3 and distances[0] / distances[1] > 3


def pushed(curve):
    """The gradient of L + (Σ z)²/100n, in which every vertex feels all others."""
    return length_gradient(curve) + np.array([0, 0, 0.02]) * curve.vertices[:, 2].mean()


@pytest.mark.parametrize(
    ("flow", "duration"),
    [
        (el.HamiltonianFlow(pushed), 0.1),
        (el.HamiltonianFlow(length_gradient, keep_edges=True, slide=0.5), 0.1),
        (el.HamiltonianFlow(holonomy_gradient, keep_edges=True, slide=0), 0.01),
    ],
)
def test_a_users_hamiltonian_takes_long_steps_unasked(flow, duration):
    ours, theirs = (
        el.evolve(el.sample("trefoil", 160), flow, duration, 2, scheme)
        for scheme in ("hamiltonian", "explicit")
    )
    assert ours.steps == "implicit" and gap(ours, theirs) < 1e-6
