"""The knots that an open chain makes when both its ends are joined to a far point."""

from collections.abc import Iterator

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.errors import InputError
from elastica.geometry.arc import Arc
from elastica.geometry.curve import Curve
from elastica.knots.codes import Code
from elastica.knots.diagram import diagrams
from elastica.knots.proximity import REPEATED, embedded
from elastica.knots.simplifying import shaken, simplified
from elastica.knots.strands import Strands

# In radii of the chain. From there the two joins arrive nearly parallel.
_FAR = 20.0
_GOLDEN_ANGLE = np.pi * (3 - 5**0.5)
# Closures are laid side by side and treated together, up to so many vertices at once.
_BATCH = 4000
# A chain of fewer vertices shows so few crossings that its diagrams are reduced sooner than its polygons.
_SHORT = 24


def closure_codes(arc: Arc, count: int) -> Iterator[Code]:
    """Yield a Gauss code for each of so many far points, spread evenly over a sphere."""
    if not arc.length:
        raise InputError("this curve has length zero")
    if arc.span <= REPEATED * arc.length:
        strands, points, *_ = embedded([Curve(arc.points[:-1])])
        strands, points = simplified(strands, shaken(strands, points))
        yield from next(diagrams(strands, points)).codes(strands) * count
        return
    centre = arc.points.mean(axis=0)
    far = centre + _FAR * norm(arc.points - centre).max() * _spread(count)
    # The chain is checked, and put in general position, as a part of one of its closures.
    strands, points, middle, unit = embedded([Curve(np.vstack((arc.points, far[:1])))])
    far = (far - middle) / unit
    chain = _simplified_chain(shaken(strands, points)[:-1], far)
    for batch in np.array_split(far, min(count, 1 + count * len(chain) // _BATCH)):
        polygons = np.concatenate(
            (np.broadcast_to(chain, (len(batch), *chain.shape)), batch[:, None]), axis=1
        )
        polygons[..., 0] += 2 * np.arange(len(batch))[:, None]
        strands, points = Strands((len(chain) + 1,) * len(batch)), polygons.reshape(-1, 3)
        if len(chain) > _SHORT:
            strands, points = simplified(strands, points)
        yield from next(diagrams(strands, points / len(batch))).codes(strands)


def _spread(count: int) -> FloatArray:
    """Return unit vectors along Fibonacci's spiral, none of them in a coordinate plane."""
    heights, angles = 1 - (2 * np.arange(count) + 0.99) / count, 1 + _GOLDEN_ANGLE * np.arange(count)
    radii = np.sqrt(1 - heights**2)
    return np.column_stack((radii * np.cos(angles), radii * np.sin(angles), heights))


def _simplified_chain(chain: FloatArray, far: FloatArray) -> FloatArray:
    """Cut off the corners that change no closure, in one polygon that goes to and fro along all the joins."""
    joins = np.stack(np.broadcast_arrays(far, chain[0], far, chain[-1]), axis=1).reshape(-1, 3)[:-3]
    points = np.concatenate((chain, joins))
    pinned = np.ones(len(points), bool)
    pinned[1 : len(chain) - 1] = False
    return simplified(Strands((len(points),)), points, pinned)[1][: -len(joins)]
