"""`relax_knot` beside SciPy's optimisers, the cost of a step as n grows, and the known limits. Times are CPU times.

L-BFGS-B and SLSQP get our energy and gradient, our sequence of softer skins, and the collision test, without which
they untie the knot. Their unknowns are the unit tangents, so lengths cost them nothing, filtered so that bending is
well conditioned. They stop at our clearance within 0.05% of our energy, when they give up, or after `LIMIT` seconds.
"""

import time
from contextlib import suppress

import numpy as np
from scipy.optimize import minimize

import elastica as el
from elastica.geometry.bending import edge_derivatives
from elastica.knots.proximity import colliding_pairs
from elastica.knots.strands import Strands
from elastica.rods.model import Mechanics
from elastica.rods.terms.contact import Neighbours, Skin

LIMIT = 4.0
THICKNESS = 1 / 200
SKINS = [Skin(0.012), Skin(0.006), *(Skin(THICKNESS, firmness) for firmness in (1, 6, 36, 150))]
CLOSING = 1e5


class Stop(Exception):
    pass


class Pose:
    """The energy of a closed polygon in a skin, and its gradient by the edges."""

    def __init__(self, model: Mechanics, skin: Skin, points: np.ndarray) -> None:
        self.skin, self.points, self.overlap = skin, points, 0.0
        self.bending, self.by_edge = edge_derivatives(model.strands.edges(points), el.Monodromy.identity())[
            :2
        ]
        self.energy = self.bending
        if contact := Neighbours(model, skin, (points,), 0.0, np.empty(0)).touches():
            by_point = np.zeros_like(points)
            np.add.at(
                by_point, contact.nodes, -np.maximum(contact.forces, 0)[:, None, None] * contact.normals
            )
            self.by_edge = self.by_edge - np.cumsum(by_point, axis=0)
            self.energy, self.overlap = self.bending + contact.energy, contact.depth / skin.thickness


class Baseline:
    def __init__(self, start: el.Curve, goal: float) -> None:
        n = start.n
        unused = np.zeros((n, 3))
        self.model = Mechanics(Strands((n,)), True, np.full(n, 1 / n), unused, unused, unused > 0, THICKNESS)
        self.tangents, self.goal, self.pull = start.edge_tangents, goal, np.zeros(3)
        self.filter = (0.3 / np.sqrt(4 + np.arange(n // 2 + 1) ** 2) * np.sqrt(n) / (2 * np.pi))[:, None]
        self.accepted = self.latest = self.pose(np.zeros(3 * n), SKINS[0])[0]

    def smoothed(self, values: np.ndarray) -> np.ndarray:
        return np.fft.irfft(self.filter * np.fft.rfft(values, axis=0), len(values), axis=0)

    def pose(self, unknowns: np.ndarray, skin: Skin) -> tuple[Pose, np.ndarray, np.ndarray]:
        raw = self.tangents + self.smoothed(unknowns.reshape(-1, 3))
        sizes = np.linalg.norm(raw, axis=1, keepdims=True)
        tangents = raw / sizes
        points = np.roll(np.cumsum(tangents - tangents.mean(axis=0), axis=0), 1, axis=0) / len(raw)
        return Pose(self.model, skin, points - points.mean(axis=0)), tangents, sizes

    def energy(self, unknowns: np.ndarray, skin: Skin) -> tuple[float, np.ndarray]:
        pose, tangents, sizes = self.pose(unknowns, skin)
        by_edge, self.gap = pose.by_edge, tangents.mean(axis=0)
        by_tangent = (by_edge - by_edge.mean(axis=0) + self.pull + CLOSING * self.gap) / len(tangents)
        by_raw = (by_tangent - np.vecdot(by_tangent, tangents)[:, None] * tangents) / sizes
        energy = pose.energy + (self.pull + CLOSING / 2 * self.gap) @ self.gap
        if len(colliding_pairs(self.model.strands, self.accepted.points, pose.points)[0]):
            return max(energy, 1.1 * self.accepted.energy), self.smoothed(by_raw).ravel()
        self.latest = pose
        return energy, self.smoothed(by_raw).ravel()

    def solve(self, method: str) -> tuple[float, el.Curve, bool]:
        started, unknowns = time.process_time(), np.zeros(self.tangents.size)

        def arrived() -> bool:
            pose = self.accepted
            return (
                pose.skin.thickness == THICKNESS
                and pose.overlap < 0.005
                and pose.bending < 1.0005 * self.goal
            )

        def watch(_: np.ndarray) -> None:
            self.accepted = self.latest
            if arrived() or time.process_time() - started > LIMIT:
                raise Stop

        with suppress(Stop):
            for skin in SKINS + SKINS[-1:] * 5:
                final = skin is SKINS[-1]
                options = {
                    "maxiter": 10_000,
                    "ftol": (1e-9 if final else 1e-6) * (100 if method == "SLSQP" else 1),
                }
                unknowns = minimize(
                    self.energy, unknowns, skin, method, True, callback=watch, options=options
                ).x
                self.pull = self.pull + CLOSING * self.gap
        return time.process_time() - started, el.Curve(self.accepted.points), arrived()


def unit_sample(name: str, n: int = 128) -> el.Curve:
    curve = el.knot_sample(name, n)[0]
    return curve.scaled(1 / curve.length)


def race() -> None:
    print("| Knot, n = 128, d = L/200 | Method | L∫κ²/4π² | Seconds | Times ours |\n|---|---|---|---|---|")
    for name in ("3_1", "4_1", "5_2"):
        start, times = unit_sample(name), []
        for _ in range(3):
            started = time.process_time()
            wire = el.relax_knot(start, THICKNESS)
            times.append(time.process_time() - started)
        print(
            f"| {name} | relax_knot, {wire.steps} steps | {wire.bending_ratios[0]:.3f} | {min(times):.3f} | 1 |"
        )
        for method in ("L-BFGS-B", "SLSQP"):
            seconds, curve, arrived = Baseline(start, wire.energy).solve(method)
            ratio = curve.length * el.bending_energy(curve) / (2 * np.pi**2)
            note = "" if arrived else ", not arrived"
            note += "" if el.alexander_polynomial(curve) == el.alexander_polynomial(start) else ", untied"
            print(f"| | {method}{note} | {ratio:.3f} | {seconds:.2f} | {seconds / min(times):.0f} |")


def step_cost(name: str, n: int) -> float:
    """The mean seconds of a step with all n edges, but for the first, which includes resampling."""
    stamps = [
        time.process_time() for wire in el.iter_wires(unit_sample(name), THICKNESS, n) if wire.curve.n == n
    ]
    return float(np.diff(stamps[:-1]).mean())


def scaling() -> None:
    print("\n| Knot | n | ms a step | at 10 n | Ratio |\n|---|---|---|---|---|")
    for name, n in (("4_1", 128), ("5_2", 128), ("4_1", 400)):
        few, many = step_cost(name, n), step_cost(name, 10 * n)
        print(f"| {name} | {n} | {1e3 * few:.1f} | {1e3 * many:.1f} | {many / few:.1f} |")


def michell_threshold(twist_stiffness: float) -> float:
    """The least linking number at which a ring buckles, over √3/C, by bisection."""
    low, high, ring = 0.9, 1.1, unit_sample("0_1")
    while high - low > 2e-4:
        middle = (low + high) / 2
        wires = el.iter_wires(
            ring, 0.01, linking=middle * 3**0.5 / twist_stiffness, twist_stiffness=twist_stiffness
        )
        low, high = (low, middle) if any(abs(wire.writhes[0]) > 1e-4 for wire in wires) else (middle, high)
    return high


def limits() -> None:
    print("\n| L∫κ²/4π², n = 256 | d = L/100 | L/200 | L/1,000 | L/10,000 |\n|---|---|---|---|---|")
    for name in ("3_1", "3_1-threefold", "5_1", "4_1"):
        wires = (el.relax_knot(unit_sample(name), d, 256) for d in (0.01, 0.005, 0.001, 0.0001))
        print(f"| {name} | {' | '.join(f'{wire.bending_ratios[0]:.4f}' for wire in wires)} |")
    print(
        "\nMichell's threshold over √3/C:", *(f"{michell_threshold(c):.4f} at C = {c};" for c in (0.5, 1, 2))
    )
    wires = list(el.iter_wires(unit_sample("0_1"), 0.01, linking=5))
    error = max(abs(wire.twists[0] + el.writhe(wire.curve) - 5) for wire in wires)
    print(
        f"Lk = 5: Wr = {wires[-1].writhes[0]:.3f} after {wires[-1].steps} steps; |Tw + Wr − Lk| ≤ {error:.0e}"
    )


def main() -> None:
    race()
    scaling()
    limits()


if __name__ == "__main__":
    main()
