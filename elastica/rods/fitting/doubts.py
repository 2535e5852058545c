"""Why a fit cannot be trusted. Each function returns the reason, or an empty text."""

import numpy as np

from elastica.arrays import dot, norm
from elastica.rods.fitting.nearest import FitAttempt
from elastica.rods.fitting.result import named_points, series_of
from elastica.rods.fitting.series import turning_rates

_MOST_STRAYS = 0.2
# In lengths of the piece: a fit so close is no accident, however few its points.
_EXACT = 1e-6
# In radians between two points. Where a curve turns by more, another could pass through them as well.
_MOST_TURN = 1.6
# From each point to the next the offsets may jump by this share of the gap, unless the points are so many
# that the jumps are plainly noise.
_ROUGH, _MANY = 0.12, 25
# Offsets that swing in one quick rhythm are bends that the fit has missed, if they reach this share of the gap.
# A fit is limited to so few turns that among more points they cannot be.
_SWING, _RHYTHM, _MOST_SWINGING = 0.06, 0.55, 100
# In usual jumps: more than noise gives once in a million.
_LEAP = 8
# The share of the length that may rest on a guess about the ends.
_UNSURE = 0.045
# In gaps between points, and in lengths of the piece.
_NEAR_AN_END, _PINNED = 2.5, 1e-4
_TOO_FEW = (
    "the points are too few for their bends, or too scattered: give at least four to each bend, in order"
)


def doubt_about_shape(found: FitAttempt) -> str:
    fit = found.fit
    if len(fit.strays) > _MOST_STRAYS * len(found.kept):
        return (
            f"{len(fit.strays)} of the {len(found.kept)} points are stray; are they in order along one curve?"
        )
    if np.sqrt(dot(found.offsets, found.offsets).mean()) < _EXACT * fit.length:
        return ""
    if _turns_unseen(found) or _misses_bends(found):
        return _TOO_FEW
    # Too many strays in a row to be outvoted leave a long step across the curve.
    kept, jumps = np.flatnonzero(found.kept), norm(np.diff(found.offsets, axis=0))
    chords = np.linalg.norm(np.diff(fit.given[kept], axis=0), axis=1)
    leaps = np.minimum(jumps, chords) > max(
        2 * np.median(chords), _LEAP * np.median(jumps), _UNSURE * fit.length
    )
    if leaps.any():
        return f"the points leap across the curve after {named_points(kept[:-1][leaps].tolist())}; are some stray?"
    return ""


def doubt_about_ends(found: FitAttempt) -> str:
    """Say so if the length depends on points at the ends that may or may not be stray."""
    fit, kept = found.fit, np.flatnonzero(found.kept)
    if fit.closed:
        return ""
    # A stray at an end may stand in for a lost point, unless it lies on the piece and was only given out of order.
    # And a stray from elsewhere in the list may be that point, if it lies just beyond an end.
    gap, is_end = fit.length / (len(kept) - 1), np.isin(fit.arclengths, (0, fit.length))
    outer = [
        k
        for k in fit.strays
        if not kept[0] < k < kept[-1] or (is_end[k] and fit.distances[k] < _NEAR_AN_END * gap)
        if fit.distances[k] > 2 * fit.greatest_distance
    ]
    if len(outer) > 1 and len(outer) / (len(found.kept) - 1) > _UNSURE:
        return (
            f"{named_points(outer)} are stray, so it is not known where the curve ends; "
            "correct them, remove them, or name them as strays"
        )
    steps = np.abs(np.diff(found.u)) / np.diff(kept)
    # An end far beyond the others bends the fit to itself, unless the points are so exact as to pin it there.
    usual, spans = np.median(steps), np.diff(kept)
    is_lone = (steps > 2 * steps[1:-1].max() - usual) & ((steps - usual) * spans > _UNSURE)
    lone = [int(kept[end]) for end in (0, -1) if is_lone[end]]
    if lone and fit.distance > _PINNED * fit.length:
        return (
            f"cannot tell whether {named_points(lone)}, far beyond the others, should count; "
            "add points in the gap, or say which are strays"
        )
    return ""


def _turns_unseen(found: FitAttempt) -> bool:
    fit, grid = found.fit, np.linspace(0, 1, 513)
    turned = np.cumsum(turning_rates(series_of(fit).jet(grid) / fit.length)) * grid[1]
    at_points = np.interp(np.sort(found.u % 1 if fit.closed else found.u), grid, turned)
    return bool(np.diff(at_points, append=at_points[0] + turned[-1] if fit.closed else 0).max() > _MOST_TURN)


def _misses_bends(found: FitAttempt) -> bool:
    count = len(found.offsets)
    jump = np.sqrt(np.mean(norm(np.diff(found.offsets, 2, axis=0)) ** 2) / 6) / (
        found.fit.length / (count - 1)
    )
    if count < _MANY and jump > _ROUGH:
        return True
    if count > _MOST_SWINGING or jump < _SWING:
        return False
    # The share of the offsets that one sine wave explains, with fewer than six points to its period.
    power = (np.abs(np.fft.rfft(found.offsets, 8 * count, axis=0)) ** 2).sum(axis=1)
    return bool(2 * power[8 * count // 6 :].max() / count > _RHYTHM * (found.offsets**2).sum())
