"""What the driver asks of a stepper, and what a stepper is set up from."""

import math
from typing import NamedTuple, Protocol

from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.flows.metric import field_norm
from elastica.geometry.curve import Curve

_NO_BEND = 1e-12

# A step may be too long by this share, which is round-off.
STEP_SLACK = 1e-9


class Start(NamedTuple):
    """What a scheme is set up for: the first curve, the clock, and the caller's own step if there is one."""

    curve: Curve
    unit_norm: bool
    step: float | None


class Stepper(Protocol):
    """A scheme, set up for one starting curve.

    >>> import elastica as el
    >>> el.mixed_flow(vortex=1).stepper(el.sample("circle"), "hamiltonian").keeps_edges
    True
    """

    @property
    def stride(self) -> int:
        """How many steps are taken between two checks of the curve."""

    @property
    def keeps_edges(self) -> bool:
        """Whether the edge lengths are constant in exact time, and so are restored after each stride."""

    @property
    def implicit(self) -> bool:
        """Whether the latest step solves an equation, so that stability does not bound its length."""

    def velocity(self, curve: Curve) -> FloatArray:
        """Return the velocity of the vertices."""

    def longest_step(self, curve: Curve, velocity: FloatArray) -> float:
        """Return the automatic time step."""

    def advance(self, curve: Curve, velocity: FloatArray, step: float, duration: float) -> Curve:
        """Return the curve after a duration of at most one stride."""


def unit_norm_time(curve: Curve, field: FloatArray) -> float:
    """Return ‖X‖: how much unit-norm time passes in one unit of physical time."""
    size = field_norm(curve, field)
    if not size:
        raise InputError("the field vanishes on this curve, so it has no unit-norm time")
    return size


def is_straight(curve: Curve) -> bool:
    """Return whether the curve bends by no more than round-off."""
    return bool(curve.turning_angles.max() < _NO_BEND)


def step_count(duration: float, step: float) -> int:
    """Return the fewest equal steps that fill a duration, with none longer than `step`."""
    return max(1, math.ceil(duration / step * (1 - STEP_SLACK)))
