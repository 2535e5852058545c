"""Shape: which curve is shortest at this area and volume?"""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import param

import elastica as el
from dashboard.limits import MAX_VERTICES
from dashboard.models.base import Inputs
from dashboard.models.source import (
    ELASTICA_SOURCES,
    PROBLEM_SOURCES,
    SOURCE_CONTROLS,
    VECTOR_CONTROLS,
    VERTEX_STOPS,
    CurveModel,
    solution_of,
    vertex_count,
)
from elastica.atlas import helix_volume

_REPEATING = ("translation", "screw", "euler")
# A row of resolutions has n over each of these, but no fewer edges than can carry a volume.
_DIVISORS, _FEWEST_EDGES = (9, 3, 1), 5
_SECOND_CURVES = {"threefold": (1, 3), "trefoil": (2, 3), "fourfold": (1, 4)}


@dataclass(frozen=True)
class ShapeResult:
    """Each of the `rows` is one problem at rising n. The first ends with the `solution`."""

    solution: el.Solution
    comparison: el.Solution | None
    notes: tuple[str, ...]
    rows: tuple[tuple[el.Solution, ...], ...] = ()


class ShapeModel(CurveModel):
    """The shortest curve of a problem, and the same problem at another n to compare.

    >>> from dashboard.models.shape import ShapeModel
    >>> round(ShapeModel(area=3, volume=0).result().solution.curve.length, 4)
    6.1424
    """

    source = param.Selector(default="closed", objects=ELASTICA_SOURCES)
    method = param.Selector(
        objects={"Newton": "newton", "Augmented Lagrangian": "augmented-lagrangian"},
        label="Method",
        doc="Our linear-time solver, or the paper's Algorithm 1. Both find the same curve.",
    )
    compare = param.Boolean(
        False, label="Compare with another n", doc="Overlay the same problem at a second n."
    )
    compare_n = param.Integer(
        12, bounds=(3, MAX_VERTICES), label="Other n", doc="The overlay's number of edges."
    )
    coarser = param.Boolean(
        False, label="Beside n/9 and n/3", doc="Show the same problem with fewer vertices, side by side."
    )
    second = param.Selector(
        objects={"None": "none", **{name.capitalize(): name for name in _SECOND_CURVES}},
        label="Second row",
        doc="Another closed elastica with the same A and V, at the same three n.",
    )
    others = param.Boolean(
        False,
        label="List the other elastica",
        doc="The closed elastica of each symmetry that have this A and V. A click on one shows it.",
    )
    colouring = param.Selector(
        objects={"Curvature": "curvature", "Plain": "plain"}, label="Colour", doc="How the tube is coloured."
    )
    periods = param.Integer(
        3, bounds=(1, 12), label="Periods shown", doc="How many periods of a repeating curve are drawn."
    )
    show_period = param.Boolean(
        False, label="Mark one period", doc="Set one period apart, with the motion that makes its copies."
    )
    show_vertices = param.Boolean(False, label="Vertices", doc="Mark the polygon's vertices.")
    show_axis = param.Boolean(False, label="Axis", doc="Draw the axis of the curve's screw motion.")
    show_floor = param.Boolean(True, label="Floor", doc="Draw a grid under the curve, with its shadow.")

    main = ("volume", "area", "position", "energy")
    sections: ClassVar = {
        "": (*SOURCE_CONTROLS, "others"),
        "Display": (
            "colouring",
            "periods",
            "show_period",
            "show_vertices",
            "show_axis",
            "show_floor",
            "compare",
            "compare_n",
            "coarser",
            "second",
        ),
        "Area and volume as vectors": VECTOR_CONTROLS,
        "Solver": ("method",),
    }
    view_settings = frozenset(
        {"others", "colouring", "periods", "show_period", "show_vertices", "show_axis", "show_floor"}
    )
    stops: ClassVar = {"n": VERTEX_STOPS, "compare_n": VERTEX_STOPS}
    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Benchmark ring": {},
        "Circle": {"volume": 0.0},
        "Figure eight": {"area": 0.0, "volume": 1.0},
        "Fourfold ring": {"source": "symmetric", "p": 1, "q": 4, "volume": 1.0, "n": 128},
        "Twist-free threefold ring": {
            "source": "symmetric",
            "p": 1,
            "q": 3,
            "area": 0.0,
            "volume": 3.0,
            "n": 144,
        },
        "Trefoil": {"source": "symmetric", "p": 2, "q": 3, "area": 6.0, "volume": 1.5, "n": 144},
        "(2, 5) knot": {"source": "symmetric", "p": 2, "q": 5, "area": 6.0, "volume": 1.5, "n": 200},
        "(3, 7) knot": {"source": "symmetric", "p": 3, "q": 7, "area": 9.0, "volume": 2.5, "n": 280},
        "Euler's wave": {"source": "translation", "area": 0.0, "volume": -0.5, "shift": 2.0},
        "Euler's loop": {"source": "translation", "area": 0.0, "volume": 0.2, "shift": 2.0},
        "Helix": {
            "source": "translation",
            "area": 2.0,
            "volume": helix_volume(2.0, 64, shift=2.0),
            "shift": 2.0,
        },
        "Screw": {"source": "screw", "area": 1.0, "volume": 0.3, "angle": 1.0, "shift": 1.0, "periods": 6},
        "Left-handed screw": {"source": "screw", "area": -1.0, "volume": 0.5, "angle": 2.0, "shift": 1.5},
        "Coarse against fine": {"n": 256, "compare": True, "compare_n": 10},
        "Three resolutions": {
            "source": "symmetric",
            "p": 2,
            "q": 5,
            "area": 6.0,
            "volume": 2.0,
            "n": 225,
            "coarser": True,
        },
        "Two curves, refined": {"n": 108, "coarser": True, "second": "threefold"},
        "A period of a translation": {
            "source": "translation",
            "area": 1.0,
            "volume": 1.0,
            "shift": 2.0,
            "show_period": True,
        },
        "A period of a screw": {
            "source": "screw",
            "area": 1.0,
            "volume": 1.0,
            "angle": 1.2,
            "shift": 2.0,
            "show_period": True,
        },
    }

    def applies(self, name: str) -> bool:
        if name == "compare_n":
            return self.compare and not self.coarser
        if name in ("compare", "show_floor"):
            return not self.coarser
        if name == "second":
            return self.coarser and self.source in ("closed", "symmetric")
        if name == "others":
            return self.source not in _REPEATING
        if name in ("periods", "show_period"):
            return self.source in _REPEATING
        if name == "method":
            return self.source in PROBLEM_SOURCES.values()
        return super().applies(name)

    @classmethod
    def is_long(cls, inputs: Inputs) -> bool:
        return inputs.get("method", "newton") != "newton"

    @classmethod
    def estimate_seconds(cls, inputs: Inputs) -> float:
        rows = inputs.get("coarser", False) + (inputs.get("second", "none") != "none")
        sizes = (*[inputs.n] * (1 + rows), inputs.get("compare_n", 0))
        return sum(2 * (n / 256) ** 1.5 for n in sizes) if cls.is_long(inputs) else 0.0

    @staticmethod
    def compute(inputs: Inputs) -> ShapeResult:
        options = solver_options(inputs)
        solution = solution_of(inputs, **options)
        comparison = (
            solution_of(inputs.replaced(n=inputs.compare_n), **options) if inputs.get("compare") else None
        )
        rows = tuple(
            tuple(solution if one == inputs else solution_of(one, **options) for one in row)
            for row in row_inputs(inputs)
        )
        return ShapeResult(solution, comparison, tuple(_remarks(inputs, solution)), rows)


def row_inputs(inputs: Inputs) -> list[list[Inputs]]:
    """The problems that are shown side by side, row by row."""
    firsts = [inputs] if inputs.get("coarser") else []
    if symmetry := _SECOND_CURVES.get(inputs.get("second", "")):
        firsts.append(inputs.replaced(source="symmetric", p=symmetry[0], q=symmetry[1]))
    sizes = [min(inputs.n, max(_FEWEST_EDGES, inputs.n // divisor)) for divisor in _DIVISORS]
    return [[first.replaced(n=n) for n in sizes] for first in firsts]


def is_shortest(inputs: Inputs) -> bool:
    """Whether the curve is the shortest of all with its A and V, and not only of those with a symmetry."""
    return inputs.source in ("closed", "translation", "screw")


def solver_options(inputs: Inputs) -> dict[str, str]:
    """The arguments of `solve` that differ from its defaults."""
    return {"method": inputs.method} if ShapeModel.is_long(inputs) else {}


def _remarks(inputs: Inputs, solution: el.Solution) -> list[str]:
    """Say where n was rounded, and where the answer jumps."""
    curve, remarks = solution.curve, []
    if vertex_count(inputs) != inputs.n:
        remarks.append(
            f"n is rounded to {curve.n}: a multiple of q = {inputs.q}, with five or more to a period."
        )
    if inputs.source == "screw" and inputs.shift and abs(curve.monodromy.angle) < 0.15:
        remarks.append(
            "The answer can jump at angle 0: under a slight screw a nearly straight curve far from the axis "
            "sweeps volume cheaply, and under a translation it cannot."
        )
    if not curve.closed and curve.n > 7 and curve.turning_angles.max() > 2:
        remarks.append(
            "This loop is smaller than the edges, so the polygon folds. "
            "That is why its length jumps from that of the straight line."
        )
    if curve.closed and np.linalg.norm(curve.vertices.mean(axis=0)) > curve.length:
        remarks.append(
            "The part of V across A only places the curve: it moves off to infinity as A shrinks, "
            "and jumps back at A = 0."
        )
    return remarks
