"""Fewer crossings for the same knot, by moves on its Gauss code."""

import random
from collections import defaultdict, deque
from collections.abc import Iterator
from itertools import groupby

from elastica.knots.codes import Code, Passage, faces, renumbered, summands

# Moves that keep the number of crossings can open the way for one that lowers it. So many are tried in a row.
_IDLE_MOVES = 40
# For each face: its edges as (the face beyond, the edge, whether this face is to the edge's left).
_Borders = dict[int, list[tuple[int, int, bool]]]


def untwisted(code: Code) -> Code:
    """Return a code without the kinks and overlaps that Reidemeister's first and second moves take away."""
    while loose := _loose(code):
        code = tuple(visit for visit in code if visit.crossing not in loose)
    return renumbered(code)


def reduced(code: Code) -> list[Code]:
    """Return diagrams with as few crossings as can be found, whose connected sum is the knot. An unknot has none."""
    rng, done = random.Random(0), []
    waiting = summands(untwisted(code))
    while waiting:
        part = waiting.pop()
        if (shorter := _shortened(part, rng)) is not None:
            waiting += summands(untwisted(shorter))
        else:
            done.append(part)
    return done


def _loose(code: Code) -> set[int]:
    steps = list(zip(code, code[1:] + code[:1], strict=True))
    below = {frozenset((a.crossing, b.crossing)) for a, b in steps if not (a.on_top or b.on_top)}
    loose: set[int] = set()
    for (a, a_top, a_sign), (b, b_top, b_sign) in steps:
        overlap = a_top and b_top and a_sign != b_sign and frozenset((a, b)) in below
        if (a == b or overlap) and loose.isdisjoint((a, b)):
            loose |= {a, b}
    return loose


def _shortened(code: Code, rng: random.Random) -> Code | None:
    """Lift a strand that lies over all that it crosses, or under, and lay it down where it crosses less."""
    for _ in range(_IDLE_MOVES):
        sides, level = faces(code), []
        borders: _Borders = defaultdict(list)
        for edge in rng.sample(range(len(code)), len(code)):
            left, right = sides[2 * edge : 2 * edge + 2]
            borders[left].append((right, edge, True))
            borders[right].append((left, edge, False))
        for places in sorted(_passes(code), key=len, reverse=True):
            own = [(places[0] - 1) % len(code), *places]
            route = _route(borders, sides[2 * own[0]], sides[2 * own[-1]], set(own))
            if len(route) < len(places):
                return _relaid(code, places, route)
            lifted = {code[place].crossing for place in places}
            if any(
                lifted.isdisjoint((code[e].crossing, code[(e + 1) % len(code)].crossing)) for e, _ in route
            ):
                level.append((places, route))
        if not level:
            break
        code = _relaid(code, *rng.choice(level))
    return None


def _passes(code: Code) -> Iterator[list[int]]:
    """Yield the places of two or more visits in a row that are all on top, or all below."""
    start = next(place for place, visit in enumerate(code) if visit.on_top != code[place - 1].on_top)
    for _, run in groupby([*range(start, len(code)), *range(start)], lambda place: code[place].on_top):
        if len(places := list(run)) > 1:
            yield places


def _route(borders: _Borders, start: int, goal: int, free: set[int]) -> list[tuple[int, bool]]:
    """Return the fewest edges to cross between two faces, and whether from their left. `free` ones do not count."""
    queue: deque[tuple[int, list[tuple[int, bool]]]] = deque([(start, [])])
    reached = set()
    while True:
        face, route = queue.popleft()
        if face == goal:
            return route
        if face not in reached:
            reached.add(face)
            for beyond, edge, from_left in borders[face]:
                if edge in free:
                    queue.appendleft((beyond, route))
                elif beyond not in reached:
                    queue.append((beyond, [*route, (edge, from_left)]))


def _relaid(code: Code, places: list[int], route: list[tuple[int, bool]]) -> Code:
    """Return the code in which the strand at these places crosses the edges of a route instead."""
    on_top, lifted = code[places[0]].on_top, {code[place].crossing for place in places}
    strand = [
        Passage(len(code) + k, on_top, 1 if from_left == on_top else -1)
        for k, (_, from_left) in enumerate(route)
    ]
    added = {
        edge: [visit._replace(on_top=not on_top)] for (edge, _), visit in zip(route, strand, strict=True)
    }
    added[places[0]] = strand
    visits = (new for place, visit in enumerate(code) for new in (visit, *added.get(place, ())))
    return renumbered([visit for visit in visits if visit.crossing not in lifted])
