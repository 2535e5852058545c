import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st

import elastica as el
from elastica.geometry.samples import sample
from elastica.studies.shadows import defined_components, shadow, swept_surface
from elastica.studies.winding import filled
from tests.curves import MONODROMIES, random_curve

directions = st.tuples(*[st.integers(-3, 3)] * 3).filter(any)


def winding_by_angles(outline, points):
    rays = (outline @ (1, 1j))[None] - (points @ (1, 1j))[:, None]
    return np.rint(np.angle(np.roll(rays, -1, axis=1) / rays).sum(axis=1) / (2 * np.pi))


@given(st.lists(st.tuples(st.integers(-3, 3), st.integers(-3, 3)), min_size=3, max_size=14))
def test_filling_survives_repeated_points_and_overlapping_edges(corners):
    outline = np.array(corners, dtype=float)
    triangles, windings = filled(outline)
    areas = np.linalg.det(triangles[:, 1:] - triangles[:, :1]) / 2
    shoelace = np.linalg.det(np.stack((outline, np.roll(outline, -1, axis=0)), axis=1)).sum() / 2
    assert areas @ windings == pytest.approx(shoelace, abs=1e-12)
    assert (areas > -1e-14).all()
    solid = areas > 1e-9
    assert (winding_by_angles(outline, triangles[solid].mean(axis=1)) == windings[solid]).all()


def test_overlaps_and_negative_parts_are_told_apart():
    assert set(shadow(sample("trefoil")).windings) == {1, 2}
    eight = el.solve(0, 1).curve
    region = shadow(eight, np.linalg.svd(eight.vertices)[2][2])
    lobes = [region.signed_areas[region.windings == sign].sum() for sign in (1, -1)]
    assert lobes[0] > 0.5
    assert lobes[1] == pytest.approx(-lobes[0])


@given(directions, st.integers(0, 99))
def test_closed_shadow_and_sweep_measure_the_two_vectors(direction, seed):
    curve = random_curve(MONODROMIES["closed"], 17, seed, roughness=0.7).moved(translation=(0.5, -1, 2))
    a = np.divide(direction, np.linalg.norm(direction))
    assert shadow(curve, direction).area == pytest.approx(a @ curve.area, abs=1e-12)
    assert swept_surface(curve, direction).volume == pytest.approx(2 * np.pi * a @ curve.volume, abs=1e-11)


@pytest.mark.parametrize("kind", MONODROMIES)
@pytest.mark.parametrize("first", [0, 4, -15])
def test_periodic_pictures_measure_exactly_what_is_defined(kind, first):
    curve = random_curve(MONODROMIES[kind], roughness=0.3)
    for direction in (curve.monodromy.axis, -curve.monodromy.axis, (1, 0.2, 0.1)):
        area, volume = defined_components(curve, direction)
        drawn = [
            (shadow(c, direction).area, swept_surface(c, direction).volume / (2 * np.pi))
            for c in (curve.rolled(first), curve.rolled(2))
        ]
        for number, one, other in zip((area, volume), *drawn, strict=True):
            if number is None:
                assert abs(one - other) > 1e-3
            else:
                assert one == pytest.approx(number, abs=1e-11)


def test_a_ring_beside_the_axis_sweeps_a_torus():
    ring = sample("circle", 512).moved(translation=(3, 0, 0))
    assert abs(swept_surface(ring, (0, 1, 0)).volume) == pytest.approx(2 * np.pi**2 * 3, rel=3e-5)


def test_the_triangles_and_the_section_enclose_the_swept_volume_in_the_limit():
    errors = []
    for n in (48, 96):
        surface = swept_surface(sample("trefoil", n), (0.3, 0.2, 1))
        mesh, section = surface.mesh(sides=n), surface.section(0.4)
        enclosed = trimesh.Trimesh(mesh.vertices, mesh.triangles, process=False).volume
        radii = np.linalg.norm(np.cross(section.triangles.mean(axis=1), surface.axis), axis=1)
        errors.append(np.array([enclosed, 2 * np.pi * radii @ section.signed_areas]) / surface.volume - 1)
    assert np.abs(errors[1]).max() < 2e-3
    assert np.log2(errors[0] / errors[1]) == pytest.approx([2, 2], abs=0.15)


def test_a_planar_curve_seen_edge_on_has_no_shadow():
    assert shadow(sample("bunny", 200), (1, 2, 0)).area == pytest.approx(0, abs=1e-14)
    assert not len(shadow(el.solve(0, 0, 8, el.Monodromy.translation((0, 0, 1))).curve).triangles)


def test_bad_input_is_named():
    with pytest.raises(el.InputError, match="direction"):
        shadow(sample("circle"), (0, 0, 0))
    with pytest.raises(el.InputError, match="limit of 2,000,000"):
        shadow(el.Curve(np.random.default_rng(0).normal(size=(5000, 3))))
