from contextlib import suppress
from math import pi

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

import elastica as el
from elastica.cli import main
from elastica.geometry import derivatives
from elastica.solvers.newton import equations, iteration

TINY = [sign * 10.0**power for sign in (1, -1) for power in (-12, -9, -6, -3)]


def assert_solves(solution):
    """Check the constraints, and the balance of forces by the dense definition, with free tensions."""
    curve, problem = solution.curve, solution.problem
    scale = max(np.ptp(curve.polyline, axis=0).max(), np.abs(curve.vertices - curve.monodromy.point).max())
    assert solution.converged
    assert np.ptp(curve.edge_lengths) < 1e-8 * curve.length / curve.n
    assert np.abs(curve.area - problem.area).max() < 1e-10 * scale**2
    assert np.abs(curve.volume - problem.volume).max() < 1e-10 * scale**3
    field = derivatives.rigid_field(curve, solution.multipliers.volume, solution.multipliers.area)
    force = (derivatives.symplectic_form(curve) @ field).ravel()
    stretches = edge_gradients(curve).T
    tensions = np.linalg.lstsq(stretches, -force)[0]
    assert np.abs(force + stretches @ tensions).max() < 1e-8
    if np.abs(force).max() > 1e-5:
        assert tensions.mean() == pytest.approx(1, abs=1e-5)


def edge_gradients(curve):
    n, index = curve.n, np.arange(curve.n)
    gradients = np.zeros((n, n, 3))
    gradients[index, index] = -curve.edge_tangents
    gradients[index - 1, index] += curve.monodromy.preceding(curve.edge_tangents)
    return gradients.reshape(n, -1)


def helix_volume(area, winding, shift, n):
    return -area * shift * (2 + np.cos(winding / n)) / (3 * n * np.sin(winding / n))


def assert_same_curve(first, second):
    assert np.abs(first.curve.vertices - second.curve.vertices).max() < 1e-8 * first.curve.length


@pytest.mark.parametrize("seed", range(6))
def test_random_problems_converge_and_a_warm_start_changes_nothing(seed):
    rng = np.random.default_rng(seed)
    for _ in range(50):
        size, n = 10 ** rng.uniform(-4, 4), int(rng.choice([5, 7, 12, 17, 32, 64]))
        angle, shift = rng.choice([0, rng.uniform(-pi, pi)]), size * rng.choice([0, rng.normal()])
        g = el.Monodromy.screw(angle, shift, rng.normal(size=3), size * rng.normal(size=3))
        area, volume = rng.normal(size=(2, 3)) * 10 ** rng.uniform(-2, 1, (2, 1)) * [[size**2], [size**3]]
        area = area[0] if g.kind == "screw" else area
        volume = volume if g.kind == "identity" else volume[0]
        cold = el.solve(area, volume, n, g)
        assert_solves(cold)
        before = el.solve(
            area * rng.choice([1.02, -1]), volume * rng.choice([0.98, -2]), rng.choice([n, 24]), g
        )
        assert_same_curve(cold, el.solve(area, volume, n, g, initial=before))


@pytest.mark.parametrize("n", [5, 64])
@pytest.mark.parametrize(
    ("angle", "shift", "area", "winding"),
    [(0, 0, pi, 2 * pi), (0, 1, -1, -2 * pi), (1, -1, 2, 1), (2, 0.5, -1, 2 - 2 * pi), (pi, 0, 1, pi)],
)
def test_on_beside_and_across_a_crease(angle, shift, area, winding, n):
    g, volume = el.Monodromy.screw(angle, shift), helix_volume(area, winding, shift, n)
    on = el.solve(area, volume, n, g)
    radius = np.sqrt(2 * area / (n * np.sin(winding / n)))
    assert on.curve.length == pytest.approx(
        np.hypot(2 * n * radius * np.sin(winding / n / 2), shift), rel=1e-13
    )
    assert_solves(on)
    motion = derivatives.rigid_field(on.curve, on.multipliers.volume, on.multipliers.area)
    assert np.abs(np.sum(motion * on.curve.edge_tangents, axis=1)).max() < 1e-12
    for gap in TINY:
        beside = el.solve(area, volume + gap, n, g)
        assert_solves(beside)
        assert abs(beside.curve.length - on.curve.length) < 10 * abs(gap) + 1e-14
        assert_same_curve(
            beside, el.solve(area, volume + gap, n, g, initial=el.solve(area, volume - gap, n, g))
        )


def test_the_circle_leaves_its_crease_with_slope_root_three():
    circle = el.solve(pi, 0, 512)
    assert circle.multipliers.area == pytest.approx([0, 0, -1], abs=1e-4)
    for volume in (1e-6, -1e-6):
        assert el.solve(pi, volume, 512).curve.length - circle.curve.length == pytest.approx(
            3**0.5 * 1e-6, rel=1e-3
        )


def test_a_thin_helix_of_two_turns_is_shortest_and_a_wide_one_is_not():
    for area, is_helix in ((0.005, True), (0.05, False)):
        solution = el.solve(area, helix_volume(area, 4 * pi, 1, 48), 48, el.Monodromy.screw(0, 1))
        assert (np.ptp(np.hypot(*solution.curve.vertices.T[:2])) < 1e-12) == is_helix


@pytest.mark.parametrize("n", [5, 8, 64])
def test_on_and_near_the_straight_line(n):
    g = el.Monodromy.translation((0, 0, 1))
    assert el.solve(0, 0, n, g).curve.length == pytest.approx(1, abs=1e-14)
    assert el.solve(0, 1e-12, n, g).curve.length == pytest.approx(n / (n - 2), rel=1e-6)
    folded = el.solve(0, 1e-9, n, g)
    assert el.solve(0, -1e-9, n, g, initial=folded).curve.length == pytest.approx(1, abs=1e-6)
    for volume in (0, *TINY):
        for area in (0, 1e-9, -1e-3):
            assert_solves(el.solve(area, volume, n, g))


@pytest.mark.parametrize(
    ("angle", "shift", "area", "volume", "n"),
    [(0, 1, 0.01, -0.0009, 7), (2.04, 1, 0.00373, -0.000396, 6), (0.7, 2, 0.5, 0, 8), (0, 1, 0.02, 0.003, 6)],
)
def test_no_random_start_of_a_general_optimiser_finds_a_shorter_polygon(angle, shift, area, volume, n):
    g, rng = el.Monodromy.screw(angle, shift), np.random.default_rng(0)
    solution = el.solve(area, volume, n, g)

    def constraints(x):
        curve = el.Curve(x[:-1].reshape(n, 3), g)
        return np.append(
            curve.edge_lengths - x[-1], g.generators @ (curve.momentum - solution.problem.momentum)
        )

    def jacobian(x):
        curve = el.Curve(x[:-1].reshape(n, 3), g)
        rows = np.vstack((edge_gradients(curve), derivatives.momentum_gradients(curve).reshape(3 * n, -1).T))
        return np.column_stack((rows, -1.0 * (np.arange(len(rows)) < n)))

    lengths = []
    for _ in range(8):
        start = 0.05 * rng.normal(size=(n, 3)) + np.outer(np.arange(n) / n, (0, 0, shift))
        found = minimize(
            lambda x: (n * x[-1], n * np.eye(len(x))[-1]),
            np.append(start, 0.5),
            jac=True,
            method="SLSQP",
            constraints={"type": "eq", "fun": constraints, "jac": jacobian},
            options={"ftol": 1e-13, "maxiter": 300},
        )
        if np.abs(constraints(found.x)).max() < 1e-11:
            lengths.append(found.fun)
    assert min(lengths) == pytest.approx(solution.curve.length, rel=1e-6)


@given(
    st.floats(-3, 3),
    st.floats(0.1, 3),
    st.floats(-3, 3).map(lambda a: round(a, 1)),
    st.sampled_from([0, 1.5]),
)
def test_multipliers_are_the_derivatives_of_the_shortest_length(area, volume, angle, shift):
    g = el.Monodromy.screw(angle, shift)
    step, multipliers = 1e-6, el.solve(area, volume, 24, g).multipliers

    def slope(da, dv):
        ahead, behind = (el.solve(area + s * da, volume + s * dv, 24, g).curve.length for s in (step, -step))
        return (ahead - behind) / (2 * step)

    assert (slope(1, 0), slope(0, 1)) == pytest.approx(
        (-multipliers.area[2], -multipliers.volume[2]), abs=1e-6
    )


def test_the_pose_is_smooth_through_zero_area():
    left, middle, right = (el.solve(area, 1).curve.vertices for area in (-1e-6, 0, 1e-6))
    assert max(np.abs(left - middle).max(), np.abs(right - middle).max()) < 1e-5


def test_many_vertices_approach_the_smooth_length():
    assert el.solve(pi, pi, 50_000).curve.length == pytest.approx(9.9261539707, rel=3e-9)


def test_any_curve_serves_as_a_start_and_a_near_one_saves_steps():
    cold = el.solve(pi, pi)
    assert_same_curve(cold, el.solve(pi, pi, initial=el.Curve(np.random.default_rng(0).normal(size=(9, 3)))))
    assert len(el.solve(pi, pi, initial=el.solve(pi, 0.98 * pi)).history) < len(cold.history)


@pytest.mark.parametrize(("p", "q"), [(1, 1), (1, 2), (2, 3), (2, 5), (-1, 4)])
def test_closed_elastica_meet_their_totals(p, q):
    solution = el.closed_elastica(p, q, area=(1, 2, -5), volume=(0.5, 0, 1), n=24 * q)
    assert solution.curve.closed
    assert solution.curve.n == 24 * q
    assert_solves(solution)


def test_the_trefoil_has_three_reference_periods():
    assert el.closed_elastica(2, 3, 2 * pi, 6, 144).curve.length == pytest.approx(3 * 5.811680964, rel=1e-8)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: el.solve(1, 1, n=3), "triangle"),
        (lambda: el.solve(0, 0), "shrinks to a point"),
        (lambda: el.solve(0, 0, monodromy=el.Monodromy.screw(1, 0)), "shrinks to a point"),
        (lambda: el.solve(float("nan"), 1), "area must be finite"),
        (lambda: el.solve(1, (1, 2)), "volume must be a number or a 3-vector"),
        (lambda: el.solve(1, (1, 0, 0), monodromy=el.Monodromy.screw(0, 1)), "across the axis"),
        (lambda: el.solve(1, 1, n=1_000_001), "limit of 1,000,000"),
        (lambda: el.solve(1, 1, n=8.5), "whole number"),
        (lambda: el.solve(1, 1, method="guess"), "method must be one of"),
        (lambda: el.solve(1, 1, initial=np.eye(3)), "initial must be a Curve or a Solution"),
        (lambda: el.solve(1e-10, (1, 0, 1)), "too far for floating point"),
        (lambda: el.closed_elastica(2, 4), "coprime"),
        (lambda: el.closed_elastica(1, 3, n=64), "multiple of q"),
    ],
)
def test_bad_problems_are_named(call, cause):
    with pytest.raises(el.InputError, match=cause):
        call()


@given(
    st.tuples(*[st.sampled_from([0, 1, -0.3, 5e-324, -1e-160, 1e-16, -1e20])] * 3),
    st.sampled_from([0, 1e-300, -2]),
    st.sampled_from([3, 4, 16]),
)
def test_extreme_numbers_are_solved_or_explained(numbers, angle, n):
    area, volume, shift = numbers
    with suppress(el.ElasticaError):
        solution = el.solve(area, volume, n, el.Monodromy.screw(angle, shift))
        missed = solution.curve.momentum - solution.problem.momentum
        assert np.abs(missed / solution.problem.size ** np.repeat([3, 2], 3)).max() < 2e-6


def test_a_failure_carries_its_last_curve(monkeypatch):
    monkeypatch.setattr(iteration, "_meets_tolerances", lambda *_: False)
    with pytest.raises(el.ConvergenceError, match="no polygon with 16 equal edges") as failure:
        el.solve(1, 1, 16)
    assert failure.value.partial.curve.n == 16
    assert not el.solve(1, 1, 16, strict=False).converged


def test_the_command_prints_and_writes_the_solution(tmp_path, capsys):
    file = tmp_path / "screw.json"
    assert (
        main(["solve", "--area", "1", "--volume", "-3e-1", "--angle", "1", "--shift", "1", "-o", str(file)])
        == 0
    )
    solution = el.solve(1, -0.3, 64, el.Monodromy.screw(1, 1))
    assert el.read(file) == [solution.curve]
    assert f"{solution.curve.length:.12g}" in capsys.readouterr().out
    assert main(["solve", "--area", "0", "--volume", "0"]) == 1
    assert "shrinks to a point" in capsys.readouterr().err


@pytest.mark.parametrize("as_curve", [False, True])
@pytest.mark.parametrize("angle", [0.0, 1.0])
def test_a_warm_start_leaves_one_step_on_a_fine_polygon(angle, as_curve, monkeypatch):
    def counted(storage, sides):
        sizes.append(storage.shape[1])
        solve_in_place(storage, sides)

    n, sizes, solve_in_place = 10_000, [], equations.solve_in_place
    before = el.solve(3, 1, n, el.Monodromy.screw(0.99 * angle, 1.01 * angle))
    cold = el.solve(3, 1.02, n, g := el.Monodromy.screw(angle, angle))
    monkeypatch.setattr(equations, "solve_in_place", counted)
    warm = el.solve(3, 1.02, n, g, initial=before.curve if as_curve else before)
    assert sizes.count(n // 2 + 1) == 1 and sum(sizes) < 0.75 * n
    np.testing.assert_allclose(warm.curve.vertices, cold.curve.vertices, atol=1e-10)
