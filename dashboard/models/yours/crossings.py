"""A drawing as a knot diagram: where its strands cross seen from above, and how to switch a crossing."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from dashboard.models.yours.drawing import MAX_POINTS, REACH
from elastica import InputError
from elastica.arrays import FloatArray, distances_along, interpolated, norm
from elastica.geometry.editing import interpolant

MAX_CROSSINGS = 60
_TOUCHING = 1e-4
# The height wanted between two strands, the least that will do, and how far a point may be lifted for it.
_GAP, _LEAST_GAP, _MOST_LIFT = 0.4, 0.15, 1.0
_ROUNDS, _CROWDED = 6, 0.1


@dataclass(frozen=True, eq=False)
class DrawnDiagram:
    """The spline through control points. One that is not `closed` repeats if it is `periodic`."""

    points: FloatArray
    closed: bool
    periodic: bool = True

    @cached_property
    def _spline(self) -> tuple:
        return interpolant(self.points, self.closed, self.periodic)

    @cached_property
    def _times(self) -> FloatArray:
        # No sample but the first falls on a control point, where a symmetric drawing has its crossings.
        count = max(192, 5 * len(self.points))
        return np.concatenate(([0.0], (np.arange(count) + 0.382) / count, [1.0]))

    @cached_property
    def line(self) -> FloatArray:
        return self.at(self._times)

    def at(self, times: FloatArray) -> FloatArray:
        return self._spline[0](times)

    @cached_property
    def passages(self) -> FloatArray:
        """The two parameters at which the curve goes through each crossing, shape (k, 2)."""
        from scipy.spatial import KDTree

        starts = self.line[:, 0] + 1j * self.line[:, 1]
        edges = np.diff(starts)
        middles = (self.line[:-1, :2] + self.line[1:, :2]) / 2
        i, j = KDTree(middles).query_pairs(np.abs(edges).max(), output_type="ndarray").T
        slant, between = (edges[i].conj() * edges[j]).imag, (starts[j] - starts[i]).conj()
        with np.errstate(all="ignore"):
            s, t = (between * edges[j]).imag / slant, (between * edges[i]).imag / slant
        apart = (j - i > 1) & (j - i < len(edges) - self.closed) & (np.abs(slant) > 1e-12)
        meet = apart & (np.minimum(s, t) > -1e-9) & (np.maximum(s, t) < 1 - 1e-9)
        places = np.column_stack((i + s, j + t))[meet]
        return np.interp(places[places[:, 0].argsort()], np.arange(len(starts)), self._times)

    @cached_property
    def places(self) -> FloatArray:
        """Where the crossings are, shape (k, 2)."""
        return self.at(self.passages[:, 0])[:, :2]

    @cached_property
    def gaps(self) -> FloatArray:
        """How far the earlier strand lies above the later one at each crossing; 0 where they touch."""
        gaps = self.at(self.passages[:, 0])[:, 2] - self.at(self.passages[:, 1])[:, 2]
        return gaps * (np.abs(gaps) > _TOUCHING)

    @property
    def unsettled(self) -> NDArray[np.bool_]:
        """Which crossings a further point would move: those on the spans on either side of the last one."""
        return self.passages[:, 1] > self._spline[1][-2 - self.closed]

    def bridges(self, reach: float) -> FloatArray:
        """The upper strand at each crossing, for `reach` on either side of it, shape (k, 5, 2)."""
        along = distances_along(self.line[:, :2])
        upper = np.asarray(np.interp(np.where(self.gaps > 0, *self.passages.T), self._times, along))
        spread = upper[:, None] + reach * np.linspace(-1, 1, 5)
        spread = spread % along[-1] if self.closed else spread
        return interpolated(spread, along, self.line[:, :2])

    def switched(self, place: tuple[float, float]) -> FloatArray:
        """Return control points in which the crossing nearest to a place is switched, and the others are kept.

        Strands that touch are parted, over and under in turn, since a flat drawing is no knot at all.
        """
        if not 0 < len(self.gaps) <= MAX_CROSSINGS:
            raise InputError(f"crossings can be switched in a drawing that has from 1 to {MAX_CROSSINGS}")
        chosen = np.hypot(*(self.places - place).T).argmin()
        turns = (-1.0) ** self.passages.ravel().argsort().argsort()[::2]
        signs = np.sign(self.gaps)
        signs = np.where(signs, signs, turns * (np.sign(turns @ signs) or 1))
        if self.gaps[chosen]:
            signs[chosen] *= -1
        # Heights move the spline's knots, and so the crossings a little. Each round starts from the last.
        trial, hands = self, signs * self._slants
        for attempt in range(_ROUNDS):
            wanted = self._carried(trial, hands)
            lifted = trial._lifted(wanted)
            is_gentle = np.abs(lifted.points - trial.points).max() <= _MOST_LIFT
            if is_gentle and self._is_met(lifted, hands):
                return lifted.points
            if attempt % 2 == 0:
                trial = trial._refined(wanted, everywhere=attempt > 0)
            elif is_gentle:
                trial = lifted
            if len(trial.points) > MAX_POINTS or not len(trial.gaps):
                break
        raise InputError("the strands are too crowded here; move them apart")

    @cached_property
    def _slants(self) -> FloatArray:
        """1 where the later strand crosses the earlier to its left, else −1. Times a gap's sign, it is a handedness."""
        first, second = (self.at(t + 1e-6) - self.at(t - 1e-6) for t in self.passages.T)
        return np.sign(np.cross(first, second)[:, 2])

    def _carried(self, other: "DrawnDiagram", hands: FloatArray) -> FloatArray:
        """Return the signs that give a slightly different diagram the handedness of the nearest crossings here."""
        from scipy.spatial import KDTree

        return hands[KDTree(self.places).query(other.places)[1]] * other._slants

    def _is_met(self, other: "DrawnDiagram", hands: FloatArray) -> bool:
        """Only a drawing that is no knot yet may gain or lose a crossing."""
        is_alike = len(other.gaps) == len(hands) or (len(other.gaps) > 0 and not self.gaps.all())
        return is_alike and bool((self._carried(other, hands) * other.gaps >= _LEAST_GAP).all())

    def _lifted(self, signs: FloatArray) -> "DrawnDiagram":
        """Change the heights as little as will give each crossing its sign."""
        from scipy.optimize import lsq_linear

        m, k = len(self.points), len(signs)
        weights = interpolant(self.points, self.closed, self.periodic, np.eye(m))[0]
        gaps = signs[:, None] * (weights(self.passages[:, 0]) - weights(self.passages[:, 1]))
        # The unknowns are the heights, and gaps that may be anything above the least.
        system = np.block([[30 * gaps, -30 * np.eye(k)], [np.eye(m), np.zeros((m, k))]])
        bounds = [-REACH] * m + [_GAP] * k, [REACH] * m + [np.inf] * k
        heights = lsq_linear(system, np.concatenate((np.zeros(k), self.points[:, 2])), bounds, "bvls").x[:m]
        return replace(self, points=np.column_stack((self.points[:, :2], heights.round(2))))

    def _refined(self, signs: FloatArray, everywhere: bool) -> "DrawnDiagram":
        """Add control points where the spans with a wrong crossing are crossed, or else in every span's middle."""
        knots = self._spline[1]
        spans = np.searchsorted(knots, self.passages[signs * self.gaps < _LEAST_GAP])
        wanted = self.passages[np.isin(np.searchsorted(knots, self.passages), spans)]
        times = knots
        for time in np.concatenate((wanted, (knots[1:] + knots[:-1])[: len(knots) * everywhere] / 2)):
            after = max(np.searchsorted(times, time), 1)
            if norm(self.at(times[after - 1 : after + 1]) - self.at(np.array([time]))).min() > _CROWDED:
                times = np.insert(times, after, time)
        return replace(self, points=self.at(times[: len(times) - self.closed]).round(2))
