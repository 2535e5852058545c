"""The point at an arc length."""

import numpy as np
import pytest

import elastica as el
from tests.curves import MONODROMIES, random_curve


def test_an_arc_is_followed_past_a_repeated_point_and_stops_at_its_ends():
    arc = el.Arc([(0, 0), (2, 0), (2, 0), (2, 1)])
    expected = [(0, 0, 0), (0.5, 0, 0), (2, 0, 0), (2, 1, 0), (2, 1, 0)]
    np.testing.assert_allclose(arc.points_at([-1, 0.5, 2, 3, 5]), expected)
    assert arc.points_at(2.5).tolist() == [2, 0.5, 0]


@pytest.mark.parametrize("kind", MONODROMIES)
def test_a_curve_is_followed_into_any_period(kind):
    curve = random_curve(MONODROMIES[kind])
    middles = (curve.arclengths[:-1] + curve.arclengths[1:]) / 2
    found = curve.points_at(np.add.outer(curve.length * np.arange(-2, 3), middles))
    for period, points in enumerate(found, -2):
        expected = curve.monodromy.apply(curve.vertices + curve.edge_vectors / 2, period)
        np.testing.assert_allclose(points, expected, atol=1e-12)
    np.testing.assert_allclose(curve.points_at(curve.length), curve.polyline[-1], atol=1e-12)


def test_fine_curves_are_aligned_by_a_sample_of_their_points(monkeypatch):
    knot, other = el.sample("trefoil", 3000), el.sample("generic", 2500)
    assert el.aligned_distance(knot, knot.rolled(77).reversed()) < 1e-8
    sampled = el.aligned_distance(knot, other)
    monkeypatch.setattr("elastica.geometry.distance._MOST_KNOTS", 10_000)
    assert sampled == pytest.approx(el.aligned_distance(knot, other), rel=1e-10)
