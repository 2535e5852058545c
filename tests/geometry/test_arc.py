import pickle

import numpy as np
import pytest

import elastica as el


def helix(n, pitch):
    t = np.linspace(0, 5, n + 1)
    return el.Arc(np.column_stack((np.cos(t), np.sin(t), pitch * t)))


@pytest.mark.parametrize("pitch", [0.5, -0.5])
def test_a_helix_has_its_quantities_at_second_order(pitch):
    speed = np.hypot(1, pitch)
    exact = 5 * speed, 1 / speed**2, pitch / speed**2, 2.5 / speed**3

    def errors(arc):
        found = arc.length, arc.vertex_curvatures, arc.edge_torsions, el.bending_energy(arc)
        return np.array([np.abs(a - b).max() for a, b in zip(found, exact, strict=True)])

    assert errors(helix(50, pitch)) / errors(helix(100, pitch)) == pytest.approx(4, rel=0.03)


def test_a_flat_arc_has_no_torsion_at_its_inflections():
    x = np.linspace(0, 7, 40)
    assert not el.Arc(np.column_stack((x, np.sin(x)))).edge_torsions.any()


def test_a_segment_is_an_arc():
    arc = el.Arc([(0, 0, 0), (0, 0, 2)])
    assert (arc.length, arc.bending_energy, arc.vertex_curvatures.size, arc.edge_torsions.size) == (
        2,
        0,
        0,
        0,
    )


def test_an_arc_is_a_value():
    arc = helix(9, 1)
    assert len({arc, pickle.loads(pickle.dumps(arc)), arc.reversed().reversed(), arc.scaled(2)}) == 2
    with pytest.raises(AttributeError):
        arc.points = None
    with pytest.raises(ValueError, match="read-only"):
        arc.points[0] = 0


def test_resampling_keeps_the_ends_and_evens_the_edges():
    arc = el.Arc(helix(200, 1).points * (1, 2, 1))
    even = arc.resampled(17)
    assert np.array_equal(even.points[[0, -1]], arc.points[[0, -1]])
    assert even.n == 17
    assert np.ptp(even.edge_lengths) < 1e-10


def test_the_tube_of_an_arc_is_capped_at_its_ends():
    mesh = el.tube(el.Arc([(0, 0, 0), (0, 0, 1), (0, 0, 3)]), radius=1, sides=4)
    assert np.linalg.det(mesh.vertices[mesh.triangles]).sum() / 6 == pytest.approx(6)


@pytest.mark.parametrize(
    ("points", "cause"),
    [([(0, 0, 0)], "at least 2"), ([1, 2, 3], "shape"), ([(0, 0), (np.nan, 1)], "finite")],
)
def test_bad_points_are_named(points, cause):
    with pytest.raises(el.InputError, match=cause):
        el.Arc(points)
