import numpy as np
import pytest
import trimesh

from elastica.studies.willmore import WillmoreSurface


def test_the_morph_is_drawn_linked_and_saved(visit, tmp_path):
    lab = visit("page=willmore&periods=1&width=4&n=8&show_cylinder=0")
    assert lab.coloured_pixels() > 3000
    lab.drag("morph", to=0.5)
    morph = float(lab.query["morph"])
    assert morph == pytest.approx(0.5, abs=0.05)
    assert lab.readouts["W of the image"] == lab.readouts["W of the cylinder"] == "22.9686"

    mesh = WillmoreSurface(1, 4, (1.8, 0, 0), 2, morph).discrete_mesh(8, 32)
    receiver = visit(lab.link)
    np.testing.assert_allclose(receiver.drawn(view=1), mesh.vertices, atol=1e-5)
    saved = trimesh.load_mesh(receiver.download("willmore-polygonal.stl", tmp_path), process=False)
    np.testing.assert_allclose(saved.triangles, mesh.vertices[mesh.triangles], atol=1e-5)
