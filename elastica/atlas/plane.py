"""The scale-free plane of closed curves, and the region of it that they can reach."""

from __future__ import annotations

import math
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import FloatArray
from elastica.atlas.closed_families import TWIST_FREE, family_member
from elastica.errors import InputError
from elastica.geometry.curve import Curve, CurveLike, as_curve

if TYPE_CHECKING:
    from scipy.interpolate import CubicSpline

CIRCLE_AREA = 1 / (4 * math.pi)
"""The circle's |A|/L². By the isoperimetric inequality no closed curve has more."""
_NEGLIGIBLE = 1e-12
# That of a coordinate, as a share of its size.
_ROUND_OFF = 1e-15
# V/L³ is far smaller than A/L², and so is its noise.
_VOLUME_NOISE = 1e-3
# A circle's area may come out too large by this share.
_SLACK = 1e-12


class Place(NamedTuple):
    """What is left of a closed curve's A and V when size and pose are taken out.

    `area` is |A|/L², `volume` is |V·Â|/L³, and `handedness` is the sign of V·Â: 1, −1 or 0.

    >>> import elastica as el
    >>> el.atlas.Member.at(1, 3, position=0.8, n=48).place.handedness
    -1
    """

    area: float
    volume: float
    handedness: int


def scale_free_place(curve: CurveLike) -> Place:
    """Return a closed curve's place. Where A = 0 its volume is |V|/L³, and its handedness 0.

    >>> import elastica as el
    >>> place = el.atlas.scale_free_place(el.sample("circle", 256))
    >>> round(place.area, 4), place.volume, place.handedness
    (0.0796, 0.0, 0)
    """
    curve = as_curve(curve)
    if not curve.closed:
        raise InputError(f"only closed curves have a place, and this one repeats by a {curve.monodromy.kind}")
    if curve.length == 0:
        raise InputError("a curve of length zero has no place in the scale-free plane")
    unit = Curve((curve.vertices - curve.vertices.mean(axis=0)) / curve.length)
    # Far from the origin, the vertices themselves are only known to a coarser precision.
    noise = max(_NEGLIGIBLE, _ROUND_OFF * np.abs(curve.vertices).max() / curve.length)
    area = math.hypot(*unit.area)
    if area < noise:
        return Place(0.0, math.hypot(*unit.volume), 0)
    volume = float(unit.volume @ unit.area) / area
    if abs(volume) < _VOLUME_NOISE * noise:
        return Place(area, 0.0, 0)
    return Place(area, abs(volume), 1 if volume > 0 else -1)


def greatest_volume(area: ArrayLike) -> FloatArray:
    """Return the greatest |V·Â|/L³ of any closed curve with |A|/L² = `area`, from 0 to 1/4π, to within 10⁻⁹.

    This edge of the reachable region is the family (1, 2) of smooth curves. Polygons lie below it.

    >>> import elastica as el
    >>> el.atlas.greatest_volume([0, 0.04]).round(5).tolist()
    [0.00387, 0.00284]
    """
    areas = checks.real_array("area", area)
    outside = (areas < 0) | (areas > CIRCLE_AREA * (1 + _SLACK))
    if outside.any():
        raise InputError(f"area must be from 0 to 1/4π = {CIRCLE_AREA:.6f}, not {areas[outside][0]:g}")
    return np.maximum(_edge()(areas), 0.0)


@cache
def _edge() -> CubicSpline:
    """Follow the shortest family at two resolutions, and cancel the polygons' error of order 1/n²."""
    from scipy.interpolate import CubicSpline

    places, solution = [], None
    for n in (128, 256):
        for position in np.linspace(TWIST_FREE, 0, 25):
            solution = family_member(1, 2, position, n, solution)
            places.append(scale_free_place(solution.curve)[:2])
    coarse, fine = np.reshape(places, (2, -1, 2))
    return CubicSpline(*((4 * fine - coarse) / 3).T)
