import numpy as np
import pytest
import trimesh

import elastica as el
from elastica.arrays import norm
from elastica.geometry.mesh import Mesh
from elastica.geometry.samples import sample
from elastica.knots.tubes import tube
from tests.curves import MONODROMIES, random_curve


@pytest.mark.parametrize("kind", MONODROMIES)
def test_a_tube_is_a_solid_with_the_volume_of_a_prism(kind):
    curve = random_curve(MONODROMIES[kind])
    mesh = tube(curve, radius=0.01, sides=24)
    solid = trimesh.Trimesh(mesh.vertices, mesh.triangles, process=False)
    assert solid.is_volume and solid.euler_number == (0 if curve.closed else 2)
    assert solid.volume == pytest.approx(curve.length * 12 * np.sin(np.pi / 12) * 1e-4, rel=0.01)


def test_the_seam_of_a_knot_is_not_twisted():
    curve = sample("trefoil", 200)
    assert abs(curve.holonomy) > 0.5
    rings = tube(curve, radius=0.2).vertices.reshape(200, -1, 3)
    assert norm(rings - np.roll(rings, 1, axis=0)).max() < 1.2 * curve.edge_lengths[0]


def test_repeated_points_are_passed_over_and_bad_meshes_refused():
    ring = sample("circle", 8)
    doubled = el.Curve(np.repeat(ring.vertices, 2, axis=0))
    assert np.array_equal(tube(doubled).vertices, tube(ring).vertices)
    with pytest.raises(el.InputError, match="from 0 to 2"):
        Mesh(np.eye(3), [[0, 1, 3]])
    with pytest.raises(el.InputError, match="radius"):
        tube(ring, radius=0)
