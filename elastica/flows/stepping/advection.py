"""One step of ∂γ/∂t = ∂γ/∂s with the vertices as samples on a grid, at Courant number c = Δt/h.

Each scheme gives the displacement from the edges before and after a vertex.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.flows.flow import Flow, Scheme
from elastica.flows.stepping.base import STEP_SLACK, Start, Stepper
from elastica.geometry.curve import Curve

Advection = Callable[[FloatArray, FloatArray, float], FloatArray]


def _maccormack(before: FloatArray, after: FloatArray, c: float) -> FloatArray:
    """Predict with the forward difference, correct with the backward difference of the prediction."""
    predicted_before = before + c * (after - before)
    return c * (after + predicted_before) / 2


def _lax_wendroff(before: FloatArray, after: FloatArray, c: float) -> FloatArray:
    return c * (after + before) / 2 + c**2 * (after - before) / 2


def _lax_friedrichs(before: FloatArray, after: FloatArray, c: float) -> FloatArray:
    return c * (after + before) / 2 + (after - before) / 2


def _semi_lagrangian(before: FloatArray, after: FloatArray, c: float) -> FloatArray:
    """Interpolate linearly at the foot of the characteristic, which for c ≤ 1 lies on the next edge."""
    return c * after


ADVECTIONS: dict[str, Advection] = {
    "maccormack": _maccormack,
    "lax-wendroff": _lax_wendroff,
    "lax-friedrichs": _lax_friedrichs,
    "semi-lagrangian": _semi_lagrangian,
}


def advected(displacement: Advection) -> Scheme:
    """Return the scheme that takes such steps."""

    def scheme(_: Flow, start: Start) -> Stepper:
        curve, step = start.curve, start.step
        crossing = curve.length / curve.n * (math.sqrt(curve.length) if start.unit_norm else 1)
        if step is not None and step > crossing * (1 + STEP_SLACK):
            raise InputError(f"step = {step:g} is past {crossing:g}, the Courant limit of advection")
        return _Advected(displacement, crossing, step or crossing / 4)

    return scheme


@dataclass(frozen=True)
class _Advected:
    """A scheme that is discrete in time. Its velocity is the displacement in a step, over the step."""

    displacement: Advection
    crossing_time: float
    step: float
    stride = 1
    keeps_edges = False
    implicit = False

    def velocity(self, curve: Curve) -> FloatArray:
        edges = curve.edge_vectors
        courant = self.step / self.crossing_time
        return self.displacement(curve.monodromy.preceding(edges), edges, courant) / self.step

    def longest_step(self, curve: Curve, velocity: FloatArray) -> float:
        return self.step

    def advance(self, curve: Curve, velocity: FloatArray, step: float, duration: float) -> Curve:
        return Curve(curve.vertices + duration * velocity, curve.monodromy)
