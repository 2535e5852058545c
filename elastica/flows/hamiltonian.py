"""The flow of any Hamiltonian, given its gradient."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.flows.fields import dense, inextensible
from elastica.flows.fields.existence import check_solves
from elastica.flows.fields.filtered import VortexField
from elastica.flows.flow import Flow, Scheme, checked_field, explicit, quicker
from elastica.flows.stepping.base import Start, Stepper
from elastica.flows.stepping.conditions import Conditions
from elastica.flows.stepping.guided import Guided
from elastica.flows.stepping.radau import FINE_TOLERANCE
from elastica.geometry.curve import Curve, CurveLike, as_curve

Gradient = Callable[[Curve], FloatArray]

_CHECKED_DIRECTIONS = 4
_CHECK_TOLERANCE = 1e-5
# The stiff part of H is taken to make a vertex feel two neighbours each way, as bending does.
_REACH = 2
# This share of an edge balances the error of a central difference against its round-off.
_NUDGE = 1e-5
# A check's differences move by this share of the shortest edge, and trust values to the next share.
_CHECK_NUDGE = 1e-3
_VALUE_NOISE = 1e-8


class HamiltonianFlow(Flow):
    """The flow with ΩX = `gradient(curve)`, where the gradient is ∂H/∂x[i], shape (n, 3). A step costs O(n).

    Ω all but vanishes on n fields that slide the vertices. They are left out, as for the vortex flow.
    With `keep_edges`, X is the edge-preserving field of least ‖ΩX − dH‖ instead, as for mKdV. That leaves the
    speed along the curve almost free, and it may come out large; `slide` sets its mean. Only an H that keeps
    the length has such a flow, and any other is refused as soon as the residual shows it.

    Steps are implicit while that is the quicker, unless `step` is given or the slide is left free. The schemes
    "explicit" and "implicit" take one kind, the latter with no slide unless one is set, and "dense" is the
    definition in O(n³). Other options are those of `Flow`.

    >>> import elastica as el
    >>> from elastica.geometry.derivatives import length_gradient
    >>> ring = el.sample("circle", 32)
    >>> flow = el.HamiltonianFlow(length_gradient)
    >>> round(float(el.velocity(ring, flow)[0, 2]), 3)
    1.005
    """

    gradient: Gradient
    slide: float | None

    def __init__(
        self,
        gradient: Gradient,
        keep_edges: bool = False,
        *,
        slide: float | None = None,
        step: float | Callable[[Curve], float] | None = None,
        name: str = "custom",
        order: int | None = None,
    ) -> None:
        if not callable(gradient):
            raise InputError(f"gradient must be a function of a curve, not {type(gradient).__name__}")
        if slide is not None:
            slide = checks.number("slide", slide)
            if not keep_edges:
                raise InputError(
                    "slide sets the speed of an edge-preserving field, so it needs keep_edges=True"
                )
        checked = partial(checked_field, gradient, name="the gradient")
        self.__dict__.update(gradient=checked, slide=slide)
        field, schemes = _edge_preserving(checked, slide) if keep_edges else _truncated(checked)
        if step is not None:
            schemes["hamiltonian"] = schemes["explicit"]
        super().__init__(field, step=step, keep_edges=keep_edges, name=name, order=order, schemes=schemes)

    def check(self, function: Callable[[Curve], float], curve: CurveLike) -> float:
        """Compare the gradient with finite differences of its `function` H, in a few directions at one curve.

        Return the largest relative error. If it is over 1e-5, raise `InputError` with both slopes.

        >>> import elastica as el
        >>> flow = el.HamiltonianFlow(lambda curve: 2 * curve.vertices)
        >>> flow.check(lambda curve: (curve.vertices**2).sum(), el.sample("trefoil")) < 1e-8
        True
        """
        curve = as_curve(curve)
        if not callable(function):
            raise InputError(f"function must be a function of a curve, not {type(function).__name__}")
        gradient, nudge = self.gradient(curve), _CHECK_NUDGE * curve.edge_lengths.min()
        directions = np.random.default_rng(0).uniform(-1, 1, (_CHECKED_DIRECTIONS, curve.n, 3))

        def value(move: FloatArray) -> float:
            return checks.number(
                "the function's value", function(Curve(curve.vertices + move, curve.monodromy))
            )

        values = np.array([[value(k * nudge * way) for k in (-2, -1, 1, 2)] for way in directions])
        measured = values @ (1, -8, 8, -1) / (12 * nudge)
        claimed = np.tensordot(directions, gradient, 2)
        # Where the slopes vanish, the differences are only as good as round-off and their own error allow.
        floor = (_VALUE_NOISE * np.abs(values).max() + np.abs(values @ (1, -2, 2, -1)).max()) / nudge
        errors = np.abs(claimed - measured) / (max(np.abs(measured).max(), np.abs(claimed).max(), floor) or 1)
        worst = errors.argmax()
        if errors[worst] > _CHECK_TOLERANCE:
            raise InputError(
                f"the gradient is not the function's: along one direction it gives the slope "
                f"{claimed[worst]:.6g}, but the function has {measured[worst]:.6g}"
            )
        return float(errors[worst])


def _truncated(gradient: Gradient) -> tuple[Gradient, dict[str, Scheme]]:
    def equations() -> Guided:
        return Guided(VortexField(gradient), gradient, partial(_response, gradient), _REACH)

    def default(flow: Flow, start: Start) -> Stepper:
        guided = equations()
        return quicker(flow, start, guided.field, guided.stepper(start.unit_norm))

    return lambda curve: VortexField(gradient)(curve), {
        "hamiltonian": default,
        "explicit": lambda flow, start: explicit(VortexField(gradient))(flow, start),
        "implicit": lambda _, start: equations().stepper(start.unit_norm),
        "dense": explicit(lambda curve: dense.truncated_field(curve, gradient(curve))),
    }


def _edge_preserving(gradient: Gradient, slide: float | None) -> tuple[Gradient, dict[str, Scheme]]:
    def solved(by: Callable[..., FloatArray], slide: float | None, curve: Curve) -> FloatArray:
        field = by(curve, force := gradient(curve), slide)
        check_solves(curve, gradient, force, field)
        return field

    fast = partial(solved, inextensible.edge_preserving_field)
    # A slide that is left free may be of order 1/h², which no long step could follow.
    mean = slide or 0.0
    conditions = Conditions(partial(fast, mean), gradient, partial(_response, gradient), mean)

    def default(flow: Flow, start: Start) -> Stepper:
        return quicker(flow, start, conditions.field, conditions.stepper(start.unit_norm, FINE_TOLERANCE))

    return partial(fast, slide), {
        "hamiltonian": explicit() if slide is None else default,
        "explicit": explicit(),
        "implicit": lambda _, start: conditions.stepper(start.unit_norm),
        "dense": explicit(partial(solved, dense.edge_preserving_field, slide)),
    }


def _response(gradient: Gradient, curve: Curve, moves: FloatArray) -> FloatArray:
    """Return the Hessian times each move, shape (n, m, 3), by central differences."""
    nudge = _NUDGE * curve.edge_lengths.min()

    def at(move: FloatArray) -> FloatArray:
        return gradient(Curve(curve.vertices + nudge * move, curve.monodromy))

    return np.stack([at(move) - at(-move) for move in moves.swapaxes(0, 1)], axis=1) / (2 * nudge)
