"""The shortest closed polygon by IPOPT through CasADi, with exact sparse derivatives."""

import time
from typing import Any

import casadi
import numpy as np

import elastica as el


class Ipopt:
    """Minimises n·h at a given momentum, with ½ (|e[i]|² − h²) = 0. Building it is not timed."""

    def __init__(self, problem: el.Problem, tolerance: float, time_limit: float) -> None:
        x, h = casadi.SX.sym("x", 3, problem.n), casadi.SX.sym("h")
        following = casadi.horzcat(x[:, 1:], x[:, :1])
        swept = casadi.cross(x, following, 1)
        momentum = casadi.vertcat(
            casadi.sum2(casadi.cross(x + following, swept, 1)) / 6, casadi.sum2(swept) / 2
        )
        strains = (casadi.sum1((following - x) ** 2).T - h**2) / 2
        program = {
            "x": casadi.vertcat(casadi.vec(x), h),
            "f": problem.n * h,
            "g": casadi.vertcat(momentum - problem.momentum, strains),
        }
        options: Any = {"tol": tolerance, "max_wall_time": time_limit, "print_level": 0, "sb": "yes"}
        self._solver: Any = casadi.nlpsol("ring", "ipopt", program, {"ipopt": options, "print_time": False})

    def solve(self, start: el.Curve) -> tuple[float, el.Curve | None]:
        """Return the seconds taken, and the curve if IPOPT says that it has converged."""
        guess = np.append(start.vertices.ravel(), start.length / start.n)
        lowest = np.append(np.full(3 * start.n, -np.inf), 0)
        started = time.perf_counter()
        found = self._solver(x0=guess, lbx=lowest, lbg=0, ubg=0)
        seconds = time.perf_counter() - started
        if not self._solver.stats()["success"]:
            return seconds, None
        return seconds, el.Curve(np.array(found["x"])[:-1].reshape(-1, 3))
