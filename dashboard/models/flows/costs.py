"""How long a run will take to compute. It is estimated, not timed, so that a link always gives the same run."""

import math
from typing import NamedTuple

import elastica as el
from elastica.flows.stepping.base import Stepper

BUDGET_SECONDS = 12.0
# Frames may take this share of it, and steps are left at least these seconds.
_FRAMES_SHARE, _FEWEST_SECONDS = 1 / 3, 1.0

# Milliseconds a + b·n of one time step, measured on one core of an ordinary machine.
_STEP_COSTS = {
    "solve": (2.0, 0.014),
    "filter": (1.5, 0.014),
    "implicit": (4.0, 0.035),
    "guided": (5.0, 0.025),
    "local": (0.6, 0.0005),
    "doubly-discrete": (0.3, 0.006),
    "closed form": (0.07, 0.0002),
    "advection": (0.1, 0.0002),
    "frame": (1.0, 0.005),
}
# An implicit step starts short, and grows while it damps the finest ripples. It has settled when a few steps
# gain less than this factor. One that has not by the end of the trial is taken to double yet.
_MOST_TRIAL_STEPS, _FEW_STEPS, _STILL_GROWING, _GROWTH_TO_COME = 20, 4, 1.2, 2.0
# Past a right angle the gap in the spectrum is searched for, and the iterations multiply.
_SHARP_FACTOR = 6


class Cost(NamedTuple):
    """The seconds for a frame, and for a unit of time; and whether the steps start out implicit."""

    per_frame: float
    per_time: float
    implicit: bool = False


class RunBudget:
    """How many `frames`, and how long a run, fit in the page's seconds with these lanes side by side."""

    def __init__(self, lanes: list[Cost], most_frames: int) -> None:
        self._per_frame = sum(lane.per_frame for lane in lanes)
        self._per_time = sum(lane.per_time for lane in lanes)
        self.implicit = max(lanes, key=lambda lane: lane.per_time).implicit
        self.frames = min(most_frames, max(2, int(BUDGET_SECONDS * _FRAMES_SHARE / self._per_frame)))
        for_steps = max(BUDGET_SECONDS - self.seconds(0.0), _FEWEST_SECONDS)
        self.longest = for_steps / self._per_time if self._per_time else math.inf

    def seconds(self, duration: float) -> float:
        return float(self.frames * self._per_frame + duration * self._per_time)


def costs(curve: el.Curve, flow: el.Flow | el.RigidMotion, scheme: str, kind: str) -> Cost:
    """Estimate the cost of a run. `kind` is that of the Hamiltonian scheme's explicit step."""

    def seconds(kind: str) -> float:
        fixed, per_vertex = _STEP_COSTS[kind]
        return (fixed + per_vertex * curve.n) / 1000

    if isinstance(flow, el.RigidMotion):
        return Cost(seconds("frame"), 0.0)
    stepper = flow.stepper(curve, scheme)
    length = _settled_step(curve, stepper)
    if stepper.implicit:
        step = seconds("implicit" if stepper.keeps_edges else "guided")
        return Cost(seconds("frame") + seconds("solve") / 2, step / length, implicit=True)
    if scheme != "hamiltonian":
        step = seconds(scheme if scheme in _STEP_COSTS else "advection")
    elif stepper.stride > 1:
        step = seconds("closed form")
    else:
        step = seconds(kind) * (_SHARP_FACTOR if curve.turning_angles.max() > math.pi / 2 else 1)
    return Cost(seconds("frame") + step * (1 + stepper.stride) / 2, step / length)


def _settled_step(curve: el.Curve, stepper: Stepper) -> float:
    lengths: list[float] = []
    for _ in range(_MOST_TRIAL_STEPS):
        lengths.append(length := stepper.longest_step(curve, velocity := stepper.velocity(curve)))
        settled = len(lengths) > _FEW_STEPS and length < _STILL_GROWING * lengths[-1 - _FEW_STEPS]
        if settled or not stepper.implicit or length == math.inf:
            return length
        curve = stepper.advance(curve, velocity, length, length)
    return _GROWTH_TO_COME * length
