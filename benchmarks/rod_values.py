"""Known values for rods of length and stiffness 1, and the solver's errors: `python -m benchmarks.rod_values`."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from scipy.optimize import brentq

import elastica as el

ORIGIN, (X, Y, Z) = (0, 0, 0), np.eye(3)


@cache
def strut(span: float, n: int) -> el.Rod:
    return el.solve_rod(1, el.Pin(ORIGIN), el.Pin(span * X), n)


def clamped(span: float, n: int, **inputs: Any) -> el.Rod:
    return el.solve_rod(1, el.Clamp(ORIGIN, X), el.Clamp(span * X, X), n, **inputs)


def tip(force: float, n: int) -> np.ndarray:
    return el.solve_rod(1, el.Clamp(ORIGIN, X), el.Free(force * Y), n).points[-1, :2]


def buckled_column(n: int, **load: Any) -> el.Rod:
    return el.load_path(el.solve_rod(1, el.Clamp(ORIGIN, Z), el.Free(), n), **load).critical[0].rod


def greenhill(n: int) -> float:
    """The torque at which a rod with next to no slack needs no force."""
    return brentq(lambda twist: clamped(1 - 1e-9, n, twist=twist).end_force[0], 8, 10, xtol=1e-8)


def michell(n: int, twist_stiffness: float) -> float:
    """The linking number at which a ring stops being stable."""
    ring = clamped(0, n, twist=10 / twist_stiffness, twist_stiffness=twist_stiffness, thickness=0)
    return el.load_path(ring, twist=11.5 / twist_stiffness, step=0.2).critical[0].rod.twist / (2 * np.pi)


VALUES: dict[str, tuple[Any, Callable[[int], Any]]] = {
    "Pinned strut of span 0.6: load": (12.423454, lambda n: -strut(0.6, n).end_force[0]),
    "Its height": (0.348713, lambda n: strut(0.6, n).points[:, 1].max()),
    "Teardrop: end angle in degrees": (
        130.70991,
        lambda n: np.degrees(np.arccos(strut(0, n).frames[0, 2, 0])),
    ),
    "Its load over π²": (2.183379, lambda n: -strut(0, n).end_force[0] / np.pi**2),
    "Its energy": (14.054951, lambda n: strut(0, n).energy),
    "Clamps on a line, span 0.6: load": (49.693816, lambda n: -clamped(0.6, n).end_force[0]),
    "Cantilever's tip at P = 1": ((0.943567, 0.301721), lambda n: tip(1, n)),
    "Its tip at P = 10": ((0.445004, 0.810609), lambda n: tip(10, n)),
    "Column buckles under a force, π²/4": (
        2.467401,
        lambda n: -buckled_column(n, end=el.Free(-3 * Z)).end_force[2],
    ),
    "Column buckles under its weight": (7.837347, lambda n: -buckled_column(n, weight=-9 * Z).weight[2]),
    "Greenhill's torque": (8.986819, greenhill),
    "Michell's ring, √3 B/C at C = 1": (1.732051, lambda n: michell(n, 1)),
    "At C = 0.5": (3.464102, lambda n: michell(n, 0.5)),
}


def main() -> None:
    print("| Quantity | Exact | Relative error, n = 64 | Order, n = 64 to 128 |\n|---|---|---|---|")
    for name, (exact, measure) in VALUES.items():
        errors = [np.linalg.norm(np.subtract(measure(n), exact)) / np.linalg.norm(exact) for n in (64, 128)]
        print(f"| {name} | {exact} | {errors[0]:.1e} | {np.log2(errors[0] / errors[1]):.2f} |")


if __name__ == "__main__":
    main()
