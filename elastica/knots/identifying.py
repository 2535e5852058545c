"""From a curve in space to its knot: the polygon is simplified, then its diagram, and then that is looked up."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from typing import cast

from elastica import checks
from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.geometry.arc import Arc, HasArc
from elastica.knots.closures import closure_codes
from elastica.knots.codes import Code, Crossing, Passage, planar_code, renumbered
from elastica.knots.diagram import diagrams
from elastica.knots.moves import reduced, untwisted
from elastica.knots.names import KnotType, knot_of
from elastica.knots.proximity import embedded
from elastica.knots.simplifying import shaken, simplified
from elastica.knots.strands import CurvesLike, Strands, closed_curves
from elastica.knots.table import SURE_CROSSINGS

MAX_CROSSINGS = 1000
MAX_CLOSURES = 10_000
_VIEWS = 4
# Kinks and overlaps seldom make up nine tenths of a view, so a larger one is refused unread.
_MOST_SEEN = 10 * MAX_CROSSINGS
# All the closures of a chain together may show so many crossings, which take some seconds to reduce.
_MOST_IN_CLOSURES = 20 * MAX_CROSSINGS


def identify_knot(curve: CurvesLike | HasArc, closures: int = 100) -> KnotType:
    """Return the `KnotType` of a curve: its name and hand where these are proved, or why none is given.

    An arc, or a rod, is closed through each of so many far points. It gets the commonest knot, with its `share`.

    >>> import elastica as el
    >>> print(el.identify_knot(el.knot_sample("4_1")))
    figure-eight (4₁)
    >>> chain = el.Arc(el.sample("trefoil", 100).vertices[10:])
    >>> knot = el.identify_knot(chain)
    >>> knot.name, knot.handedness, 0.5 < knot.share < 1
    ('3_1', 'left', True)
    """
    closures = checks.integer("closures", closures, 1, MAX_CLOSURES)
    if (arc := _as_arc(curve)) is None:
        return _knot(_simplest(cast("CurvesLike", curve)))
    codes, crossings = [], 0
    for code in closure_codes(arc, closures):
        codes.append(_within_limit(code))
        crossings += len(codes[-1]) // 2
        if crossings > _MOST_IN_CLOSURES * max(len(codes), 100) / 100:
            raise InputError(f"the chain is too tangled for {closures} closures; ask for fewer")
    return _commonest([_knot(_reduced(code)) for code in codes])


def alexander_polynomial(curve: CurvesLike) -> tuple[int, ...]:
    """Return the integer coefficients of a closed curve's Alexander polynomial, the first one positive.

    They read the same both ways, and the unknot has (1,). Curves with different polynomials are different
    knots; a knot and its mirror image have the same. A curve that meets itself is refused.

    >>> import elastica as el
    >>> el.alexander_polynomial(el.sample("trefoil"))
    (1, -1, 1)
    """
    return _knot(_simplest(curve)).polynomial


def pd_code(curve: CurvesLike) -> list[Crossing]:
    """Return a planar diagram code of a closed curve, or of a list of them, as `snappy.Link` reads it.

    Each crossing lists its four edges anticlockwise, starting from the lower strand's incoming one. Edges are
    numbered from 1 along each curve in turn. A curve with no crossing gets one kink, so that it is not lost.

    >>> import elastica as el
    >>> el.pd_code(el.sample("trefoil"))
    [(1, 4, 2, 5), (3, 6, 4, 1), (5, 2, 6, 3)]
    """
    curves = closed_curves(curve)
    if len(curves) == 1:
        visits = [((k, c), *rest) for k, part in enumerate(_simplest(curves)) for c, *rest in part]
        codes = [renumbered(visits)]  # type: ignore[arg-type]
    else:
        strands, points = _polygons(curves)
        view = min(islice(diagrams(strands, points), _VIEWS), key=lambda diagram: len(diagram.signs))
        codes = view.codes(strands, linked=True)
    return planar_code(
        [code or (Passage(~k, False, 1), Passage(~k, True, 1)) for k, code in enumerate(codes)]
    )


def _as_arc(value: object) -> Arc | None:
    """Return the open chain that a value stands for, if it does."""
    if isinstance(value, list | tuple) and len(value) == 1:
        value = value[0]
    shapes = getattr(value, "curves", None) or [value.arc if isinstance(value, HasArc) else value]
    return shapes[0] if len(shapes) == 1 and isinstance(shapes[0], Arc) else None


def _polygons(curve: CurvesLike) -> tuple[Strands, FloatArray]:
    strands, points, *_ = embedded(closed_curves(curve))
    return simplified(strands, shaken(strands, points))


def _simplest(curve: CurvesLike) -> tuple[Code, ...]:
    """Return the summands of one closed curve, from the first view that makes them small, or else the best."""
    if (count := len(closed_curves(curve))) > 1:
        raise InputError(f"a knot is one closed curve, but these are {count}; take them one at a time")
    found = []
    for code in _views(*_polygons(curve)):
        found.append(_reduced(code))
        # A large diagram is slow to reduce, and another view will not make it small enough to name.
        if not SURE_CROSSINGS < max(map(len, found[-1]), default=0) // 2 < 5 * SURE_CROSSINGS:
            break
    return min(found, key=lambda parts: sum(map(len, parts)))


def _views(strands: Strands, points: FloatArray) -> Iterator[Code]:
    for diagram in islice(diagrams(strands, points), _VIEWS):
        _refuse_past(len(diagram.signs), _MOST_SEEN)
        yield _within_limit(diagram.codes(strands)[0])


def _within_limit(code: Code) -> Code:
    _refuse_past(len(code) // 2, _MOST_SEEN)
    code = untwisted(code)
    _refuse_past(len(code) // 2, MAX_CROSSINGS)
    return code


def _refuse_past(crossings: int, most: int) -> None:
    if crossings > most:
        raise InputError(
            f"the curve is too tangled: it shows {crossings:,} crossings, past the limit of {MAX_CROSSINGS:,}"
        )


# The closures of a chain, and a curve that is being dragged, show the same few diagrams again and again.
@lru_cache(maxsize=256)
def _reduced(code: Code) -> tuple[Code, ...]:
    return tuple(reduced(code))


_knot = lru_cache(maxsize=256)(knot_of)


def _commonest(knots: Sequence[KnotType]) -> KnotType:
    groups = defaultdict(list)
    for knot in knots:
        groups[replace(knot, crossings=0)].append(knot)
    first, *others = (
        replace(
            min(group, key=lambda knot: knot.crossings), share=len(group) / len(knots), closures=len(knots)
        )
        for group in sorted(groups.values(), key=len, reverse=True)
    )
    return replace(first, others=tuple(others))
