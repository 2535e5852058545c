"""Every signed number that the lab shows, against a definition that uses none of the library's formulas.

Each is tried on a curve and on its mirror image or its reverse, so that a test cannot pass on size alone.
"""

from itertools import combinations

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import elastica as el
from elastica import atlas
from elastica.geometry.bending import lifted_holonomy
from elastica.geometry.derivatives import symplectic_form
from elastica.geometry.writhe import writhe
from elastica.studies.kirchhoff import kirchhoff_top
from elastica.studies.shadows import shadow, swept_surface

pytestmark = pytest.mark.parametrize("sign", [1, -1])
X, Y, Z = np.eye(3)


def angles(n):
    return 2 * np.pi * np.arange(n) / n


def ring(sign, n=200):
    """The unit circle, counter-clockwise from above for the sign +1."""
    return el.Curve(np.column_stack((np.cos(angles(n)), sign * np.sin(angles(n)), np.zeros(n))))


def trefoil(sign, n=90):
    """For the sign +1 the strand winds round the torus's core as a right-handed screw does."""
    t = angles(n) + 0.01
    radius = 2 + np.cos(3 * t)
    return el.Curve(np.column_stack((radius * np.cos(2 * t), radius * np.sin(2 * t), -sign * np.sin(3 * t))))


def crossings(curve, view=Z):
    """The sum of the crossings' signs: +1 if the upper strand turns counter-clockwise onto the lower."""
    points, edges = curve.vertices, np.diff(curve.polyline, axis=0)
    i, j = np.array([(i, j) for i, j in combinations(range(curve.n), 2) if 1 < j - i < curve.n - 1]).T
    turn, apart = np.cross(edges[i], edges[j]) @ view, points[j] - points[i]
    s, t = (np.cross(apart, edge) @ view / turn for edge in (edges[j], edges[i]))
    is_above = (s[:, None] * edges[i] - t[:, None] * edges[j] - apart) @ view
    return np.sign(turn * is_above)[(s > 0) & (s < 1) & (t > 0) & (t < 1)].sum()


def test_area_and_shadow_are_positive_counter_clockwise(sign):
    assert ring(sign).area == pytest.approx(sign * np.pi * Z, abs=1e-3)
    assert shadow(ring(sign), Z).area == pytest.approx(sign * np.pi, abs=1e-3)
    assert shadow(ring(sign), -Z).area == pytest.approx(-sign * np.pi, abs=1e-3)


def test_swept_volume_is_positive_when_the_sweep_goes_along_the_area_vector(sign):
    # By Pappus's theorem. About the x axis the point 3 e_y moves along +z.
    beside = ring(sign).moved(translation=3 * Y)
    assert swept_surface(beside, X).volume == pytest.approx(sign * np.pi * 6 * np.pi, rel=1e-3)
    assert 2 * np.pi * beside.volume[0] == pytest.approx(sign * np.pi * 6 * np.pi, rel=1e-3)


def test_the_form_is_the_volume_of_right_handed_boxes(sign):
    curve = ring(sign)
    outwards, upwards = curve.vertices, np.tile(Z, (curve.n, 1))
    boxes = np.linalg.det(np.stack((upwards, outwards, np.diff(curve.polyline, axis=0)), axis=1)).sum()
    assert boxes == pytest.approx(sign * 2 * np.pi, rel=1e-3)
    assert np.vdot(outwards, symplectic_form(curve) @ upwards) == pytest.approx(boxes)


def test_writhe_is_the_mean_of_the_signed_crossings(sign):
    knot = trefoil(sign, 45)
    assert crossings(knot) == 3 * sign
    views = Rotation.random(60, random_state=0).apply(Z)
    assert writhe(knot) == pytest.approx(np.mean([crossings(knot, view) for view in views]), abs=0.2)


def test_a_right_handed_knot_has_positive_handedness(sign):
    assert atlas.scale_free_place(trefoil(sign)).handedness == sign
    assert atlas.scale_free_place(trefoil(sign).reversed()).handedness == sign
    member = atlas.Member.at(2, 5, 0.1, 100) if sign > 0 else atlas.Member.at(1, 3, 0.8, 60)
    turns, periods = member.torus_knot
    assert np.sign(periods) == member.place.handedness == sign
    assert crossings(member.solution.curve, Z + 1e-3 * X) == (turns - 1) * periods


def test_holonomy_is_the_total_torsion_of_a_right_handed_helix(sign):
    n, pitch = 400, sign * 0.3
    points = np.column_stack((np.cos(angles(n)), np.sin(angles(n)), pitch * angles(n)))
    helix = el.Curve(points, el.Monodromy.screw(0, 2 * np.pi * pitch))
    total_torsion = 2 * np.pi * pitch / np.hypot(1, pitch)
    assert helix.holonomy == pytest.approx(total_torsion, rel=1e-3)
    swept = el.sweep(helix.area[2], helix.volume[2], n, shift=2 * np.pi * pitch)
    assert swept["holonomy"] == pytest.approx(total_torsion, rel=1e-3)


def test_holonomy_makes_up_for_the_writhe(sign):
    # Călugăreanu's theorem, for a ribbon that is transported along a ring which has only begun to coil.
    coiled = el.solve(np.pi, sign * 0.3, 48).curve
    assert sign * writhe(coiled) > 0.05
    assert coiled.holonomy == pytest.approx(-2 * np.pi * writhe(coiled))
    assert lifted_holonomy(coiled.edge_tangents) == pytest.approx(coiled.holonomy)


@pytest.mark.parametrize("method", ["newton", "augmented-lagrangian"])
@pytest.mark.parametrize(("angle", "shift"), [(0, 0), (0, -1), (-1, 0.5)])
def test_multipliers_are_minus_the_slopes_of_the_least_length(sign, method, angle, shift):
    area, volume, step = sign * 2.0, -sign * 1.5, np.array([1e-5, -1e-5])
    found = el.solve(area, volume, 16, el.Monodromy.screw(angle, shift), method=method).multipliers
    swept = el.sweep([area, *area + step, area, area], [volume] * 3 + [*volume + step], 16, angle, shift)
    slopes = np.diff(swept["length"][1:].reshape(2, 2))[:, 0] / -2e-5
    assert [found.area[2], found.volume[2]] == pytest.approx(-slopes, abs=1e-6)
    assert [swept["area_multiplier"][0], swept["volume_multiplier"][0]] == pytest.approx(-slopes, abs=1e-6)


@pytest.mark.parametrize(("p", "q"), [(1, 2), (1, 3)])
def test_twist_and_spin_are_the_torque_that_holds_the_writhe(sign, p, q):
    # At a fixed linking number a rod trades twist for writhe, so d(½ ∫ κ²)/d(2π Wr) is its twist per length.
    before, member, after = (atlas.Member.at(p, q, 0.5 - sign * 0.4 + d, 64 * q) for d in (-1e-3, 0, 1e-3))
    torque = (after.bending - before.bending) / (after.writhe - before.writhe) / (4 * np.pi)
    assert sign * torque > 1
    assert member.twist == pytest.approx(torque, rel=0.01)
    assert kirchhoff_top(member.solution).spin * member.solution.curve.length == pytest.approx(
        torque, rel=0.01
    )


def test_rotation_translation_and_sliding_add_up_to_the_curvature_binormal(sign):
    solution = el.solve(sign * np.pi, 2.0, 256)
    x, h, top = solution.curve.vertices, solution.curve.length / 256, kirchhoff_top(solution)
    ahead, behind = np.roll(x, -1, axis=0), np.roll(x, 1, axis=0)
    tangents = (ahead - behind) / (2 * h)
    binormals = np.cross(tangents, (ahead - 2 * x + behind) / h**2)
    fields = np.stack((np.cross(Z, x), np.tile(Z, (256, 1)), tangents), axis=-1).reshape(-1, 3)
    rotation, translation, sliding = np.linalg.lstsq(fields, binormals.ravel())[0]
    split = top.velocity_split()
    assert split.angular_speed * split.axis == pytest.approx(rotation * Z, abs=5e-3)
    assert split.speed * split.axis == pytest.approx(translation * Z, abs=5e-3)
    assert -top.spin == pytest.approx(sliding, abs=5e-3)
    assert split.sliding == pytest.approx(sliding * tangents, abs=5e-3)
    assert min(map(abs, (rotation, translation, sliding))) > 0.1
