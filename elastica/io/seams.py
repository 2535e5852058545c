"""Whether points would get a corner from being closed or repeated, measured against their own bends and noise."""

import numpy as np

from elastica.arrays import FloatArray, cross, dot, norm

# A vertex's kink is how far its turn differs from the mean of its neighbours' turns, in radians.
# Gaussian noise gives a kink of four times the median at one vertex in a hundred.
_NOISE = 4
# With a median kink past this, as in a random walk or a polygon, every vertex is a corner.
_ROUGH = 0.6
# A kink past this is a corner, however the curve bends beside it.
_SHARP = 1.0
_ROUND_OFF = 1e-6
# Angles within this factor of each other are alike, and past the second one is by far the sharper.
_ALIKE, _BY_FAR = 1.5, 2.5
# An edge of this many times the median leads to a stray point, if no more than this share of the edges does.
_STRAY, _MOST_STRAYS = 3, 0.2
# Fewer edges show nothing of a curve's smoothness.
_FEWEST_EDGES = 8
# A gap under this share of an edge is a near miss of the first point, or under the second the same point, rounded.
_NEAR_MISS, _ROUNDED = 0.7, 0.02
# An aerofoil's blunt trailing edge: a gap under this share of the length, at which the outline turns nearly back.
_SLIT, _TURN_BACK = 0.005, np.radians(135)
# The corners of a regular figure agree to this share.
_SAME_ANGLE = 1e-3


def repeats_smoothly(points: FloatArray) -> bool:
    """Whether the last edge runs on into the first as the edges do elsewhere."""
    if len(edges := np.diff(_least_noisy(points), axis=0)) < 3:
        return False
    if _strays(np.diff(points, axis=0))[[0, -1]].any():
        return False
    turns = _turns(np.vstack((edges[-1:], edges)))
    angles, noise = norm(turns), _median_kink(edges)
    if noise > _ROUGH:  # Only a regular figure, such as a zigzag or a coarse helix, is seen to go on.
        return np.isclose(angles[1:], angles[0], rtol=_SAME_ANGLE).sum() >= 2
    kink = norm(turns[0] - (turns[1] + turns[-1]) / 2)
    is_sharp = min(angles[0], kink) > max(angles[1], angles[-1]) or kink > _SHARP
    return not (is_sharp and kink > _NOISE * noise + _ROUND_OFF) or _has_corners(edges, angles[0])


def seam_stands_out(points: FloatArray) -> bool:
    """Whether the turn from the last edge to the first is by far the sharpest, with the noise or without it."""
    return any(_stands_out(np.diff(some, axis=0)) for some in (_distinct(points), _least_noisy(points)))


def _stands_out(edges: FloatArray) -> bool:
    if len(edges) < 4:
        return False
    inner = _sound_angles(edges)
    # Among a few vertices one may be so by chance, unless the others are alike.
    is_telling = len(edges) >= _FEWEST_EDGES or inner.max() < _ALIKE * inner.min()
    return is_telling and _end_angle(edges) > _BY_FAR * inner.max()


def corners_on_closing(points: FloatArray) -> int:
    """Return at how many of its two ends a path gets a corner from the edge that closes it."""
    edges, gap = np.diff(coarse := _least_noisy(points), axis=0), coarse[:1] - coarse[-1:]
    if len(edges) < _FEWEST_EDGES or (noise := _median_kink(edges)) > _ROUGH:
        return 0
    angles = norm(_turns(np.vstack((edges[-2:], gap, edges[:2]))))
    seam, beside = angles[1:3], np.minimum(angles[[0, 3]], _SHARP)
    if _has_corners(edges, seam.max()):
        return 0
    sharpest = _sound_angles(edges).max()
    # A near miss gives the closing edge any direction, so only the ends' own directions count.
    if norm(gap)[0] < _NEAR_MISS * np.median(norm(edges)):
        is_corner = _end_angle(edges) > max(_ALIKE * beside.sum() + _NOISE * noise, sharpest) + _ROUND_OFF
        return 2 * int(is_corner)
    is_corner = seam.max() > max(_NOISE * noise, sharpest + noise) + _ROUND_OFF
    count = int(is_corner * (seam > 2 * beside + noise).sum())
    # Noise can make one end the sharpest vertex, but hardly both, or one by far.
    return count if count > 1 or seam.max() > _BY_FAR * sharpest else 0


def is_slit(points: FloatArray) -> bool:
    """Whether the gap between the ends is too fine to be anything but part of an outline."""
    edges = np.diff(points := _distinct(points), axis=0)
    gap, lengths = norm(points[-1] - points[0]), norm(edges)
    turns_back = _end_angle(edges) > _TURN_BACK
    return bool(gap < _ROUNDED * np.median(lengths) or (turns_back and gap < _SLIT * lengths.sum()))


def longest_sound_edge(points: FloatArray) -> float:
    """Return the longest edge, but for the few that lead off to a stray point."""
    edges = np.diff(points, axis=0)
    return float(norm(edges[~_strays(edges)]).max() or norm(edges).max())


def _end_angle(edges: FloatArray) -> float:
    return float(norm(_turns(edges[[-1, 0]]))[0])


def _sound_angles(edges: FloatArray) -> FloatArray:
    strays = _strays(edges)
    return norm(_turns(edges))[~(strays[:-1] | strays[1:])]


def _strays(edges: FloatArray) -> np.ndarray:
    """Return which edges are long and turn sharply, if few are."""
    lengths, is_sharp = norm(edges), norm(_turns(edges)) > _SHARP
    found = (lengths > _STRAY * np.median(lengths)) & (
        np.append(is_sharp, False) | np.append(False, is_sharp)
    )
    return found & (found.mean() < _MOST_STRAYS)


def _has_corners(edges: FloatArray, angle: float) -> bool:
    """Whether corners like this one belong to the curve: two inner ones stand out from a neighbour and from noise."""
    angles, strays = norm(_turns(edges)), _strays(edges)
    inner, lesser = angles[1:-1], np.minimum(angles[:-2], angles[2:])
    stands_out = (inner > 2 * lesser + _NOISE * _median_kink(edges)) & ~(strays[1:-2] | strays[2:-1])
    return (stands_out & (angle <= _ALIKE * inner) & (inner <= _ALIKE * angle)).sum() >= 2


def _least_noisy(points: FloatArray) -> FloatArray:
    """Return every second, fourth, … point, whichever has the least kinks: those of noise fall, and true ones grow."""
    scales = [_distinct(points)]
    while (count := len(scales[-1])) > 2 * _FEWEST_EDGES:
        scales.append(scales[0][np.linspace(0, len(scales[0]) - 1, (count + 1) // 2).round().astype(int)])
    kinks = np.array([_median_kink(np.diff(some, axis=0)) for some in scales])
    # A finer scale is kept unless it is clearly noisier.
    return scales[np.argmax(kinks <= _ALIKE * kinks.min() + _ROUND_OFF)]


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
    return (points - points[0]) / (np.ptp(points, axis=0).max() or 1)
