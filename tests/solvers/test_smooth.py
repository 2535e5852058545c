import numpy as np
import pytest

import elastica as el
from elastica.geometry.euler import FIGURE_EIGHT_ENERGY, EulerElastica
from elastica.solvers.analysis.smooth import smooth_elastica
from tests.curves import MONODROMIES


@pytest.mark.parametrize(
    ("area", "volume", "angle", "shift", "length"),
    [
        (np.pi, np.pi, 0, 0, 9.926153971),
        (np.pi, 0.1, 0, 0, 6.453195571),
        (np.pi / 4, 0.25, np.pi / 2, 0, 2.324468924),
        (2 * np.pi / 3, 2, -2 * np.pi / 3, 0, 5.808942256),
        (0, 1, 2 * np.pi / 3, 0, 3.933231959),
        (0, 0.2, 0, 2, 4.117797045),
        (1, 1, 0, 2, 5.924349699),
        (1, 0.3, 1, 1, 3.838492431),
        (-1, 0.5, 2, 1.5, 4.954662654),
    ],
)
def test_known_lengths(area, volume, angle, shift, length):
    assert smooth_elastica(area, volume, el.Monodromy.screw(angle, shift)).length == pytest.approx(
        length, abs=1e-9
    )


@pytest.mark.parametrize("energy", [-0.9, 0, FIGURE_EIGHT_ENERGY, 1.001, 2])
def test_planar_curves_are_euler_s(energy):
    euler = EulerElastica(energy)
    smooth = smooth_elastica(0, euler.volume, el.Monodromy.screw(0, euler.advance))
    assert smooth.length == pytest.approx(euler.length, rel=1e-12)
    np.testing.assert_allclose(
        smooth.sampled(50).vertices, euler.points(np.arange(50) / 50 * euler.length), atol=1e-9
    )


@pytest.mark.parametrize(("area", "volume"), [(1, 0.4), (-2, -1e-7), (0, -1)])
@pytest.mark.parametrize("monodromy", MONODROMIES.values(), ids=MONODROMIES)
def test_it_is_the_extrapolated_limit_of_the_polygons(monodromy, area, volume):
    smooth = smooth_elastica(area, volume, monodromy)
    coarse, fine = (el.solve(area, volume, n, monodromy) for n in (512, 1024))
    assert smooth.length == pytest.approx((4 * fine.curve.length - coarse.curve.length) / 3, rel=1e-9)
    limit = (4 * fine.curve.vertices[::2] - coarse.curve.vertices) / 3
    np.testing.assert_allclose(smooth.sampled(512).vertices, limit, atol=1e-7)
    np.testing.assert_allclose(smooth.multipliers.area, fine.multipliers.area, atol=1e-3)


def test_circles_helices_and_the_line():
    assert smooth_elastica(np.pi, 0).length == pytest.approx(2 * np.pi, rel=1e-14)
    assert smooth_elastica(0, 0, el.Monodromy.screw(1, 3)).length == 3
    for offset in (0, 1e-13, -1e-13):
        helix = smooth_elastica(1, -0.5 + offset, el.Monodromy.screw(2, 1))
        assert helix.length == pytest.approx(np.sqrt(5), rel=1e-11)


def test_a_vanishing_loop_is_refused_in_words():
    with pytest.raises(el.ConvergenceError, match="loop may be too small"):
        smooth_elastica(0, 2e-9, el.Monodromy.translation((0, 0, 1)))
