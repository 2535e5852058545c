"""How long a run will take to compute. It is estimated, not timed, so that a link always gives the same run."""

import math

import elastica as el

# Milliseconds a + b·n of one time step, measured on one core of an ordinary machine.
_STEP_COSTS = {
    "solve": (2.0, 0.014),
    "filter": (1.5, 0.014),
    "implicit": (5.0, 0.05),
    "local": (0.6, 0.0005),
    "doubly-discrete": (0.3, 0.006),
    "closed form": (0.07, 0.0002),
    "advection": (0.1, 0.0002),
    "frame": (1.0, 0.005),
}
# An implicit step finds its length by trial, and starts short.
_TRIAL_STEPS = 8


def costs(curve: el.Curve, flow: el.Flow | el.RigidMotion, scheme: str, kind: str) -> tuple[float, float]:
    """Estimate the seconds for a frame, and for a unit of time. `kind` is that of the Hamiltonian scheme's step."""

    def seconds(kind: str) -> float:
        fixed, per_vertex = _STEP_COSTS[kind]
        return (fixed + per_vertex * curve.n) / 1000

    if isinstance(flow, el.RigidMotion):
        return seconds("frame"), 0.0
    stepper = flow.stepper(curve, scheme)
    length = stepper.longest_step(curve, velocity := stepper.velocity(curve))
    if kind == "implicit":
        for _ in range(_TRIAL_STEPS if length < math.inf else 0):
            curve = stepper.advance(curve, velocity, length, length)
            length = stepper.longest_step(curve, velocity := stepper.velocity(curve))
        return seconds("frame") + seconds("solve") / 2, seconds(kind) / length
    if scheme != "hamiltonian":
        step = seconds(scheme if scheme in _STEP_COSTS else "advection")
    elif stepper.stride > 1:
        step = seconds("closed form")
    else:
        # Past a right angle the gap in the spectrum is searched for, and the iterations multiply.
        step = seconds(kind) * (6 if curve.turning_angles.max() > math.pi / 2 else 1)
    return seconds("frame") + step * (1 + stepper.stride) / 2, step / length
