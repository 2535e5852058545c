"""Two invariants that a mirror changes: the signature and the Jones polynomial."""

import numpy as np

from elastica.knots.alexander import Laurent, add_product
from elastica.knots.codes import Code, faces, planar_code

# Kauffman's bracket of a loop is −A² − A⁻², and a smoothing closes at most two.
_LOOPS: tuple[Laurent, ...] = ({0: 1}, {2: -1, -2: -1}, {4: 1, 0: 2, -4: 1})


def signature_of(code: Code) -> int:
    """Return the signature by Gordon and Litherland's formula. The right-handed trefoil has −2."""
    sides = faces(code)
    goeritz, correction = np.zeros((max(sides) + 1,) * 2), 0
    for place, (_, on_top, sign) in enumerate(code):
        if on_top:
            # The faces to the left of even edges and to the right of odd ones are white, as on a chessboard.
            odd = place % 2
            white, turn = [sides[2 * place + odd], sides[2 * place - 1 - odd]], 1 - 2 * odd
            np.add.at(goeritz, np.ix_(white, white), turn * np.array([[1, -1], [-1, 1]]))
            correction += turn * (turn != sign)
    whites = sorted({sides[2 * place + place % 2] for place in range(len(code))})[1:]
    return correction - int(np.sign(np.linalg.eigvalsh(goeritz[np.ix_(whites, whites)])).sum())


def jones_of(code: Code) -> Laurent:
    """Return the Jones polynomial, from Kauffman's bracket. The right-handed trefoil has t + t³ − t⁴.

    Crossings are smoothed one by one, and states that join their loose edges alike are added up.
    """
    waiting = planar_code([code])
    # One edge is cut, so that the last loop is never closed, and counts for 1.
    waiting[0] = (0, *waiting[0][1:])
    states: dict[frozenset[tuple[int, int]], Laurent] = {frozenset(): {0: 1}}
    while waiting:
        loose = dict(next(iter(states)))
        a, b, c, d = crossing = max(waiting, key=lambda edges: sum(edge in loose for edge in edges))
        waiting.remove(crossing)
        before, states = states, {}
        for joins, bracket in before.items():
            for power, arcs in ((1, ((a, b), (c, d))), (-1, ((a, d), (b, c)))):
                ends = dict(joins)
                loops = sum(_join(ends, *arc) for arc in arcs)
                factor = {power + p: value for p, value in _LOOPS[loops].items()}
                add_product(states, frozenset(ends.items()), bracket, factor)
    (bracket,), writhe = states.values(), sum(visit.sign for visit in code) // 2
    return {(3 * writhe - power) // 4: -value if writhe % 2 else value for power, value in bracket.items()}


def _join(ends: dict[int, int], one: int, other: int) -> bool:
    """Join two edges, where `ends` leads from each end of a path to its other. Return whether a loop closed."""
    if one == other:
        return True
    first, last = ends.pop(one, one), ends.pop(other, other)
    if first != other:
        ends[first], ends[last] = last, first
    return first == other
