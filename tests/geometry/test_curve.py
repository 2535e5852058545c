import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import elastica as el
from tests.curves import MONODROMIES, random_curve

seeds = st.integers(0, 10_000)


@pytest.fixture(params=MONODROMIES)
def curve(request):
    return random_curve(MONODROMIES[request.param])


def test_momentum_equals_the_printed_sums(curve):
    g = curve.monodromy
    x, b = curve.polyline - g.point, g.shift * g.axis
    swept = np.cross(x[:-1], x[1:])
    area = swept.sum(axis=0) / 2 - np.cross(b, x[0]) / 2
    volume = np.cross(x[:-1] + x[1:], swept).sum(axis=0) / 6 - np.cross(x[0], np.cross(b, x[0])) / 6
    defined = g.generators.T @ g.generators @ np.concatenate((volume, area))
    np.testing.assert_allclose(curve.momentum, defined, atol=1e-13)


def test_a_regular_helix_has_its_closed_forms():
    n, radius, turn, shift = 9, 1.3, 2.5, 0.7
    s, step = np.arange(n) / n, turn / n
    vertices = np.column_stack((radius * np.cos(turn * s), radius * np.sin(turn * s), shift * s))
    helix = el.Curve(vertices, el.Monodromy.screw(turn, shift))
    assert helix.area == pytest.approx([0, 0, n * radius**2 * np.sin(step) / 2])
    assert helix.volume == pytest.approx([0, 0, -(radius**2) * shift * (2 + np.cos(step)) / 6])
    assert helix.holonomy == pytest.approx(turn * shift / np.hypot(radius * turn, shift), rel=0.01)


@pytest.mark.parametrize("first", [1, 5, -3, 30])
def test_nothing_depends_on_the_first_vertex(curve, first):
    rolled = curve.rolled(first)
    np.testing.assert_allclose(rolled.momentum, curve.momentum, atol=1e-12)
    assert (rolled.length, rolled.holonomy) == pytest.approx((curve.length, curve.holonomy))


@given(seeds, st.sampled_from(list(MONODROMIES)))
def test_transformation_laws(seed, kind):
    rng = np.random.default_rng(seed)
    curve = random_curve(MONODROMIES[kind], seed=seed)
    turn, c = Rotation.from_rotvec(rng.normal(size=3)).as_matrix(), rng.normal(size=3)
    area, volume, axis = turn @ curve.area, turn @ curve.volume, turn @ curve.monodromy.axis
    if kind == "closed":
        volume = volume + np.cross(c, area)
    if kind == "translation":
        shift, across = curve.monodromy.shift, np.cross(axis, c)
        volume = axis * (axis @ (volume + np.cross(c, area)) - shift * across @ across / 2)
        area = area + np.cross(c, shift * axis)
    moved = curve.moved(turn, c)
    np.testing.assert_allclose(moved.momentum, np.concatenate((volume, area)), atol=1e-12)
    assert (moved.length, moved.holonomy) == pytest.approx((curve.length, curve.holonomy))


def test_scaling_reversal_and_repetition(curve):
    np.testing.assert_allclose(curve.scaled(2).momentum, np.repeat([8, 4], 3) * curve.momentum, atol=1e-12)
    np.testing.assert_allclose(curve.reversed().momentum, -curve.momentum, atol=1e-12)
    np.testing.assert_allclose(curve.repeated(3).momentum, 3 * curve.momentum, atol=1e-12)
    assert curve.repeated(3).length == pytest.approx(3 * curve.length)


def test_whole_turns_close_a_repeated_curve():
    assert random_curve(el.Monodromy.screw(2 * np.pi * 3 / 7, 0)).repeated(7).closed


@given(seeds, st.sampled_from(list(MONODROMIES)), st.integers(8, 300))
def test_resampling_gives_equal_edges_on_the_curve(seed, kind, n):
    curve = random_curve(MONODROMIES[kind], seed=seed)
    even = curve.resampled(n)
    assert even.n == n
    assert np.ptp(even.edge_lengths) < 1e-10 * even.length / n
    offsets = even.vertices[:, None] - curve.vertices
    along = np.clip(np.sum(offsets * curve.edge_tangents, axis=-1), 0, curve.edge_lengths)
    assert np.linalg.norm(offsets - along[..., None] * curve.edge_tangents, axis=-1).min(axis=1).max() < 1e-12


@given(seeds)
def test_normal_form_is_the_same_motion(seed):
    rng = np.random.default_rng(seed)
    turn, offset = Rotation.from_rotvec(rng.normal(size=3)).as_matrix(), rng.normal(size=3)
    g, points = el.Monodromy.from_matrix(turn, offset), rng.normal(size=(4, 3))
    np.testing.assert_allclose(g.apply(points), points @ turn.T + offset, atol=1e-12)
    np.testing.assert_allclose(g.apply(g.apply(points, 3), -3), points, atol=1e-12)
    assert g.shift >= 0


def test_screw_angles_count_modulo_a_turn():
    assert el.Monodromy.screw(4 * np.pi, 2) == el.Monodromy.translation((0, 0, 2))
    assert el.Monodromy.screw(2 * np.pi + 1, 2).angle == pytest.approx(1)


def test_a_curve_is_a_value(curve):
    with pytest.raises(ValueError, match="read-only"):
        pickle.loads(pickle.dumps(curve)).vertices[0, 0] = 1
    with pytest.raises(AttributeError):
        curve.vertices = curve.vertices
    assert {curve: 1}[pickle.loads(pickle.dumps(curve))] == 1


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: el.Curve(np.zeros((4, 2))), r"shape \(n, 3\)"),
        (lambda: el.Curve([[0, 0, 0], [1, np.nan, 0], [0, 1, 0]]), r"vertices\[1\]\[1\] is nan"),
        (lambda: el.Curve(np.eye(3) * 1j), "real numbers"),
        (lambda: el.Curve(np.eye(3)[:2]), "at least 3"),
        (lambda: el.Curve(np.eye(3), "screw"), "must be a Monodromy"),
        (lambda: el.Curve([[0, 0, 0], [0, 0, 0], [1, 0, 0]]).holonomy, "edge 0 has length zero"),
        (lambda: el.Curve([[0, 0, 0], [1, 0, 0], [2, 0, 0]]).holonomy, "antiparallel"),
        (lambda: el.Monodromy.screw(1, 1, axis=(0, 0, 0)), "axis must not be the zero"),
        (lambda: el.Monodromy.from_matrix(-np.eye(3), (0, 0, 0)), "reflection"),
    ],
)
def test_bad_input_is_named(make, cause):
    with pytest.raises(el.InputError, match=cause):
        make()


@pytest.mark.parametrize("kind", MONODROMIES)
@pytest.mark.parametrize("rounded", [np.float64, np.float32])
def test_a_repeated_end_point_is_named_once(kind, rounded):
    whole = random_curve(MONODROMIES[kind])
    with pytest.warns(el.ElasticaWarning, match="vertex 11, the last, repeats the first") as caught:
        curve = el.Curve(whole.polyline.astype(rounded), whole.monodromy)
        copies = curve.scaled(2), curve.moved(translation=(1, 0, 0)), pickle.loads(pickle.dumps(curve))
    assert [(warning.filename, copy.n) for warning in caught for copy in copies] == [(__file__, 12)] * 3


@pytest.mark.filterwarnings("error")
def test_a_short_last_edge_is_no_mistake():
    t = np.linspace(0, 2 * np.pi - 1e-3, 30)
    assert el.Curve(np.column_stack((np.cos(t), np.sin(t), 0 * t))).n == 30
    assert el.Curve([(0, 0, 0), (1, 0, 0), (0, 0, 0)], el.Monodromy.translation((0, 0, 1))).n == 3
