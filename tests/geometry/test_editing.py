import numpy as np
import pytest

import elastica as el
from elastica.arrays import norm
from elastica.geometry.editing import centred, smoothed, spline_through, subdivided
from tests.curves import MONODROMIES, random_curve


@pytest.mark.parametrize("kind", MONODROMIES)
@pytest.mark.parametrize("n", [11, 12, 50])
def test_subdividing_changes_no_measure(kind, n):
    curve = random_curve(MONODROMIES[kind], roughness=0.4)
    finer = subdivided(curve, n)
    assert finer.n == n and finer.length == pytest.approx(curve.length, rel=1e-13)
    assert finer.momentum == pytest.approx(curve.momentum, abs=1e-12)


def test_centring_weighs_edges_and_not_vertices():
    square = el.Curve([[1, 1, 5], [1.1, 1, 5], [1.2, 1, 5], [3, 1, 5], [3, 3, 5], [1, 3, 5]])
    assert centred(square).vertices == pytest.approx(square.vertices - (2, 2, 5))


@pytest.mark.parametrize("kind", MONODROMIES)
def test_smoothing_is_a_gaussian_blur_of_the_infinite_polygon(kind):
    curve = random_curve(MONODROMIES[kind], n=40)
    many = np.concatenate([curve.monodromy.apply(curve.vertices, k) for k in (-1, 0, 1)])
    weights = np.exp(-(((np.arange(120) - np.arange(40, 80)[:, None]) / (0.06 * 40)) ** 2) / 2)
    assert smoothed(curve, 0.06).vertices == pytest.approx(
        weights @ many / weights.sum(axis=1)[:, None], abs=1e-9
    )


@pytest.mark.parametrize("closed", [True, False])
def test_a_spline_passes_through_its_points_without_a_corner(closed):
    points = random_curve(MONODROMIES["translation"], n=6).vertices
    curve = spline_through(points, 400, closed)
    assert curve.closed == closed and np.ptp(curve.edge_lengths) < 1e-9
    assert norm(curve.polyline - points[:, None]).min(axis=1).max() < 0.51 * curve.edge_lengths[0]
    assert curve.turning_angles.max() < 0.6 * spline_through(points, 200, closed).turning_angles.max()


def test_a_loop_needs_three_different_points():
    with pytest.raises(el.InputError, match="3 different points"):
        spline_through([[0, 0, 0], [1, 0, 0], [1, 0, 0]])


def test_a_cusp_gives_uneven_edges_and_a_warning():
    # Five equal steps along a line cannot return to their start.
    with pytest.warns(el.ElasticaWarning, match="too sharply"):
        curve = spline_through([[0, 0, 0], [1, 0, 0], [2, 0, 0]], 5)
    assert curve.n == 5 and not curve.vertices[:, 1:].any()
