import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import elastica as el
from elastica.arrays import rotation_about
from elastica.geometry.samples import sample
from elastica.geometry.writhe import writhe


def test_it_is_the_gauss_integral():
    curve = sample("trefoil", 400)
    middles, edges = curve.vertices + curve.edge_vectors / 2, curve.edge_vectors
    chords = middles[:, None] - middles
    distances = np.linalg.norm(chords, axis=-1) + np.eye(curve.n)
    integrand = np.vecdot(np.cross(edges[:, None], edges), chords) / distances**3
    assert writhe(curve) == pytest.approx(integrand.sum() / (4 * np.pi), abs=1e-3)


@settings(max_examples=25)
@given(st.integers(4, 70), st.integers(0, 10_000))
def test_writhe_and_holonomy_add_up_to_whole_turns(n, seed):
    curve = el.Curve(np.random.default_rng(seed).normal(size=(n, 3)))
    turns = writhe(curve) + curve.holonomy / (2 * np.pi)
    assert turns == pytest.approx(round(turns), abs=1e-9)
    assert writhe(el.Curve(-curve.vertices)) == pytest.approx(-writhe(curve), abs=1e-9)
    assert writhe(curve.reversed().scaled(1e-9).rolled(2)) == pytest.approx(writhe(curve), abs=1e-9)


@pytest.mark.parametrize("n", [40, 41])
@pytest.mark.parametrize(("lift", "expected"), [(1e-7, 1), (0, 0), (-1e-7, -1)])
def test_a_flat_curve_counts_its_crossing(n, lift, expected):
    """A crossing is positive if the upper strand turns counter-clockwise onto the lower one."""
    t = np.arange(n) * 2 * np.pi / n
    eight = el.Curve(np.column_stack((np.sin(t), np.sin(2 * t), lift * np.cos(t))))
    tilted = eight.moved(rotation_about(np.array([0.6, 0.8, 0.0]), 0.7), (50, 0, 9))
    assert writhe(tilted) == pytest.approx(expected, abs=1e-4)


def test_a_repeated_vertex_changes_nothing():
    curve = sample("trefoil", 30)
    assert writhe(el.Curve(np.repeat(curve.vertices, 2, axis=0))) == pytest.approx(writhe(curve))


@pytest.mark.parametrize(("curve", "cause"), [(sample("helix"), "closed"), (sample("circle", 2049), "2,048")])
def test_bad_input_is_named(curve, cause):
    with pytest.raises(el.InputError, match=cause):
        writhe(curve)
