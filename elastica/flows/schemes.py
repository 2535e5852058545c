"""Which field each flow has under each scheme, and how it is stepped in time."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from elastica import checks
from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.flows import dense, inextensible, local
from elastica.flows.advection import ADVECTIONS, Advection
from elastica.flows.edges import fastest_edge_change, has_equal_edges
from elastica.flows.metric import field_norm
from elastica.flows.vortex import VortexField
from elastica.geometry.curve import Curve

Field = Callable[[FloatArray], FloatArray]

SCHEMES = {
    "tangent": ("hamiltonian", "dense", "local", *ADVECTIONS),
    "vortex": ("hamiltonian", "dense", "local"),
    "mkdv": ("hamiltonian", "dense", "local"),
}
CLOCKS = ("physical", "unit-norm")

# (c, p) of the longest step c·(shortest edge)ᵖ. Stability bounds the vortex step, accuracy the others.
_STEP_RULES = {"tangent": (1 / 4, 1), "vortex": (0.2, 2), "mkdv": (1 / 24, 3)}
# No edge turns by more than this angle in a step, which shortens the steps at sharp corners.
_LARGEST_TURN = 0.25


class Stepper(Protocol):
    """A scheme, set up for one starting curve."""

    @property
    def stride(self) -> int:
        """How many steps are taken between two checks of the curve."""

    @property
    def keeps_edges(self) -> bool:
        """Whether the edge lengths are constant in exact time, and so are restored after each stride."""

    def velocity(self, curve: Curve) -> FloatArray:
        """Return the velocity of the vertices."""

    def longest_step(self, curve: Curve, velocity: FloatArray) -> float:
        """Return the automatic time step."""

    def advance(self, curve: Curve, velocity: FloatArray, step: float, duration: float) -> Curve:
        """Return the curve after a duration of at most one stride."""


def make_stepper(curve: Curve, flow: str, scheme: str, clock: str, step: float | None = None) -> Stepper:
    """Return the stepper for a flow and a scheme, or say that they do not go together."""
    checks.choice("flow, if it is not a RigidMotion,", flow, SCHEMES)
    checks.choice(f"for the {flow} flow, scheme", scheme, SCHEMES[flow])
    unit_norm = checks.choice("clock", clock, CLOCKS) == "unit-norm"
    if scheme in ADVECTIONS:
        crossing = curve.length / curve.n * (math.sqrt(curve.length) if unit_norm else 1)
        if step is not None and step > crossing * (1 + 1e-9):
            raise InputError(f"step = {step:g} is past {crossing:g}, the Courant limit of advection")
        return _Advected(ADVECTIONS[scheme], crossing, step or crossing / 4)
    if flow == "mkdv" and scheme != "dense" and has_equal_edges(curve):
        closed_form = local.moebius_field(curve, speed=-6 * (curve.n / curve.length) ** 2)
        return _RungeKutta(flow, closed_form, unit_norm, stride=64, keeps_edges=True)
    if flow == "tangent" and scheme == "local":
        return _RungeKutta(flow, local.moebius_field(curve), unit_norm, stride=1, keeps_edges=True)
    if flow == "mkdv" and scheme == "local":
        raise InputError("the local mKdV scheme needs equal edges; `curve.resampled()` makes them")
    fields: dict[str, dict[str, Callable[[Curve], FloatArray]]] = {
        "hamiltonian": {
            "tangent": inextensible.tangent_field,
            "vortex": VortexField(),
            "mkdv": inextensible.mkdv_field,
        },
        "dense": {"tangent": dense.tangent_field, "vortex": dense.vortex_field, "mkdv": dense.mkdv_field},
        "local": {"vortex": local.binormal_field},
    }
    field, g = fields[scheme][flow], curve.monodromy
    keeps_edges = flow != "vortex" or scheme == "local"
    return _RungeKutta(flow, lambda vertices: field(Curve(vertices, g)), unit_norm, 1, keeps_edges)


def unit_norm_time(curve: Curve, field: FloatArray) -> float:
    """Return ‖X‖: how much unit-norm time passes in one unit of physical time."""
    size = field_norm(curve, field)
    if not size:
        raise InputError("the field vanishes on this curve, so it has no unit-norm time")
    return size


@dataclass(frozen=True)
class _RungeKutta:
    """The classical fourth-order method."""

    flow: str
    field: Field
    unit_norm: bool
    stride: int
    keeps_edges: bool

    def velocity(self, curve: Curve) -> FloatArray:
        field = self.field(curve.vertices)
        return field / self._time_scale(curve, field) if self.unit_norm else field

    def longest_step(self, curve: Curve, velocity: FloatArray) -> float:
        factor, power = _STEP_RULES[self.flow]
        step = factor * float(curve.edge_lengths.min()) ** power
        if self.unit_norm:
            step *= self._time_scale(curve, self.field(curve.vertices))
        return step / max(1.0, step * fastest_edge_change(curve, velocity) / _LARGEST_TURN)

    def advance(self, curve: Curve, velocity: FloatArray, step: float, duration: float) -> Curve:
        g, x, count = curve.monodromy, curve.vertices, math.ceil(duration / step * (1 - 1e-9))
        field: Field = (lambda vertices: self.velocity(Curve(vertices, g))) if self.unit_norm else self.field
        step = duration / count
        for taken in range(count):
            k1 = field(x) if taken else velocity
            k2 = field(x + step / 2 * k1)
            k3 = field(x + step / 2 * k2)
            k4 = field(x + step * k3)
            x = x + step / 6 * (k1 + k4) + step / 3 * (k2 + k3)
        return Curve(x, g)

    def _time_scale(self, curve: Curve, field: FloatArray) -> float:
        # On a straight line these two fields are round-off, which must not be scaled up to a motion.
        straight = self.flow != "tangent" and curve.turning_angles.max() < 1e-12
        return unit_norm_time(curve, 0 * field if straight else field)


@dataclass(frozen=True)
class _Advected:
    """A scheme that is discrete in time. Its velocity is the displacement in a step, over the step."""

    displacement: Advection
    crossing_time: float
    step: float
    stride = 1
    keeps_edges = False

    def velocity(self, curve: Curve) -> FloatArray:
        edges = curve.edge_vectors
        courant = self.step / self.crossing_time
        return self.displacement(curve.monodromy.preceding(edges), edges, courant) / self.step

    def longest_step(self, curve: Curve, velocity: FloatArray) -> float:
        return self.step

    def advance(self, curve: Curve, velocity: FloatArray, step: float, duration: float) -> Curve:
        return Curve(curve.vertices + duration * velocity, curve.monodromy)
