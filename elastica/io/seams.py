"""Whether points would get a corner from being closed or repeated, measured against their own bends and noise."""

import numpy as np

from elastica.arrays import FloatArray, cross, dot, norm

# A vertex's kink is how far its turn differs from the mean of its neighbours' turns, in radians.
# Gaussian noise gives a kink of five times the median at one vertex in a thousand.
_NOISE = 5
# With a median kink past this, as in a random walk or a polygon, every vertex is a corner.
_ROUGH = 0.6
_ROUND_OFF = 1e-6
# Inner corners of this share of the seam's angle show that corners belong to the curve.
_ALIKE = 2 / 3
# An edge of this many times the median leads to a stray point, whose corners prove nothing.
_STRAY = 3
_MOST_STRAYS = 0.2
_FEWEST_EDGES = 8


def repeats_smoothly(points: FloatArray) -> bool:
    """Whether the last edge runs on into the first as the edges do elsewhere."""
    points = _least_noisy(_distinct(points))
    edges = np.diff(points, axis=0)
    if len(edges) < 3:
        return False
    turns = _turns(np.vstack((edges[-1:], edges)))
    angles, noise = norm(turns), _median_kink(edges)
    if noise > _ROUGH:  # Only a regular figure, such as a zigzag or a coarse helix, is seen to go on.
        return np.isclose(angles[1:], angles[0], rtol=1e-3).sum() >= 2
    beside = max(angles[1], angles[-1])
    kink = norm(turns[0] - (turns[1] + turns[-1]) / 2)
    is_corner = angles[0] > beside and kink > max(beside, _NOISE * noise, _ROUND_OFF)
    return not is_corner or _has_corners(edges, angles[0])


def seam_stands_out(points: FloatArray) -> bool:
    """Whether the turn from the last edge to the first is twice that of most vertices."""
    edges = np.diff(_distinct(points), axis=0)
    angles = norm(_turns(np.vstack((edges[-1:], edges))))
    # Among a few vertices, one may be so by chance, unless the others are alike.
    is_telling = len(edges) >= _FEWEST_EDGES or (
        len(edges) > 3 and angles[1:].min() > _ALIKE * angles[1:].max()
    )
    return is_telling and angles[0] > 2 * np.quantile(angles[1:], 0.75)


def corners_on_closing(points: FloatArray) -> int:
    """Return at how many of its two ends a path gets a corner from the edge that closes it."""
    edges = np.diff(points := _distinct(points), axis=0)
    if len(edges) < _FEWEST_EDGES or (noise := _median_kink(edges)) > _ROUGH:
        return 0
    angles = norm(_turns(np.vstack((edges[-2:], points[:1] - points[-1:], edges[:2]))))
    seam, beside = angles[1:3], angles[[0, 3]]
    usual = np.quantile(norm(_turns(edges)), 0.75)
    corners = seam > 2 * np.maximum(beside, usual) + max(_NOISE * noise, _ROUND_OFF)
    return 0 if _has_corners(edges, seam.max()) else int(corners.sum())


def longest_sound_edge(points: FloatArray) -> float:
    """Return the longest edge, but for the few that lead sharply off to a stray point."""
    edges = np.diff(points, axis=0)
    lengths, is_sharp = norm(edges), dot(edges[:-1], edges[1:]) < 0.5 * norm(edges[:-1]) * norm(edges[1:])
    is_stray = (lengths > _STRAY * np.median(lengths)) & (
        np.append(is_sharp, False) | np.append(False, is_sharp)
    )
    return float(lengths[~is_stray].max() if is_stray.mean() < _MOST_STRAYS else 0) or float(lengths.max())


def _has_corners(edges: FloatArray, angle: float) -> bool:
    """Whether two inner vertices are about as sharp as the angle, and stand out from a neighbour."""
    angles, lengths = norm(_turns(edges)), norm(edges)
    stands_out = angles[1:-1] > 2 * np.minimum(angles[:-2], angles[2:])
    is_sound = np.maximum(lengths[1:-2], lengths[2:-1]) < _STRAY * np.median(lengths)
    is_alike = (angles[1:-1] >= _ALIKE * angle) & (_ALIKE * angles[1:-1] <= angle)
    return (stands_out & is_sound & is_alike).sum() >= 2


def _least_noisy(points: FloatArray) -> FloatArray:
    """Drop every other point while that lessens the kinks: it halves those of noise, and enlarges true ones."""
    while len(points) > 2 * _FEWEST_EDGES:
        fewer = points[np.linspace(0, len(points) - 1, (len(points) + 1) // 2).round().astype(int)]
        coarse, fine = (_median_kink(np.diff(some, axis=0)) for some in (fewer, points))
        if not coarse < 0.8 * fine or fine < _ROUND_OFF:
            break
        points = fewer
    return points


def _median_kink(edges: FloatArray) -> float:
    turns = _turns(edges)
    return float(np.median(norm(np.diff(turns, 2, axis=0)))) / 2 if len(turns) > 2 else 0.0


def _turns(edges: FloatArray) -> FloatArray:
    """Return the turn from each edge to the next, as its angle times its axis."""
    axes = cross(edges[:-1], edges[1:])
    sines = norm(axes)
    angles = np.arctan2(sines, dot(edges[:-1], edges[1:]))
    axes[sines == 0] = (0, 0, 1)
    return axes * (angles / np.where(sines == 0, 1, sines))[:, None]


def _distinct(points: FloatArray) -> FloatArray:
    """Return the points without repeats, at a size at which products neither overflow nor vanish."""
    points = points[np.append(True, np.diff(points, axis=0).any(axis=1))]
    return (points - points[0]) / np.ptp(points, axis=0).max()
