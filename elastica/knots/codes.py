"""A knot diagram as a signed Gauss code: the crossings in the order in which the knot meets them.

Edge p runs from visit p to visit p + 1. The signs say how the diagram lies in the plane.
"""

from collections.abc import Sequence
from typing import NamedTuple


class Passage(NamedTuple):
    """One of the two passages through a crossing."""

    crossing: int
    on_top: bool
    sign: int

    @property
    def is_crossed_leftward(self) -> bool:
        """Whether the other strand runs from the right of this one to its left."""
        return self.on_top == (self.sign > 0)


Code = tuple[Passage, ...]
Crossing = tuple[int, int, int, int]


def renumbered(code: Sequence[Passage]) -> Code:
    """Return a code with its crossings numbered from 0, in the order of their first visits."""
    numbers: dict[int, int] = {}
    return tuple(Passage(numbers.setdefault(c, len(numbers)), on_top, sign) for c, on_top, sign in code)


def faces(code: Code) -> list[int]:
    """Return the number of the face to the left of edge p at 2p, and of that to its right at 2p + 1."""
    size = len(code)
    places = {visit[:2]: place for place, visit in enumerate(code)}
    # Walk with a face on the left, forward along edge p for 2p and backward for 2p + 1, and turn left each time.
    onward = [0] * (2 * size)
    for place, visit in enumerate(code):
        other = places[visit.crossing, not visit.on_top]
        ways = (2 * other, 2 * other - 1) if visit.is_crossed_leftward else (2 * other - 1, 2 * other)
        onward[2 * place - 2], onward[2 * place + 1] = ways
    numbers, count = [-1] * (2 * size), 0
    for side in range(2 * size):
        is_new = numbers[side] < 0
        while numbers[side] < 0:
            numbers[side], side = count, onward[side]
        count += is_new
    return numbers


def summands(code: Code) -> list[Code]:
    """Return the diagrams of which this one is the connected sum, without those too small to be knotted.

    Two crossings belong together if their visits alternate along the knot. Sets of crossings are bit masks.
    """
    alternating: dict[int, int] = {}
    met_once = 0
    for visit in code:
        alternating[visit.crossing] = alternating.get(visit.crossing, 0) ^ met_once
        met_once ^= 1 << visit.crossing
    groups: list[int] = []
    for group in alternating.values():
        joined = [other for other in groups if other & group]
        groups = [other for other in groups if not other & group] + [group | sum(joined)]
    return [
        renumbered([visit for visit in code if group >> visit.crossing & 1])
        for group in groups
        if group.bit_count() > 2
    ]


def planar_code(components: Sequence[Code]) -> list[Crossing]:
    """Return the four edges at each crossing, anticlockwise from the lower strand's incoming one, from 1."""
    edges, signs, start = {}, {}, 1
    for code in components:
        for place, (crossing, on_top, sign) in enumerate(code):
            edges[crossing, on_top] = start + place, start + (place + 1) % len(code)
            signs[crossing] = sign
        start += len(code)
    crossings = []
    for crossing, sign in signs.items():
        (arriving, leaving), (right, left) = edges[crossing, False], edges[crossing, True][::-sign]
        crossings.append((arriving, right, leaving, left))
    return sorted(crossings)
