import numpy as np
import pytest

import elastica as el
from elastica.geometry.samples import SAMPLES, sample


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("n", [3, 7, 64, 1001])
def test_edges_are_equal(name, n):
    curve = sample(name, n)
    assert curve.n == n
    assert np.ptp(curve.edge_lengths) < 1e-10 * curve.edge_lengths.mean()


def test_uniform_sampling_follows_the_parameter():
    t = np.arange(12) * np.pi / 6
    expected = np.column_stack((1.5 * np.cos(t), np.sin(t), 0 * t))
    np.testing.assert_allclose(sample("ellipse", 12, equal_edges=False).vertices, expected, atol=1e-14)


def test_the_spherical_soliton_lies_on_the_unit_sphere():
    np.testing.assert_allclose(np.linalg.norm(sample("spherical-soliton").vertices, axis=1), 1, atol=1e-14)


def test_hasimotos_soliton_has_curvature_two_sech():
    curve = sample("hasimoto-soliton", 600)
    s = np.linspace(-3 * np.pi, 3 * np.pi, 600, endpoint=False)
    np.testing.assert_allclose(curve.vertex_curvatures[1:], 2 / np.cosh(s[1:]), atol=2e-3)


def test_the_polygon_is_regular_with_length_two_pi():
    curve = sample("polygon", 40)
    assert curve.length == pytest.approx(2 * np.pi)
    np.testing.assert_allclose(curve.turning_angles[::8], 2 * np.pi / 5)


@pytest.mark.parametrize(("name", "n", "words"), [("cube", 8, "'circle'"), ("star", 2, "at least 3")])
def test_bad_input_is_named(name, n, words):
    with pytest.raises(el.InputError, match=words):
        sample(name, n)
