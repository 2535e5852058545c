"""Explicit steps of any field, as long as a rule says, or as the field's measured stiffness allows."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from elastica.arrays import FloatArray
from elastica.flows.edges import fastest_edge_change
from elastica.flows.stepping.base import is_straight, step_count, unit_norm_time
from elastica.geometry.curve import Curve

Field = Callable[[FloatArray], FloatArray]

# No edge turns by more than this angle in a step, which shortens the steps at sharp corners.
_LARGEST_TURN = 0.25
# A measured step times the field's fastest rate. The method is stable up to 2.78; this is for accuracy too.
_STEP_BY_RATE = 0.8
# Where the whole curve changes at that rate, and not only its ripples, a measured step must be shorter still.
_LARGEST_MEASURED_TURN = 0.05
# The step of the power iteration's differences, as a share of the shortest edge.
_NUDGE = 1e-6


@dataclass
class RungeKutta:
    """The classical fourth-order method. Without a `rule` it measures how long a step may be."""

    field: Field
    of_curve: Callable[[Curve], FloatArray]
    rule: Callable[[Curve], float] | None
    unit_norm: bool
    stride: int
    keeps_edges: bool
    needs_curvature: bool
    implicit = False
    _fastest_mode: FloatArray | None = None

    def velocity(self, curve: Curve) -> FloatArray:
        field = self.of_curve(curve)
        return field / self._time_scale(curve, field) if self.unit_norm else field

    def longest_step(self, curve: Curve, velocity: FloatArray) -> float:
        scale = self._time_scale(curve, self.of_curve(curve)) if self.unit_norm else 1.0
        turning = fastest_edge_change(curve, velocity)
        if self.rule:
            return 1 / max(1 / (scale * self.rule(curve)), turning / _LARGEST_TURN)
        stiffness = self._fastest_rate(curve, scale * velocity) / scale
        # A field that is the same everywhere has no rate of its own, so an edge's length bounds the move.
        crossing = float(np.abs(velocity).max() / curve.edge_lengths.mean())
        rate = max(stiffness / _STEP_BY_RATE, turning / _LARGEST_MEASURED_TURN, crossing)
        return 1 / rate if rate else math.inf

    def advance(self, curve: Curve, velocity: FloatArray, step: float, duration: float) -> Curve:
        g, x, count = curve.monodromy, curve.vertices, step_count(duration, step)
        field: Field = (lambda vertices: self.velocity(Curve(vertices, g))) if self.unit_norm else self.field
        step = duration / count
        for taken in range(count):
            k1 = field(x) if taken else velocity
            k2 = field(x + step / 2 * k1)
            k3 = field(x + step / 2 * k2)
            k4 = field(x + step * k3)
            x = x + step / 6 * (k1 + k4) + step / 3 * (k2 + k3)
        return Curve(x, g)

    def _fastest_rate(self, curve: Curve, field: FloatArray) -> float:
        """Estimate the spectral radius of the field's Jacobian, by a power iteration that goes on from step to step."""
        mode, rates, nudge = self._fastest_mode, [], _NUDGE * curve.edge_lengths.min()
        # Two in a row, since on a wave the gains of single iterations alternate about the rate.
        for _ in range(12 if mode is None else 2):
            if mode is None or not mode.any():
                mode = np.random.default_rng(0).standard_normal(field.shape)
            mode = (self.field(curve.vertices + nudge * mode / np.linalg.norm(mode)) - field) / nudge
            rates.append(float(np.linalg.norm(mode)))
        self._fastest_mode = mode
        return math.sqrt(rates[-1] * rates[-2])

    def _time_scale(self, curve: Curve, field: FloatArray) -> float:
        # On a straight line such a field is round-off, which must not be scaled up to a motion.
        straight = self.needs_curvature and is_straight(curve)
        return unit_norm_time(curve, 0 * field if straight else field)
