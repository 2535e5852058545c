"""How area and volume answer to a rigid motion, and to the choice of the period's first point."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import FloatArray, cross, frozen, norm
from elastica.geometry.curve import Curve, CurveLike, as_curve
from elastica.geometry.momentum import boundary_terms, edge_integrals

_ROUND_OFF = 1e-10
_MAX_PERIODS = 1_000_000


@dataclass(frozen=True, eq=False)
class MovedCurve:
    """A curve after a rigid motion h, and the area and volume that the law predicts from those before.

    The monodromy g has become h g h⁻¹, which is g again if `keeps_monodromy`.

    >>> import elastica as el
    >>> from elastica.studies.laws import transformation_law
    >>> transformation_law(el.sample("helix"), translation=(0, 0, 1)).keeps_monodromy
    True
    """

    curve: Curve
    predicted_area: FloatArray
    predicted_volume: FloatArray
    keeps_monodromy: bool


@dataclass(frozen=True, eq=False)
class DomainIntegrals:
    """(V, A) of the periods that begin at `starts`, as rows of shape (len(starts), 6).

    `bare` are the integrals along the edges, `completed` adds the boundary terms, and `defined` keeps of
    that only what the monodromy defines. A screw's are taken about its axis point.

    >>> import elastica as el
    >>> from elastica.studies.laws import domain_integrals
    >>> domain_integrals(el.sample("helix"), [0, 0.3]).bare.shape
    (2, 6)
    """

    starts: FloatArray
    bare: FloatArray
    completed: FloatArray
    defined: FloatArray


def transformation_law(
    curve: CurveLike, rotation: ArrayLike | None = None, translation: ArrayLike = (0, 0, 0)
) -> MovedCurve:
    """Move a curve by x ↦ Q x + c, and predict its vectors without looking at the moved vertices.

        Closed:             A ↦ QA,           V ↦ QV + c × QA.
        Translation by b:   A ↦ QA + c × Qb,  s·V ↦ s·(QV + c × QA) − ½ |b| |s × c|², with s along Qb.
        Screw:              A ↦ QA,           V ↦ QV, about the axis that moves with the curve.

    >>> import numpy as np
    >>> import elastica as el
    >>> from elastica.studies.laws import transformation_law
    >>> moved = transformation_law(el.sample("trefoil"), np.eye(3), (1, 2, 0))
    >>> np.allclose(moved.predicted_volume, moved.curve.volume)
    True
    """
    curve = as_curve(curve)
    Q = np.eye(3) if rotation is None else checks.rotation("rotation", rotation)
    c, g = checks.vector("translation", translation), curve.monodromy
    area, volume = Q @ curve.area, Q @ curve.volume
    if g.kind != "screw":
        volume = volume + cross(c, area)
    if g.kind == "translation":
        s = Q @ g.axis
        volume = s * (s @ volume - g.shift * norm(cross(s, c)) ** 2 / 2)
        area = area + g.shift * cross(c, s)

    size = norm(g.offset) + norm(c) + norm(g.point)
    turns_commute = np.abs(Q @ g.rotation - g.rotation @ Q).max() <= _ROUND_OFF
    shifts_commute = norm(Q @ g.offset + c - g.rotation @ c - g.offset) <= _ROUND_OFF * size
    return MovedCurve(curve.moved(Q, c), frozen(area), frozen(volume), bool(turns_commute and shifts_commute))


def fundamental_domain(curve: CurveLike, start: float) -> Curve:
    """Return the period of the same infinite polygon that begins `start` periods on, counted in edges.

    A start inside an edge cuts that edge, and so adds a vertex.

    >>> import elastica as el
    >>> from elastica.studies.laws import fundamental_domain
    >>> fundamental_domain(el.sample("helix", n=16), start=0.1).n
    17
    """
    curve = as_curve(curve)
    start = checks.number("start", start)
    checks.integer("the number of periods to the start", math.floor(abs(start)), 0, _MAX_PERIODS)
    place = start * curve.n
    if abs(place - round(place)) < _ROUND_OFF:
        return curve.rolled(round(place))
    points = curve.rolled(math.floor(place)).polyline
    first = points[0] + (place % 1) * (points[1] - points[0])
    return Curve(np.vstack((first, points[1:])), curve.monodromy)


def domain_integrals(curve: CurveLike, starts: ArrayLike) -> DomainIntegrals:
    """Integrate along `fundamental_domain(curve, start)` for each of the starts.

    >>> import numpy as np
    >>> import elastica as el
    >>> from elastica.studies.laws import domain_integrals
    >>> first, second = domain_integrals(el.sample("helix"), [0, 0.3]).defined
    >>> np.allclose(first, second)
    True
    """
    curve = as_curve(curve)
    places, g = checks.real_array("starts", starts).reshape(-1), curve.monodromy
    bare, ends = np.empty((2, len(places), 6))
    for row, start in enumerate(places):
        points = fundamental_domain(curve, start).polyline - g.point
        bare[row], ends[row] = edge_integrals(points), boundary_terms(points[0], g.shift * g.axis)
    defined = (bare + ends) @ g.generators.T @ g.generators
    return DomainIntegrals(places, frozen(bare), frozen(bare + ends), frozen(defined))
