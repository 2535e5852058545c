from itertools import pairwise

import numpy as np
import pytest

import elastica as el
from elastica.arrays import norm
from elastica.geometry.samples import sample
from elastica.solvers.relax import relax
from elastica.solvers.solve import solve
from elastica.solvers.variations.dirichlet import dirichlet_descent, dirichlet_energy
from tests.curves import MONODROMIES, random_curve

T = np.arange(48) * np.pi / 24
STARTS = {
    **{kind: random_curve(monodromy, 32) for kind, monodromy in MONODROMIES.items()},
    "negative shift": random_curve(el.Monodromy.screw(1, -1, (1, 0, 1)), 32),
    "symmetric knot": sample("trefoil", 48),
    "distant": sample("generic", 32).moved(translation=(100, -50, 20)),
    "clockwise and flat": sample("bunny", 48).reversed(),
    "no area": el.Curve(np.column_stack((3 + np.cos(T), np.sin(2 * T) / 2, 0 * T))),
    "double circle": el.Curve(np.column_stack((np.cos(2 * T), np.sin(2 * T), 0 * T))),
    "tiny": sample("generic", 32).scaled(1e-9),
}


@pytest.mark.parametrize("curve", STARTS.values(), ids=STARTS)
def test_relaxing_keeps_area_and_volume_and_ends_on_the_shortest_curve_without_a_jump(curve):
    frames = list(relax(curve))
    assert frames[0] == curve
    units = np.repeat([curve.length**3, curve.length**2], 3)
    for before, after in pairwise(frames):
        assert after.monodromy == curve.monodromy
        assert np.abs((after.momentum - curve.momentum) / units).max() < 1e-11
        assert norm(after.vertices - before.vertices).max() < 0.02 * before.length
        assert after.length < 1.001 * before.length
    shortest = solve(curve.area, curve.volume, curve.n, curve.monodromy).curve
    assert frames[-1].length == pytest.approx(shortest.length, rel=1e-9)
    assert np.ptp(frames[-1].edge_lengths) < 1e-9 * curve.length


def test_a_square_relaxes_to_the_regular_polygon_of_its_area():
    *_, last = relax(el.Curve([[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]]), n=40)
    assert last.length == pytest.approx(np.sqrt(4 * 40 * np.tan(np.pi / 40)))
    assert last.vertices.mean(axis=0) == pytest.approx([0.5, 0.5, 0])


def test_a_curve_without_area_or_volume_is_refused_at_once():
    with pytest.raises(el.InputError, match="shrinks to a point"):
        relax(el.Curve([[0, 0, 0], [1, 0, 0], [2, 0, 0], [1, 0, 0]]), n=12)


@pytest.mark.parametrize("n", [32, 512])
@pytest.mark.parametrize(
    ("area", "volume", "monodromy"), [(np.pi, np.pi, None), (0.5, 0, el.Monodromy.screw(0.7, 2))]
)
def test_the_descent_reaches_a_target_and_then_falls_in_few_steps_at_any_n(area, volume, monodromy, n):
    problem = el.Problem(area, volume, n, monodromy)
    curves = list(dirichlet_descent(random_curve(problem.monodromy, n, roughness=0.01), problem.momentum))
    held = [curve for curve in curves if np.abs(curve.momentum - problem.momentum).max() < 1e-10]
    assert len(curves) < 40 and len(held) > 2 and held == curves[-len(held) :]
    assert (np.diff([dirichlet_energy(curve) for curve in held]) < 0).all()
    assert curves[-1].length == pytest.approx(solve(area, volume, n, monodromy).curve.length, rel=1e-4)
