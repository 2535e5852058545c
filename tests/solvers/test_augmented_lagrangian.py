import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import elastica as el
from elastica.geometry.distance import aligned_distance
from elastica.geometry.samples import sample
from elastica.solvers.bending import noisy_circle
from elastica.solvers.lagrangian.method import algorithm_one
from elastica.solvers.newton import equations
from tests.curves import MONODROMIES, random_curve

METHOD = "augmented-lagrangian"


def assert_same_answer(found, expected):
    np.testing.assert_allclose(found.curve.vertices, expected.curve.vertices, atol=1e-6)
    np.testing.assert_allclose(found.multipliers.area, expected.multipliers.area, atol=1e-6)
    np.testing.assert_allclose(found.multipliers.volume, expected.multipliers.volume, atol=1e-6)


@pytest.mark.parametrize(
    ("area", "volume", "n", "monodromy"),
    [
        *((1, 0.4, 20, monodromy) for monodromy in MONODROMIES.values()),
        ((1.3, -0.3, -0.7), (-0.6, 2.7, -1.6), 17, None),
        (0, 1, 19, None),
        (np.pi, 0, 12, None),
        (np.pi, -1e-4, 12, None),
        (np.pi, np.pi, 8, None),
        (0, 0, 6, el.Monodromy.translation((0, 0, 1))),
        (0, 0.2, 24, el.Monodromy.translation((0, 0, 2))),
        ((0.5, 0.2, 1), -0.5, 16, el.Monodromy.translation((0, 0, 1))),
        (-1, 0.5, 15, el.Monodromy.screw(2, -1.5)),
    ],
)
def test_it_gives_newton_s_answer_pose_included(area, volume, n, monodromy):
    found = el.solve(area, volume, n, monodromy, method=METHOD)
    assert_same_answer(found, el.solve(area, volume, n, monodromy))
    assert found.method == METHOD
    assert found.history.objective[-1] == pytest.approx(found.curve.length)
    assert found.index == 0


@pytest.mark.parametrize(
    "initial",
    [
        noisy_circle(20).moved(Rotation.from_rotvec((1, 2, 0)).as_matrix(), (1, 0, 2)),
        sample("trefoil", 31),
        el.closed_elastica(1, 3, n=24),
        random_curve(MONODROMIES["screw"]),
        el.Curve(np.zeros((4, 3))),
    ],
    ids=["tilted", "knot", "saddle", "other monodromy", "point"],
)
def test_the_start_does_not_change_the_answer(initial):
    assert_same_answer(el.solve(np.pi, np.pi, 24, initial=initial, method=METHOD), el.solve(np.pi, np.pi, 24))


def test_its_own_answer_is_a_quicker_start():
    cold = el.solve(1, 0.3, 24, MONODROMIES["screw"], method=METHOD)
    warm = el.solve(1, 0.3, 24, MONODROMIES["screw"], cold, METHOD)
    assert_same_answer(warm, cold)
    assert len(warm.history) < len(cold.history)


def test_it_takes_no_newton_step(monkeypatch):
    monkeypatch.setattr(equations, "solve_in_place", None)
    assert el.solve(np.pi, np.pi, 16, method=METHOD).curve.length == pytest.approx(10.091149673, rel=1e-8)
    with pytest.raises(TypeError):
        el.solve(np.pi, np.pi, 16)


@pytest.mark.parametrize("dirichlet", [False, True])
@pytest.mark.parametrize("kind", MONODROMIES)
def test_algorithm_one_alone_ends_on_an_elastica_with_the_constraints_met(kind, dirichlet):
    problem = el.Problem(3, 1, 24, MONODROMIES[kind])
    found = algorithm_one(problem, random_curve(problem.monodromy, 24, roughness=0.02), dirichlet)
    assert found.converged
    assert max(found.violation, found.optimality) < 1e-6
    np.testing.assert_allclose(found.curve.momentum, problem.momentum, atol=1e-4)
    assert np.ptp(found.curve.edge_lengths) < 2e-6 * found.curve.edge_lengths.mean()
    shortest = el.solve(3, 1, 24, problem.monodromy).curve
    assert found.curve.length == pytest.approx(shortest.length, rel=1e-5)
    assert aligned_distance(found.curve, shortest) < 3e-3 * shortest.length


def test_a_time_limit_returns_the_iterate_so_far():
    found = algorithm_one(el.Problem(np.pi, np.pi, 24), noisy_circle(24), time_limit=1e-9)
    assert (found.converged, found.message, len(found.history)) == (False, "the time limit was reached", 1)


def test_a_start_of_another_n_is_refused():
    with pytest.raises(el.InputError, match="problem's 24 vertices"):
        algorithm_one(el.Problem(1, 1, 24), noisy_circle(12))


def test_a_target_that_it_cannot_reach_is_an_error():
    with pytest.raises(el.ConvergenceError, match="try the method 'newton'") as caught:
        el.solve(0, 1e-8, 6, el.Monodromy.translation((0, 0, 1)), method=METHOD)
    assert not caught.value.partial.converged
