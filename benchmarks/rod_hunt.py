"""Seeded problems of every kind for `solve_rod`: `python -m benchmarks.rod_hunt [COUNT [FIRST]]`.

Ten kinds take turns, in random axes, and units from 1e-9 to 1e9. Ends lie in space, in a plane, on a line or nearly so,
with spans from 0 to the whole length. A rod counts as solved if it is stable, has its supports in place, keeps clear
of its obstacles, and if its forces and moments balance, as judged from its points. Its true error is its difference
from the same problem on six times the edges, or in contact three times.
"""

import re
import sys
import time
import warnings
from collections import Counter
from itertools import product
from typing import Any

import numpy as np
from scipy.spatial.transform import Rotation

import elastica as el

ENDS = [pair for pair in product((el.Clamp, el.Pin, el.Free), repeat=2) if pair != (el.Free, el.Free)]
LAYOUTS = [(1, 1, 1), (1, 1, 1), (1, 1, 0), (1, 1, 0), (1, 0, 0), (1, 1e-4, 1e-4)]
STRIP = 3
KINDS = ("ends", "section", "slide", "beam", "moment", "curled", "varying", "table", "peg", "moved")
CAUSES = (
    "whole length apart|too thick|jams|inside obstacles|nothing holds|out of reach|"
    "it kinks|caught on itself|may have no rest"
)


class Problem:
    """Random arguments for `solve_rod`. Sizes are drawn for L = B = 1, and then given their units."""

    def __init__(self, seed: int) -> None:
        self.rng = rng = np.random.default_rng(seed)
        self.kind, layout = KINDS[seed % len(KINDS)], rng.integers(len(LAYOUTS))
        self.spread, self.turn = LAYOUTS[layout], Rotation.random(rng=rng).as_matrix()
        self.length, self.unit_force = 10 ** rng.uniform(-9, 9, 2)
        self.origin, self.stiffness = self.length * rng.normal(size=3), self.unit_force * self.length**2
        span = rng.choice([rng.uniform(), 1 - 10 ** rng.uniform(-3, -1), 0, 1], p=[0.86, 0.08, 0.04, 0.02])
        kinds = ENDS[seed // len(KINDS) % len(ENDS)]
        self.inputs: dict[str, Any] = {
            "length": self.length,
            "start": self.hold(kinds[0], self.origin),
            "end": self.hold(kinds[1], self.origin + span * self.length * self.direction()),
            "stiffness": self.stiffness,
            "twist_stiffness": self.stiffness * 10 ** rng.uniform(-0.5, 0.2),
            "weight": self.force(-1, 2.5) / self.length * rng.integers(2),
            "plane": self.turn[:, 2] if layout == STRIP else None,
        }
        if kinds == ENDS[0] and layout != STRIP:
            self.inputs["twist"] = rng.uniform(-2.5, 2.5) * 2 * np.pi
        getattr(self, self.kind)()

    def direction(self) -> np.ndarray:
        vector = self.turn @ (self.rng.normal(size=3) * self.spread)
        return vector / np.linalg.norm(vector)

    def force(self, least: float, most: float) -> np.ndarray:
        return self.direction() * 10 ** self.rng.uniform(least, most) * self.unit_force

    def hold(self, kind: type, point: np.ndarray) -> Any:
        return kind(
            *{el.Clamp: (point, self.direction()), el.Pin: (point,), el.Free: (self.force(-1, 2),)}[kind]
        )

    def place(self, *local: float) -> np.ndarray:
        return self.origin + self.length * self.turn @ local

    def ends(self) -> None:
        pass

    def section(self) -> None:
        size, shape = self.length * 10 ** self.rng.uniform(-3, -1.5), self.rng.integers(3)
        sizes = [(size,), (size, size / 8), (size * 10 ** self.rng.uniform(-1, 1), size)][shape]
        make = (el.Section.round, el.Section.tube, el.Section.rectangle)[shape]
        young = self.stiffness / min(make(*sizes, 1).stiffness)
        section = make(*sizes, young, density=1)
        gravity = self.inputs["weight"] / section.mass
        self.inputs |= {
            "section": section,
            "gravity": gravity,
            "weight": (0, 0, 0),
            "stiffness": 1,
            "twist_stiffness": None,
        }

    def slide(self) -> None:
        pull = self.rng.normal() * 10 * self.unit_force
        point, tangent = self.origin + 0.6 * self.length * self.direction(), self.direction()
        self.inputs["start"] = self.hold([el.Clamp, el.Pin][self.rng.integers(2)], self.origin)
        self.inputs["end"] = el.Slide(
            point, self.direction(), pull, tangent if self.rng.integers(2) else None
        )
        self.inputs.pop("twist", None)

    def beam(self) -> None:
        """One fixed hold, and rollers or free ends on its line."""
        places, along = np.sort(self.rng.uniform(0.05, 0.95, self.rng.integers(1, 4))), self.turn[:, 0]
        places = [0.0, *places.tolist(), 1.0]
        holds: list[Any] = [el.Slide(self.place(at, 0, 0), along) for at in places]
        for end in (0, -1):
            holds[end] = el.Free(self.force(-1, 1)) if self.rng.integers(2) else holds[end]
        fixed = self.rng.integers(len(places))
        holds[fixed] = (
            el.Clamp(self.place(places[fixed], 0, 0), along)
            if self.rng.integers(2)
            else el.Pin(self.place(places[fixed], 0, 0))
        )
        loads = [el.Load(self.rng.uniform(), self.force(-1, 1.5)) for _ in range(self.rng.integers(1, 4))]
        self.inputs |= {"start": holds[0], "end": holds[-1], "loads": loads, "twist": 0}
        self.inputs["supports"] = list(zip(places[1:-1], holds[1:-1], strict=True))

    def moment(self) -> None:
        flat = self.spread[2] == 0
        moment = (
            (self.turn[:, 2] if flat else self.direction())
            * self.rng.normal()
            * 2
            * self.unit_force
            * self.length
        )
        self.inputs |= {"start": self.hold(el.Clamp, self.origin), "twist": 0}
        self.inputs["loads"] = [el.Load(self.rng.choice([1, self.rng.uniform()]), moment=moment)]

    def curled(self) -> None:
        rest = self.rng.normal(size=3) * 10 ** self.rng.uniform(0, 1) / self.length
        self.inputs["rest_curvature"] = rest * (0, 1, 0) if self.inputs["plane"] is not None else rest
        self.inputs["stiffness"] = self.stiffness * 10 ** self.rng.uniform(0, 1, 2)

    def varying(self) -> None:
        (taper, jump), at, weight = (
            self.rng.uniform(-2, 2, 2),
            self.rng.uniform(),
            self.force(0, 2) / self.length,
        )
        self.inputs["stiffness"] = lambda s: self.stiffness * np.exp(taper * s + jump * (s > at))
        self.inputs["weight"] = lambda s: weight * (2 * s if s < 1 - at else 1)

    def table(self) -> None:
        down = self.direction()
        points = [one.point for one in (self.inputs["start"], self.inputs["end"]) if hasattr(one, "point")]
        lowest = max(points, key=lambda point: point @ down) + down * self.length * self.rng.uniform(
            0.05, 0.3
        )
        self.inputs["weight"] = down * 10 ** self.rng.uniform(1, 2.7) * self.unit_force / self.length
        self.inputs["obstacles"] = [el.Plane(lowest, -down)]

    def peg(self) -> None:
        """A clamp, and a ball or a cylinder that its rod may sag onto."""
        centre, radius = (
            self.place(self.rng.uniform(0.3, 0.6), -0.2, 0),
            self.length * self.rng.uniform(0.02, 0.15),
        )
        end = el.Pin(self.place(0.8, 0, 0)) if self.rng.integers(2) else el.Free()
        body = (
            el.Ball(centre, radius)
            if self.rng.integers(3) == 0
            else el.Cylinder(
                centre, self.turn @ (self.rng.normal() / 5 * (self.inputs["plane"] is None), 0, 1), radius
            )
        )
        weight = -self.turn[:, 1] * 10 ** self.rng.uniform(1, 2.7) * self.unit_force / self.length
        self.inputs |= {
            "start": el.Clamp(self.origin, self.turn[:, 0]),
            "end": end,
            "weight": weight,
            "obstacles": [body],
            "twist": 0,
        }

    def moved(self) -> None:
        """Go on from the rod whose far end is elsewhere, and whose weight is less."""
        end = self.inputs["end"]
        earlier = self.hold(
            type(end), self.origin + self.rng.uniform(0.3, 0.8) * self.length * self.direction()
        )
        self.inputs["initial"] = self.inputs | {"end": earlier, "weight": self.inputs["weight"] / 2, "n": 64}

    def solved(self, **changes: Any) -> el.Rod:
        inputs = self.inputs | changes
        return el.solve_rod(
            **inputs | {"initial": inputs.get("initial") and el.solve_rod(**inputs["initial"])}
        )


def faults(rod: el.Rod, inputs: dict[str, Any]) -> list[str]:
    """Return the names of the conditions that a rod does not meet."""
    length, x, s = rod.length, rod.points, rod.arclengths / rod.length
    force = (
        np.abs(rod.forces).max()
        + np.abs(rod.moments).max() / length
        + 1e-3 * rod.inputs.stiffnesses.mean[0] / length**2
    )
    # All that acts between the ends, as s/L, place, force and moment.
    fine = np.linspace(0, 1, 8 * rod.n + 1)
    middles = np.column_stack([np.interp((fine[1:] + fine[:-1]) / 2, s, column) for column in x.T])
    shares = sum(rod.inputs.weights.shares(fine)) * length
    acting = [(middles, shares, 0 * shares)]
    for (at, _), *reaction in zip(
        inputs.get("supports", ()), rod.support_forces, rod.support_moments, strict=True
    ):
        acting.append((x[np.abs(s - at).argmin()], *reaction))
    acting += [
        (x[np.abs(s - one.at).argmin()], one.force, one.moment)
        for one in inputs.get("loads", ())
        if one.at < 1
    ]
    outer = rod.contacts.curves[:, 1] != 0
    acting.append((rod.contacts.points[outer, 0], rod.contacts.forces[outer], 0 * rod.contacts.forces[outer]))
    acting += [(x[0], rod.start_force, rod.start_moment), (x[-1], rod.end_force, rod.end_moment)]
    places, forces, moments = (np.vstack(column) for column in zip(*acting, strict=True))
    errors = {
        "index": rod.index or 0,
        "forces": np.abs(forces.sum(axis=0)).max() / force,
        # The weight's lever is taken on finer pieces than the rod's own edges.
        "moments": np.abs((np.cross(places - x[0], forces) + moments).sum(axis=0)).max()
        / (force * length)
        / 100,
        "edges": 0 if rod.section else np.abs(rod.arc.edge_lengths / np.diff(rod.arclengths) - 1).max(),
        "clearance": max(0, 0.99 * rod.thickness - rod.clearance),
    }
    for at, hold in ((0, rod.start), *inputs.get("supports", ()), (1, rod.end)):
        k = np.abs(s - at).argmin()
        if isinstance(hold, el.Free):
            miss = ((rod.end_force if at else rod.start_force) - hold.force) / force
        else:
            line = np.array(getattr(hold, "direction", (0, 0, 0)))
            miss = (x[k] - hold.point - line * (line @ (x[k] - hold.point))) / length
        tangent = getattr(hold, "tangent", None) or rod.frames[k, 2]
        errors[f"support at {at:.2g}"] = np.abs([miss, rod.frames[k, 2] - tangent]).max()
    for body in inputs.get("obstacles", ()):
        errors["obstacle"] = max(0, 0.49 * rod.thickness - heights(body, x).min()) / length
    return [name for name, error in errors.items() if not error < (1e-4 if len(rod.contacts) else 1e-6)]


def heights(body: Any, points: np.ndarray) -> np.ndarray:
    if isinstance(body, el.Plane):
        return (points - body.point) @ body.normal
    offsets = points - body.centre if isinstance(body, el.Ball) else np.cross(points - body.point, body.axis)
    return np.linalg.norm(offsets, axis=1) - body.radius


def true_error(rod: el.Rod, fine: el.Rod) -> float:
    def sampled(rows: np.ndarray) -> np.ndarray:
        return np.column_stack([np.interp(rod.arclengths, fine.arclengths, column) for column in rows.T])

    def largest(rows: np.ndarray) -> float:
        return float(np.linalg.norm(rows, axis=1).max())

    # A moment jumps at a clamp or a load, so it cannot be read between the two points across that.
    beyond = fine.arclengths[np.searchsorted(fine.arclengths, rod.arclengths)]
    straddled = np.isin(beyond, rod.length * rod.inputs.stations[1:-1]) & (beyond != rod.arclengths)
    unit = rod.inputs.stiffnesses.mean[0] / rod.length
    moment = largest(fine.moments) + 1e-6 * largest(fine.forces) * rod.length + 1e-9 * unit
    borne = np.linalg.norm(fine.contacts.forces[fine.contacts.curves[:, 1] > 0], axis=1).sum()
    moment = max(moment, 1e-3 * borne * rod.length)  # A rod that lies flat has no moment to compare with.
    reactions = [np.vstack((one.start_force, one.end_force, one.support_forces)) for one in (rod, fine)]
    energies = [one.bending_energy + one.twist_energy + one.stretch_energy for one in (rod, fine)]
    return max(
        largest(sampled(fine.points) - rod.points) / rod.length,
        largest((sampled(fine.moments) - rod.moments)[~straddled]) / moment,
        largest(np.subtract(*reactions)) / max(largest(fine.forces), moment / rod.length, borne / 10),
        abs(energies[0] - energies[1])
        / (energies[1] + 1e-18 * unit + (1e-4 * borne * rod.length) ** 2 / unit),
    )


def outcome(seed: int, compare: bool = True) -> tuple[str, float]:
    """Return what became of a problem, and its true error over its estimate, or NaN."""
    problem = Problem(seed)
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", el.ElasticaWarning)
        try:
            rod = problem.solved()
        except el.ElasticaError as error:
            cause = re.search(CAUSES, str(error))
            return (f"refused: {cause[0]}" if cause else f"FAILED: {error}"), np.nan
        if wrong := faults(rod, problem.inputs):
            return f"FAILED: {', '.join(wrong)}", np.nan
        stated = 1e-2 if (rod.contacts.curves[:, 1] <= 0).any() else 2e-3
        words = (
            "solved"
            + " in contact" * (len(rod.contacts) > 0)
            + ", and warned of its error" * (rod.error > stated)
        )
        assert rod.error <= stated or notes
        if not compare:
            return words, np.nan
        try:
            fine = problem.solved(n=(3 if len(rod.contacts) else 6) * rod.n)
        except el.ElasticaError:
            return words, np.inf
    # Below a millionth, the estimate is one of round-off.
    return words, true_error(rod, fine) / max(rod.error, 1e-6)


def main(count: int = 100, first: int = 0) -> None:
    counts: Counter[str] = Counter()
    ratios = []
    for seed in range(first, first + count):
        started = time.process_time()
        words, ratio = outcome(seed)
        counts[words] += 1
        ratios += [ratio] * (not np.isnan(ratio))
        if (seed + 1 - first) % 100 == 0:
            print(f"{seed + 1 - first:,} done", file=sys.stderr, flush=True)
        if (seconds := time.process_time() - started) > 5 or words.startswith("FAILED") or ratio > 2:
            print(
                f"seed {seed}, {KINDS[seed % len(KINDS)]}: {words}; {ratio:.3g} times its estimate; {seconds:.1f} s",
                flush=True,
            )
    print("\n| Outcome | Cases |\n|---|---|")
    for words, number in counts.most_common():
        print(f"| {words} | {number:,} |")
    within = np.less_equal(ratios, 2).sum()
    print(
        f"\nThe true error is within twice the estimate in {within} of {len(ratios)}; "
        f"the median ratio is {np.median(ratios):.2f}."
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
