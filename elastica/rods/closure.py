"""Put a rod together from its frames, so that every edge has its length and every support and loop is met."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from elastica.arrays import FloatArray, dot, norm
from elastica.numerics.lapack import solve_small
from elastica.rods import frames

if TYPE_CHECKING:
    from elastica.rods.model import Mechanics, RodState

_LARGEST_TILT = 0.8
# The gap that may stay, as a part of the slack. It enters the energy only squared.
_GAP = 1e-9
_LOOP_GAP = 1e-14  # That of a closed wire, in lengths.
_NOTABLE = 100  # Edges miss notably if they do so by this many such gaps.
PARALLEL = 1e-9  # Slides at a smaller angle run the same way.
_BUCKLING = 40.0  # In B/L²: the force against which tilting a span is weighed with stretching it.
_IDENTITY = np.eye(3)


class Closure:
    """The conditions `rows @ chords = wanted` on the chords of the spans: from hold to hold, or round each loop."""

    def __init__(self, model: Mechanics) -> None:
        self.model, holds, count = model, model.holds, model.strands.size
        if model.closed:
            self.bounds, self.give = np.append(model.strands.starts, count), np.ones(count)
            self.rows, self.wanted = np.eye(3 * len(model.strands.counts)), np.zeros(1)
        else:
            self.bounds = holds.nodes
            self.rows, wanting, self.anchoring, self.sliding = _conditions(holds.lines.tobytes())
            self.wanted = wanting @ holds.places.ravel()
        self.spans = np.clip(
            np.searchsorted(self.bounds, np.arange(count), side="right") - 1, 0, len(self.bounds) - 2
        )
        if not model.closed and len(self.rows):
            # Cells tilt smoothly less towards a support, and beyond the last not at all.
            low, high = model.arcs[self.bounds[self.spans]], model.arcs[self.bounds[self.spans + 1]]
            self.give = 4 * np.maximum((model.middles - low) * (high - model.middles), 0) / (high - low) ** 2
        self.allowed = (_LOOP_GAP if model.closed else _GAP * model.least_tilt**2) + 1e-16 * count**0.5

    def closed(self, state: RodState, attempts: int = 8) -> RodState | None:
        """Return the nearest such state, or None if there is none near."""
        model, edges = self.model, self.model.edges(state)
        if len(self.rows) and np.abs(self._gaps(edges)).max() > self.allowed:
            if (turned := self._reaching(state, edges, attempts)) is None:
                return None
            state, edges = turned
        walked = edges.cumsum(axis=0) - edges
        if model.closed:
            centres = model.strands.sums(state.points - walked) / np.array(model.strands.counts)[:, None]
            points = walked + centres[model.strands.owner]
        else:
            shift = self.anchoring @ (model.holds.places - walked[self.bounds]).ravel()
            if len(self.sliding):
                shift += (state.points - walked).mean(axis=0) @ self.sliding.T @ self.sliding
            points = model.holds.met(walked + shift)
        return state.with_fields(points=points)

    def as_it_is(self, state: RodState) -> RodState | None:
        """Return an open rod's state unless its edges miss notably. Closing less would only jolt stiff contacts."""
        state = state.with_fields(points=self.model.holds.met(state.points))
        misses = np.diff(state.points, axis=0) - self.model.edges(state)[:-1]
        return None if self.model.closed or np.abs(misses).sum() > _NOTABLE * self.allowed else state

    def _sums(self, values: FloatArray) -> FloatArray:
        return np.add.reduceat(values[: self.bounds[-1]], self.bounds[:-1])

    def _gaps(self, edges: FloatArray) -> FloatArray:
        return self.rows @ self._sums(edges).ravel() - self.wanted

    def _reaching(
        self, state: RodState, edges: FloatArray, attempts: int
    ) -> tuple[RodState, FloatArray] | None:
        """Pull on the spans until the gaps close. Cells tilt by their `give`, and stretch as the material does."""
        model, lengths = self.model, self.model.lengths
        old = tangents = np.where(
            lengths[:, None] > 0, edges / (norm(edges)[:, None] + 1e-300), state.axes[:, 2]
        )
        sizes, tension, spans = norm(edges), np.zeros(1), len(self.bounds) - 1
        stiffness = _BUCKLING + float(np.abs(state.forces).max()) if model.stretches else 0.0
        stretch = stiffness * model.compliances[2] * (self.give > 0)
        tilting, lengthwise = self._sums(lengths * self.give), (lengths * (stretch - self.give))[:, None]
        rows = self.rows.reshape(-1, spans, 3).transpose(1, 0, 2)
        for _ in range(attempts):
            gaps = self._gaps(sizes[:, None] * tangents)
            if np.abs(gaps).max() <= self.allowed:
                turned = frames.product(frames.between(old, tangents), state.frames)
                forces = state.forces + np.reshape(tension, (-1, 1)) * tangents
                found = replace(state, frames=turned, forces=forces)
                return found, model.edges(found) if model.stretches else sizes[:, None] * tangents
            mobilities = self._sums((lengthwise * tangents)[:, :, None] * tangents[:, None])
            mobilities += (1 + 1e-15) * tilting[:, None, None] * _IDENTITY
            gram = (rows @ mobilities).transpose(1, 0, 2).reshape(len(gaps), -1) @ self.rows.T
            pulls = (solve_small(gram, -gaps) @ self.rows).reshape(-1, 3).take(self.spans, 0)
            along = dot(pulls, tangents)
            tilts = self.give[:, None] * (pulls - along[:, None] * tangents)
            part = _LARGEST_TILT / max(_LARGEST_TILT, float(np.abs(tilts).max()))
            tangents = frames.unit(tangents + part * tilts)
            if model.stretches:
                sizes = sizes + part * stretch * lengths * along
                tension = tension + part * stiffness * (self.give > 0) * along
        return None


@lru_cache(maxsize=16)
def _conditions(lines: bytes) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
    """For holds that slide along these lines, return the conditions that no shift of the whole rod can meet.

    They are rows on the spans' chords and on the holds' places. Then come the best shift for given misses, and the
    directions in which the whole rod is free.
    """
    given = np.frombuffer(lines).reshape(-1, 3)
    count = len(given)
    held = [np.linalg.svd(line[None])[2][1:] if line.any() else _IDENTITY for line in given]
    picks = np.vstack([np.kron(np.eye(count)[k], rows) for k, rows in enumerate(held)])
    left, sizes, right = np.linalg.svd(np.vstack(held))
    rank = int((sizes > PARALLEL).sum())
    wanting = left[:, rank:].T @ picks
    anchoring = right[:rank].T / sizes[:rank] @ left[:, :rank].T @ picks
    return wanting @ np.kron(np.tri(count, count - 1, -1), _IDENTITY), wanting, anchoring, right[rank:]
