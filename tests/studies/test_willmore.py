import numpy as np
import pytest
from scipy.spatial import KDTree
from scipy.special import beta

import elastica as el
from elastica.studies.willmore import HOLE_RADIUS, PERIOD_LENGTH, WillmoreSurface, smooth_generator

CENTRES = [(1.2, 0, 0), (0.25, -0.7, 0), (0, 3, 0.25)]


def test_the_smooth_generator_is_a_free_elastica():
    step = 2e-3
    points = smooth_generator(np.arange(0, PERIOD_LENGTH, step))
    edges = np.diff(points[:, 2] + 1j * points[:, 0])
    curvature = np.angle(edges[1:] / edges[:-1]) / step
    assert np.abs(edges) == pytest.approx(step, rel=1e-5)
    assert np.abs(curvature).max() > 4
    assert np.diff(curvature, 2) / step**2 == pytest.approx(-(curvature[1:-1] ** 3) / 2, abs=5e-3)
    assert smooth_generator(PERIOD_LENGTH) - points[0] == pytest.approx([0, 0, 1])


@pytest.mark.parametrize("morph", [0, 0.5, 1])
def test_the_polygonal_surface_converges_at_second_order(morph):
    surface, errors = WillmoreSurface(2, 3, (1.0, 0.4, 0.2), 1.2, morph), []
    for n in (32, 64):
        mesh, fine = surface.discrete_mesh(n, rows=n), surface.smooth_mesh(2 * n, rows=2 * n)
        grid, exact = mesh.vertices.reshape(-1, n + 1, 3), fine.vertices.reshape(-1, 2 * n + 1, 3)
        diagonals = (grid[:-1, :-1] + grid[1:, 1:]) / 2
        errors.append(
            np.array([np.abs(grid - exact[::2, ::2]).max(), np.abs(diagonals - exact[1::2, 1::2]).max()])
        )
    assert np.log2(errors[0] / errors[1]) == pytest.approx([2, 2], abs=0.1)


@pytest.mark.parametrize("centre", CENTRES)
@pytest.mark.parametrize("morph", [0, 0.3, 1])
def test_inversion_keeps_the_willmore_energy(centre, morph):
    # For the free elastica ∫κ² ds over a period, times its advance, is 2 B(¾, ½)².
    cylinder = 3 * 4 * 2 * beta(0.75, 0.5) ** 2 * 2 / 4
    assert WillmoreSurface(3, 4, centre, 1.5, morph).willmore_energy() == pytest.approx(cylinder, rel=1e-7)


@pytest.mark.parametrize("centre", CENTRES)
def test_the_morph_runs_from_the_cylinder_to_its_inverse(centre):
    surface = WillmoreSurface(centre=centre, radius=0.7)
    flat = surface.morphed(0).discrete_mesh(12).vertices
    assert np.unique(flat[:, ::2], axis=0) == pytest.approx(np.unique(surface.generator(12)[:, ::2], axis=0))
    assert np.ptp(flat[:, 1]) == pytest.approx(4)
    offsets = flat * (1, -1, 1) - centre
    inverse = centre + 0.49 * offsets / np.vecdot(offsets, offsets)[:, None]
    assert surface.discrete_mesh(12).vertices == pytest.approx(inverse)


@pytest.mark.parametrize("morph", [0, 1e-300, 0.5, 0.999, 1])
def test_a_centre_on_the_surface_leaves_a_hole(morph):
    centre = smooth_generator(0.0)
    surface = WillmoreSurface(centre=centre, radius=1, morph=morph)
    assert surface.clearance() < 1e-12
    for n, mesh in ((None, surface.smooth_mesh()), (64, surface.discrete_mesh(64))):
        assert np.linalg.norm(mesh.vertices - centre, axis=1).max() <= 2 / HOLE_RADIUS + 1 + 1e-9
        assert (len(mesh.triangles) < 2 * 3 * 64 * 48) == (morph >= 0.5)
        # An inversion undoes itself, and what is left has not left the cylinder.
        generator = surface.generator(n)[:, ::2]
        assert KDTree(generator).query(surface.mapped(mesh.vertices)[:, ::2])[0].max() < 1e-12
    assert surface.willmore_energy() == pytest.approx(surface.morphed(0).willmore_energy(), rel=1e-7)


@pytest.mark.parametrize(
    "bad", [{"periods": 0}, {"width": -1}, {"radius": 1e9}, {"centre": (0, np.nan, 0)}, {"morph": 2}]
)
def test_bad_input_is_named(bad):
    with pytest.raises(el.InputError, match=next(iter(bad))):
        WillmoreSurface(**bad)


@pytest.mark.parametrize("morph", [0, 0.9, 1])
@pytest.mark.parametrize("width", [0.01, 7])
def test_the_energy_counts_what_is_near_the_centre(morph, width):
    whole = 7 * width * beta(0.75, 0.5) ** 2
    # The second centre is a node of one of the rules of integration.
    node = smooth_generator(PERIOD_LENGTH / 8)
    for centre in (smooth_generator(0.0), node):
        assert WillmoreSurface(7, width, centre, 2, morph).willmore_energy() == pytest.approx(whole, rel=1e-7)
