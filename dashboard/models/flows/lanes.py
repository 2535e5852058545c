"""The frames of one run as arrays to draw and to plot, gathered while they are computed."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

import elastica as el
from dashboard.models.flows.plan import LanePlan, Plan
from elastica.arrays import FloatArray, norm
from elastica.flows import Frame, iter_frames, shape_distance
from elastica.flows.hierarchy.bending import bending_hamiltonian

QUANTITIES = ("length", "area", "volume")
# A move of less than this share of R = L/2π in a whole run goes unseen.
_UNSEEN = 0.1


@dataclass(frozen=True)
class Lane:
    """Each array has one row a frame. `stopped` is the reason for an early end, if there was one.

    `vertices` and `velocities` are the library's. `shown` is the period of the same polygon that is drawn,
    and `expected` that of the rigid motion which theory predicts. `slid` is how many edges further on
    the points are that were its vertices at time 0. `curvatures` go with `shown`, and `waves` are |ψ| at even
    steps of arc length. `numbers` holds the columns of the table. `steady` is whether the shape would
    seem to stand still before a camera that follows its centre.
    """

    plan: LanePlan
    stopped: str
    vertices: FloatArray
    velocities: FloatArray
    shown: FloatArray
    expected: FloatArray
    slid: FloatArray
    centres: FloatArray
    curvatures: FloatArray
    waves: FloatArray
    implicit: FloatArray
    numbers: dict[str, FloatArray]
    steady: bool

    def frames(self) -> list[Frame]:
        rows = zip(self.numbers["time"].tolist(), self.vertices, self.velocities, self.implicit, strict=True)
        g = self.plan.curve.monodromy
        return [Frame(time, el.Curve(x, g), velocity, bool(implicit)) for time, x, velocity, implicit in rows]

    def curve_at(self, time: float | None) -> el.Curve:
        return el.Curve(self.vertices[self.frame_at(time)], self.plan.curve.monodromy)

    def frame_at(self, time: float | None) -> int:
        """Return the frame that is on show at a time; without one, the last."""
        times = self.numbers["time"]
        return len(times) - 1 if time is None else int(np.abs(times - time).argmin())

    def foretold(self, moves: FloatArray, duration: float) -> FloatArray:
        """Return how far things that have moved steadily so far, a row a frame, will move in the whole run."""
        return (moves[-1] - moves[0]) * duration / (self.numbers["time"][-1] or duration)


class LaneRecorder:
    """Computes a lane one frame at a time."""

    def __init__(self, plan: Plan, lane: LanePlan) -> None:
        self._lane, self.stopped, self.curve = lane, "", lane.curve
        self._coming = iter_frames(lane.curve, plan.flow, plan.duration, plan.frames, lane.scheme)
        self._time_unit = plan.choice.unit(lane.curve)
        self._bending = bending_hamiltonian(lane.curve)
        self._rows: dict[str, list[FloatArray]] = defaultdict(list)
        self._numbers: dict[str, list[float]] = defaultdict(list)
        self._slide = (
            plan.choice.slide(lane.curve) if plan.choice.slide and lane.scheme == "hamiltonian" else 0.0
        )
        self._duration, self._change, self._steady = plan.duration, 0.0, False

    def advance(self) -> None:
        if self.stopped:
            return
        try:
            frame = next(self._coming)
        except el.ConvergenceError as error:
            self.stopped = str(error)
            return
        self.curve = frame.curve
        self._draw(frame)
        self._measure(frame)

    def compare(self, reference: "LaneRecorder") -> None:
        """Record the newest frame's distance from another lane's."""
        if not self.stopped:
            distance = 0.0 if reference is self else shape_distance(self.curve, reference.curve)
            self._numbers["distance"].append(distance / self.curve.length)

    def lane(self) -> Lane:
        arrays = {"expected": np.empty((0, 0, 3))} | {
            name: np.array(rows) for name, rows in self._rows.items()
        }
        numbers = {name: np.array(values) for name, values in self._numbers.items()}
        return Lane(self._lane, self.stopped, numbers=numbers, steady=self._steady, **arrays)

    def _draw(self, frame: Frame) -> None:
        whole, part = divmod(self._slide * frame.time, 1)
        shown = frame.curve.rolled(int(whole)) if whole else frame.curve
        arcs = shown.arclengths[:-1] * shown.n / shown.length
        g = shown.monodromy
        row = {
            "vertices": frame.curve.vertices,
            "velocities": frame.velocity,
            "shown": shown.vertices,
            "implicit": np.array(frame.implicit),
            "slid": np.array(part),
            "centres": centre_of(shown) + part / shown.n * g.shift * g.axis,
            "curvatures": shown.vertex_curvatures,
            "waves": np.interp(np.arange(shown.n) + part, arcs, np.abs(el.hasimoto(shown)), period=shown.n),
        }
        if self._lane.expected:
            expected = self._lane.expected.moved(self._lane.curve, frame.time)
            self._numbers["distance"].append(shape_distance(shown, expected) / shown.length)
            row["expected"] = _period_beside(expected, shown).vertices
        for name, values in row.items():
            self._rows[name].append(values)
        self._watch(shown, frame.time)

    def _watch(self, shown: el.Curve, time: float) -> None:
        """Judge by the frames so far whether the shape will be seen to change."""
        first, centres = self._lane.curve, self._rows["centres"]
        if time and self._change < unseen(first):
            # Vertices that only slide leave the first polygon by as much as its edges cut the bends short.
            sag = (first.edge_lengths * first.turning_angles).max() / 4
            followed = shown.moved(translation=centres[0] - centres[-1])
            self._change = max(self._change, shape_distance(followed, first) - sag)
            self._steady = bool(self._change * self._duration / time < unseen(first))

    def _measure(self, frame: Frame) -> None:
        """Drifts and rates are relative to L, and to R² and R³ for R = L/2π, since A and V may be zero."""
        first, now = self._lane.curve, frame.curve
        radius = first.length / math.tau
        scales = np.array([first.length, radius**2, radius**3])

        def sizes(length: float, momentum: FloatArray) -> FloatArray:
            return np.array([abs(length), norm(momentum[3:]), norm(momentum[:3])]) / scales

        drifts = sizes(now.length - first.length, now.momentum - first.momentum)
        rates = sizes(frame.length_rate, frame.momentum_rate) * self._time_unit
        numbers = {"time": frame.time, "length": now.length}
        for name in QUANTITIES[1:]:
            numbers |= {
                f"{name}_{axis}": value for axis, value in zip("xyz", getattr(now, name), strict=True)
            }
        for name, drift, rate in zip(QUANTITIES, drifts, rates, strict=True):
            numbers |= {f"{name}_drift": drift, f"{name}_rate": rate}
        numbers["edge_ratio"] = now.edge_lengths.max() / now.edge_lengths.min()
        # The floor is the energy of a gentle bend, for the sake of a straight line.
        numbers["bending_drift"] = abs(bending_hamiltonian(now) - self._bending) / max(
            self._bending, 1e-3 / radius
        )
        for name, value in numbers.items():
            self._numbers[name].append(value)


def unseen(curve: el.Curve) -> float:
    """Return the least move of a curve that a visitor would notice in a run."""
    return _UNSEEN * curve.length / math.tau


def centre_of(curve: el.Curve) -> FloatArray:
    """Return the centre of mass of a period; under a screw, its foot on the axis."""
    g = curve.monodromy
    centre = curve.edge_lengths @ (curve.polyline[:-1] + curve.edge_vectors / 2) / curve.length
    return g.point + g.axis * (g.axis @ (centre - g.point)) if g.angle else centre


def _period_beside(curve: el.Curve, other: el.Curve) -> el.Curve:
    """Return the period of a curve that lies level with another's along the axis."""
    g = curve.monodromy
    if abs(g.shift) < 1e-3 * curve.length:
        return curve
    return curve.rolled(round(float(g.axis @ (centre_of(other) - centre_of(curve))) / g.shift * curve.n))
