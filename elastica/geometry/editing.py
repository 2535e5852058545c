"""Small changes to a curve that someone brings, and a curve through control points."""

from __future__ import annotations

import warnings
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from elastica import checks
from elastica.arrays import FloatArray, frame_along, norm
from elastica.errors import ElasticaWarning, InputError
from elastica.geometry.arc import Arc, HasArc
from elastica.geometry.curve import Curve, CurveLike, as_curve
from elastica.geometry.monodromy import Monodromy
from elastica.limits import MAX_VERTICES

# Control points nearer than this share of their polygon's length are one.
_SAME_POINT = 1e-9


def centroid(curve: CurveLike) -> FloatArray:
    """Return the centre of mass of one period, as a uniform wire.

    >>> import elastica as el
    >>> from elastica.geometry.editing import centroid
    >>> centroid(el.Curve([[0, 0, 0], [2, 0, 0], [2, 2, 0], [0, 2, 0]])).tolist()
    [1.0, 1.0, 0.0]
    """
    curve = as_curve(curve)
    if not curve.length:
        return curve.vertices[0]
    return curve.edge_lengths @ (curve.vertices + curve.edge_vectors / 2) / curve.length


def centred(curve: CurveLike) -> Curve:
    """Return the curve with its centroid at the origin. Moving a closed curve by c adds c × A to V.

    >>> import elastica as el
    >>> from elastica.geometry.editing import centred
    >>> centred(el.Curve([[0, 0, 0], [2, 0, 0], [2, 2, 0], [0, 2, 0]])).vertices[0]
    array([-1., -1.,  0.])
    """
    curve = as_curve(curve)
    return curve.moved(translation=-centroid(curve))


def subdivided(curve: CurveLike, n: int) -> Curve:
    """Return the same polygon with n vertices, the new ones on its longer edges. L, A and V stay.

    >>> import elastica as el
    >>> from elastica.geometry.editing import subdivided
    >>> finer = subdivided(el.Curve([[0, 0, 0], [3, 0, 0], [3, 4, 0]]), n=12)
    >>> finer.n, round(finer.length, 9)
    (12, 12.0)
    """
    curve = as_curve(curve)
    n = checks.integer("n", n, curve.n, MAX_VERTICES)
    if n == curve.n:
        return curve
    if not curve.length:
        raise InputError("a curve of length zero cannot be subdivided")
    wanted = np.cumsum(np.maximum(curve.edge_lengths * (n / curve.length) - 1, 0))
    pieces = 1 + np.diff(np.rint(wanted * ((n - curve.n) / wanted[-1])), prepend=0).astype(int)
    edge = np.repeat(np.arange(curve.n), pieces)
    along = (np.arange(n) - (np.cumsum(pieces) - pieces)[edge]) / pieces[edge]
    return Curve(curve.vertices[edge] + along[:, None] * curve.edge_vectors[edge], curve.monodromy)


def unwound(curve: Curve, axis: FloatArray, point: FloatArray) -> tuple[np.ndarray, FloatArray]:
    """Return x + iy and z about an axis, less the monodromy's steady turn and rise. Both have period n.

    Unless the curve is closed, `axis` must be parallel to the monodromy's.
    """
    g, progress = curve.monodromy, np.arange(curve.n) / curve.n * (axis @ curve.monodromy.axis)
    x, y, z = ((curve.vertices - point) @ frame_along(axis)).T
    return (x + 1j * y) * np.exp(-1j * g.angle * progress), z - g.shift * progress


def smoothed(curve: CurveLike, width: float) -> Curve:
    """Return the curve blurred by a Gaussian whose standard deviation is `width` times a period.

    The blur runs over the vertices' numbers, so resample a curve with uneven edges first.

    >>> import elastica as el
    >>> from elastica.geometry.editing import smoothed
    >>> knot = el.sample("trefoil")
    >>> smoothed(knot, width=0.02).length < knot.length
    True
    """
    curve = as_curve(curve)
    width, g = checks.positive("width", width), curve.monodromy
    if width > 1:
        raise InputError(f"width is a fraction of a period, so it must be at most 1, not {width:g}")
    across, along = unwound(curve, g.axis, g.point)
    waves, progress = 2 * np.pi * np.fft.fftfreq(curve.n, 1 / curve.n), np.arange(curve.n) / curve.n

    def blurred(values: np.ndarray, turn: float) -> np.ndarray:
        return np.fft.ifft(np.fft.fft(values) * np.exp(-((width * (waves + turn)) ** 2) / 2))

    flat = blurred(across, g.angle) * np.exp(1j * g.angle * progress)
    local = np.column_stack((flat.real, flat.imag, blurred(along, 0).real + g.shift * progress))
    return Curve(local @ frame_along(g.axis).T + g.point, g)


def spline_through(points: ArrayLike, n: int = 128, closed: bool = True) -> Curve:
    """Return n equal edges on the periodic cubic spline through points of shape (m, 3).

    If it is not `closed`, the curve repeats by the translation from the first point to the last.
    If a cusp leaves no polygon with equal edges, the vertices are evenly spaced along the spline, with a warning.

    >>> from elastica.geometry.editing import spline_through
    >>> round(spline_through([[1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0]]).length, 1)  # nearly a circle
    6.2
    """
    n = checks.integer("n", n, 3, MAX_VERTICES // 8)
    controls = checks.real_array("points", points)
    spline = interpolant(controls, closed)[0]
    offset = np.zeros(3) if closed else controls[-1] - controls[0]
    fine = Curve(spline(np.linspace(0, 1, 8 * n, endpoint=False)), Monodromy.translation(offset))
    try:
        return fine.resampled(n)
    except InputError:
        warnings.warn("the curve turns back too sharply for equal edges", ElasticaWarning, stacklevel=2)
    return Curve(fine.points_at(np.arange(n) * (fine.length / n)), fine.monodromy)


def arc_through(points: ArrayLike, n: int = 128) -> Arc:
    """Return n equal edges on the cubic spline from the first of some points, shape (m, 3), to the last.

    >>> from elastica.geometry.editing import arc_through
    >>> arc_through([[0, 0, 0], [1, 1, 0], [2, 0, 0], [3, 1, 0]], n=32).points.shape
    (33, 3)
    """
    n = checks.integer("n", n, 1, MAX_VERTICES // 8)
    spline = interpolant(checks.real_array("points", points), closed=False, periodic=False)[0]
    return Arc(spline(np.linspace(0, 1, 8 * n + 1))).resampled(n)


def smoothed_arc(arc: HasArc, width: float) -> Arc:
    """Like `smoothed`, with `width` a fraction of the arc. Its ends stay where they are.

    >>> import numpy as np
    >>> import elastica as el
    >>> from elastica.geometry.editing import smoothed_arc
    >>> corner = el.Arc([[0, 0, 0], [1, 0, 0], [1, 1, 0]]).resampled(32)
    >>> rounded = smoothed_arc(corner, width=0.1)
    >>> rounded.length < corner.length, np.allclose(rounded.points[-1], (1, 1, 0))
    (True, True)
    """
    points = arc.arc.points
    # Reflected in each of its ends, an arc repeats with no corner.
    there_and_on = np.concatenate((points, 2 * points[-1] - points[-2:0:-1]))
    doubled = Curve(there_and_on, Monodromy.translation(2 * (points[-1] - points[0])))
    return Arc(smoothed(doubled, checks.positive("width", width) / 2).vertices[: len(points)])


def interpolant(
    controls: FloatArray, closed: bool, periodic: bool = True, values: FloatArray | None = None
) -> tuple[Callable[[FloatArray], FloatArray], FloatArray]:
    """Return the spline through control points as a function on [0, 1], and its knots.

    With `values`, one row a point, it interpolates those instead, at the same knots.

    >>> import numpy as np
    >>> from elastica.geometry.editing import interpolant
    >>> spline, knots = interpolant(np.eye(3), closed=False)
    >>> knots.tolist(), np.allclose(spline(knots), np.eye(3))
    ([0.0, 0.5, 1.0], True)
    """
    from scipy.interpolate import CubicSpline

    if controls.ndim != 2 or controls.shape[1] != 3:
        raise InputError(f"points must have shape (m, 3), not {controls.shape}")
    path, data = (
        np.concatenate((rows, rows[: int(closed)]))
        for rows in (controls, controls if values is None else values)
    )
    gaps = norm(np.diff(path, axis=0))
    apart = gaps > _SAME_POINT * gaps.sum()
    if apart.sum() < (3 if closed else 1):
        raise InputError(
            f"a {'closed curve needs 3' if closed else 'curve needs 2'} different points or more"
        )
    offset, starts = data[-1] - data[0], data[:-1][apart]
    # Knots spaced by the root of the distance keep the spline from overshooting between uneven points.
    knots = np.concatenate(([0.0], np.cumsum(np.sqrt(gaps[apart]))))
    knots /= knots[-1]
    level = starts - knots[:-1, None] * offset
    spline = CubicSpline(
        knots, np.concatenate((level, level[:1])), bc_type="periodic" if periodic else "not-a-knot"
    )
    return lambda t: spline(t) + t[:, None] * offset, knots
