import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import elastica as el
from elastica.arrays import rotation_about
from elastica.geometry.samples import sample
from elastica.studies.laws import domain_integrals, fundamental_domain, transformation_law
from elastica.studies.ribbon import ribbon
from tests.curves import MONODROMIES, random_curve

vectors = st.tuples(*[st.floats(-3, 3)] * 3)
kinds = st.sampled_from(list(MONODROMIES))


@given(kinds, vectors, vectors)
def test_the_law_predicts_the_moved_curve(kind, turn, shift):
    moved = transformation_law(random_curve(MONODROMIES[kind]), Rotation.from_rotvec(turn).as_matrix(), shift)
    assert moved.predicted_area == pytest.approx(moved.curve.area, abs=1e-11)
    assert moved.predicted_volume == pytest.approx(moved.curve.volume, abs=1e-11)


@pytest.mark.parametrize(
    ("kind", "kept"),
    [("closed", [1, 1, 1]), ("translation", [1, 1, 0]), ("screw", [1, 0, 0]), ("rotation", [1, 0, 0])],
)
def test_which_motions_keep_the_monodromy(kind, kept):
    g = MONODROMIES[kind]
    turn = rotation_about(g.axis, 0.8)
    screw = (turn, g.point - turn @ g.point + 0.4 * g.axis)
    sideways, tilt = (None, (1, 0, 0)), (rotation_about(np.array([1.0, 0, 0]), 0.3), (0, 0, 0))
    for motion, expected in zip((screw, sideways, tilt), kept, strict=True):
        moved = transformation_law(random_curve(g), *motion)
        assert moved.keeps_monodromy == expected
        assert np.allclose(g.apply(moved.curve.vertices[0]), moved.curve.polyline[-1]) == expected


@pytest.mark.parametrize(("kind", "steady"), [("closed", 6), ("translation", 4), ("screw", 2)])
def test_sliding_the_domain_changes_all_but_the_defined_components(kind, steady):
    curve = random_curve(MONODROMIES[kind])
    study = domain_integrals(curve, np.linspace(-1.3, 2, 34))
    assert study.defined == pytest.approx(np.tile(curve.momentum, (34, 1)), abs=1e-11)
    assert np.linalg.matrix_rank(study.completed - study.completed[0], tol=1e-9) == 6 - steady
    changes = np.ptp(study.bare[:, :3] @ curve.monodromy.axis)
    assert changes < 1e-12 if curve.closed else changes > 0.01


def test_a_domain_that_starts_inside_an_edge_is_the_same_curve():
    curve = random_curve(MONODROMIES["screw"])
    domain = fundamental_domain(curve, 1 + 2.25 / curve.n)
    assert domain.length == pytest.approx(curve.length)
    assert domain.vertices[0] == pytest.approx(curve.monodromy.apply((0.75, 0.25) @ curve.vertices[2:4]))
    with pytest.raises(el.InputError, match="start"):
        fundamental_domain(curve, 1e300)


@pytest.mark.parametrize("kind", MONODROMIES)
def test_the_ribbon_does_not_twist_and_misses_by_the_holonomy(kind):
    curve = random_curve(MONODROMIES[kind], roughness=0.2)
    band, tangents = ribbon(curve), curve.edge_tangents
    binormals = np.cross(tangents[:-1], tangents[1:])
    assert np.vecdot(band.normals[:-1], tangents) == pytest.approx(0, abs=1e-12)
    assert np.vecdot(np.diff(band.normals[:-1], axis=0), binormals) == pytest.approx(0, abs=1e-12)
    assert band.angle == pytest.approx(curve.holonomy)
    assert band.gap(2)[-1] == pytest.approx(band.points[-1] + 2 * band.reference)
    inner, outer = band.mesh(0.5).vertices.reshape(-1, 2, 3).transpose(1, 0, 2)
    assert inner[1:-1] == pytest.approx(curve.polyline[1:])
    assert (outer - inner)[[0, -1]] == pytest.approx(0.5 * band.normals[[0, -1]])


def test_the_ribbon_of_a_helix_misses_by_its_total_torsion():
    assert ribbon(sample("helix", 256)).angle == pytest.approx(2 * np.pi * 0.5 / np.hypot(1, 0.5), abs=1e-3)
