import numpy as np
import pytest

import elastica as el
from tests.curves import MONODROMIES, random_curve


def changes(curve, steps, step):
    step *= (curve.length / curve.n) ** 2
    end = el.evolve(curve, "vortex", steps * step, 2, "doubly-discrete", step=step).curves[-1]
    assert np.abs(end.vertices - curve.vertices).max() > 0.1
    names = ("edge_lengths", "area", "volume", "holonomy")
    return [np.abs(getattr(end, name) - getattr(curve, name)).max() for name in names]


@pytest.mark.parametrize(("kind", "step"), list(zip(MONODROMIES, (0.2, 1, 0.5, 8), strict=True)))
def test_a_thousand_steps_keep_the_invariants(kind, step):
    assert max(changes(random_curve(MONODROMIES[kind], 20, roughness=0.04).resampled(), 1000, step)) < 1e-11


@pytest.mark.parametrize("kind", MONODROMIES)
def test_unequal_edges_keep_their_lengths_and_the_area(kind):
    assert max(changes(random_curve(MONODROMIES[kind], 20, roughness=0.02), 100, 0.5)[:2]) < 1e-12


@pytest.mark.parametrize("kind", MONODROMIES)
def test_it_follows_the_local_flow_at_second_order_in_time(kind):
    curve = random_curve(MONODROMIES[kind], 12, roughness=0.04).resampled()
    exact = el.evolve(curve, "vortex", 0.2, 2, "local", step=0.004).curves[-1].vertices
    ends = (
        el.evolve(curve, "vortex", 0.2, 2, "doubly-discrete", step=step).curves[-1] for step in (0.02, 0.01)
    )
    coarse, fine = (np.abs(end.vertices - exact).max() for end in ends)
    assert np.log2(coarse / fine) == pytest.approx(2, abs=0.05)


def test_its_velocity_is_that_of_its_motion_on_unequal_edges():
    run = el.evolve(random_curve(MONODROMIES["screw"]), "vortex", 2e-4, 3, "doubly-discrete")
    moved = (run.curves[2].vertices - run.curves[0].vertices) / 2e-4
    np.testing.assert_allclose(moved, run.velocities[1], atol=1e-5)


def test_a_straight_line_stays():
    line = el.Curve(np.outer(np.arange(4), (0, 0, 1)), el.Monodromy.translation((0, 0, 4)))
    end = el.evolve(line, "vortex", 3, 2, "doubly-discrete").curves[-1]
    np.testing.assert_allclose(end.vertices, line.vertices, atol=1e-13)
