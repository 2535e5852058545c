"""Flows: how does a curve move under the Hamiltonian flows?"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

import param

from dashboard.limits import MAX_VERTICES
from dashboard.models.base import Inputs, Partial
from dashboard.models.flows.choices import CHOICES
from dashboard.models.flows.lanes import Lane, LaneRecorder, unseen
from dashboard.models.flows.plan import MOST_LANES, SCHEME_LABELS, Plan, make_plan
from dashboard.models.flows.presets import PRESETS
from dashboard.models.resampling import ResamplingModel
from dashboard.models.source import ELASTICA_SOURCES, SOURCE_CONTROLS
from elastica.arrays import FloatArray, norm
from elastica.flows import Run

_DISPLAY = ("follow", "ghost", "arrows", "marks", "predicted", "colouring", "periods")
_WEIGHTS = ("mix_vortex", "mix_mkdv", "mix_bending", "mix_tangent")


@dataclass(frozen=True)
class FlowsResult:
    """A run so far. A lane that stopped early is shorter than the others."""

    plan: Plan
    lanes: tuple[Lane, ...]

    @property
    def times(self) -> FloatArray:
        return max((lane.numbers["time"] for lane in self.lanes), key=len)

    @property
    def end(self) -> float:
        """The time at which the run will end, or has stopped."""
        stopped = all(lane.stopped for lane in self.lanes) and len(self.times) > 1
        return float(self.times[-1]) if stopped else self.plan.duration

    @property
    def principal(self) -> Lane:
        """The first of the lanes with the most vertices."""
        return max(self.lanes, key=lambda lane: lane.plan.curve.n)

    @property
    def reference(self) -> str:
        """What a lane's distance is measured from."""
        if self.plan.reference:
            return f"{self.plan.reference.title.lower()} flow"
        return "first curve" if self.plan.choice.keeps_shape else "predicted rigid motion"

    def run(self, lane: Lane | None = None) -> Run:
        """Return a lane, or else the principal one, as the library's run."""
        lane = lane or self.principal
        name = self.plan.choice.flow or getattr(self.plan.flow, "name", "rigid")
        if len(lane.vertices) == self.plan.frames:
            return Run(lane.frames(), name, lane.plan.scheme)
        return Run(
            lane.frames(), name, lane.plan.scheme, False, lane.stopped or "saved before it was finished"
        )

    @property
    def looks_still(self) -> bool:
        """Whether only marks, or a camera that lags, can show that the curve moves."""
        return self.plan.only_slides or self.plan.is_uniform or self.lanes[-1].steady

    @property
    def notes(self) -> tuple[str, ...]:
        return (
            *self.plan.notes,
            *self._why_still(),
            *(f"{lane.plan.title}: {lane.stopped}." for lane in self.lanes if lane.stopped),
        )

    def _why_still(self) -> list[str]:
        plan, lane = self.plan, self.lanes[-1]
        if not lane.steady or plan.only_slides or plan.choice.rigid or not lane.velocities.any():
            return []
        drifts, moves = (
            norm(lane.foretold(points, plan.duration)).max() > unseen(lane.plan.curve)
            for points in (lane.centres, lane.shown)
        )
        if drifts and plan.is_uniform:  # Nobody expects a ring or a helix to change.
            return []
        what = "drifts" if drifts else "slides along itself" if moves else ""
        if not what:
            return ["This curve is all but at rest under this flow, so the picture hardly changes."]
        return [f"Under this flow the curve all but keeps its shape, and only {what}, as the marks show."]


def _weight(default: float, label: str, doc: str) -> Any:
    return param.Number(default, bounds=(-1e6, 1e6), softbounds=(-2, 2), step=0.05, label=label, doc=doc)


class FlowsModel(ResamplingModel):
    """A curve, a flow, and the schemes or resolutions to run side by side.

    >>> from dashboard.models.flows import FlowsModel
    >>> FlowsModel(flow="mkdv", n=32).inputs().flow
    'mkdv'
    """

    n = param.Integer(80, bounds=(3, MAX_VERTICES))
    flow = param.Selector(
        objects={choice.label: name for name, choice in CHOICES.items()},
        label="Flow",
        doc="The flow, with the Hamiltonian that generates it.",
    )
    mix_vortex = _weight(1.0, "Vortex a", "The weight of the length in the Hamiltonian.")
    mix_mkdv = _weight(0.5, "mKdV b", "The weight of the holonomy.")
    mix_bending = _weight(0.25, "Bending c", "The weight of the bending energy.")
    mix_tangent = _weight(0.0, "Sliding", "The speed of the tangent flow, which changes no shape.")
    compare = param.Selector(
        objects={"Schemes": "schemes", "n/4, n/2 and n": "resolutions"},
        label="Side by side",
        doc="Compare schemes on one polygon, or the Hamiltonian scheme on three polygons.",
    )
    schemes = param.ListSelector(
        default=["hamiltonian"],
        objects={label: name for name, label in SCHEME_LABELS.items()},
        label="Schemes",
        doc=f"Up to {MOST_LANES} ways to move the vertices. The Hamiltonian one is the paper's. "
        "The implicit one keeps the edge lengths, and its steps do not shorten as n grows.",
    )
    span = param.Number(
        1.0,
        bounds=(1e-4, 1000),
        label="Run length",
        doc="In laps or turns. With R = L/2π it is in units of R² for the vortex flow and the mix, and of R³ "
        "for mKdV. For the bending flow the unit is 1/κ⁴, with the RMS curvature.",
    )
    follow = param.Boolean(
        True,
        label="Camera follows",
        doc="Keep the moving curve in view. One that only drifts still crosses the picture.",
    )
    ghost = param.Boolean(True, label="First curve", doc="Keep a ghost of the curve at time 0.")
    arrows = param.Boolean(
        False, label="Velocity", doc="Draw the velocity of the vertices, to a common scale."
    )
    marks = param.Boolean(False, label="Marked vertices", doc="Mark a few vertices, to see them slide.")
    predicted = param.Boolean(
        True,
        label="Predicted motion",
        doc="Draw the elastica in the rigid motion that its multipliers predict.",
    )
    colouring = param.Selector(
        objects={"Curvature": "curvature", "Plain": "plain"}, label="Colour", doc="How the tube is coloured."
    )
    periods = param.Integer(
        2, bounds=(1, 4), label="Periods shown", doc="How many periods of a repeating curve are drawn."
    )

    main = (*_WEIGHTS[:3], "span", "n")
    sections: ClassVar = {
        "": ("flow", "mix_tangent", "span", "n", "compare", "schemes"),
        "Curve": (*SOURCE_CONTROLS[:-1], "resample"),
        "Display": _DISPLAY,
    }
    view_settings = frozenset(_DISPLAY)
    stops: ClassVar = {
        "n": (8, 12, 16, 20, 24, 32, 40, 48, 64, 80, 100, 128, 160, 200, 256, 384, 512, 1024, 2048),
        "span": (0.1, 0.25, 0.5, 1, 1.5, 2, 3, 4, 6, 8, 12, 20),
    }
    presets: ClassVar = PRESETS
    colours: ClassVar = {
        **ResamplingModel.colours,
        "mix_vortex": "length",
        "mix_mkdv": "accent",
        "mix_bending": "gold",
    }

    def applies(self, name: str) -> bool:
        choice = CHOICES[self.flow]
        can_refine = super().applies("n") and not choice.rigid
        rules = {
            "compare": can_refine,
            "schemes": bool(choice.schemes) and not (can_refine and self.compare == "resolutions"),
            "follow": not choice.keeps_shape or self.may_repeat(),
            "arrows": not choice.slide,
            "marks": not choice.keeps_shape,
            "predicted": choice.moves_elastica_rigidly and self.source in ELASTICA_SOURCES.values(),
            "periods": self.may_repeat(),
            **{weight: weight in choice.weights.values() for weight in _WEIGHTS},
        }
        return rules[name] if name in rules else super().applies(name)

    def main_sliders(self) -> list[str]:
        """More than three would crowd the picture."""
        return super().main_sliders()[:3]

    def values(self) -> dict[str, Any]:
        """Boxes ticked for another flow are hidden, and do not count. With none left, the Hamiltonian one does."""
        values = super().values()
        if "schemes" in values:
            values["schemes"] = [name for name in self.schemes if name in CHOICES[self.flow].schemes] or [
                "hamiltonian"
            ]
        return values

    def options(self, name: str) -> dict[str, Any]:
        offered, choice = super().options(name), CHOICES[self.flow]
        if name == "schemes":
            return {label: scheme for label, scheme in offered.items() if scheme in choice.schemes}
        if name == "compare" and not choice.schemes:
            return {"Nothing" if value == "schemes" else label: value for label, value in offered.items()}
        return offered

    @staticmethod
    def compute(inputs: Inputs) -> Iterator[Partial]:
        plan = make_plan(inputs)
        recorders = [LaneRecorder(plan, lane) for lane in plan.lanes]
        reference, due = plan.reference and recorders[plan.lanes.index(plan.reference)], 1
        for count in range(1, plan.frames + 1):
            for recorder in recorders:
                recorder.advance()
            if reference:
                for recorder in recorders:
                    recorder.compare(reference)
            finished = count == plan.frames or all(recorder.stopped for recorder in recorders)
            result = None
            # Each result goes to the browser whole, so they come ever less often, but ahead of the playing.
            if finished or count >= due:
                due = count + 4 + count // 3
                result = FlowsResult(plan, tuple(recorder.lane() for recorder in recorders))
            yield Partial(result, count / plan.frames, "Computing frames")
            if finished:
                return
