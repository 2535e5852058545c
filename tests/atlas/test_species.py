import numpy as np
import pytest

import elastica as el
from elastica.atlas import euler_species
from elastica.geometry.euler import FIGURE_EIGHT_ENERGY, EulerElastica


@pytest.mark.parametrize("energy", [-0.999, -0.5, 0, FIGURE_EIGHT_ENERGY, 0.9, 0.9999, 1.001, 2, 3.5, 1e3])
def test_the_polygons_approach_the_closed_form_at_second_order(energy):
    smooth, errors = EulerElastica(energy), []
    for n in (101, 202):
        curve = euler_species(energy, n).curve
        exact = smooth.points(np.arange(n) * smooth.length / n) * 2 * np.pi / smooth.length
        errors.append(np.abs(curve.vertices - exact).max())
        assert curve.length == pytest.approx(2 * np.pi)
    assert errors[0] / errors[1] == pytest.approx(4, rel=0.1)


def test_the_line_the_free_elastica_and_the_figure_eight():
    line, free, eight = (euler_species(energy, 48).curve for energy in (-1, 0, FIGURE_EIGHT_ENERGY))
    assert line.monodromy.shift == pytest.approx(2 * np.pi)
    assert free.length / free.monodromy.shift == pytest.approx(2.19043346, rel=1e-8)
    assert eight.closed
    assert eight.length == pytest.approx(el.solve(0, eight.volume[2], 48).curve.length)


@pytest.mark.parametrize(("energy", "is_shortest"), [(0.3, True), (0.9, False), (1.5, True)])
def test_only_the_waves_past_the_figure_eight_have_a_shorter_rival(energy, is_shortest):
    problem = euler_species(energy).problem
    shortest = el.solve(problem.area, problem.volume, problem.n, problem.monodromy).curve.length
    assert (shortest > 2 * np.pi - 1e-9) == is_shortest


@pytest.mark.parametrize(("energy", "neighbour"), [(1, 1 + 1e-6), (1 - 1e-12, 1 - 1e-6)])
def test_the_separatrix_gives_its_neighbour_and_says_so(energy, neighbour):
    near, exact = euler_species(energy), euler_species(neighbour)
    assert near.curve == exact.curve
    assert "no period" in near.message
    assert exact.message == "converged"


def test_failures_are_explained():
    with pytest.raises(el.InputError, match="energy must be from"):
        euler_species(-1.1)
    with pytest.raises(el.ConvergenceError, match="more vertices"):
        euler_species(0.9999, 8)
