"""The diagram of load against displacement. It is a job of its own, so that no drag waits for it."""

import contextlib
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.util import find_spec
from typing import Any

import numpy as np
import param

import elastica as el
from dashboard.models.base import Inputs, Model, Partial
from dashboard.models.rod.materials import Scales
from dashboard.models.rod.memory import Memory
from dashboard.models.rod.model import RodModel
from dashboard.models.rod.paths import led, traced
from dashboard.models.rod.problem import length_of, part_of, solved
from elastica.arrays import FloatArray

_USUAL_EDGES, _EDGES_A_COIL, _MOST_EDGES = 64, 40, 400
_MOST_PATHS = 3
_NEARLY_TAUT, _LEAST_SLACK = 1 - 1e-6, 1e-4
_ON_A_BRANCH = 0.03  # A distance on the diagram, in parts of its usual size.


@dataclass(frozen=True, eq=False)
class LoadDiagram:
    """Rows of (displacement, load, the input's value). A row of NaN parts one stretch from the next.

    `shapes` has the `shape` of each stable row, or nothing where that would not say which branch is meant.
    """

    stable: FloatArray = field(default_factory=lambda: np.empty((0, 3)))
    unstable: FloatArray = field(default_factory=lambda: np.empty((0, 3)))
    critical: FloatArray = field(default_factory=lambda: np.empty((0, 3)))
    kinds: tuple[str, ...] = ()
    shapes: tuple[str, ...] = ()


def place(rod: el.Rod, inputs: Mapping[str, Any], varied: str) -> tuple[float, float, float]:
    """Return a rod's displacement and the load that does work along it, and the value of the varied input."""
    reach, (push, _, lift) = rod.points[-1] - rod.points[0], rod.end_force * (-1, 1, 1)
    match varied:
        case "twist":
            return rod.twist / math.tau, rod.torque, rod.twist / math.tau
        case "weight":
            load = -rod.inputs.weight.mean[2] * rod.length
            return rod.points[0, 2] - np.trapezoid(rod.points[:, 2], rod.arclengths) / rod.length, load, load
        case "load1_down":
            load = -rod.inputs.loads[0].force[2]
            return rod.points[0, 2] - point_at(rod, part_of(inputs, "load1"))[2], load, load
        case "force_down":
            return -reach[2], -lift, -lift
        case "end_z":
            return rod.points[-1, 2], lift, rod.points[-1, 2]
    return rod.length - reach[0], push, rod.points[-1, 0] if varied == "end_x" else push


def point_at(rod: el.Rod, part: float) -> FloatArray:
    """Return the point of a load or a support, each of which has a vertex."""
    return rod.points[np.abs(rod.arclengths - part * rod.length).argmin()]


class DiagramModel(Model):
    """The equilibria as one input runs over a range. Those that differ only in that input share it."""

    rod = param.Parameter(doc="The rod's inputs, with the varied one at the first value to start from.")
    varied = param.String()
    limits = param.Parameter()
    through = param.Parameter(
        doc="The varied input's value and the shape of a rod that must be on it, if any."
    )

    @classmethod
    def about(cls, model: RodModel, through: tuple[float, str] | None = None) -> "DiagramModel":
        varied, inputs = model.diagram, model.inputs()
        low, high, _ = model.slider_range(varied)
        first = 0.0
        if varied in ("end_x", "end_z"):
            low, high = _reach(inputs, varied, low, high)
            first = high - 0.1 * (high - low) if varied == "end_x" else (low + high) / 2
        else:  # Whole ranges are added, so that a typed value is on the diagram too.
            width, value = high - low, inputs[varied]
            low, high = width * min(0, math.floor(value / width)), width * max(1, math.ceil(value / width))
        edges = min(max(_USUAL_EDGES, math.ceil(_EDGES_A_COIL * abs(inputs.coils))), _MOST_EDGES)
        common = {name: value for name, value in inputs.items() if name != "shape"}
        common |= {varied: first, "n": min(inputs.n or edges, edges)} | (
            {"side": "up"} if "side" in inputs else {}
        )
        return cls(rod=Inputs(common), varied=varied, limits=(low, high), through=through)

    @staticmethod
    def compute(inputs: Inputs) -> Iterator[Partial]:
        """Follow the path through the first rod, and then through any other that the page gives and no path has."""
        varied, (low, high), starts = inputs.varied, inputs.limits, _starts(inputs)
        paths, diagram = list[el.LoadPath](), LoadDiagram()
        # Winding a rod up makes it touch itself, and a site's engine has no package for that.
        can_trace = not is_a_held_coil(inputs.rod) and (varied != "twist" or bool(find_spec("scipy")))
        for done, start in enumerate(starts * can_trace, 1):
            with contextlib.suppress(el.ElasticaError, ImportError):
                if len(paths) < _MOST_PATHS and not is_on(diagram, rod := solved(start), inputs):
                    paths.append(traced(rod, start, varied, low, high))
                    branches = [branch.rods for path in paths for branch in path.branches]
                    diagram = _drawn(
                        branches, [one for path in paths for one in path.critical], inputs.rod, varied
                    )
                    yield Partial(diagram, done / len(starts))
        if not paths:
            ways = yield from led(starts[0], varied, low, high)
            yield Partial(_drawn(ways, (), inputs.rod, varied))


def _starts(inputs: Inputs) -> list[Inputs]:
    first, varied, (low, high) = inputs.rod, inputs.varied, inputs.limits
    given = [first.replaced(**{varied: inputs.through[0]}, shape=inputs.through[1])] if inputs.through else []
    # Any other twisted rod would be found by winding up this one.
    if varied == "twist" or (given and has_its_own_zero(given[0])):
        return given or [first]
    sides = [{"side": side} for side in ("up", "down") if "side" in first] or [{}]
    values = (low + (high - low) * np.array([0.03, 0.35, 0.65, 0.97])).tolist()
    return [*given, first, *(first.replaced(**{varied: value}, **side) for side in sides for value in values)]


def is_a_held_coil(inputs: Mapping[str, Any]) -> bool:
    """Such a rod has more branches than could be followed, so its diagram has only the one that it is on."""
    return abs(inputs["coils"]) >= 1 and "free" not in (inputs["start"], inputs["end"])


def has_its_own_zero(inputs: Mapping[str, Any]) -> bool:
    """Whether turns count from another place than for a flat rod, so that no rod found afresh shares its diagram."""
    if "twist" not in inputs:
        return False
    first, last = Memory.read(inputs["shape"]).spins if "shape" in inputs else (0, 0)
    leaves = inputs["end_y"] != inputs["start_y"] or inputs["start_swing"] or inputs["end_swing"]
    return bool(leaves or abs(math.remainder(last - first, math.tau)) > 1e-3)


def is_on(diagram: LoadDiagram, rod: el.Rod, asked: Inputs) -> bool:
    """Whether a rod is on a stable branch of the diagram that was asked for by these inputs of `DiagramModel`."""
    if not len(diagram.stable):
        return False
    point, scales = place(rod, asked.rod, asked.varied), Scales.of(asked.rod)
    across, up = (
        (1, scales.usual * scales.length) if asked.varied == "twist" else (scales.length, scales.usual)
    )
    scaled = (diagram.stable - point) / (across, 10 * up + abs(point[1]), asked.limits[1] - asked.limits[0])
    steps = np.diff(scaled, axis=0)
    along = np.clip(-np.vecdot(scaled[:-1], steps) / (np.vecdot(steps, steps) + 1e-30), 0, 1)
    return bool((np.linalg.norm(scaled[:-1] + along[:, None] * steps, axis=1) < _ON_A_BRANCH).any())


def _reach(inputs: Inputs, varied: str, low: float, high: float) -> tuple[float, float]:
    """Return the part of a slider's range that the far end can get to."""
    if inputs.start == "free":
        return low, high
    others = (axis for axis in "xyz" if f"end_{axis}" != varied and f"end_{axis}" in inputs)
    offset = math.hypot(*(inputs[f"end_{axis}"] - inputs[f"start_{axis}"] for axis in others))
    reach, start = (
        _NEARLY_TAUT * math.sqrt(max(length_of(inputs) ** 2 - offset**2, 0)),
        inputs[f"start_{varied[-1]}"],
    )
    if varied == "end_x":
        return start - reach * (inputs.end_x < start), start + reach
    return max(start - 0.9 * reach, min(low, inputs.get("table_z", low)) if low else 0), start + 0.9 * reach


def _is_taut(rod: el.Rod) -> bool:
    """Its tension is then all round-off."""
    return not rod.section and rod.arc.span > 1 - _LEAST_SLACK


def _drawn(
    branches: Sequence[Sequence[el.Rod]], critical: Sequence[Any], inputs: Inputs, varied: str
) -> LoadDiagram:
    neutral, gap = {one.rod for one in critical}, (np.full(3, np.nan), None)
    stretches: dict[bool, list[tuple[Any, el.Rod | None]]] = {True: [], False: []}
    for rods in branches:
        # The index at a critical point itself could be either neighbour's, and so could its shape.
        rows = [(place(rod, inputs, varied), None if rod in neutral else rod) for rod in rods]
        last = None
        for k in range(1, len(rows)):
            stable = not any(rod and rod.index for _, rod in rows[k - 1 : k + 1])
            stretches[stable] += [rows[k]] if stable == last else [gap, rows[k - 1], rows[k]]
            last = stable
    seen = (one for one in critical if not all(one.indices) and (varied != "end_x" or not _is_taut(one.rod)))
    marked = [(one.kind, place(one.rod, inputs, varied)) for one in seen]
    # A rod that does not stretch stays straight, with no displacement, until it buckles.
    ends = (rods[k] for rods in branches for k in (0, -1))
    straight = (rod for rod in ends if not rod.section and rod.bending_energy < 1e-3 and rod.index == 0)
    if varied == "end_x" and not inputs.coils and (rod := next(straight, None)):
        buckling = np.array(place(rod, inputs, varied))
        marked.append(("branch", place(rod, inputs, varied)))
        stretches[True] += [gap, (buckling * (1, 0, 1), None), (buckling, None)]
        stretches[False] += [gap, (buckling, None), (buckling * (1, 5, 1), None)] * int(buckling[1] > 0)
    tables = (
        [row for row, _ in stretches[True]],
        [row for row, _ in stretches[False]],
        [row for _, row in marked],
    )
    stable_rows, unstable_rows, points = (np.reshape(np.array(table, float), (-1, 3)) for table in tables)
    shapes = tuple(Memory.of(rod, inputs).text if rod else "" for _, rod in stretches[True])
    return LoadDiagram(stable_rows, unstable_rows, points, tuple(kind for kind, _ in marked), shapes)
