"""Explicit or implicit steps of one field, whichever are the cheaper as the run goes on.

The choice counts steps and never reads a clock, so the same run gives the same frames on any machine.
"""

from dataclasses import dataclass

from elastica.arrays import FloatArray
from elastica.flows.edges import fastest_edge_change
from elastica.flows.stepping.base import Stepper
from elastica.flows.stepping.radau import Radau
from elastica.geometry.curve import Curve

# An implicit step costs about as much as this many explicit ones.
_IMPLICIT_COST = 6
# One that meets its tolerance seldom turns an edge further than this, so no longer one is worth a trial.
_LIKELY_TURN = 0.08
# Explicit steps before a trial is repeated. They double each time, so that failed trials cost little in all.
_FIRST_PATIENCE = 100


@dataclass
class Quicker:
    runge_kutta: Stepper
    radau: Radau
    stride = 1
    implicit: bool = False
    _patience: int = _FIRST_PATIENCE
    _steps_to_wait: int = 0

    @property
    def keeps_edges(self) -> bool:
        return self.runge_kutta.keeps_edges

    def velocity(self, curve: Curve) -> FloatArray:
        return self.runge_kutta.velocity(curve)

    def longest_step(self, curve: Curve, velocity: FloatArray) -> float:
        explicit = self.runge_kutta.longest_step(curve, velocity)
        even = _IMPLICIT_COST * explicit
        self._steps_to_wait -= 1
        if self.implicit or (
            self._steps_to_wait < 0 and even * fastest_edge_change(curve, velocity) < _LIKELY_TURN
        ):
            length = self.radau.step_above(even, curve, velocity)
            self.implicit = length is not None
            if length is not None:
                return length
            self._steps_to_wait, self._patience = self._patience, 2 * self._patience
        return explicit

    def advance(self, curve: Curve, velocity: FloatArray, step: float, duration: float) -> Curve:
        return (self.radau if self.implicit else self.runge_kutta).advance(curve, velocity, step, duration)
