"""The index in linear time, against the eigenvalues of the dense reduced Hessian."""

import math

import numpy as np
import pytest

import elastica as el


def seeded_solution(seed):
    """A problem of any size, perhaps on or right beside a circle, a figure eight or a line."""
    random = np.random.default_rng(seed)
    size, n = 10.0 ** random.choice([-3, 0, 3]), int(random.choice([5, 8, 15]))
    area, volume = random.uniform(-3, 3, 2) * random.permutation([1, random.choice([1, 1, 1e-4, 0])])
    area, volume = area * size**2, volume * size**3
    if seed % 4 == 0:
        return el.euler_species(random.uniform(0, 1.2), 4 * n)
    if seed % 4 == 1:
        return el.solve(area, volume, 2 * n, el.Monodromy.screw(random.choice([0, 1.3]), size))
    p, q = random.permutation([(p, q) for q in range(2, 8) for p in range(1, q) if math.gcd(p, q) == 1])[0]
    return el.closed_elastica(p, q, area, volume, n * q)


@pytest.mark.parametrize("seed", range(60))
def test_it_counts_the_negative_eigenvalues(seed):
    solution = seeded_solution(seed)
    assert solution.index == el.reduced_hessian(solution).index


def test_it_reaches_past_the_limit_of_dense_work():
    assert el.closed_elastica(2, 5, area=6, volume=1.5, n=10_000).index == 6
