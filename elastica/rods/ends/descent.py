"""Downhill to a stable equilibrium, by Newton's method with a shift where the Hessian is not positive."""

import numpy as np

from elastica.errors import ConvergenceError
from elastica.numerics.banded import Array
from elastica.rods.ends.hessian import Factors, Hessian
from elastica.rods.ends.shape import Shape

MOST_STEPS = 1000
_SETTLED = 1e-6  # Newton's method squares it in the last step.
_WIDEST = 0.6
_STIFF_TWIST = 3.0


def settle(shape: Shape) -> Shape:
    """Return the local minimum below a shape whose far end is in its place."""
    # Angles are about √slack, so a nearly taut rod needs finer steps.
    angle = min(1.0, 2 * shape.model.slack**0.5)
    radius, shift = _WIDEST * angle, 0.0
    for _ in range(MOST_STEPS):
        hessian, gradient = Hessian(shape), shape.gradient(shape.reaction)
        shift, factors = _made_positive(hessian, shift)
        step = factors.solve(-gradient, -shape.gap)
        size = float(np.abs(step).max())
        if not shift and size < _SETTLED * angle:
            return shape.tilted(step)
        if not shift and np.abs(gradient).sum() < 1e-9 * hessian.scale * angle:  # A flat valley.
            return shape
        if shift and size < radius / 4:  # Beside a saddle, leave along the lowest mode.
            mode = factors.softest_mode(4)[1]
            uphill = np.vdot(mode, gradient).real > 1e-9 * hessian.scale * angle
            step = step + mode * ((-1 if uphill else 1) * radius / 2 / np.abs(mode).max())
            size = float(np.abs(step).max())
        shape, taken = _lower(hessian, factors, step / size, min(size, radius))
        radius = min(_WIDEST * angle, max(2 * taken, radius if taken == size else 0))
    raise ConvergenceError(f"the rod did not come to rest in {MOST_STEPS} steps")


def nearby_equilibrium(shape: Shape) -> Shape | None:
    """Return what Newton's method finds unaided, if that is no higher and has at most one way down."""
    angle, ceiling = min(1.0, 2 * shape.model.slack**0.5), shape.energy + 1e-2 * shape.bending_energy
    for _ in range(10):
        factors = Hessian(shape).factor()
        step = factors.solve(-shape.gradient(shape.reaction), -shape.gap)
        size = float(np.abs(step).max())
        if factors.index > 1 or size > 2 * _WIDEST * angle:
            return None
        if size < _SETTLED * angle:
            return shape.tilted(step) if shape.energy < ceiling else None
        shape = _advanced(shape, step * min(1, _WIDEST / 2 * angle / size))
    return None


def _made_positive(hessian: Hessian, last: float) -> tuple[float, Factors]:
    """Return a shift that leaves no negative direction, near the least that does, and the factors with it."""
    factors = hessian.factor()
    if factors.index == 0:
        return 0.0, factors
    shift = last / 2 if last else hessian.scale / 8
    factors = hessian.factor(shift)
    while factors.index == 0 and shift > hessian.floor:
        lower = hessian.factor(shift / 4)
        if lower.index:
            break
        shift, factors = shift / 4, lower
    while factors.index:
        shift *= 3
        if not shift < 1e30:
            raise ConvergenceError("the rod's second variation could not be made positive")
        factors = hessian.factor(shift)
    return shift, factors


def _lower(hessian: Hessian, factors: Factors, direction: Array, size: float) -> tuple[Shape, float]:
    """Halve a step until it lowers the energy. Return the shape and the step's size."""
    shape, reaction = hessian.shape, hessian.shape.reaction
    allowed = shape.energy - reaction @ shape.gap + 1e-14 * (abs(shape.energy) + hessian.scale)
    for halvings in range(40):
        if halvings == 5 and (closed := shape.reaching(1e-12)) not in (shape, None):
            return closed or shape, size  # What was left of the gap spoils the comparison.
        trial = _advanced(shape, size * direction)
        if shape.twist is not None and shape.model.twist_spring > _STIFF_TWIST:
            # Twist this stiff is nearly a constraint, so take back what the step did to it at second order.
            aim = shape.twist + size * np.vdot(shape.twist_gradient, direction).real
            for _ in range(3):
                excess = shape.model.twist_spring * ((trial.twist or 0.0) - aim)
                correction = factors.solve(-excess * shape.twist_gradient, -trial.gap)
                trial = trial.tilted(correction * (size / max(size, np.abs(correction).max())))
        found = trial.reaching(0.03 * size**2 + 1e-12)
        if found is not None and found.energy - reaction @ found.gap <= allowed:
            return found, size
        size /= 2
    raise ConvergenceError("no step lowered the rod's energy")


def _advanced(shape: Shape, step: Array) -> Shape:
    """Take a step. A rod that is nearly free to spin lies in a round valley, so it spins by a true rotation."""
    model = shape.model
    if model.lopsidedness > 0.2 or len(model.symmetries) or model.strip:
        return shape.tilted(step)
    spin = -0.5j * model.directions[0] @ shape.normals
    angle = np.vdot(spin, step).real / max(np.vdot(spin, spin).real, np.vdot(step, step).real / 4, 1e-300)
    return shape.tilted(step - angle * spin).turned(angle * model.directions[0])
