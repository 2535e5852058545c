import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial import KDTree
from scipy.special import ellipeinc, ellipj

import elastica as el
from elastica.rods.fitting import refinement


def wave(s, m):
    """Euler's elastica with inflections, in closed form. Its force is (−1, 0, 0)."""
    _, cn, _, amplitude = ellipj(s, m)
    return np.column_stack((2 * ellipeinc(amplitude, m) - s, 2 * m**0.5 * cn))


def distance(points, curve):
    return np.sqrt(np.mean(KDTree(curve).query(points)[0] ** 2))


@pytest.mark.parametrize(("m", "length"), [(0.1, 2), (0.6, 15), (0.95, 9)])
def test_an_exact_flat_arc_gives_back_its_parameters(m, length):
    s = length * np.linspace(0, 1, 40) ** 1.3
    points = wave(s + 0.4, m)
    fit = el.fit_elastica(points)
    assert np.abs(fit.points - points).max() < 1e-8 * length
    assert fit.arclengths == pytest.approx(s, abs=1e-6)
    assert (fit.elastica.modulus, *fit.elastica.a, fit.elastica.c) == pytest.approx(
        (m, -1, 0, 0, 0), abs=1e-5
    )
    assert (fit.flat, fit.closed) == (True, False)


@pytest.mark.parametrize("pitch", [0, 0.3, -2])
def test_helices_and_circles_are_fitted_far_from_the_origin(pitch):
    t = np.linspace(0, 6, 25)
    fit = el.fit_elastica(1e-3 * np.column_stack((np.cos(t), np.sin(t), pitch * t)) + 50)
    assert fit.distance < 1e-6 * fit.length
    assert fit.elastica.curvatures == pytest.approx([1e3 / (1 + pitch**2)] * 2, rel=1e-3)


@settings(max_examples=8, derandomize=True, deadline=None)
@given(st.integers(0, 10**6))
def test_an_arc_in_space_is_fitted_exactly_and_its_noise_is_reduced(seed):
    rng = np.random.default_rng(seed)
    truth = el.Elastica(
        rng.normal(size=3), rng.normal(size=3), 5 * rng.normal(size=3), 40 * rng.normal(size=3)
    )
    points, dense = truth.at(np.linspace(0, 1, 80)), truth.at(np.linspace(-0.05, 1.05, 5000))
    assert el.fit_elastica(points).distances.max() < 1e-6
    noisy = points + 0.01 * rng.normal(size=points.shape)
    fit = el.fit_elastica(noisy)
    assert distance(fit.points, dense) < 0.6 * distance(noisy, dense)
    assert fit.distance <= distance(noisy, dense)
    assert fit.elastica.at(fit.arclengths) == pytest.approx(fit.points, abs=1e-5)
    assert (fit.distances <= KDTree(fit.sampled(5000).points).query(noisy)[0] + 1e-7).all()


def test_a_closed_run_gets_a_closed_elastica():
    ring = el.smooth_elastica(np.pi, np.pi)
    exact = el.fit_elastica(ring.sampled(50))
    assert exact.length == pytest.approx(ring.length)
    assert exact.sampled(9).closed
    noisy = ring.sampled(1500).vertices + 0.05 * np.random.default_rng(0).normal(size=(1500, 3))
    fit, dense = el.fit_elastica(noisy, closed=True), ring.sampled(9000).vertices
    assert distance(fit.points, dense) < 0.2 * distance(noisy, dense)
    assert fit.elastica.at(fit.length) == pytest.approx(fit.elastica.at(0), abs=1e-5)


def test_a_flat_fit_of_points_in_space_counts_their_heights():
    flat = wave(np.linspace(0, 5, 60), 0.5)
    fit = el.fit_elastica(np.column_stack((flat, 0.01 * (-1) ** np.arange(60))), flat=True)
    assert np.linalg.svd(fit.points - fit.points.mean(axis=0))[1][2] < 1e-12
    assert fit.distance == pytest.approx(0.01, rel=0.01)


def test_a_noisy_line_stays_nearly_straight():
    line = np.outer(np.linspace(0, 1, 100), (1, 2, 2))
    fit = el.fit_elastica(line + 0.02 * np.random.default_rng(0).normal(size=line.shape))
    assert fit.arc.length < 1.002 * fit.arc.span


def test_rods_and_solutions_are_taken():
    rod = el.solve_rod(1, el.Pin((0, 0, 0)), el.Pin((0.6, 0, 0)))
    assert el.fit_elastica(rod).elastica.a == pytest.approx(rod.end_force, abs=0.02)
    assert el.fit_elastica(el.solve(np.pi, 1)).closed


@pytest.mark.parametrize(
    ("points", "cause"),
    [
        (np.eye(3), "number of points must be at least 6"),
        (np.repeat(np.eye(3), 4, axis=0), "too few points"),
        (np.full((9, 3), np.nan), "finite"),
        (np.ones((9, 4)), "shape"),
        (np.zeros((100_001, 2)), "past the limit"),
    ],
)
def test_bad_points_are_named(points, cause):
    with pytest.raises(el.InputError, match=cause):
        el.fit_elastica(points)


def test_a_curve_that_does_not_obey_the_equation_is_not_returned(monkeypatch):
    monkeypatch.setattr(refinement, "LAST_WEIGHT", 1e-6)
    x = np.linspace(-1, 1, 30)
    with pytest.raises(el.ConvergenceError, match="no elastica"):
        el.fit_elastica(np.column_stack((x, np.abs(x))))
