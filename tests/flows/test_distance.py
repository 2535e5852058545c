"""The distance between shapes, against every pair of a vertex and an edge."""

import numpy as np
import pytest

import elastica as el
from elastica.flows import distance, shape_distance


def by_every_pair(points, curve):
    gaps, edges = points[:, None] - curve.vertices, curve.edge_vectors
    along = np.clip(np.vecdot(gaps, edges) / curve.edge_lengths**2, 0, 1)
    return np.linalg.norm(gaps - along[..., None] * edges, axis=-1).min(axis=1).max()


@pytest.mark.parametrize("seed", range(20))
def test_the_distance_is_that_of_its_definition(seed):
    random = np.random.default_rng(seed)
    first, second = (
        el.Curve(random.normal(size=(n, 3)).cumsum(axis=0) + random.choice([0, 50]))
        if seed % 2
        else el.sample("trefoil", n + 9).moved(translation=random.normal(size=3) * 10.0 ** (seed % 3 - 2))
        for n in random.choice([3, 6, 7, 36, 37, 216, 400], 2)
    )
    expected = max(by_every_pair(first.vertices, second), by_every_pair(second.vertices, first))
    assert shape_distance(first, second) == pytest.approx(expected, rel=1e-12)


def test_the_work_for_separated_curves_grows_about_linearly(monkeypatch):
    def counted(points, *rest):
        work[-1] += len(points)
        return measure(points, *rest)

    work, measure = [], distance._from_chords
    monkeypatch.setattr(distance, "_from_chords", counted)
    for n in (1000, 10_000):
        work.append(0)
        ring = el.sample("circle", n)
        assert shape_distance(ring, ring.moved(translation=(0, 0, 5))) == pytest.approx(5)
    assert work[1] < 20 * work[0]
