"""Rods with ends against closed forms and against Kirchhoff's equations, each at second order in n."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import ellipe, ellipk

import elastica as el
from benchmarks.rod_baselines import kirchhoff
from benchmarks.rod_values import VALUES, X, Y, Z

ORIGIN = (0, 0, 0)


@pytest.mark.parametrize("name", VALUES)
def test_a_known_value_is_met_at_second_order(name, monkeypatch):
    monkeypatch.setattr("elastica.numerics.tracing.MAX_BRANCHES", 1)  # The critical points are on the first.
    exact, measure = VALUES[name]
    coarse, fine = (np.linalg.norm(np.subtract(measure(n), exact)) for n in (64, 128))
    assert coarse < 2.5e-3 * np.linalg.norm(exact)
    assert coarse / fine > 3.6


@pytest.mark.parametrize("span", [0.999, 0.9, 0.3, 0.05])
def test_a_strut_follows_its_elliptic_integrals_at_any_size(span):
    m = brentq(lambda m: 2 * ellipe(m) / ellipk(m) - 1 - span, 0, 0.9)
    rod = el.solve_rod(3, el.Pin((1, 2, 3)), el.Pin((1, 2, 3 - 3 * span)), n=400, stiffness=5)
    assert rod.end_force == pytest.approx([0, 0, 5 / 9 * 4 * ellipk(m) ** 2], rel=1e-4, abs=1e-9)
    assert rod.points[200] == pytest.approx([1 + 3 * m**0.5 / ellipk(m), 2, 3 - 1.5 * span], abs=1e-4)


def test_a_twisted_rod_in_space_solves_kirchhoffs_equations():
    start, end = el.Clamp(ORIGIN, X), el.Clamp((0.6, 0.1, 0.2), Y)
    errors = []
    for n in (32, 64):
        rod = el.solve_rod(1, start, end, n, twist=7, twist_stiffness=0.7)
        exact = kirchhoff(rod.points, rod.frames, 0.7, 1e-6)
        assert exact.success
        states = exact.sol(np.linspace(0, 1, n + 1))
        moments = np.einsum("kij,kj->ik", rod.frames, rod.moments)
        found = rod.points.T - states[:3], (rod.end_force - exact.p) / 100, (moments - states[7:]) / 10
        errors.append([np.abs(error).max() for error in found])
    assert max(errors[1]) < 1e-3
    assert np.divide(*errors) == pytest.approx(4, rel=0.15)


def test_a_tapered_cantilever_sags_as_beam_theory_says():
    rod = el.solve_rod(1, el.Clamp(ORIGIN, X), el.Free((0, 1e-4, 0)), stiffness=lambda s: 2 - s)
    assert rod.points[-1, 1] == pytest.approx(1e-4 * (np.log(2) - 0.5), rel=2e-4)


def test_a_step_in_stiffness_keeps_the_order():
    rod = el.solve_rod(1, el.Clamp(ORIGIN, X), el.Free((0, 1e-4, 0)), stiffness=lambda s: 4 if s < 0.5 else 1)
    assert rod.points[-1, 1] == pytest.approx(1e-4 * (7 / 96 + 1 / 24), rel=5e-4)


def test_a_heavy_rod_hangs_as_a_catenary():
    rod = el.solve_rod(
        2 * np.sinh(1), el.Pin((-1, 0, 0)), el.Pin(X), n=200, stiffness=1e-6, weight=(0, 0, -1)
    )
    assert rod.points[:, 2] == pytest.approx(np.cosh(rod.points[:, 0]) - np.cosh(1), abs=1e-4)
    assert rod.end_force == pytest.approx([1, 0, np.sinh(1)], abs=1e-3)


@pytest.mark.parametrize("sense", [1, -1])
def test_twist_is_right_handed(sense):
    straight = el.solve_rod(2, el.Clamp(ORIGIN, Z), el.Clamp((0, 0, 2), Z), twist=sense, twist_stiffness=3)
    assert np.cross(straight.frames[0, 0], straight.frames[-1, 0]) == pytest.approx([0, 0, np.sin(sense)])
    assert straight.end_moment == pytest.approx([0, 0, 1.5 * sense])
    assert straight.energy == pytest.approx(0.75)
    slack = el.solve_rod(1, el.Clamp(ORIGIN, Z), el.Clamp((0, 0, 0.8), Z), twist=6 * sense)
    assert sense * slack.arc.edge_torsions[31] > 0


def test_twist_gathers_where_the_rod_is_soft():
    ends = el.Clamp(ORIGIN, X), el.Clamp(X, X)
    rod = el.solve_rod(1, *ends, twist=2, twist_stiffness=lambda s: 3 if s < 0.5 else 1)
    assert rod.torque == pytest.approx(3)
    assert rod.frames[32, 0] @ rod.frames[0, 0] == pytest.approx(np.cos(0.5))
