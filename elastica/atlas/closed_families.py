"""The families of closed elastica, each from one covered circle to another."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise
from operator import itemgetter

import numpy as np

from elastica import checks
from elastica.arrays import norm
from elastica.atlas.scaling import with_length
from elastica.errors import InputError
from elastica.geometry.curve import Curve
from elastica.limits import MAX_VERTICES
from elastica.solvers.problem import Problem
from elastica.solvers.solution import Solution
from elastica.solvers.solve import closed_elastica, closed_elastica_each

TWIST_FREE = 0.5
"""The position along a closed family at which its member has no twist."""
_SHORTEST_STRIDE = 1e-4
_FIRST_POSITIONS = np.arange(1, 9) / 8
# Up to this n, half a family is held in memory at once.
_MOST_HELD_VERTICES = 2048

_Step = tuple[float, Solution]


def families(most_periods: int = 7) -> list[tuple[int, int]]:
    """Return every (p, q) with q ≤ `most_periods`, once each. The first, (1, 2), holds the shortest curves.

    (q − p, q) is the family (p, q) run backwards, so p ≤ q/2 lists them all.

    >>> import elastica as el
    >>> el.atlas.families(5)
    [(1, 2), (1, 3), (1, 4), (1, 5), (2, 5)]
    """
    last = checks.integer("most_periods", most_periods, 2, 1000)
    return [(p, q) for q in range(2, last + 1) for p in range(1, q // 2 + 1) if math.gcd(p, q) == 1]


def family_member(
    p: int, q: int, position: float, n: int | None = None, initial: Curve | Solution | None = None
) -> Solution:
    """Return the closed elastica of length 2π at a `position` from 0 to 1 along the family (p, q).

    It is `closed_elastica(p, q, π cos πs, (2π/q) sin² πs, n)` for the position s, scaled. So 0 is the circle
    covered p times, ½ the twist-free curve with A = 0, and 1 the circle covered q − p times the other way.
    `n` is a multiple of q, by default 32 q. `initial` changes the time and not the answer.

    >>> import elastica as el
    >>> eight = el.family_member(1, 2, position=0.5)
    >>> round(eight.curve.length, 4), eight.problem.area.tolist()
    (6.2832, [0.0, 0.0, 0.0])
    """
    q = checks.integer("q", q, 2, MAX_VERTICES // 3)
    p = checks.integer("p", p, -MAX_VERTICES, MAX_VERTICES)
    if not 0 < p < q:
        raise InputError(f"p must be from 1 to q − 1 = {q - 1}, not {p}")
    s = checks.number("position", position)
    if not 0 <= s <= 1:
        raise InputError(f"position must be from 0 to 1, not {s:g}")
    return with_length(closed_elastica(p, q, *_area_and_volume(q, s), n, initial), math.tau)


def _area_and_volume(q: int, s: float) -> tuple[float, float]:
    # Written so that the zeros at 0, ½ and 1 are exact.
    return math.pi * math.sin(math.pi * (0.5 - s)), math.tau / q * math.sin(math.pi * min(s, 1 - s)) ** 2


def follow_family(
    p: int, q: int, n: int | None = None, spacing: float = 0.005
) -> Iterator[tuple[float, Solution]]:
    """Yield (position, solution) from one end of a family to the other, the twist-free curve included.

    The steps adapt, so that no vertex moves farther in one than `spacing` times the length.

    >>> import elastica as el
    >>> positions = [position for position, _ in el.atlas.follow_family(1, 3, n=48, spacing=0.02)]
    >>> positions[0], 0.5 in positions, positions[-1]
    (0.0, True, 1.0)
    """
    spacing = checks.positive("spacing", spacing)
    if spacing < 10 * _SHORTEST_STRIDE:
        raise InputError(f"spacing = {spacing:g} is past the limit of {10 * _SHORTEST_STRIDE:g}")
    return _members(p, q, family_member(p, q, 0.0, n), spacing)


def _members(p: int, q: int, circle: Solution, spacing: float) -> Iterator[_Step]:
    """Solve a stretch of the family in stacks: first a few positions, then more wherever they lie far apart."""
    n, last = circle.curve.n, (0.0, circle)
    yield last
    for stretch in np.split(_FIRST_POSITIONS, 2 if n <= _MOST_HELD_VERTICES else len(_FIRST_POSITIONS)):
        steps, wanted = [last], stretch.tolist()
        while wanted:
            solutions = closed_elastica_each(p, q, [Problem(*_area_and_volume(q, s), n) for s in wanted])
            steps += ((s, with_length(found, math.tau)) for s, found in zip(wanted, solutions, strict=True))
            steps.sort(key=itemgetter(0))
            wanted = [s for pair in pairwise(steps) for s in _between(*pair, spacing)]
        yield from steps[1:]
        last = steps[-1]


def _between(before: _Step, after: _Step, spacing: float) -> list[float]:
    """Return the positions that would bring two neighbours within the spacing."""
    (start, first), (stop, second) = before, after
    moved = float(norm(second.curve.vertices - first.curve.vertices).max()) / math.tau
    # A very coarse polygon can jump, and no stride resolves that.
    if moved <= spacing or stop - start <= _SHORTEST_STRIDE:
        return []
    parts = math.ceil(min(moved / (0.9 * spacing), (stop - start) / _SHORTEST_STRIDE))
    return [start + (stop - start) * k / parts for k in range(1, parts)]
