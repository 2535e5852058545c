"""A level cantilever that falls under a weight of 8, moved by PyElastica with its longest stable step.

Its package is also named `elastica`, so this runs in an environment of its own:
`python -I pyelastica_swing.py RADIUS DURATION FRAMES`. It prints the step, the time and the tips as JSON.
"""

import json
import sys
import time

import numpy as np

import elastica as ea

EDGES, WEIGHT = 64, 8.0
EDGE = 1 / (EDGES - 0.5)  # Its clamp holds the first edge, and so acts at the middle of that.
TRIAL_STEPS, HALVINGS, RETREAT = 600, 7, 0.97


class Simulator(ea.BaseSystemCollection, ea.Constraints, ea.Forcing):  # type: ignore[name-defined]
    pass


def swing(radius: float, step: float, steps: int, frames: int) -> tuple[float, np.ndarray] | None:
    """Return the time taken and the tip after each so many steps, or None if the rod blows up."""
    simulator, (x, y, z), area = Simulator(), np.eye(3), np.pi * radius**2
    young = 4 / (area * radius**2)
    rod = ea.CosseratRod.straight_rod(
        EDGES,
        -EDGE / 2 * x,
        x,
        y,
        EDGES * EDGE,
        radius,
        1 / area,
        youngs_modulus=young,
        shear_modulus=young / 2.6,
    )
    simulator.append(rod)
    simulator.constrain(rod).using(
        ea.OneEndFixedBC, constrained_position_idx=(0,), constrained_director_idx=(0,)
    )
    simulator.add_forcing_to(rod).using(ea.GravityForces, acc_gravity=-WEIGHT * z)
    simulator.finalize()
    stepper, now, tips = ea.PositionVerlet(), np.float64(0), [x]
    started = time.process_time()
    for _ in range(frames - 1):
        for _ in range(steps):
            now = stepper.step(simulator, now, np.float64(step))
        if not np.abs(rod.omega_collection).max() < 1e3:
            return None
        tips.append(rod.position_collection[:, -1].copy())
    return time.process_time() - started, np.array(tips)


def main(radius: float, duration: float, frames: int) -> None:
    stable, unstable = 0.0, radius * min(EDGE, 2 * radius)  # Sound has the speed 2/radius.
    for _ in range(HALVINGS):  # These trials also compile.
        step = (stable + unstable) / 2
        stable, unstable = (step, unstable) if swing(radius, step, TRIAL_STEPS, 2) else (stable, step)
    between, found = duration / (frames - 1), None
    while found is None:
        steps = int(np.ceil(between / stable))
        found, stable = swing(radius, between / steps, steps, frames), RETREAT * stable
    print(json.dumps({"steps": steps * (frames - 1), "seconds": found[0], "tips": found[1].tolist()}))


if __name__ == "__main__":
    main(float(sys.argv[1]), float(sys.argv[2]), int(sys.argv[3]))
