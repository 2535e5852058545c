import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import elastica as el
from elastica.geometry.distance import aligned_distance
from elastica.geometry.fourier import FourierCurve
from elastica.geometry.samples import sample
from tests.curves import MONODROMIES, random_curve


@settings(max_examples=20)
@given(st.sampled_from(list(MONODROMIES)), st.integers(0, 1000), st.integers(-20, 20), st.booleans())
def test_motion_and_parametrisation_do_not_count(kind, seed, first, backwards):
    curve, rng = random_curve(MONODROMIES[kind], seed=seed), np.random.default_rng(seed)
    between = curve.vertices + rng.uniform(0.1, 0.9, (curve.n, 1)) * curve.edge_vectors
    other = el.Curve(np.stack((curve.vertices, between), axis=1).reshape(-1, 3), curve.monodromy)
    other = other.rolled(first).moved(Rotation.from_rotvec(rng.normal(size=3)).as_matrix(), (3, -2, 5))
    assert aligned_distance(curve, other.reversed() if backwards else other) < 1e-8


def test_two_circles_differ_by_their_radii():
    circle = sample("circle", 500)
    assert aligned_distance(circle, circle.scaled(1.25)) == pytest.approx(0.25, rel=1e-4)


def test_a_polygon_differs_from_its_circle_by_the_sag_of_its_edges():
    sag = (2 * np.pi / 40) ** 2 / 8
    distance = aligned_distance(sample("circle", 40), sample("circle", 4000))
    assert distance == pytest.approx(sag * np.sqrt(8 / 15), rel=5e-3)


def test_a_mirror_image_is_another_shape_and_order_does_not_matter():
    knot = sample("trefoil", 60)
    mirrored = el.Curve(knot.vertices * (1, 1, -1))
    assert aligned_distance(knot, mirrored) > 0.5
    other = sample("generic", 37)
    assert aligned_distance(knot, other) == pytest.approx(aligned_distance(other, knot), rel=1e-8)


def test_a_point_has_no_shape():
    with pytest.raises(el.InputError, match="second has length zero"):
        aligned_distance(sample("circle"), el.Curve(np.zeros((3, 3))))


@pytest.mark.parametrize("n", [8, 9])
def test_a_fourier_curve_recovers_a_wavy_helix_between_its_vertices(n):
    def helix(s):
        across = (2 + np.cos(2 * np.pi * (s - 0.2))) * np.exp(1.3j * s)
        return np.column_stack((across.real, across.imag, 0.7 * s + np.sin(4 * np.pi * s)))

    series = FourierCurve.through(helix(np.arange(n) / n), 1.3, 0.7)
    for count in (3, 50):
        np.testing.assert_allclose(
            series.sampled(count, 0.1), helix(0.1 + np.arange(count) / count), atol=1e-13
        )
    assert series.farthest() == pytest.approx(0.2, abs=1e-12)
