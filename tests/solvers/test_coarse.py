"""Polygons of few edges, where the smooth theory is no guide."""

from math import pi

import numpy as np
import pytest
from scipy.linalg import null_space

import elastica as el
from benchmarks.hunt import FAULTS, Upright, rival_length, verdict
from elastica.cli import main
from elastica.geometry import derivatives
from tests.solvers.test_solve import assert_solves, edge_gradients, helix_volume

ALONG_Z = el.Monodromy.translation((0, 0, 1))


def test_a_small_part_of_the_hunt():
    verdicts = {seed: verdict(seed, compare=seed < 8, starts=2) for seed in range(120)}
    assert not {seed: found for seed, found in verdicts.items() if found in FAULTS}
    assert list(verdicts.values()).count("solved") > 105


@pytest.mark.parametrize(
    ("area", "volume", "n", "shift"),
    [
        (0.3, -0.1, 4, 1),
        (-0.25, 0.66, 4, -1),
        (0.0172, 0.0058, 3, -1),
        (-0.041, -0.0093, 3, 1),
        (0, -0.01, 3, 1),
    ],
)
def test_three_and_four_edges_below_the_helices(area, volume, n, shift):
    solution = el.solve(area, volume, n, el.Monodromy.screw(0, shift))
    assert_solves(solution)
    assert solution.curve.length == pytest.approx(
        rival_length(Upright(area, volume, n, 0, shift), 3), rel=1e-7
    )


@pytest.mark.parametrize("n", [3, 4])
@pytest.mark.parametrize("gap", [-1e-4, -1e-7, -1e-10, -1e-13])
def test_three_and_four_edges_beside_the_helix(n, gap):
    volume = helix_volume(0.02, 2 * pi, 1, n)
    beside = el.solve(0.02, volume + gap, n, ALONG_Z)
    assert_solves(beside)
    assert -1e-14 < beside.curve.length - el.solve(0.02, volume, n, ALONG_Z).curve.length < -200 * gap


def test_a_helix_moved_off_the_axis_is_no_solution(capsys):
    assert rival_length(Upright(0.05, -0.1, 3, 0, 1), 6) == np.inf
    assert main(["solve", "--area", "0.05", "--volume", "-0.1", "--shift", "1", "-n", "3"]) == 1
    assert "no polygon with 3 equal edges" in capsys.readouterr().err


def test_three_edges_without_area_reach_a_fifty_fourth():
    reached = el.sweep(0, np.array([-0.9999, -1.0001]) / 54, 3, shift=1)["converged"]
    assert reached.tolist() == [True, False]
    assert rival_length(Upright(0, -1.01 / 54, 3, 0, 1), 3) == np.inf


def test_the_length_jumps_where_the_tightest_coil_ends():
    area, g = 0.0036307, el.Monodromy.screw(0.17688, 1)
    last = helix_volume(area, g.angle + 4 * pi, 1, 6)
    coil, folded = (el.solve(area, volume, 6, g).curve for volume in (last, -0.00034957))
    assert (last, coil.length, folded.length) == pytest.approx((-0.00034957027, 1.07526, 1.44393), rel=1e-5)

    # Among polygons with equal edges and this area, V has a strict local maximum at the coil.
    volume_gradient, area_gradient = derivatives.momentum_gradients(coil).reshape(18, 2).T
    stretches = edge_gradients(coil)
    constraints = np.vstack((area_gradient, stretches[1:] - stretches[0]))
    slope = last / area
    assert volume_gradient == pytest.approx(slope * area_gradient, abs=1e-15)
    tangent = null_space(constraints)
    curvatures = np.linalg.eigvalsh(
        tangent.T @ derivatives.momentum_hessian(coil, g.axis, -slope * g.axis).to_dense() @ tangent
    )
    assert curvatures[-2:] == pytest.approx(0, abs=1e-14)  # The two rigid motions.
    assert curvatures[-3] < -1e-4


@pytest.mark.parametrize(
    ("problem", "length"),
    [
        (Upright(-0.008, 0, 3, 0, 0), (12 * 3**0.5 * 0.008) ** 0.5),
        (Upright(0.008, 0, 4, 0, 0), 4 * 0.008**0.5),
        (Upright(0, 0, 6, 0, 0.05), 0.05),
    ],
)
def test_the_round_off_of_a_move_is_no_area_or_volume(problem, length):
    rng = np.random.default_rng(0)
    for _ in range(100):
        area, volume, g, scale = problem.placed(rng)
        assert el.solve(area, volume, problem.n, g).curve.length == pytest.approx(scale * length, rel=1e-9)
