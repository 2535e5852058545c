"""The bending flow, the mixes of the hierarchy, and their implicit steps."""

import numpy as np
import pytest

import elastica as el
from elastica.flows.schemes import make_stepper
from tests.curves import MONODROMIES, random_curve
from tests.flows.smooth import normal_error


@pytest.mark.parametrize(
    "weights", [{"bending": 1}, {"mkdv": 1}, {"vortex": 1}, {"vortex": 0.5, "mkdv": -1, "bending": 0.3}]
)
def test_the_fields_converge_at_second_order(weights):
    flow = "bending" if weights == {"bending": 1} else el.mixed_flow(tangent=0.4, **weights)
    coarse, fine = (normal_error("trefoil", n, flow, **weights) for n in (128, 256))
    assert coarse < (0.01 if flow == "bending" else 0.05)
    assert np.log2(coarse / fine) == pytest.approx(2, abs=0.1)


@pytest.mark.parametrize("radius", [0.01, 1, 30])
def test_a_ring_moves_backwards(radius):
    ring = el.sample("circle", 128).scaled(radius)
    end = el.evolve(ring, "bending", 3 * radius**4, 2).curves[-1]
    np.testing.assert_allclose((end.vertices - ring.vertices) / radius - (0, 0, -1.5), 0, atol=1.5e-3)


@pytest.mark.parametrize("g", [None, el.Monodromy.translation((0, 0, 2)), el.Monodromy.screw(1, 1)])
def test_an_elastica_moves_rigidly_in_the_limit(g):
    errors = []
    for n in (32, 64):
        start = el.solve(1, 0.3 if g else 0.15, n, g).curve
        end = el.evolve(start, "bending", 0.2 * (start.length / 2 / np.pi) ** 4, 2).curves[-1]
        assert np.abs(end.vertices - start.vertices).max() > 0.005 * start.length
        errors.append(el.aligned_distance(end, start) / start.length)
    assert errors[1] < 2e-4 and errors[0] / errors[1] > 2.5


@pytest.mark.parametrize("kind", MONODROMIES)
@pytest.mark.parametrize("clock", ["physical", "unit-norm"])
def test_implicit_steps_follow_explicit_ones(kind, clock):
    curve = random_curve(MONODROMIES[kind], 9, roughness=0.03)
    flow = el.mixed_flow(0.5, -1, 0.4, 0.2, tolerance=1e-6)
    ours = el.evolve(curve, flow, 0.03, 4, clock=clock)
    explicit = el.evolve(curve, flow, 0.03, 4, "explicit", clock=clock, step=1e-3)
    assert np.abs(ours.curves[-1].vertices - curve.vertices).max() > 5e-3
    for one, other in zip(ours.curves, explicit.curves, strict=True):
        np.testing.assert_allclose(one.vertices, other.vertices, atol=5e-6)
        np.testing.assert_allclose(one.edge_lengths, curve.edge_lengths, rtol=1e-11)


@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_a_period_may_be_shorter_than_the_stencil(n):
    curve = random_curve(el.Monodromy.screw(0.5 * n, 2.0 * n), n, roughness=0.05)
    ends = [el.evolve(curve, "bending", 0.1, 2, scheme).curves[-1] for scheme in ("hamiltonian", "explicit")]
    np.testing.assert_allclose(ends[0].vertices, ends[1].vertices, atol=1e-4)


def test_a_fixed_implicit_step_has_order_five():
    curve = el.sample("ellipse", 8)
    ends = [
        el.evolve(curve, "bending", 0.04, 2, step=step).curves[-1].vertices for step in (0.01, 0.005, 1e-3)
    ]
    assert np.abs(ends[0] - ends[2]).max() / np.abs(ends[1] - ends[2]).max() > 20


def test_the_step_does_not_shrink_with_the_edges():
    def tenth_step(n):
        curve = el.sample("trefoil", n)
        stepper = make_stepper(curve, "bending", "hamiltonian", "physical")
        for _ in range(10):
            step = stepper.longest_step(curve, velocity := stepper.velocity(curve))
            curve = stepper.advance(curve, velocity, step, step)
        return step

    assert tenth_step(512) > tenth_step(128) / 2  # An explicit one is 256 times shorter.


def test_nothing_moves_a_straight_line_or_an_empty_mix():
    line = el.Curve(np.outer(np.arange(7) / 7, (0, 3, 4)), el.Monodromy.translation((0, 3, 4)))
    for curve, flow in ((line, "bending"), (el.sample("trefoil", 20), el.mixed_flow())):
        np.testing.assert_allclose(
            el.evolve(curve, flow, 5, 3).curves[-1].vertices, curve.vertices, atol=1e-10
        )


@pytest.mark.parametrize("bad", [{"vortex": np.inf}, {"bending": "1"}, {"tolerance": 0}])
def test_a_bad_weight_is_named(bad):
    with pytest.raises(el.InputError, match=next(iter(bad))):
        el.mixed_flow(**bad)
