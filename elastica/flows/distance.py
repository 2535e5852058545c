"""How far apart two shapes are, wherever on them the vertices sit."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray, dot, norm
from elastica.geometry.curve import Curve, CurveLike, as_curve

_MOST_PERIODS = 12
# A stretch of the polygon is cut into this many, and so many points share the arrays of a descent.
_BRANCHES, _POINTS_AT_ONCE = 6, 2048


def shape_distance(first: CurveLike, second: CurveLike) -> float:
    """Return the Hausdorff distance, measured from the vertices of each polygon to the edges of the other.

    Curves that are not closed count with their neighbouring periods.

    >>> import elastica as el
    >>> ring = el.sample("circle")
    >>> round(el.flows.shape_distance(ring, ring.moved(translation=(0, 0, 2))), 9)
    2.0
    """
    first = as_curve(first, "first")
    second = as_curve(second, "second")
    return max(_farthest(first.vertices, second), _farthest(second.vertices, first))


def _farthest(points: FloatArray, curve: Curve) -> float:
    """Descend through ever shorter stretches of the polygon, keeping for each point those that may be nearest.

    A stretch is within its sag of its chord. That bound is of second order, so few stretches survive a level,
    however far away the point is.
    """
    polyline = _nearby_periods(points, curve)
    edges = len(polyline) - 1
    spans = [1]
    while spans[0] * _BRANCHES < edges:
        spans.insert(0, spans[0] * _BRANCHES)
    sags = [_sags(polyline, span) for span in spans]
    farthest = 0.0
    for some in np.array_split(points, math.ceil(len(points) / _POINTS_AT_ONCE)):
        owners, firsts = np.arange(len(some)), np.zeros(len(some), dtype=int)
        for span, sag in zip(spans, sags, strict=True):
            owners, firsts = (
                owners.repeat(_BRANCHES),
                np.add.outer(firsts, span * np.arange(_BRANCHES)).ravel(),
            )
            owners, firsts = owners[firsts < edges], firsts[firsts < edges]
            gaps = _from_chords(some[owners], polyline, firsts, span)
            least, most = gaps - sag[firsts // span], gaps + sag[firsts // span]
            at_least, at_most = np.full((2, len(some)), np.inf)
            np.minimum.at(at_least, owners, least)
            np.minimum.at(at_most, owners, most)
            farthest = max(farthest, float(at_least[owners].max(initial=0)))
            kept = (least <= at_most[owners]) & (at_most[owners] > farthest)
            owners, firsts = owners[kept], firsts[kept]
    return farthest


def _sags(polyline: FloatArray, span: int) -> FloatArray:
    """Return how far each stretch of `span` edges strays from its chord."""
    vertices = np.arange(len(polyline) - 1)
    strays = _from_chords(polyline[:-1], polyline, vertices - vertices % span, span)
    return np.maximum.reduceat(strays, vertices[::span])


def _from_chords(points: FloatArray, polyline: FloatArray, firsts: NDArray[np.intp], span: int) -> FloatArray:
    """Return each point's distance from the chord of the `span` edges that start at its first vertex."""
    starts = polyline[firsts]
    gaps, chords = points - starts, polyline[np.minimum(firsts + span, len(polyline) - 1)] - starts
    fractions = np.clip(dot(gaps, chords) / np.maximum(dot(chords, chords), np.finfo(float).tiny), 0, 1)
    return norm(gaps - fractions[:, None] * chords)


def _nearby_periods(points: FloatArray, curve: Curve) -> FloatArray:
    g = curve.monodromy
    middle, reach = 0, 0 if curve.closed else _MOST_PERIODS
    heights = curve.polyline @ g.axis
    if _MOST_PERIODS * abs(g.shift) > np.ptp(heights):
        middle = round(((points @ g.axis).mean() - heights.mean()) / g.shift)
        reach = int(np.ptp(heights) / abs(g.shift)) + 1
    periods = np.array([g.apply(curve.polyline, k) for k in range(middle - reach, middle + reach + 1)])
    return np.concatenate((periods[:, :-1].reshape(-1, 3), periods[-1, -1:]))
