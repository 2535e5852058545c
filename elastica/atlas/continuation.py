"""The families of closed elastica, each from one covered circle to another."""

import math
from collections.abc import Iterator

from elastica import checks
from elastica.arrays import norm
from elastica.atlas.scaling import with_length
from elastica.errors import InputError
from elastica.geometry.curve import Curve
from elastica.limits import MAX_VERTICES
from elastica.solvers.solution import Solution
from elastica.solvers.solve import closed_elastica

TWIST_FREE = 0.5
_SHORTEST_STRIDE = 1e-4


def families(most_periods: int = 7) -> list[tuple[int, int]]:
    """Return every (p, q) with q ≤ `most_periods`, once each. The first, (1, 2), holds the shortest curves.

    (q − p, q) is the family (p, q) run backwards, so p ≤ q/2 lists them all.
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
    """
    q = checks.integer("q", q, 2, MAX_VERTICES // 3)
    p = checks.integer("p", p, -MAX_VERTICES, MAX_VERTICES)
    if not 0 < p < q:
        raise InputError(f"p must be from 1 to q − 1 = {q - 1}, not {p}")
    s = checks.number("position", position)
    if not 0 <= s <= 1:
        raise InputError(f"position must be from 0 to 1, not {s:g}")
    # Written so that the zeros at 0, ½ and 1 are exact.
    area = math.pi * math.sin(math.pi * (0.5 - s))
    volume = math.tau / q * math.sin(math.pi * min(s, 1 - s)) ** 2
    return with_length(closed_elastica(p, q, area, volume, n, initial), math.tau)


def follow_family(
    p: int, q: int, n: int | None = None, spacing: float = 0.005
) -> Iterator[tuple[float, Solution]]:
    """Yield (position, solution) from one end of a family to the other, the twist-free curve included.

    The steps adapt, so that no vertex moves farther in one than `spacing` times the length.
    """
    spacing = checks.positive("spacing", spacing)
    if spacing < 10 * _SHORTEST_STRIDE:
        raise InputError(f"spacing = {spacing:g} is past the limit of {10 * _SHORTEST_STRIDE:g}")
    return _continued(p, q, family_member(p, q, 0.0, n), spacing)


def _continued(p: int, q: int, last: Solution, spacing: float) -> Iterator[tuple[float, Solution]]:
    position, stride = 0.0, spacing
    yield position, last
    for stop in (TWIST_FREE, 1.0):
        while position < stop:
            steps_left = math.ceil((stop - position) / stride)
            reach = stop if steps_left == 1 else position + (stop - position) / steps_left
            found = family_member(p, q, reach, last.curve.n, last)
            moved = float(norm(found.curve.vertices - last.curve.vertices).max()) / math.tau
            taken = reach - position
            stride = max(_SHORTEST_STRIDE, taken * min(2.0, 0.9 * spacing / moved))
            # A very coarse polygon can jump, and no stride resolves that.
            if moved <= spacing or taken <= _SHORTEST_STRIDE:
                position, last = reach, found
                yield position, last
