"""What the Flows page computes: its lanes side by side, and a duration that fits real time."""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

import elastica as el
from dashboard.models.base import Inputs
from dashboard.models.flows.choices import CHOICES, Choice
from dashboard.models.flows.costs import BUDGET_SECONDS, RunBudget, costs
from dashboard.models.resampling import resampled_curve
from dashboard.models.source import is_elastica, solution_of, vertex_count
from elastica.arrays import FloatArray, dot, norm
from elastica.flows import RigidMotion
from elastica.flows.edges import has_equal_edges
from elastica.flows.inputs import regular_curve

SCHEME_LABELS = {
    "hamiltonian": "Hamiltonian",
    "implicit": "Implicit",
    "local": "Local",
    "doubly-discrete": "Doubly discrete",
    "maccormack": "MacCormack",
    "lax-wendroff": "Lax–Wendroff",
    "lax-friedrichs": "Lax–Friedrichs",
    "semi-lagrangian": "Semi-Lagrangian",
}
MOST_LANES = 3

_MOST_FRAMES = 201
_FEWEST_FRAMES = 13
# Frames × vertices of all lanes, which bounds what is sent to the browser.
_MOST_POINTS = 100_000
# The animation plays for these seconds at least, and so much longer than it computes that it seldom stalls.
_SHORTEST_PLAY, _PLAY_OVER_WORK = 10.0, 1.6
_REMEDIES = (
    "With fewer vertices it goes further.",
    "Sharp bends and ripples move fast, and need short steps; with fewer vertices each is cheaper.",
)
# Without its slide, mKdV is off by about the square of the turning angles. Under this angle that is not seen.
_FINE_TURN = 0.1
_IMPLICIT_NOTE = (
    "The implicit scheme runs here, since it goes further than the paper's. "
    "It leaves out the sliding of the vertices, and on so fine a polygon the shape moves almost alike."
)


@dataclass(frozen=True)
class LanePlan:
    """One run. `expected` is the rigid motion by which smooth theory says that the shape moves."""

    title: str
    inputs: Inputs
    curve: el.Curve
    scheme: str
    expected: RigidMotion | None


@dataclass(frozen=True)
class Plan:
    """`seconds` is how long the animation plays, which is longer than it takes to compute.

    `sphere` is the centre and radius of the sphere on which the mKdV flow should keep the curve.
    """

    name: str
    lanes: tuple[LanePlan, ...]
    duration: float
    frames: int
    seconds: float
    sphere: tuple[FloatArray, float] | None
    notes: tuple[str, ...]

    @property
    def choice(self) -> Choice:
        return CHOICES[self.name]

    @property
    def flow(self) -> el.Flow | RigidMotion:
        return self.choice.on(self.lanes[-1].curve, self.lanes[-1].inputs)

    @property
    def reference(self) -> LanePlan | None:
        """The lane that the others are measured against, unless smooth theory does that."""
        found = (lane for lane in self.lanes if lane.scheme == self.choice.reference and not lane.expected)
        return next(found, None) if len(self.lanes) > 1 else None

    @property
    def is_uniform(self) -> bool:
        """Whether the curve is a ring, a helix or a line, which every flow can only carry and slide."""
        curve = self.lanes[-1].curve
        return bool(
            np.ptp(curve.vertex_curvatures) <= 1e-3 * curve.vertex_curvatures.max() + 1e-9 / curve.length
        )

    @property
    def only_slides(self) -> bool:
        weights = self.choice.weights_of(self.lanes[-1].inputs)
        return self.choice.keeps_shape or [name for name in weights if weights[name]] == ["tangent"]


def make_plan(inputs: Inputs) -> Plan:
    notes: list[str] = []
    lanes = _lanes(inputs, notes)
    curve = lanes[-1].curve
    choice = CHOICES[inputs.flow]
    if choice.weights and not any(choice.weights_of(inputs).values()):
        notes.append("Every weight is zero, so nothing moves.")
    flow, duration = choice.on(curve, inputs), inputs.span * choice.unit(curve)
    most_frames = min(_MOST_FRAMES, max(_FEWEST_FRAMES, _MOST_POINTS // sum(lane.curve.n for lane in lanes)))

    def budget_of(lanes: tuple[LanePlan, ...]) -> RunBudget:
        return RunBudget([costs(lane.curve, flow, lane.scheme, choice.cost) for lane in lanes], most_frames)

    budget = budget_of(lanes)
    if choice.slide and budget.longest < duration and all(map(_may_be_implicit, lanes)):
        implicit = tuple(_made_implicit(lane) for lane in lanes)
        with suppress(el.ConvergenceError):
            if (other := budget_of(implicit)).longest > budget.longest:
                lanes, budget = implicit, other
                notes.append(_IMPLICIT_NOTE)
    if duration > budget.longest:
        wanted, duration = duration, float(f"{budget.longest:.2g}")
        notes.append(
            f"The run ends at t = {duration:g} instead of {wanted:.3g}, to stay within {BUDGET_SECONDS:g} s of "
            f"computing. {_REMEDIES[budget.implicit]}"
        )
        if choice.slow_note and not has_equal_edges(curve):
            notes.append(choice.slow_note)
    seconds = max(_SHORTEST_PLAY, _PLAY_OVER_WORK * budget.seconds(duration))
    sphere = _sphere_through(curve) if choice.keeps_spheres else None
    return Plan(inputs.flow, lanes, float(duration), budget.frames, seconds, sphere, tuple(notes))


def _may_be_implicit(lane: LanePlan) -> bool:
    return lane.scheme == "hamiltonian" and lane.curve.turning_angles.max() < _FINE_TURN


def _made_implicit(lane: LanePlan) -> LanePlan:
    title = SCHEME_LABELS["implicit"] if lane.title == SCHEME_LABELS["hamiltonian"] else lane.title
    return replace(lane, title=title, scheme="implicit")


def _lanes(inputs: Inputs, notes: list[str]) -> tuple[LanePlan, ...]:
    if inputs.get("compare") == "resolutions":
        counts = sorted({max(inputs.n // divisor, min(inputs.n, 6)) for divisor in (4, 2, 1)})
        rounded = sorted({vertex_count(inputs.replaced(n=n)) for n in counts})
        return tuple(_lane(f"n = {n}", inputs.replaced(n=n), "hamiltonian") for n in rounded)
    offered = CHOICES[inputs.flow].schemes or {"hamiltonian": ""}
    schemes = inputs.get("schemes", ["hamiltonian"])
    labels = {name: offered[name] or SCHEME_LABELS[name] for name in schemes}
    if len(schemes) > MOST_LANES:
        left_out = " and ".join(labels[name] for name in schemes[MOST_LANES:])
        notes.append(f"At most {MOST_LANES} schemes run side by side, which leaves out {left_out}.")
    first = _lane("", inputs, "")
    return tuple(replace(first, title=labels[name], scheme=name) for name in schemes[:MOST_LANES])


def _lane(title: str, inputs: Inputs, scheme: str) -> LanePlan:
    choice = CHOICES[inputs.flow]
    if choice.moves_elastica_rigidly and is_elastica(inputs):
        solution = solution_of(inputs)
        return LanePlan(title, inputs, regular_curve(solution), scheme, RigidMotion.of_elastica(solution))
    at_rest = RigidMotion() if choice.keeps_shape else None
    return LanePlan(title, inputs, regular_curve(resampled_curve(inputs)), scheme, at_rest)


def _sphere_through(curve: el.Curve) -> tuple[FloatArray, float] | None:
    """Return the sphere through a closed curve, if there is exactly one."""
    middle = curve.vertices.mean(axis=0)
    points = (curve.vertices - middle) / curve.length
    fitted, _, rank, _ = np.linalg.lstsq(
        np.column_stack((2 * points, np.ones(curve.n))), dot(points, points), 1e-6
    )
    radii = norm(points - fitted[:3])
    if not curve.closed or rank < 4 or radii[0] > 1 or np.ptp(radii) > 1e-5 * radii[0]:
        return None
    return middle + curve.length * fitted[:3], float(curve.length * radii.mean())
