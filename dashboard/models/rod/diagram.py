"""The diagram of load against displacement. It is a job of its own, so that no drag waits for it."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import param

import elastica as el
from dashboard.models.base import Inputs, Model, Partial
from dashboard.models.rod.model import RodModel, arguments
from elastica.arrays import FloatArray

_MOST_EDGES = 64
_MOST_PATHS = 3
_CHANGED = {"end_x": "end", "twist": "twist", "force_down": "end", "force_back": "end", "weight": "weight"}


@dataclass(frozen=True, eq=False)
class Diagram:
    """Rows of (displacement, load, the input's value). A row of NaN parts one stretch from the next."""

    stable: FloatArray
    unstable: FloatArray
    critical: FloatArray
    kinds: tuple[str, ...]


def place(rod: el.Rod, varied: str) -> tuple[float, float, float]:
    """Return a rod's displacement and the load that does work along it, and the value of the varied input."""
    reach = rod.points[-1] - rod.points[0]
    if varied == "twist":
        return rod.twist / math.tau, rod.torque, rod.twist / math.tau
    if varied == "weight":
        return rod.points[0, 2] - np.trapezoid(rod.points[:, 2]) / rod.n, -rod.weight[2], -rod.weight[2]
    if varied == "force_down":
        return -reach[2], -rod.end_force[2], -rod.end_force[2]
    return 1 - reach[0], -rod.end_force[0], rod.points[-1, 0] if varied == "end_x" else -rod.end_force[0]


class DiagramModel(Model):
    """The equilibria as one input runs over a range. Those that differ only in that input share it."""

    rod = param.Parameter(doc="The rod's inputs, with the varied one at the first value to start from.")
    varied = param.String()
    limits = param.Parameter()

    @classmethod
    def about(cls, model: RodModel) -> "DiagramModel":
        varied, inputs = model.diagram, model.inputs()
        low, high, _ = model.slider_range(varied)
        if varied == "end_x":
            offsets = (inputs.get(f"end_{axis}", 0) - inputs.get(f"start_{axis}", 0) for axis in "yz")
            reach = math.sqrt(max(1 - math.hypot(*offsets) ** 2, 0))
            low, high = inputs.start_x - reach * (inputs.end_x < inputs.start_x), inputs.start_x + reach
        else:  # Whole ranges are added, so that a typed value is on the diagram too.
            width, value = high - low, inputs[varied]
            low, high = width * min(0, math.floor(value / width)), width * max(1, math.ceil(value / width))
        if _follows_the_rod(inputs, varied):
            return cls(rod=inputs, varied=varied, limits=(low, high))
        sided = {"side": "up"} if "side" in inputs else {}
        first = high - 0.1 * (high - low) if varied == "end_x" else 0.0
        return cls(rod=inputs.replaced(**{varied: first}, **sided), varied=varied, limits=(low, high))

    @staticmethod
    def compute(inputs: Inputs) -> Iterator[Partial]:
        """Follow the path through the first rod, and then through any other that the page gives and no path has."""
        varied, (low, high) = inputs.varied, inputs.limits
        first = inputs.rod.replaced(n=min(inputs.rod.n, _MOST_EDGES))
        starts = [first]
        if not _follows_the_rod(first, varied):
            sides = [{"side": side} for side in ("up", "down") if "side" in first] or [{}]
            values = (low + (high - low) * np.array([0.03, 0.35, 0.65, 0.97])).tolist()
            starts += [first.replaced(**{varied: value}, **side) for side in sides for value in values]
        paths: list[el.LoadPath] = []
        diagram = _drawn(paths, varied)
        for done, start in enumerate(starts, 1):
            with contextlib.suppress(el.ElasticaError):
                rod = RodModel.compute(start)
                if len(paths) < _MOST_PATHS and not _is_on(diagram, place(rod, varied), high - low):
                    paths.append(_path(rod, start, varied, low, high))
                    yield Partial(diagram := _drawn(paths, varied), done / len(starts))
        if not paths:
            raise el.InputError("no path could be followed from this rod")


def _follows_the_rod(inputs: Inputs, varied: str) -> bool:
    """In space the untwisted rod's far clamp turns as other inputs change, so each rod has a path of its own."""
    leaves = (
        inputs.get("end_y") != inputs.get("start_y") or inputs.get("start_swing") or inputs.get("end_swing")
    )
    return bool("twist" in inputs and varied != "twist" and leaves)


def _path(rod: el.Rod, inputs: Inputs, varied: str, low: float, high: float) -> el.LoadPath:
    value, name = inputs[varied], _CHANGED[varied]
    near, far = (low, high) if value - low <= high - value else (high, low)
    change = {name: arguments(inputs.replaced(**{varied: far}))[name]}
    return el.load_path(rod, since=min(0, (near - value) / (far - value)), **change)


def _is_on(diagram: Diagram, point: tuple[float, float, float], width: float) -> bool:
    rows = diagram.stable
    if not len(rows):
        return False
    scaled = (rows - point) / (1, 10 + abs(point[1]), width)
    steps = np.diff(scaled, axis=0)
    along = np.clip(-np.vecdot(scaled[:-1], steps) / (np.vecdot(steps, steps) + 1e-30), 0, 1)
    return bool((np.linalg.norm(scaled[:-1] + along[:, None] * steps, axis=1) < 0.02).any())


def _drawn(paths: list[el.LoadPath], varied: str) -> Diagram:
    critical = [one for path in paths for one in path.critical]
    neutral, gap = {one.rod.shape for one in critical}, np.full(3, np.nan)
    stretches: dict[bool, list[FloatArray]] = {True: [], False: []}
    for branch in (branch for path in paths for branch in path.branches):
        rows, last = np.array([place(rod, varied) for rod in branch.rods]), None
        for k in range(1, len(rows)):
            # The index at a critical point itself could be either neighbour's.
            stable = all(rod.index == 0 for rod in branch.rods[k - 1 : k + 1] if rod.shape not in neutral)
            stretches[stable] += [rows[k]] if stable == last else [gap, rows[k - 1], rows[k]]
            last = stable
    marked = [(one.kind, place(one.rod, varied)) for one in critical if 0 in one.indices]
    # A rod that does not stretch stays straight, with no displacement, until it buckles.
    ends = (branch.rods[k] for path in paths for branch in path.branches for k in (0, -1))
    for rod in [rod for rod in ends if varied == "end_x" and rod.bending_energy < 1e-3 and rod.index == 0][
        :1
    ]:
        buckling = np.array(place(rod, varied))
        marked.append(("branch", place(rod, varied)))
        stretches[True] += [gap, buckling * (1, 0, 1), buckling]
        stretches[False] += [gap, buckling, buckling + np.array([0, 4 * abs(buckling[1]), 0])] * int(
            buckling[1] > 0
        )
    tables = stretches[True], stretches[False], [point for _, point in marked]
    stable_rows, unstable_rows, points = (np.reshape(np.array(table, float), (-1, 3)) for table in tables)
    return Diagram(stable_rows, unstable_rows, points, tuple(kind for kind, _ in marked))
