import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import ConvexHull

import elastica as el
from elastica.studies.bobenko import discrete_willmore_energy
from elastica.studies.grids import grid_triangles
from elastica.studies.willmore import WillmoreSurface


@given(st.integers(0, 10**6))
def test_an_inversion_keeps_the_energy_of_any_mesh(seed):
    rng, tube = np.random.default_rng(seed), el.tube(el.sample("trefoil", 12), 0.3, 5)
    points = tube.vertices + 0.1 * rng.normal(size=tube.vertices.shape) + 3 * rng.normal(size=3)
    before, after = (
        discrete_willmore_energy(el.Mesh(x, tube.triangles))
        for x in (points, points / np.vecdot(points, points)[:, None])
    )
    assert before > 1 and abs(after - before) < 1e-9


@pytest.mark.parametrize("n", [5, 12, 64])
def test_every_stage_of_the_morph_has_one_energy(n):
    meshes = (WillmoreSurface(7, 7, (1.8, 0.3, 0), 2, morph).discrete_mesh(n, 32) for morph in (0, 0.4, 1))
    assert np.ptp([discrete_willmore_energy(mesh) for mesh in meshes]) < 1e-9


def test_a_convex_polyhedron_in_a_sphere_has_none():
    points = np.random.default_rng(0).normal(size=(40, 3))
    points /= np.linalg.norm(points, axis=1)[:, None]
    faces = ConvexHull(points).simplices
    faces = np.where(np.linalg.det(points[faces])[:, None] > 0, faces, faces[:, ::-1])
    assert discrete_willmore_energy(el.Mesh(points, faces)) == pytest.approx(0, abs=1e-11)


def test_a_cylinder_has_a_quarter_of_its_bending_at_second_order():
    errors = []
    for n in (32, 64):
        ring = el.sample("circle", n).vertices[np.arange(-1, n + 1) % n]
        grid = ring[:, None] + np.outer(
            np.arange(4) / n, (0, 0, 1)
        )  # The inner vertices span a width of 2/n.
        mesh = el.Mesh(grid.reshape(-1, 3), grid_triangles(n + 2, 4).reshape(-1, 3))
        errors.append(discrete_willmore_energy(mesh) / (np.pi / n) - 1)
    assert abs(errors[1]) < 1e-3 and errors[0] / errors[1] == pytest.approx(4, rel=0.02)


def test_the_energy_of_the_image_tends_to_the_smooth_one():
    surface = WillmoreSurface()
    meshes = (surface.discrete_mesh(n, 2 * n) for n in (16, 32, 64))
    errors = 1 - np.array(list(map(discrete_willmore_energy, meshes))) / surface.willmore_energy()
    assert 0 < errors[2] < 0.03 and (errors[:-1] / errors[1:] > 1.95).all()


@pytest.mark.parametrize(
    ("faces", "words"), [([(0, 1, 2), (0, 1, 3)], "oriented"), ([(0, 1, 1)], "one place")]
)
def test_what_is_no_surface_is_refused(faces, words):
    with pytest.raises(el.InputError, match=words):
        discrete_willmore_energy(el.Mesh(np.eye(4, 3), faces))
