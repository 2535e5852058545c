import numpy as np
import pytest

import elastica as el
from elastica.arrays import rotation_about
from elastica.geometry.derivatives import length_gradient, momentum_gradients
from elastica.geometry.samples import sample
from elastica.solvers.analysis.critical import nearest_critical_point
from elastica.solvers.analysis.stability import edge_length_gradients, reduced_hessian

TURN = rotation_about(np.array([0.6, 0.0, 0.8]), 1.0)
ELASTICA = {
    "ring": lambda: el.solve(np.pi, np.pi, 48),
    "coarse ring": lambda: el.solve(np.pi, np.pi, 8),
    "figure eight": lambda: el.solve(0, 1, 48),
    "trefoil": lambda: el.closed_elastica(2, 3, 2 * np.pi, 6, 48),
    "translation": lambda: el.solve(1, 1, 37, el.Monodromy.translation((0, 0, 2))),
    "screw": lambda: el.solve(1, 0.3, 48, el.Monodromy.screw(1, -1)),
}


def shaken(curve, share=0.05):
    noise = np.random.default_rng(0).normal(size=(curve.n, 3))
    return el.Curve(curve.vertices + share * curve.length / curve.n * noise, curve.monodromy)


@pytest.mark.parametrize("scale", [1e-6, 1.0, 1e5])
@pytest.mark.parametrize("name", ELASTICA)
def test_a_shaken_elastica_comes_back_in_its_own_pose(name, scale):
    curve = ELASTICA[name]().curve.rolled(3).moved(TURN, (3, -2, 5)).scaled(scale)
    solution = nearest_critical_point(shaken(curve), curve.area, curve.volume)
    found = solution.curve
    assert found.length == pytest.approx(curve.length, rel=1e-10)
    assert np.abs(found.vertices - curve.vertices).max() < 0.3 * curve.length / curve.n
    assert np.ptp(found.edge_lengths) < 1e-11 * found.length
    assert found.area == pytest.approx(curve.area, abs=1e-11 * curve.length**2)
    assert found.volume == pytest.approx(curve.volume, abs=1e-11 * curve.length**3)
    assert len(solution.history) <= 10

    # What the multipliers leave of the length's gradient is held by forces along the edges.
    field = np.concatenate((solution.multipliers.volume, solution.multipliers.area))
    force = length_gradient(found) + momentum_gradients(found) @ (found.monodromy.generators @ field)
    edges = edge_length_gradients(found).toarray().T
    assert np.abs(force.ravel() - edges @ np.linalg.lstsq(edges, force.ravel())[0]).max() < 1e-9


def test_a_knot_stays_a_saddle_though_a_shorter_curve_has_its_momentum():
    knot = sample("trefoil", 60)
    solution = nearest_critical_point(knot)
    assert reduced_hessian(solution).index == 2
    assert solution.curve.length > 1.3 * el.solve(knot.area, knot.volume, 60).curve.length


@pytest.mark.parametrize("name", ["circle", "helix", "ellipse", "bunny"])
def test_on_and_beside_a_crease_it_finds_the_shortest_curve(name):
    curve = sample(name, 48, equal_edges=name != "bunny")
    shortest = el.solve(curve.area, curve.volume, 48, curve.monodromy)
    assert nearest_critical_point(curve).curve.length == pytest.approx(shortest.curve.length, rel=1e-9)


def test_a_faint_wave_does_not_collapse_onto_its_circle():
    curve = sample("generic", 96)
    found = nearest_critical_point(curve).curve
    assert 0 < abs(curve.volume @ curve.area) < 1e-7 * curve.length**5
    assert found.volume @ found.area == pytest.approx(curve.volume @ curve.area, rel=1e-4)


def test_a_target_without_a_solution_is_explained():
    triangle = sample("circle", 3)
    with pytest.raises(el.ConvergenceError, match="no elastica near") as failure:
        nearest_critical_point(triangle, 1, 1)
    assert not failure.value.partial.converged
    assert nearest_critical_point(triangle, 1, 1, strict=False).violation > 1e-4


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((np.zeros((5, 3)),), "must be a Curve"),
        ((el.Curve(np.ones((5, 3))),), "length zero"),
        ((sample("circle"), np.nan), "area must be finite"),
    ],
)
def test_bad_input_is_named(arguments, cause):
    with pytest.raises(el.InputError, match=cause):
        nearest_critical_point(*arguments)
