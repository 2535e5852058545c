"""Implicit two-step formulas for uneven steps, which give a rate as `weight` times (value − base).

With γ = 1/(1 + ρ), the rates at the last three times, weighed by γ², 2γ(1 − γ) and (1 − γ)², equal the slope that
the last two steps give at the same mean time. That is of second order, and what is too fast for a step shrinks by
the factor ρ in each. With even steps it is the generalised-α method for first-order equations; ρ = 0 is BDF2.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from elastica.arrays import FloatArray


@dataclass(frozen=True)
class Formula:
    """A `step` after one of the length `previous`. Without a `ringing` ρ it is Euler's backward step."""

    step: float
    previous: float
    ringing: float | None

    @property
    def order(self) -> int:
        return 1 if self.ringing is None else 2

    @property
    def _newest(self) -> float:
        """γ."""
        return 1 / (1 + (self.ringing or 0))

    @property
    def _lead(self) -> float:
        """The share of this step's slope, beside the previous one's."""
        if self.ringing is None:
            return 1.0
        older, both = 1 - self._newest, self.step + self.previous
        lag = 2 * self._newest * older * self.step + older**2 * both
        return 1 + (self.step - 2 * lag) / both

    @property
    def weight(self) -> float:
        return self._lead / (self.step * self._newest**2)

    def base(self, values: Sequence[FloatArray], rates: Sequence[FloatArray]) -> FloatArray:
        """Both have the newest first."""
        if self.ringing is None:
            return values[0]
        older, reach = 1 - self._newest, self.step / self._lead
        slope = (values[0] - values[1]) * (reach * (self._lead - 1) / self.previous)
        return values[0] + slope + reach * older * (2 * self._newest * rates[0] + older * rates[1])

    def error_share(self, span: float) -> float:
        """Return the step's error over its distance from the polynomial through the values of the last `span`."""
        constant = 1.0 if self.ringing is None else (1 + 3 * (2 * self._newest - 1) ** 2) / 4
        return constant * self.step / (self.step + span)


def polynomial_weights(times: Sequence[float], time: float) -> list[float]:
    """Return the weights of the values at some times in Lagrange's polynomial at another."""
    return [math.prod((time - other) / (one - other) for other in times if other != one) for one in times]


def combined(weights: Sequence[float], values: Sequence[FloatArray]) -> FloatArray:
    """Return a sum with weights that add up to 1. What is the same in all values stays so exactly."""
    total = values[0]
    for weight, value in zip(weights[1:], values[1:], strict=False):
        total = total + weight * (value - values[0])
    return total
