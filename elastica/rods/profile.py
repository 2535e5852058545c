"""A quantity that may vary along a rod, as a table, and its share at each vertex."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from elastica.arrays import FloatArray, frozen, interpolated
from elastica.result import Record

_SAMPLES = 512  # So a piece of more than L/512 is always seen.
# A change between two samples is a jump if it is this many times that on either side. It is then found to 1e-9.
_JUMP, _HALVINGS = 3, 21
_LEAST_JUMP = 1e-3  # Of the largest change.


@dataclass(frozen=True, eq=False)
class Profile(Record):
    """Rows of `values` at the `places` s/L, with straight lines between them. A single row holds all along."""

    places: FloatArray
    values: FloatArray

    @classmethod
    def of(cls, name: str, given: Any, checked: Callable[[str, Any], Any]) -> Profile:
        """Return a value or a function of s/L. `checked` makes a row of one value, or says what is wrong with it."""
        if isinstance(given, Profile):
            return given
        if not callable(given):
            return cls(np.zeros(1), frozen([checked(name, given)]))

        def row(place: float) -> FloatArray:
            return np.array(checked(f"{name}({place:.4g})", given(place)))

        places, width = np.linspace(0, 1, _SAMPLES + 1), len(row(0.0))
        try:
            values = np.array([given(place) for place in places.tolist()], float).reshape(len(places), -1)
            values = np.broadcast_to(values, (len(places), width))
        except (TypeError, ValueError):
            values = np.array([row(place) for place in places.tolist()])
        for suspect in {int(values.min(axis=1).argmin()), int(values.max(axis=1).argmax())}:
            row(float(places[suspect]))
        if (values == values[0]).all():
            return cls(np.zeros(1), frozen(values[:1]))
        found = [place for k in _jumps(values) for place in _bracket(row, *places[k : k + 2].tolist())]
        places, order = np.unique(np.concatenate((places, found)), return_index=True)
        return cls(frozen(places), frozen(np.vstack((values, *map(row, found)))[order]))

    @property
    def constant(self) -> bool:
        return len(self.places) == 1

    @property
    def mean(self) -> FloatArray:
        return self.values[0] if self.constant else np.asarray(np.trapezoid(self.values, self.places, axis=0))

    def at(self, places: FloatArray) -> FloatArray:
        return interpolated(places, self.places, self.values)

    def mapped(self, change: Callable[[FloatArray], FloatArray]) -> Profile:
        return Profile(self.places, change(self.values))

    def joined(self, other: Profile, join: Callable[[FloatArray, FloatArray], FloatArray]) -> Profile:
        """Return a function of two profiles' values."""
        if self.constant and other.constant:
            return Profile(self.places, join(self.values, other.values))
        places = np.union1d(self.places, other.places)
        return Profile(places, join(self.at(places), other.at(places)))

    def shares(self, bounds: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Return the integral over each cell between `bounds`, split between its two ends as a lever would.

        So a short piece counts in full, and at its own place.
        """
        lengths = bounds[1:] - bounds[:-1]
        if self.constant:
            return (half := lengths[:, None] * (self.values / 2)), half
        places = np.union1d(bounds, self.places)
        values, steps = self.at(places), np.diff(places)[:, None]
        cells = np.searchsorted(bounds, places[:-1], side="right") - 1
        low, high = (
            (ends - bounds[cells])[:, None] / lengths[cells, None] for ends in (places[:-1], places[1:])
        )
        whole, far = np.zeros((2, len(lengths), values.shape[1]))
        np.add.at(whole, cells, steps * (values[:-1] + values[1:]) / 2)
        np.add.at(far, cells, steps * (values[:-1] * (2 * low + high) + values[1:] * (low + 2 * high)) / 6)
        return whole - far, far


def _jumps(values: FloatArray) -> list[int]:
    changes = np.abs(np.diff(values, axis=0)).max(axis=1)
    beside = np.pad(changes, 1, mode="reflect")
    return np.flatnonzero(
        changes > _JUMP * np.minimum(beside[:-2], beside[2:]) + _LEAST_JUMP * changes.max()
    ).tolist()


def _bracket(row: Callable[[float], FloatArray], low: float, high: float) -> tuple[float, float]:
    """Close in on a jump."""
    first, last = row(low), row(high)
    for _ in range(_HALVINGS):
        here = row(middle := (low + high) / 2)
        if np.abs(here - first).max() > np.abs(here - last).max():
            high, last = middle, here
        else:
            low, first = middle, here
    return low, high
