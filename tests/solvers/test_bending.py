import math
import pickle

import numpy as np
import pytest

import elastica as el
from elastica.geometry.bending import bending_energy, edge_derivatives, lifted_holonomy
from elastica.geometry.derivatives import holonomy_gradient
from elastica.geometry.distance import aligned_distance
from elastica.geometry.samples import sample
from elastica.solvers.analysis.stability import edge_length_gradients, reduced_hessian
from elastica.solvers.bending import solve_bending
from elastica.solvers.variations.bending import balance, lagrangian_hessian
from elastica.solvers.variations.tension import at_vertices
from tests.curves import MONODROMIES, random_curve, taylor_order

METHODS = ["sqp", "augmented-lagrangian"]


@pytest.mark.parametrize("n", [4, 11, 17])
@pytest.mark.parametrize("monodromy", MONODROMIES.values(), ids=MONODROMIES)
def test_derivatives_of_the_rod_s_lagrangian(monodromy, n):
    curve = random_curve(monodromy, n, roughness=0.05)
    energy, bending, twisting, _ = edge_derivatives(curve.edge_vectors, monodromy)
    assert energy == pytest.approx(bending_energy(curve))
    assert taylor_order(bending_energy, curve, at_vertices(bending, monodromy)) == pytest.approx(2, abs=0.05)
    np.testing.assert_allclose(at_vertices(twisting, monodromy), holonomy_gradient(curve), atol=1e-12)

    tensions, torque, forces = balance(curve.edge_vectors, monodromy)
    np.testing.assert_allclose(edge_length_gradients(curve) @ forces.ravel(), 0, atol=1e-9)
    assert np.vdot(forces, holonomy_gradient(curve)) == pytest.approx(0, abs=1e-9)

    def lagrangian(other):
        turned = math.remainder(other.holonomy - curve.holonomy, math.tau)
        return bending_energy(other) + tensions @ other.edge_lengths + torque * turned

    class Hessian:
        def __matmul__(self, field):
            return (lagrangian_hessian(curve) @ field.ravel()).reshape(-1, 3)

    assert taylor_order(lagrangian, curve, forces, Hessian()) > 2.8


@pytest.mark.parametrize("name", ["circle", "trefoil", "generic", "star"])
def test_the_lifted_holonomy_is_the_holonomy(name):
    curve = sample(name, 40)
    assert math.remainder(lifted_holonomy(curve.edge_tangents) - curve.holonomy, math.tau) == pytest.approx(
        0, abs=1e-12
    )


@pytest.mark.parametrize("method", METHODS)
def test_both_reach_the_shortest_ring_up_to_discretisation_error(method):
    distances = []
    for n in (16, 32):
        ring = el.solve(np.pi, np.pi, n).curve
        found = solve_bending(ring.length, lifted_holonomy(ring.edge_tangents), n, method=method)
        np.testing.assert_allclose(found.curve.edge_lengths, ring.length / n, rtol=1e-6)
        assert found.curve.holonomy == pytest.approx(ring.holonomy, abs=1e-5)
        assert found.history.objective[-1] == pytest.approx(bending_energy(found.curve))
        distances.append(aligned_distance(found.curve, ring) / ring.length)
    assert distances[1] < 1e-3
    assert distances[0] / distances[1] == pytest.approx(4, rel=0.2)
    np.testing.assert_allclose(found.curve.vertices, ring.vertices, atol=0.03)
    np.testing.assert_allclose(
        found.multipliers.volume, el.solve(np.pi, np.pi, 32).multipliers.volume, atol=0.01
    )
    assert (found.index, reduced_hessian(found).null_directions) == (0, 7)


def test_holonomy_counts_modulo_two_turns():
    gentle, again, strong = (solve_bending(1, 2.7 + turns * math.tau, 16).curve for turns in (0, 2, -1))
    assert aligned_distance(gentle, again) < 1e-6
    assert gentle.holonomy == pytest.approx(strong.holonomy, abs=1e-5)
    assert bending_energy(strong) > 1.1 * bending_energy(gentle)


@pytest.mark.parametrize("method", METHODS)
def test_no_holonomy_is_the_circle_and_a_whole_turn_the_figure_eight(method):
    circle = solve_bending(3e5, 0, 12, method=method).curve
    assert bending_energy(circle) == pytest.approx(2 * 12**2 * np.tan(np.pi / 12) ** 2 / 3e5)
    eight = el.solve(0, 1, 24).curve
    assert aligned_distance(solve_bending(eight.length, math.tau, 24, method=method).curve, eight) < 0.02


@pytest.mark.parametrize("method", METHODS)
def test_an_exact_circle_and_a_solution_of_another_n_are_good_starts(method):
    cold = solve_bending(2, 1, 20, method=method)
    for initial in (sample("circle", 9), el.solve(np.pi, -1, 14)):
        warm = solve_bending(2, 1, 20, initial, method)
        assert warm.history.objective[-1] == pytest.approx(cold.history.objective[-1], rel=1e-5)


@pytest.mark.parametrize("holonomy", [0, 1e-3, -2, 5, math.tau])
def test_refining_finds_what_sqp_does(holonomy):
    ours, theirs = (solve_bending(3, holonomy, 41, method=method) for method in ("refining", "sqp"))
    assert bending_energy(ours) == pytest.approx(bending_energy(theirs), rel=1e-6)
    assert aligned_distance(ours, theirs) < 1e-3


@pytest.mark.parametrize("n", [300, 2048])
def test_a_fine_polygon_is_refined_by_default_to_the_shortest_ring(n):
    ring = el.solve(np.pi, np.pi, n).curve
    found = solve_bending(ring.length, lifted_holonomy(ring.edge_tangents), n)
    np.testing.assert_allclose(found.curve.edge_lengths, ring.length / n, rtol=1e-6)
    assert found.method == "refining" and aligned_distance(found, ring) < (3 / n) ** 2 * ring.length


def test_a_result_survives_pickling():
    found = pickle.loads(pickle.dumps(solve_bending(2, 1, 12)))
    assert (found.rod.length, found.rod.holonomy, found.index) == (2, 1, 0)


@pytest.mark.parametrize("method", [*METHODS, "refining"])
def test_failure_carries_the_last_curve(method):
    with pytest.raises(el.ConvergenceError, match="time limit") as caught:
        solve_bending(1, 3, 16, method=method, time_limit=1e-9)
    assert caught.value.partial.curve.n == 16
    assert not solve_bending(1, 3, 3, method=method, strict=False).converged


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"length": 0}, "length must be positive"),
        ({"length": 1e40}, "outside the limits"),
        ({"holonomy": np.nan}, "holonomy must be finite"),
        ({"n": 2049}, "limit of 2,048"),
        ({"method": "newton"}, "method must be one of"),
        ({"initial": sample("helix")}, "closed curve"),
        ({"initial": "circle"}, "initial must be a Curve"),
        ({"tolerance": -1}, "tolerance must be positive"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(el.InputError, match=message):
        solve_bending(**{"length": 1, "holonomy": 1, **arguments})
