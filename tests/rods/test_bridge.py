import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import ellipe, ellipk

import elastica as el

ORIGIN, (X, Y, Z) = (0, 0, 0), np.eye(3)


def twisted(n):
    return el.solve_rod(2, el.Clamp(Z, X), el.Clamp((1.2, 0.2, 1.4), Y), n, twist=5, stiffness=3)


def test_a_rod_is_a_piece_of_its_elastica_at_second_order():
    errors = [
        np.abs(twisted(n).elastica.at(np.linspace(0, 2, n + 1)) - twisted(n).points).max() for n in (32, 64)
    ]
    assert errors[1] < 1e-3
    assert errors[0] / errors[1] == pytest.approx(4, rel=0.1)


def test_the_elastica_obeys_its_equation_and_repeats_by_its_screw():
    curve, s, h = twisted(64).elastica, np.linspace(-3, 5, 9), 1e-3
    before, here, after = (curve.at(s + step) for step in (-h, 0, h))
    tangent, bend = (after - before) / (2 * h), (after - 2 * here + before) / h**2
    assert np.cross(tangent, bend) + curve.c * tangent == pytest.approx(
        np.cross(curve.a, here) + curve.b, abs=1e-3
    )
    assert curve.monodromy.apply(here) == pytest.approx(curve.at(s + curve.period), abs=1e-8)
    assert np.cross(curve.axis, np.cross(curve.a, curve.axis_point) + curve.b) == pytest.approx(0, abs=1e-10)
    curvatures = curve.periodic(2000).vertex_curvatures
    assert curve.curvatures == pytest.approx((curvatures.min(), curvatures.max()), rel=1e-4)


def test_a_piece_of_a_shortest_curve_gives_that_curve_back():
    screw = el.Monodromy.screw(1, 1)
    shortest = el.smooth_elastica(1, 0.3, screw)
    curve = el.fit_elastica(shortest.sampled(100).vertices[10:70]).elastica
    assert curve.period == pytest.approx(shortest.length)
    assert (curve.monodromy.angle, curve.monodromy.shift) == pytest.approx((1, 1))
    assert (*curve.axis, *curve.axis_point) == pytest.approx((0, 0, 1, 0, 0, 0), abs=1e-6)
    period = curve.periodic(2000)
    assert (period.area[2], period.volume[2]) == pytest.approx((1, 0.3), rel=1e-4)


def test_a_strut_is_half_a_wave_and_goes_on_below_its_line():
    rod = el.solve_rod(1, el.Pin(ORIGIN), el.Pin(0.6 * X), n=200)
    m = brentq(lambda m: 2 * ellipe(m) / ellipk(m) - 1.6, 0, 0.9)
    assert (rod.elastica.modulus, rod.elastica.period) == pytest.approx((m, 1), rel=1e-4)
    assert rod.elastica.monodromy.angle == pytest.approx(np.pi)
    longer = rod.continued(1).points
    assert np.array_equal(longer[200:401], rod.points)
    assert longer[400:] == pytest.approx(rod.points * (1, -1, 1) + 0.6 * X, abs=2e-4)
    assert longer[:201] == pytest.approx(rod.points * (1, -1, 1) - 0.6 * X, abs=2e-4)


def test_without_a_force_it_is_a_circle_or_a_line():
    circle = el.Elastica(X, Y, Z / 2, ORIGIN)
    assert circle.periodic().closed
    assert (circle.period, *circle.axis_point) == pytest.approx((4 * np.pi, -1, 0, 0))
    with pytest.raises(el.InputError, match="no period"):
        el.Elastica(X, Y, ORIGIN, ORIGIN).periodic()


@pytest.mark.parametrize(
    ("inputs", "cause"), [({"weight": Z}, "has weight"), ({"stiffness": np.exp}, "varies")]
)
def test_other_rods_are_no_elastica(inputs, cause):
    with pytest.raises(el.InputError, match=cause):
        el.solve_rod(1, el.Clamp(ORIGIN, X), el.Free(Y), **inputs).continued(1)
