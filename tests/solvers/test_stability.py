from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import least_squares

import elastica as el
from elastica.solvers.analysis.stability import reduced_hessian
from tests.curves import MONODROMIES


def trefoil(n=96):
    return el.closed_elastica(2, 3, area=2 * np.pi, volume=6.0, n=n)


@pytest.mark.parametrize(("n", "expected"), [(16, 45.6), (32, 184), (64, 740)])
def test_condition_number_of_the_benchmark_ring(n, expected):
    hessian = reduced_hessian(el.solve(np.pi, np.pi, n))
    assert hessian.condition_number == pytest.approx(expected, rel=3e-3)
    assert hessian.null_directions == 3


@pytest.mark.parametrize("monodromy", MONODROMIES.values(), ids=MONODROMIES)
@pytest.mark.parametrize(("area", "volume"), [(1, 0.3), (0, -1), (1, 0), (-2, 1e-8)])
def test_shortest_curves_are_strict_minima(monodromy, area, volume):
    solution = el.solve(area, volume, 24, monodromy)
    assert solution.index == 0
    assert reduced_hessian(solution).unstable_modes().shape == (0, 24, 3)


def test_the_line_and_the_triangle():
    assert el.solve(0, 0, 12, MONODROMIES["translation"]).index == 0
    assert el.solve(1, 0, 3).index == 0


@pytest.mark.parametrize("covers", [2, 3])
def test_a_covered_circle_has_the_index_of_its_fourier_modes(covers):
    # In the plane, the wave numbers 1 … covers − 1 shorten it, as a sine and as a cosine.
    assert el.closed_elastica(covers, 7, area=1, volume=0, n=56).index == 2 * (covers - 1)


def test_the_index_ignores_size_and_place():
    far = el.closed_elastica(2, 3, area=(0, 0, 2e6 * np.pi), volume=(3e11, 0, 6e9), n=48)
    assert far.index == trefoil().index == 2


@pytest.mark.parametrize("solution", [trefoil(24), el.solve(1, 0.3, 12, MONODROMIES["screw"])])
def test_an_eigenvalue_is_the_second_derivative_of_length_on_the_constraints(solution):
    curve, hessian = solution.curve, reduced_hessian(solution)
    mode = hessian.modes(1)[0]
    step = 2e-3 * mode / np.linalg.norm(mode)

    def length_after(move):
        def moved(fix):
            return el.Curve(curve.vertices + move + fix.reshape(-1, 3), curve.monodromy)

        def residuals(fix):
            other = moved(fix)
            gaps = other.momentum - curve.momentum, np.diff(other.edge_lengths), hessian.basis.T @ fix
            return np.concatenate((*gaps, 1e-5 * fix))

        return moved(least_squares(residuals, np.zeros(move.size), method="lm").x).length

    second = (length_after(step) + length_after(-step) - 2 * curve.length) / 2e-3**2
    assert second == pytest.approx(hessian.eigenvalues[0], rel=1e-3)


def test_refusals():
    with pytest.raises(el.InputError, match="limit of 2,048"):
        el.reduced_hessian(el.solve(1, 1, 2049))
    with pytest.raises(el.ConvergenceError, match="critical point"):
        _ = replace(el.solve(1, 1, 8), converged=False).index
