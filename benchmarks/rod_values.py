"""Known values for rods of length and stiffness 1, and the solver's errors: `python -m benchmarks.rod_values`."""

import warnings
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


def sag(n: int) -> float:
    beam = el.solve_rod(1, el.Pin(ORIGIN), el.Slide(X, X), n, loads=[el.Load(0.5, -1e-4 * Z)])
    return -beam.points[n // 2, 2] / 1e-4


def stubby(n: int) -> float:
    """The tip's sag over that of bending alone, for a bar twice as long as it is thick."""
    bar = el.Section.round(0.5, 1e9)
    return (
        -3
        * bar.stiffness[0]
        * el.solve_rod(1, el.Clamp(ORIGIN, X), el.Free(-Z), n, section=bar).points[-1, 2]
    )


def coil(n: int, radius: float = 0.15, pitch: float = 0.3, pull: float = 1e-4) -> float:
    """The compliance at C = 0.75. A moment at the end moves the force onto the coil's axis."""
    axis = np.array([np.cos(pitch), 0, np.sin(pitch)])
    inputs: dict[str, Any] = {
        "n": n,
        "twist_stiffness": 0.75,
        "rest_curvature": axis * np.cos(pitch) / radius,
    }
    tip = el.solve_rod(1, el.Clamp(ORIGIN, Z, X), el.Free(), **inputs).points[-1]
    end = el.Free(pull * axis, np.cross(-radius * Y - tip, pull * axis))
    rod = el.solve_rod(1, el.Clamp(ORIGIN, Z, X), end, **inputs)
    return 2 * (rod.bending_energy + rod.twist_energy) / pull**2


def prandtl(n: int) -> float:
    ribbon = el.solve_rod(1, el.Clamp(ORIGIN, X, Y), el.Free(-3.9 * Z), n, stiffness=(1e6, 1))
    return -el.load_path(ribbon, end=el.Free(-4.1 * Z), step=0.2).critical[0].rod.end_force[2]


def lifted(start: el.Pin | el.Clamp, share: float, n: int) -> float:
    """The length of a rod of weight 1 that is off the table, from the share of it that the support bears."""
    rod = el.solve_rod(1, start, el.Free(), n, weight=-Z, obstacles=[el.Plane(ORIGIN, Z)], thickness=0)
    return rod.start_force[2] / share


def long_rods_tension(slack: float, turns: float, twist_stiffness: float) -> float:
    def turned(angle: float) -> float:
        return 8 * np.sin(angle) * np.cos(angle) / slack / twist_stiffness + 4 * angle - 2 * np.pi * turns

    return (4 * np.sin(brentq(turned, 0, 0.7)) / slack) ** 2


def closed_far_away(rod: el.Rod, far: float = 1000.0) -> el.Curve:
    """The centre line of a rod along x, closed by its clamps' lines and a wide flat detour."""
    return el.Curve(np.vstack((rod.points, far * np.array([X, X + Y, Y - X, -X]))))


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
    "Pin and roller: sag over PL³/B": (1 / 48, sag),
    "Tip under an end moment of π": (
        (0, 2 / np.pi),
        lambda n: el.solve_rod(1, el.Clamp(ORIGIN, X), el.Free(moment=np.pi * Z), n).points[-1, :2],
    ),
    "Stubby cantilever (Timoshenko)": (1 + 3 * 0.5**2 / 16 * 2.6 * 8.8 / 7.8, stubby),
    "Coil's compliance": (0.15**2 * (np.cos(0.3) ** 2 / 0.75 + np.sin(0.3) ** 2), coil),
    "Deep cantilever tips (Prandtl)": (4.012599, prandtl),
    "Clamp's moment under a tension of 36 across it": (
        12 * np.sin(np.pi / 4),
        lambda n: -el.solve_rod(2, el.Clamp(ORIGIN, X), el.Free(36 * Y), 2 * n).start_moment[2],
    ),
    "Tension with 27 turns and a slack of 0.03, on 16 n edges": (
        long_rods_tension(0.03, 27, 0.5866),
        lambda n: clamped(0.97, 16 * n, twist=54 * np.pi, twist_stiffness=0.5866).end_force[0],
    ),
}
# The rod leaves the table between two vertices, so these errors fall as 1/n² only on the whole.
LIFTED: dict[str, tuple[Any, Callable[[int], Any]]] = {
    "Length off a table, from a pin 0.001 above it": (
        0.024**0.25,
        lambda n: lifted(el.Pin(1e-3 * Z), 1 / 2, n),
    ),
    "From a level clamp": (0.072**0.25, lambda n: lifted(el.Clamp(1e-3 * Z, X), 2 / 3, n)),
}


def main() -> None:
    warnings.simplefilter("ignore", el.ElasticaWarning)
    print("| Quantity | Exact | Relative error, n = 64 | Order, n = 64 to 128 |\n|---|---|---|---|")
    for name, (exact, measure) in (VALUES | LIFTED).items():
        errors = [np.linalg.norm(np.subtract(measure(n), exact)) / np.linalg.norm(exact) for n in (64, 128)]
        print(
            f"| {name} | {np.round(exact, 6).tolist()} | {errors[0]:.1e} | {np.log2(errors[0] / errors[1]):.2f} |"
        )
    misses = []
    for turns in range(1, 11):
        rod = clamped(0.7, 256, twist=2 * np.pi * turns)
        misses.append(abs(rod.total_twist / (2 * np.pi) + el.writhe(closed_far_away(rod)) - turns))
    print(f"\nFrom one turn to ten, Tw + Wr differs from the turns by at most {max(misses):.0e}.")


if __name__ == "__main__":
    main()
