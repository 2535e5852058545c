"""Yours: what happens to my own curve?"""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, ClassVar

import param

import elastica as el
from dashboard.limits import MAX_UPLOAD_VERTICES
from dashboard.models.base import Inputs, Partial
from dashboard.models.packing import unpack_curve
from dashboard.models.resampling import ResamplingModel
from dashboard.models.source import CurveModel
from dashboard.models.yours import goals
from dashboard.models.yours.drawing import DRAWINGS, POINTS_PATTERN
from dashboard.models.yours.result import YoursResult, if_defined, measured
from dashboard.models.yours.whole import belongs

_MOST_QUICK_VERTICES = 400
_BUTTONS = {"start": "shortest", "start_wire": "wire", "start_fit": "fit"}


class YoursModel(ResamplingModel):
    """A drawn, uploaded or named curve, a few edits, and its way to the shortest curve, a wire or an elastica.

    >>> from dashboard.models.yours import YoursModel
    >>> round(YoursModel(source="sample", sample="trefoil", n=64).result().writhe)
    -3
    """

    source = param.Selector(
        default="drawing",
        objects={"Drawing": "drawing", "Sample": "sample", "From a file or link": "vertices"},
        doc="Where the curve comes from.",
    )
    n = param.Integer(128)
    whole = param.Bytes(b"", doc="The curve of which `vertices` is a coarser copy.")
    copy_of = param.Integer(0, bounds=(0, MAX_UPLOAD_VERTICES), doc="The number of its vertices.")
    points = param.String(DRAWINGS["trefoil"], regex=POINTS_PATTERN, doc="Control points, as x,y,z,x,y,z,…")
    closed = param.Boolean(True, label="Closed", doc="Join the last point to the first.")
    arc = param.Boolean(
        False,
        label="An arc with two ends",
        doc="Stop at the first point and the last. Otherwise an open curve repeats by a shift.",
    )
    smooth = param.Number(
        0.0,
        bounds=(0, 20),
        softbounds=(0, 8),
        step=0.1,
        label="Smooth, %",
        doc="Blur the curve along itself, over this share of it.",
    )
    centre = param.Boolean(False, label="Centre", doc="Move the curve's centre of mass to the origin.")
    reverse = param.Boolean(False, label="Reverse", doc="Run the curve backwards, which negates A and V.")
    relax = param.Boolean(False, doc="Whether to show the way to the goal.")
    goal = param.Selector(default="shortest", objects=list(_BUTTONS.values()), doc="What the curve becomes.")
    thickness = param.Number(
        1.0,
        bounds=(0.05, 10),
        softbounds=(0.2, 4),
        step=0.1,
        label="Thickness",
        doc="The wire's diameter, in per cent of its length.",
    )
    start = param.Event(label="Relax", doc="Shorten the curve as far as its area and volume allow.")
    start_wire = param.Event(
        label="Relax as a wire", doc="Let it spring to its least bending energy. A wire keeps its knot."
    )
    start_fit = param.Event(label="Fit an elastica", doc="Find the elastica that runs nearest to the curve.")
    back = param.Event(label="Back to my curve", doc="Leave the relaxed or fitted curve.")

    main = ("thickness", *_BUTTONS, "back")
    sections: ClassVar = {
        "": ("source", "sample", "closed", "arc", "resample", "n", "smooth", "centre", "reverse")
    }
    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "A drawn knot": {},
        "The knot unties": {"relax": True},
        "A wire stays knotted": {"relax": True, "goal": "wire"},
        "A flat heart": {"points": DRAWINGS["heart"]},
        "A figure eight": {"points": DRAWINGS["eight"]},
        "A repeating loop": {"points": DRAWINGS["loop"], "closed": False},
        "An arc and its elastica": {
            "points": DRAWINGS["loop"], "closed": False, "arc": True, "relax": True, "goal": "fit"
        },
        "The bunny relaxes": {"source": "sample", "sample": "bunny", "n": 192, "relax": True},
    }  # fmt: skip

    def applies(self, name: str) -> bool:
        match name:
            case "back" | "goal":
                return self.relax
            case "thickness":
                return self.relax and self.goal == "wire"
            case "start":
                return not self.relax and not self._is_arc()
            case "start_wire":
                return not self.relax and self._is_closed() and not self._is_arc()
            case "start_fit":
                return not self.relax
            case "centre":
                return not self._is_arc()
            case "arc":
                return (self.source == "vertices" and self.arc) or (
                    self.source != "sample" and not self._is_closed()
                )
            case "whole":
                return self.source == "vertices" and belongs(self.whole, self.vertices)
            case "copy_of":
                return self.source == "vertices" and self.copy_of > 0
            case "points" | "closed":
                return self.source == "drawing"
        if self.source == "drawing" and name in CurveModel.fields():
            return name in ("source", "n")
        return super().applies(name)

    def _is_arc(self) -> bool:
        return self.arc and self.applies("arc")

    def _is_closed(self) -> bool:
        if self.source == "vertices":
            return _linked(self.vertices)[1]
        return self.closed if self.source == "drawing" else not self.may_repeat()

    @param.depends(*_BUTTONS, "back", watch=True)
    def _press(self) -> None:
        if goal := next((goal for button, goal in _BUTTONS.items() if getattr(self, button)), None):
            self.param.update(relax=True, goal=goal)
        elif self.back:
            self.relax = False

    @classmethod
    def is_long(cls, inputs: Inputs) -> bool:
        if inputs.get("goal", "shortest") != "shortest":
            return True
        n = max(inputs.get("n", 0), _linked(inputs.vertices)[0] if "vertices" in inputs else 0)
        return n * (3 if inputs.relax else 1) > _MOST_QUICK_VERTICES

    @staticmethod
    def compute(inputs: Inputs) -> YoursResult | Iterator[Partial]:
        result = measured(inputs)
        if not inputs.relax or result.curve is None:
            return result
        if inputs.goal == "wire":
            return goals.as_wire(result, inputs.thickness)
        return goals.fitted(result) if inputs.goal == "fit" else goals.shortened(result)


@lru_cache(maxsize=64)
def _linked(vertices: str) -> tuple[int, bool]:
    """Return the number of a link's vertices, and whether they close."""
    curve: el.Curve | None = if_defined(lambda: unpack_curve(vertices))
    return (curve.n, curve.closed) if curve else (0, True)
