"""Move a curve by a flow: its velocity, its frames as they come, or a whole run."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray, dot, frozen
from elastica.errors import ConvergenceError, InputError
from elastica.flows.edges import with_edge_lengths
from elastica.flows.flow import CLOCKS, Flow
from elastica.flows.inputs import nearly_repeats_a_point, regular_curve, repeated_point
from elastica.flows.rigid import RigidMotion
from elastica.flows.run import Frame, Run
from elastica.flows.schemes import as_flow, make_stepper
from elastica.flows.stepping.base import Stepper, unit_norm_time
from elastica.geometry.curve import Curve, CurveLike
from elastica.limits import MAX_FRAMES, MAX_RUN_VERTICES

MAX_STEPS = 100_000_000

# A run stops where an edge or the time step is left with these shares of its first length, where a vertex
# folds this far, or where a step that should keep an edge changes it by this share.
_COLLAPSED, _STALLED = 0.05, 1e-3
_FOLDED = np.radians(179)
_JUMPED = 0.1


def velocity(
    curve: CurveLike,
    flow: str | Flow | RigidMotion,
    scheme: str = "hamiltonian",
    *,
    clock: str = "physical",
) -> FloatArray:
    """Return the velocity of the vertices, shape (n, 3).

    `flow` is "tangent" (at unit RMS speed), "vortex", "mkdv", "bending", a `Flow` or a `RigidMotion`. `scheme` is
    "hamiltonian" (the paper's field in O(n)), "dense" (the same in O(n³)) or, for the first three, "local". All but
    the tangent flow have "implicit", the edge-preserving field that on average does not slide. The vortex and bending
    flows have "explicit", the default's field by Runge–Kutta steps alone. The vortex flow also has "doubly-discrete",
    and the tangent flow "maccormack", "lax-wendroff", "lax-friedrichs" and "semi-lagrangian".
    With `clock="unit-norm"` the field is scaled to L² norm 1, as in the paper.

    >>> import elastica as el
    >>> el.velocity(el.sample("circle", 128), "bending")[:, 2].mean().round(3).item()
    -0.5
    """
    curve = regular_curve(curve)
    if isinstance(flow, RigidMotion):
        return _timed_motion(curve, flow, scheme, clock).field(curve)
    return make_stepper(curve, flow, scheme, clock).velocity(curve)


def iter_frames(
    curve: CurveLike,
    flow: str | Flow | RigidMotion,
    duration: float = 1.0,
    frames: int = 101,
    scheme: str = "hamiltonian",
    *,
    clock: str = "physical",
    step: float | None = None,
) -> Iterator[Frame]:
    """Yield the frames of `evolve` as they come. If the curve degenerates, raise `ConvergenceError`.

    >>> import elastica as el
    >>> [frame.time for frame in el.iter_frames(el.sample("circle", 16), "vortex", 1, frames=3)]
    [0.0, 0.5, 1.0]
    """
    curve = regular_curve(curve)
    duration = checks.positive("duration", duration)
    times = np.linspace(0, duration, checks.integer("frames", frames, 2, MAX_FRAMES)).tolist()
    step = None if step is None else checks.positive("step", step)
    if isinstance(flow, RigidMotion):
        return _rigid_frames(curve, _timed_motion(curve, flow, scheme, clock), times)
    integration = _Integration(curve, make_stepper(curve, flow, scheme, clock, step), step)
    if duration > MAX_STEPS * integration.step:
        if nearly_repeats_a_point(curve):
            shortest = curve.edge_lengths.min()
            raise InputError(
                f"an edge of length {shortest:.2g} needs steps of {integration.step:.2g}: {repeated_point(curve)}"
            )
        raise InputError(
            f"duration = {duration:g} needs steps of {integration.step:.2g}, more of them than the limit of "
            f"{MAX_STEPS:,}; shorten it, or use fewer vertices with equal edges"
        )
    return map(integration.frame_at, times)


def evolve(
    curve: CurveLike,
    flow: str | Flow | RigidMotion,
    duration: float = 1.0,
    frames: int = 101,
    scheme: str = "hamiltonian",
    strict: bool = True,
    *,
    clock: str = "physical",
    step: float | None = None,
) -> Run:
    """Return `frames` evenly spaced frames of a flow, from time 0 to `duration`, both included.

    `flow`, `scheme` and `clock` are those of `velocity`. The time step is automatic unless `step` is
    given, and does not depend on `frames`. If an edge collapses or reverses, `ConvergenceError` carries
    the frames so far; with `strict=False` they are returned instead.

    >>> import elastica as el
    >>> run = el.evolve(el.sample("circle", 32), "vortex", duration=1, frames=2, scheme="doubly-discrete")
    >>> run.curves[-1].vertices[:, 2].mean().round(2).item()
    1.0
    """
    coming = iter_frames(curve, flow, duration, frames, scheme, clock=clock, step=step)
    check_run_size(regular_curve(curve), frames)
    return collect(coming, flow, scheme, strict)


def check_run_size(curve: Curve, frames: int) -> None:
    """Refuse a run that is too large to keep."""
    checks.integer("frames × vertices", int(frames) * curve.n, 1, MAX_RUN_VERTICES)


def collect(coming: Iterable[Frame], flow: str | Flow | RigidMotion, scheme: str, strict: bool) -> Run:
    """Gather frames into a run, which keeps them if the flow stops early."""
    name = "rigid" if isinstance(flow, RigidMotion) else as_flow(flow).name
    kept: list[Frame] = []
    try:
        kept.extend(coming)
    except ConvergenceError as error:
        partial = Run(kept, name, scheme, completed=False, message=str(error))
        if strict:
            raise ConvergenceError(partial.message, partial) from None
        return partial
    return Run(kept, name, scheme)


def _timed_motion(curve: Curve, motion: RigidMotion, scheme: str, clock: str) -> RigidMotion:
    checks.choice("for a rigid motion, scheme", scheme, ("hamiltonian", "dense"))
    field = motion.field(curve)
    scale = unit_norm_time(curve, field) if checks.choice("clock", clock, CLOCKS) == "unit-norm" else 1.0
    return RigidMotion(motion.rotation / scale, motion.translation / scale)


def _rigid_frames(curve: Curve, motion: RigidMotion, times: list[float]) -> Iterator[Frame]:
    for time in times:
        moved = motion.moved(curve, time)
        yield Frame(time, moved, frozen(motion.field(moved)))


class _Integration:
    """Steps on a grid of its own, and reaches each frame by a shorter step that it then discards."""

    def __init__(self, curve: Curve, stepper: Stepper, step: float | None) -> None:
        self._stepper, self._fixed_step, self._lengths = stepper, step, curve.edge_lengths
        # By whether they are implicit, since the two kinds differ in length by any factor.
        self._first_steps: dict[bool, float] = {}
        self._stand_at(Frame(0.0, curve, frozen(stepper.velocity(curve))))

    def frame_at(self, time: float) -> Frame:
        try:
            with np.errstate(all="ignore"):
                while (next_time := self._now.time + self._stepper.stride * self.step) <= time:
                    self._stand_at(self._advanced(next_time))
                    if time - next_time > MAX_STEPS * self.step:
                        raise ConvergenceError(f"the next frame is more than {MAX_STEPS:,} steps away")
                return self._now if time == self._now.time else self._advanced(time)
        except (ConvergenceError, InputError, np.linalg.LinAlgError) as error:
            reason = error if isinstance(error, ConvergenceError) else f"the field broke down ({error})"
            raise ConvergenceError(f"the run stopped at time {self._now.time:.6g}: {reason}") from None

    def _stand_at(self, frame: Frame) -> None:
        self._now = frame
        self.step = self._fixed_step or self._stepper.longest_step(frame.curve, frame.velocity)
        if self.step < _STALLED * self._first_steps.setdefault(self._stepper.implicit, self.step) < np.inf:
            raise ConvergenceError("the time step shrank a thousandfold as the curve sharpened")

    def _advanced(self, time: float) -> Frame:
        now = self._now
        curve = self._stepper.advance(now.curve, now.velocity, self.step, time - now.time)
        ratios = curve.edge_lengths / self._lengths
        if ratios.min() < _COLLAPSED:
            raise ConvergenceError(
                f"edge {ratios.argmin()} collapsed to under {_COLLAPSED:.0%} of its length"
            )
        # In one step an edge may slide as far as the place of the next one.
        old, new = now.curve.edge_vectors, curve.edge_vectors
        agreement = np.maximum(dot(new, old), dot(new, curve.monodromy.following(old)))
        if self._stepper.stride == 1 and agreement.min() < 0:
            raise ConvergenceError(f"edge {agreement.argmin()} reversed its direction")
        if self._stepper.keeps_edges:
            if np.abs(ratios - 1).max() > _JUMPED:
                raise ConvergenceError("the edge lengths jumped, so the time step is too long for this curve")
            curve = with_edge_lengths(curve, self._lengths)
        if curve.turning_angles.max() > _FOLDED:
            raise ConvergenceError(
                f"the curve folded back on itself at vertex {curve.turning_angles.argmax()}"
            )
        return Frame(time, curve, frozen(self._stepper.velocity(curve)), self._stepper.implicit)
