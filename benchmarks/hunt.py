"""Hunt for wrong answers and wrong refusals among coarse polygons: `python -m benchmarks.hunt [COUNT]`.

Each seed gives a problem with n from 3 to 12, under the identity, a translation, a rotation or a screw, with
either sign or zero for every number. One in five with a shift is a thin coil. The problem is scaled, turned
and moved at random before `solve` sees it. A returned curve is measured by the sums that define A and V,
and must meet them to 1e-9 of the problem's size squared and cubed.

The rival is SciPy's SLSQP on all the vertices, with no symmetry, from random starts and noisy helices.
It tries every problem that `solve` refuses, and looks for a shorter polygon in every tenth of the others.
"""

import math
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.spatial.transform import Rotation
from threadpoolctl import threadpool_limits
from tqdm import tqdm

import elastica as el
from elastica.arrays import FloatArray, cross

TOLERANCE = 1e-9
FAULTS = ("wrong area, volume or edges", "refused, though the rival solves it", "longer than the rival's")


@dataclass(frozen=True)
class Upright:
    """A problem about the z axis, of about size one."""

    area: float
    volume: float
    n: int
    angle: float
    shift: float

    @classmethod
    def seeded(cls, seed: int) -> "Upright":
        rng = np.random.default_rng(seed)
        n = int(rng.integers(3, 13))
        angle = (seed & 1) * (math.pi if rng.random() < 0.05 else rng.uniform(-math.pi, math.pi))
        shift = (seed >> 1 & 1) * rng.choice([-1.0, 1.0])
        area, volume = rng.choice([-1, 0, 1], 2, p=[0.46, 0.08, 0.46]) * 10 ** rng.uniform([-2.5, -3], 0.7)
        if shift and rng.random() < 0.2:
            area = rng.choice([-1, 1]) * 10 ** rng.uniform(-3.5, -1)
            volume = -shift * abs(area) * rng.uniform(0.3, 1.2) / n
        return cls(float(area), float(volume), n, float(angle), float(shift))

    def placed(self, rng: np.random.Generator) -> tuple[FloatArray, FloatArray, el.Monodromy, float]:
        """Return the area, volume, monodromy and scale of a similar problem, anywhere in space."""
        scale, axis = 10 ** rng.uniform(-2, 2), Rotation.random(random_state=rng).apply([0, 0, 1])
        centre = scale * np.cross(axis, rng.normal(size=3))
        area, volume, shift = scale**2 * self.area * axis, scale**3 * self.volume * axis, scale * self.shift
        if not self.angle and shift:
            area, volume = area + shift * np.cross(centre, axis), volume - shift * centre @ centre / 2 * axis
        elif not self.angle:
            volume = volume + np.cross(centre, area)
        return area, volume, el.Monodromy.screw(self.angle, shift, axis, centre), scale


def defining_sums(x: np.ndarray, g: el.Monodromy) -> tuple[np.ndarray, np.ndarray]:
    """Return the edge lengths and (V, A), for vertices of shape (..., n, 3) measured from the axis point."""
    b, first = g.shift * g.axis, x[..., 0, :]
    following = np.concatenate((x[..., 1:, :], x[..., :1, :] @ g.rotation.T + b), axis=-2)
    swept, lever = cross(x, following), cross(b, first)
    volume = (cross(x + following, swept).sum(axis=-2) - cross(first, lever)) / 6
    area = (swept.sum(axis=-2) - lever) / 2
    return np.sqrt(((following - x) ** 2).sum(axis=-1)), np.concatenate((volume, area), axis=-1)


def rival_length(problem: Upright, starts: int) -> float:
    """Return the least length that SLSQP reaches with the constraints met, or infinity."""
    n, g = problem.n, el.Monodromy.screw(problem.angle, problem.shift)
    target = np.array([0, 0, problem.volume, 0, 0, problem.area])
    radius = max(abs(problem.area) ** 0.5, abs(problem.volume) ** (1 / 2 if g.shift else 1 / 3), 1e-3)
    # Where a closed curve lies is free, so V across the axis can be met afterwards.
    generators = g.generators[2 if g.kind == "identity" and problem.area else 0 :] / radius
    unknowns = np.eye(3 * n + 1)

    def constraints(z: np.ndarray) -> np.ndarray:
        lengths, momentum = defining_sums(z[..., :-1].reshape(*z.shape[:-1], n, 3), g)
        return np.concatenate((lengths - z[..., -1:], (momentum - target) @ generators.T), axis=-1)

    least = math.inf
    for x in _starts(problem, radius, starts):
        with np.errstate(all="ignore"):
            found = minimize(
                lambda z: (z[-1], unknowns[-1]),
                np.append(x, defining_sums(x, g)[0].mean()),
                jac=True,
                method="SLSQP",
                constraints={
                    "type": "eq",
                    "fun": constraints,
                    "jac": lambda z: constraints(z + 1e-30j * unknowns).imag.T * 1e30,
                },
                options={"ftol": 1e-13, "maxiter": 150},
            )
            if np.abs(constraints(found.x)).max() < 1e-11:
                least = min(least, n * found.x[-1])
    return least


def _starts(problem: Upright, radius: float, count: int) -> Iterator[FloatArray]:
    """Yield random polygons, then each helix that has the problem's area, with noise."""
    n, rng = problem.n, np.random.default_rng(0)
    s = np.arange(n) / n
    axis = np.outer(s, (0, 0, problem.shift))
    for _ in range(count):
        yield axis + radius * 10 ** rng.uniform(-0.7, 0.2) * rng.normal(size=(n, 3))
    for winding in problem.angle + math.tau * np.arange(n):
        if problem.shift and problem.area * (sine := math.sin(winding / n)) > 0 and abs(sine) > 0.1:
            coil = np.column_stack((np.cos(winding * s), np.sin(winding * s), 0 * s))
            yield axis + math.sqrt(2 * problem.area / (n * sine)) * (coil + 0.1 * rng.normal(size=(n, 3)))


def verdict(seed: int, compare: bool, starts: int = 8) -> str:
    """Say what became of one seed's problem. With `compare`, the rival looks for a shorter curve too."""
    problem = Upright.seeded(seed)
    area, volume, g, scale = problem.placed(np.random.default_rng([seed, 1]))
    try:
        solution = el.solve(area, volume, problem.n, g)
    except el.ElasticaError:
        is_point = not (problem.area or problem.volume or problem.shift)
        return "refused" if is_point or rival_length(problem, starts) == math.inf else FAULTS[1]
    lengths, momentum = defining_sums(solution.curve.vertices - g.point, g)
    units = solution.problem.size ** np.repeat([3, 2], 3)
    errors = g.generators @ ((momentum - np.concatenate((volume, area))) / units)
    if not max(np.abs(errors).max(), np.ptp(lengths) / lengths.mean()) < TOLERANCE:
        return FAULTS[0]
    if compare and rival_length(problem, starts // 2) < (1 - 1e-6) * lengths.sum() / scale:
        return FAULTS[2]
    return "solved"


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 5000
    with threadpool_limits(1):
        # The monodromy follows the seed's two lowest bits, so the comparisons go by fours.
        verdicts = [verdict(seed, compare=seed // 4 % 10 == 0) for seed in tqdm(range(count), disable=None)]
    tally = Counter(verdicts)
    print(f"| Of {count:,} problems with n from 3 to 12 | Count | Seeds |\n|---|---|---|")
    for name in ("solved", "refused", *FAULTS):
        seeds = [seed for seed, found in enumerate(verdicts) if found == name and name in FAULTS]
        print(f"| {name} | {tally[name]:,} | {', '.join(map(str, seeds[:20]))} |")
    sys.exit(any(tally[fault] for fault in FAULTS))


if __name__ == "__main__":
    main()
