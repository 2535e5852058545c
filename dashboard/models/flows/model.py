"""Flows: how does a curve move under the Hamiltonian flows?"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

import param

from dashboard.limits import MAX_VERTICES
from dashboard.models.base import Inputs, Partial
from dashboard.models.flows.choices import CHOICES
from dashboard.models.flows.lanes import Lane, LaneRecorder
from dashboard.models.flows.plan import MOST_LANES, SCHEME_LABELS, Plan, make_plan
from dashboard.models.resampling import ResamplingModel, sample_preset
from dashboard.models.source import ELASTICA_SOURCES, SOURCE_CONTROLS
from elastica.arrays import FloatArray
from elastica.flows import Run
from elastica.geometry.samples import POLYGON_SIDES

_DISPLAY = ("follow", "ghost", "arrows", "marks", "predicted", "colouring", "periods")
_ADVECTING = {
    "flow": "tangent",
    "schemes": ["hamiltonian", "local", "maccormack"],
    "span": 1.0,
    "marks": True,
}
_WITH_LOCAL = {"schemes": ["hamiltonian", "local"]}
_RESOLUTIONS = {"compare": "resolutions", "n": 48, "ghost": False}
_PLAIN = {"follow": True, "ghost": True, "arrows": False, "marks": False}

_PRESETS: dict[str, dict[str, Any]] = {
    "Trefoil": {},
    "Smoke ring": sample_preset("circle", 48, span=2.0, follow=False, arrows=True),
    "Ellipse": sample_preset("ellipse", 48, span=4.0, **_WITH_LOCAL),
    "Kelvin waves": sample_preset("kelvin-wave", 64, span=1.0),
    "Hasimoto's soliton": sample_preset("hasimoto-soliton", 80, span=1.0, periods=1, ghost=False),
    "A polygon's revival": sample_preset("polygon", 100, span=math.tau / POLYGON_SIDES**2, **_WITH_LOCAL),
    "Closed elastica at three n": {"source": "closed", "span": 3.0, **_RESOLUTIONS},
    "Open elastica at three n": {
        **{"source": "translation", "area": 1.0, "volume": 1.0, "shift": 2.0, "span": 3.0, "periods": 2},
        **_RESOLUTIONS,
    },
    "Tangent flow: star": sample_preset("star", 100, **_ADVECTING),
    "Tangent flow: bunny": sample_preset("bunny", 128, **_ADVECTING),
    "Tangent flow: coarse fourfold elastica": {
        **{"source": "symmetric", "p": 1, "q": 4, "volume": 2.0, "n": 28},
        **_ADVECTING | {"span": 2.0},
    },
    "mKdV soliton on a sphere": sample_preset("spherical-soliton", 64, flow="mkdv", span=1.5, ghost=False),
}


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
        return "first curve" if self.plan.choice.keeps_shape else "predicted rigid motion"

    def run(self) -> Run:
        """Return the principal lane as the library's run."""
        lane = self.principal
        name = self.plan.choice.flow.name if self.plan.choice.flow else "rigid"
        if len(lane.vertices) == self.plan.frames:
            return Run(lane.frames(), name, lane.plan.scheme)
        return Run(
            lane.frames(), name, lane.plan.scheme, False, lane.stopped or "saved before it was finished"
        )

    @property
    def notes(self) -> tuple[str, ...]:
        return (
            *self.plan.notes,
            *(f"{lane.plan.title}: {lane.stopped}." for lane in self.lanes if lane.stopped),
        )


class FlowsModel(ResamplingModel):
    """A curve, a flow, and the schemes or resolutions to run side by side."""

    n = param.Integer(80, bounds=(3, MAX_VERTICES))
    flow = param.Selector(
        objects={choice.label: name for name, choice in CHOICES.items()},
        label="Flow",
        doc="The flow, with the Hamiltonian that generates it.",
    )
    compare = param.Selector(
        objects={"Schemes": "schemes", "n/4, n/2 and n": "resolutions"},
        label="Side by side",
        doc="Compare schemes on one polygon, or the Hamiltonian scheme on three polygons.",
    )
    schemes = param.ListSelector(
        default=["hamiltonian"],
        objects={label: name for name, label in SCHEME_LABELS.items()},
        label="Schemes",
        doc=f"Up to {MOST_LANES} ways to move the vertices. The Hamiltonian one is the paper's.",
    )
    span = param.Number(
        1.0,
        bounds=(1e-4, 1000),
        label="Length of run",
        doc="In laps or turns. For the vortex flow in units of R², and for mKdV of R³, where R = L/2π.",
    )
    follow = param.Boolean(
        True, label="Camera follows", doc="Keep the moving curve in the middle of the view."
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

    main = ("span", "n")
    sections: ClassVar = {
        "": ("flow", "compare", "schemes"),
        "Curve": (*SOURCE_CONTROLS[:-1], "resample"),
        "Display": _DISPLAY,
    }
    view_settings = frozenset(_DISPLAY)
    stops: ClassVar = {
        "n": (8, 12, 16, 20, 24, 32, 40, 48, 64, 80, 100, 128, 160, 200, 256),
        "span": (0.1, 0.25, 0.5, 1, 1.5, 2, 3, 4, 6, 8, 12, 20),
    }
    presets: ClassVar = {name: _PLAIN | values for name, values in _PRESETS.items()}

    def applies(self, name: str) -> bool:
        choice = CHOICES[self.flow]
        can_refine = super().applies("n") and not choice.rigid
        rules = {
            "compare": can_refine,
            "schemes": bool(choice.schemes) and not (can_refine and self.compare == "resolutions"),
            "follow": not choice.slide and (not choice.keeps_shape or self.may_repeat()),
            "arrows": not choice.slide,
            "marks": not choice.slide,
            "predicted": choice.moves_elastica_rigidly and self.source in ELASTICA_SOURCES.values(),
            "periods": self.may_repeat(),
        }
        return rules[name] if name in rules else super().applies(name)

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
        due = 1
        for count in range(1, plan.frames + 1):
            for recorder in recorders:
                recorder.advance()
            finished = count == plan.frames or all(recorder.stopped for recorder in recorders)
            result = None
            # Each result goes to the browser whole, so they come ever less often, but ahead of the playing.
            if finished or count >= due:
                due = count + 4 + count // 3
                result = FlowsResult(plan, tuple(recorder.lane() for recorder in recorders))
            yield Partial(result, count / plan.frames, "Computing frames")
            if finished:
                return
