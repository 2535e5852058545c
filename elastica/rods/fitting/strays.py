"""Find the points that do not belong: by their detours, by their distance from a fit, and then by a second hearing.

Points without a suspect among them cost one fit.
"""

from bisect import bisect_left
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from elastica.arrays import FloatArray, dot, norm
from elastica.errors import ConvergenceError, ElasticaError
from elastica.rods.fitting.doubts import doubt_about_shape
from elastica.rods.fitting.nearest import FitAttempt, Mask
from elastica.rods.fitting.result import series_of

FitTo = Callable[[Mask], FitAttempt]

# Fewer points than this cannot outvote one: a flat elastica has seven numbers to meet them with.
_FEWEST_KEPT = 9
_LONGEST_RUN = 4
_ROUNDS = 3
# Gaps and detours are usual up to this quantile, which strays in an eighth of the points do not move.
_USUAL = 0.7
# In standard deviations beyond the largest that so many points would show: enough to suspect, and to convict.
_SUSPECT, _CONVICT = 0.3, 2.5
# In lengths of the piece. A point that is nearer does no harm, however exact the others are.
_HARMLESS = 0.004
# The median distance from a curve of points with unit noise, in a plane and in space.
_MEDIAN_NOISE = {True: 0.6745, False: 1.1774}
_FREE_NUMBERS = 5
_MOST_HEARINGS = 8
# A fit to all the points wins if it is at most so many times as far from them.
_AS_CLOSE = 1.5


def without_strays(fit_to: FitTo, points: FloatArray, closed: bool) -> FitAttempt:
    """Return the fit to the points that belong together."""
    everyone = np.ones(len(points), bool)
    kept = ~_detours(points, closed)
    if kept.all() or kept.sum() < _FEWEST_KEPT:
        return _sifted(fit_to, fit_to(everyone))
    try:
        found = _sifted(fit_to, fit_to(kept))
    except ConvergenceError:
        return _sifted(fit_to, fit_to(everyone))
    # What looks like a run of strays may be a tight loop of the curve itself, if no long leap leads to it.
    gaps = norm(np.diff(points, axis=0))
    leaps = gaps[~(kept[1:] & kept[:-1])] > _LONGEST_RUN * np.median(gaps)
    if not leaps.any() and (1 in np.diff(found.fit.strays) or doubt_about_shape(found)):
        with suppress(ElasticaError):
            whole = fit_to(everyone)
            return whole if whole.fit.distance < _AS_CLOSE * found.fit.distance else found
    return found


def _detours(points: FloatArray, closed: bool) -> Mask:
    """Return the short runs of points without which the polygon is much shorter."""
    count = len(points)
    ring = np.concatenate((points, points[: (_LONGEST_RUN + 1) * closed]))
    gaps = norm(np.diff(ring, axis=0))
    walked = np.append(0, np.cumsum(gaps))
    savings = [
        (walked[k:] - walked[:-k] - norm(ring[k:] - ring[:-k]))[:count] for k in range(2, _LONGEST_RUN + 2)
    ]
    step = np.quantile(gaps[gaps > 0], _USUAL)
    # Each point left out has a price. Noise, and bends between few points, make small detours everywhere.
    price = max(step, 8 * np.median(savings[0]))
    runs = [
        (saved[start] - size * price, start + 1, size)
        for size, saved in enumerate(savings, 1)
        for start in np.flatnonzero(saved > size * price).tolist()
    ]
    for size in () if closed else range(1, _LONGEST_RUN + 1):
        for saved, start in ((walked[size], 0), (walked[-1] - walked[-1 - size], count - size)):
            runs.append((saved - size * (step + price), start, size))
    left_out = np.zeros(count, bool)
    left_out.put(_best_runs([run for run in runs if run[0] > 0]), True, mode="wrap")
    return left_out


def _best_runs(runs: list[tuple[float, int, int]]) -> list[int]:
    """Of runs as (gain, start, size), return the points of those that gain most together and do not touch."""
    runs = sorted(runs, key=lambda run: run[1] + run[2])
    stops, totals = [start + size for _, start, size in runs], [0.0]
    for gain, start, _ in runs:
        totals.append(max(totals[-1], gain + totals[bisect_left(stops, start)]))
    points: list[int] = []
    left = len(runs)
    while left := bisect_left(totals, totals[left]):
        points += range(runs[left - 1][1], stops[left - 1])
        left = bisect_left(stops, runs[left - 1][1])
    return points


def _sifted(fit_to: FitTo, found: FitAttempt) -> FitAttempt:
    """Leave out the points that stand out from a fit, and take back those that agree with the new one."""
    for _ in range(_ROUNDS):
        kept = found.kept.copy()
        kept[kept] = ~_outstanding(found)
        if (kept == found.kept).all() or kept.sum() < _FEWEST_KEPT:
            break
        found = fit_to(kept)
    found = _with_true_ends(fit_to, found)
    if found.kept.all():
        return found
    misses = _misses(found)
    if (near := misses < _tolerance(found, _CONVICT)).any():
        found = fit_to(found.kept | near)
    # At an end, or in a wide gap, the fit is unsure of its own way. There a point is heard by fitting it too.
    hearings = [k for k in _doubtful(found, misses) if not found.kept[k]]
    for index in hearings[:_MOST_HEARINGS]:
        found = _heard(fit_to, found, found.kept | (np.arange(len(misses)) == index))
    return _with_true_ends(fit_to, found)


def _tolerance(found: FitAttempt, margin: float) -> float:
    count = len(found.offsets)
    noise = np.median(norm(found.offsets)) / _MEDIAN_NOISE[found.fit.flat] * count / (count - _FREE_NUMBERS)
    return max(noise * (np.sqrt(2 * np.log(count)) + margin), _HARMLESS * found.fit.length)


def _outstanding(found: FitAttempt) -> Mask:
    """Return the kept points that are far from the fit while most of their neighbours are not.

    So a curve that is no elastica, and leaves the fit gradually, has no strays.
    """
    reach, tolerance = _LONGEST_RUN - 1, _tolerance(found, _SUSPECT)
    far = norm(found.offsets) > tolerance
    padded = np.pad(found.offsets, ((reach, reach), (0, 0)), "wrap" if found.fit.closed else "reflect")
    around = np.lib.stride_tricks.sliding_window_view(padded, 2 * reach + 1, axis=0)[far]
    far[far] = norm(found.offsets[far] - np.median(around, axis=-1)) > tolerance
    return far


def _misses(found: FitAttempt) -> FloatArray:
    """Return how far each point that was left out is from the stretch between its kept neighbours."""
    fit, kept, out = found.fit, np.flatnonzero(found.kept), np.flatnonzero(~found.kept)
    after = np.searchsorted(kept, out)
    u = np.concatenate(([found.u[-1] - 1], found.u, [found.u[0] + 1]) if fit.closed else ([0], found.u, [1]))
    places = np.linspace(u[after], u[after + 1], 65, axis=1)
    stretches = series_of(fit).jet(places.ravel())[0].reshape(len(out), -1, 3)[..., : fit.given.shape[1]]
    misses = np.full(len(found.kept), np.inf)
    misses[out] = np.linalg.norm(stretches - fit.given[out, None], axis=-1).min(axis=1)
    return misses


def _doubtful(found: FitAttempt, misses: FloatArray) -> list[int]:
    """Return the points that are nearly near enough, and then those ahead of each end, from the inside out."""
    fit, (first, last) = found.fit, np.flatnonzero(found.kept)[[0, -1]]
    doubtful = np.flatnonzero(misses < 3 * _tolerance(found, _CONVICT)).tolist()
    if fit.closed:
        return doubtful
    before, after = _ahead(found)
    beyond = [k for k in range(first - 1, -1, -1) if before[k]]
    beyond += [k for k in range(last + 1, len(after)) if after[k]]
    return [k for k in doubtful if first < k < last] + beyond


def _ahead(found: FitAttempt) -> Mask:
    """Return which points lie beyond the start, and which beyond the end, as seen along the tangents there."""
    ends, tangents, _ = series_of(found.fit).jet(np.array([0.0, 1.0]))[..., : found.fit.given.shape[1]]
    return np.einsum("kei,ei->ek", found.fit.given[:, None] - ends, tangents) * [[-1], [1]] > 0


def _with_true_ends(fit_to: FitTo, found: FitAttempt) -> FitAttempt:
    """A point from further in, given first, makes the true first ones look stray. Try it the other way round."""
    for way in () if found.fit.closed else (1, -1):
        kept, ahead = found.kept[::way].copy(), _ahead(found)[int(way < 0), ::way]
        first = int(kept.argmax())
        passed = first + np.flatnonzero((ahead & ~kept)[first : first + _LONGEST_RUN + 1])
        if len(passed):
            kept[: passed[0]], kept[passed] = False, True
            found = _heard(fit_to, found, kept[::way]) if kept.sum() >= found.kept.sum() else found
    return found


def _heard(fit_to: FitTo, found: FitAttempt, kept: Mask) -> FitAttempt:
    """Return the fit to other points, if they add no more to the squared distances than noise could."""
    with suppress(ElasticaError):
        other = fit_to(kept)
        before, after = (dot(one.offsets, one.offsets).sum() for one in (found, other))
        if after - before < _tolerance(found, _CONVICT) ** 2 and not doubt_about_shape(other):
            return other
    return found
