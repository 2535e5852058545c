"""A cantilever under a tip force of 10, settled by PyElastica. Its package is also named `elastica`, so this runs
in an environment of its own: `python -I pyelastica_cantilever.py`. It prints the least time over four dampings.
"""

import time

import numpy as np

import elastica as ea

EDGES, RADIUS, FORCE, TIP, TOLERANCE = 64, 0.01, 10.0, (0.445004, 0.810609), 1e-3
AREA = np.pi * RADIUS**2
YOUNG = 4 / (AREA * RADIUS**2)
STEP = 0.5 / EDGES / np.sqrt(YOUNG * AREA)  # Half the time in which sound crosses an edge, at a mass of 1.


class Simulator(ea.BaseSystemCollection, ea.Constraints, ea.Forcing, ea.Damping):  # type: ignore[name-defined]
    pass


def seconds(damping: float, duration: float = 3.0) -> float:
    """Return the time until the tip stays within the tolerance of where it ends, which must be near the exact one."""
    simulator, (x, y, _) = Simulator(), np.eye(3)
    rod = ea.CosseratRod.straight_rod(
        EDGES, np.zeros(3), x, y, 1.0, RADIUS, 1 / AREA, youngs_modulus=YOUNG, shear_modulus=YOUNG / 2
    )
    simulator.append(rod)
    simulator.constrain(rod).using(
        ea.OneEndFixedBC, constrained_position_idx=(0,), constrained_director_idx=(0,)
    )
    simulator.add_forcing_to(rod).using(ea.EndpointForces, 0 * y, FORCE * y, ramp_up_time=0.05)
    simulator.dampen(rod).using(ea.AnalyticalLinearDamper, uniform_damping_constant=damping, time_step=STEP)
    simulator.finalize()
    stepper, tips, stamps = ea.PositionVerlet(), [], []
    now = stepper.step(simulator, np.float64(0), np.float64(STEP))  # The first step compiles.
    started = time.process_time()
    while now < duration:
        for _ in range(200):
            now = stepper.step(simulator, now, np.float64(STEP))
        tips.append(rod.position_collection[:2, -1].copy())
        stamps.append(time.process_time() - started)
    moving = np.flatnonzero(~(np.linalg.norm(np.subtract(tips, tips[-1]), axis=1) < TOLERANCE))
    return stamps[moving[-1]] if np.linalg.norm(tips[-1] - TIP) < 0.03 else np.inf


if __name__ == "__main__":
    print(min(seconds(damping, 1.5) for damping in (10, 15, 20, 30)))
