"""A flow as a value: its field, its step rule, what it keeps, and any schemes of its own."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from functools import partial

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.flows.inputs import nearly_repeats_a_point
from elastica.flows.stepping.base import Start, Stepper
from elastica.flows.stepping.quicker import Quicker
from elastica.flows.stepping.radau import Radau
from elastica.flows.stepping.runge_kutta import Field, RungeKutta
from elastica.geometry.curve import Curve, CurveLike, as_curve

DEFAULT_SCHEME = "hamiltonian"
CLOCKS = ("physical", "unit-norm")


@dataclass(frozen=True, eq=False)
class Flow:
    """The motion dx/dt = `field(curve)`, where the field has shape (n, 3). `evolve` and `velocity` take it.

    `step` is the longest time step: a number, or a function of the curve. Without it, the step follows the
    field's measured stiffness. With `keep_edges` the field must keep every edge's length, and the drift of
    the time steps is taken out. `order` is how many derivatives of the curve the field has, if that is known;
    its times then scale as length to that power. `schemes` are further ways to take a step, by name.

    >>> import elastica as el
    >>> shrink = el.Flow(lambda curve: -curve.vertices)
    >>> run = el.evolve(el.sample("circle"), shrink, duration=1)
    >>> round(run.curves[-1].length / run.curves[0].length, 4)
    0.3679
    """

    field: Callable[[Curve], FloatArray]
    _: KW_ONLY
    step: float | Callable[[Curve], float] | None = None
    keep_edges: bool = False
    name: str = "custom"
    order: int | None = None
    schemes: Mapping[str, Scheme] = dataclasses.field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        if not callable(self.field):
            raise InputError(f"field must be a function of a curve, not {type(self.field).__name__}")
        if self.step is not None and not callable(self.step):
            checks.positive("step", self.step)
        checks.instance("keep_edges", self.keep_edges, bool)
        checks.instance("name", self.name, str)
        object.__setattr__(self, "schemes", {DEFAULT_SCHEME: explicit(), **self.schemes})

    def stepper(
        self,
        curve: CurveLike,
        scheme: str = DEFAULT_SCHEME,
        clock: str = "physical",
        step: float | None = None,
    ) -> Stepper:
        """Set a scheme up for one starting curve, or say that the flow has no such scheme."""
        checks.choice(f"for the {self.name} flow, scheme", scheme, self.schemes)
        unit_norm = checks.choice("clock", clock, CLOCKS) == "unit-norm"
        return self.schemes[scheme](self, Start(as_curve(curve), unit_norm, step))

    def runge_kutta(
        self,
        start: Start,
        field: Field,
        keep_edges: bool,
        stride: int = 1,
        of_curve: Callable[[Curve], FloatArray] | None = None,
    ) -> Stepper:
        """Return a stepper with this flow's step rule, for a field given as a function of the vertices.

        `of_curve` is the same field, for where a curve is at hand and has its edges worked out already.
        """
        rule = self.step
        longest = rule if rule is None or callable(rule) else lambda _: rule
        return RungeKutta(
            field,
            of_curve or (lambda curve: field(curve.vertices)),
            longest,
            start.unit_norm,
            stride,
            keep_edges,
            (self.order or 0) > 1,
        )


Scheme = Callable[[Flow, Start], Stepper]


def explicit(field: Callable[[Curve], FloatArray] | None = None, keep_edges: bool | None = None) -> Scheme:
    """Return the scheme that steps a field by Runge–Kutta. What is left out is the flow's own."""

    def scheme(flow: Flow, start: Start) -> Stepper:
        chosen, g = field or flow.field, start.curve.monodromy
        keeps = flow.keep_edges if keep_edges is None else keep_edges
        checked = partial(checked_field, chosen)
        return flow.runge_kutta(start, lambda vertices: checked(Curve(vertices, g)), keeps, of_curve=checked)

    return scheme


def quicker(flow: Flow, start: Start, field: Callable[[Curve], FloatArray], radau: Radau) -> Stepper:
    """Step a field by Runge–Kutta, or implicitly while that is the quicker. A caller's own step is explicit."""
    runge_kutta = explicit(field)(flow, start)
    # The stray edge of a repeated point flutters too fast for any kind of step.
    return runge_kutta if start.step or nearly_repeats_a_point(start.curve) else Quicker(runge_kutta, radau)


def checked_field(
    field: Callable[[Curve], FloatArray], curve: CurveLike, name: str = "the field"
) -> FloatArray:
    """Return what a caller's function gives for a curve, if that is one finite vector a vertex."""
    curve = as_curve(curve)
    values = checks.real_array(name, field(curve))
    if values.shape != (curve.n, 3):
        raise InputError(f"{name} must have shape (n, 3) = ({curve.n}, 3), not {np.shape(values)}")
    return values


def edge_power(factor: float, power: int) -> Callable[[Curve], float]:
    """Return the step rule factor × (shortest edge)^power."""
    return lambda curve: factor * float(curve.edge_lengths.min()) ** power
