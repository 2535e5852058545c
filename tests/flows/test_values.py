"""Flows that a user writes."""

import numpy as np
import pytest

import elastica as el
from elastica.geometry.derivatives import length_gradient


def circle(n):
    angles = np.linspace(0, 2 * np.pi, n, endpoint=False)
    return el.Curve(np.column_stack((np.cos(angles), np.sin(angles), 0 * angles)))


def curvature_vector(curve):
    return -length_gradient(curve) / curve.edge_lengths.mean()


def test_curve_shortening_takes_the_unit_circle_to_its_exact_length():
    errors = []
    for n in (32, 64):
        run = el.evolve(circle(n), el.Flow(curvature_vector), duration=0.4, frames=5)
        errors.append(np.abs(run.table["length"] - 2 * np.pi * np.sqrt(1 - 2 * run.times)).max())
    assert errors[1] < 3e-3
    assert errors[0] / errors[1] == pytest.approx(4, rel=0.02)


def test_the_measured_step_keeps_a_fourth_order_flow_stable():
    def second_difference(values):
        return np.roll(values, 1, axis=0) - 2 * values + np.roll(values, -1, axis=0)

    start = el.Curve(circle(16).vertices + 0.01 * np.random.default_rng(1).standard_normal((16, 3)))
    flow = el.Flow(lambda curve: -40 * second_difference(second_difference(curve.vertices)))
    rates = -40 * (2 * np.cos(2 * np.pi * np.arange(16) / 16) - 2) ** 2
    exact = np.fft.ifft(np.exp(0.5 * rates)[:, None] * np.fft.fft(start.vertices, axis=0), axis=0).real
    np.testing.assert_allclose(el.evolve(start, flow, 0.5, 2).curves[-1].vertices, exact, atol=1e-9)


@pytest.mark.parametrize("speed", [0.0, 3.0])
def test_a_field_without_stiffness_runs(speed):
    flow = el.Flow(lambda curve: np.tile((0, 0, speed), (curve.n, 1)), name="lift")
    run = el.evolve(circle(8), flow, duration=2, frames=3)
    assert run.flow == "lift"
    np.testing.assert_allclose(
        run.curves[-1].vertices - circle(8).vertices, [(0, 0, 2 * speed)] * 8, atol=1e-12
    )


def test_edges_are_held_only_when_asked():
    def spin(curve):
        return np.cross((0, 0, 1), curve.vertices)

    held, free = (
        el.evolve(circle(8), el.Flow(spin, step=0.2, keep_edges=keep), 20, 2) for keep in (True, False)
    )
    assert abs(held.curves[-1].length - circle(8).length) < 1e-11
    assert abs(free.curves[-1].length - circle(8).length) > 1e-5


@pytest.mark.parametrize(
    ("field", "words"),
    [
        (lambda curve: np.zeros(3), "shape"),
        (lambda curve: np.nan * curve.vertices, "finite"),
        (3, "function"),
    ],
)
def test_a_bad_field_is_named(field, words):
    with pytest.raises(el.InputError, match=words):
        el.evolve(circle(8), el.Flow(field))
