"""The inputs of the Rod page, and the call of `solve_rod` that they stand for. Length and stiffness are 1."""

import math
from collections.abc import Mapping
from typing import Any, ClassVar

import param

import elastica as el
from dashboard.models.base import Inputs, Model

MOST_FORCE = 200
DIAGRAMS = {
    "Pushing": "end_x",
    "Twisting": "twist",
    "Pulling down": "force_down",
    "Pushing back": "force_back",
    "Weight": "weight",
}
_HOLDS = {"Clamped": "clamp", "Pinned": "pin"}


def _place(default: float, label: str, doc: str, soft: tuple[float, float] = (-1, 1)) -> Any:
    return param.Number(default, bounds=(-2, 2), softbounds=soft, step=0.01, label=label, doc=doc)


def _angle(limit: float, label: str, doc: str) -> Any:
    return param.Number(0.0, bounds=(-limit, limit), step=2, label=label, doc=doc)


def _force(label: str, doc: str, soft: tuple[float, float]) -> Any:
    limits = -MOST_FORCE, MOST_FORCE
    return param.Number(
        0.0, bounds=limits, softbounds=soft, step=0.2, label=label, doc=f"{doc}, in units of B/L²."
    )


class RodModel(Model):
    """A rod of length 1 that runs roughly along x, with z up.

    >>> from dashboard.models.rod import RodModel
    >>> RodModel(end="free").applies("force_down"), RodModel(end="pin").applies("force_down")
    (True, False)
    """

    start = param.Selector(
        objects=_HOLDS, label="Start", doc="A clamp holds the direction too; a pin does not."
    )
    end = param.Selector(
        objects={**_HOLDS, "Free": "free"}, label="Far end", doc="How the other end is held."
    )
    strip = param.Boolean(
        False, label="Flat strip", doc="A ruler bends in one plane only. A round rod can leave it."
    )
    side = param.Selector(
        objects={"Upwards": "up", "Downwards": "down"},
        label="Bulge",
        doc="Which shape to take where two are stable. The rod is let go from this side.",
    )
    start_x = _place(0.0, "Start x", "Where the start is, along the picture.")
    start_y = _place(0.0, "Start y", "Where the start is, into the picture.")
    start_z = _place(0.0, "Start z", "The start's height.")
    start_angle = _angle(180, "Start's slope, °", "The clamp's angle above the direction of x.")
    start_swing = _angle(90, "Start's swing, °", "The clamp's angle into the picture.")
    end_x = _place(
        0.5, "Far end x", "Where the far end is, along the picture. The rod's length is 1.", (0, 1)
    )
    end_y = _place(0.0, "Far end y", "Where the far end is, into the picture.")
    end_z = _place(0.0, "Far end z", "The far end's height.")
    end_angle = _angle(180, "Far end's slope, °", "The clamp's angle above the direction of x.")
    end_swing = _angle(90, "Far end's swing, °", "The clamp's angle into the picture.")
    force_down = _force("Pull down", "The force on the free end, downwards", (0, 20))
    force_back = _force("Push back", "The force on the free end, against x", (0, 20))
    force_in = _force("Pull inwards", "The force on the free end, into the picture", (-10, 10))
    twist = param.Number(
        1.3,
        bounds=(-100, 100),
        softbounds=(0, 4),
        step=0.05,
        label="Turns",
        doc="The twist: how many turns the far clamp is given, from the untwisted rod.",
    )
    weight = param.Number(
        0.0, bounds=(-1e4, 1e4), label="Weight", doc="The whole rod's weight, in units of B/L²."
    )
    taper = param.Number(
        1.0,
        bounds=(0.01, 100),
        softbounds=(0.1, 3),
        step=0.05,
        label="Far end's stiffness",
        doc="The stiffness B changes evenly from 1 at the start to this.",
    )
    twist_stiffness = param.Number(
        1.0,
        bounds=(0.05, 20),
        softbounds=(0.2, 2),
        step=0.05,
        label="Twist stiffness C",
        doc="A round steel wire has about 0.77.",
    )
    n = param.Integer(64, bounds=(8, 1024), label="Edges n", doc="The error falls as 1/n².")
    diagram = param.Selector(
        default="twist", objects=DIAGRAMS, label="Diagram", doc="The input that changes along the diagram."
    )
    show_curve = param.Boolean(
        False, label="The periodic curve", doc="Continue a uniform rod without weight, and draw its axis."
    )
    show_forces = param.Boolean(
        True, label="Forces", doc="Draw the forces on the rod. Longer arrows are stronger."
    )

    main = ("end_x", "twist", "force_down", "weight")
    sections: ClassVar = {
        "": (
            "start",
            "end",
            "strip",
            "side",
            "force_back",
            "force_in",
            "diagram",
            "show_curve",
            "show_forces",
        ),
        "Place the start": ("start_x", "start_y", "start_z", "start_angle", "start_swing"),
        "Place the far end": ("end_y", "end_z", "end_angle", "end_swing"),
        "Material and edges": ("taper", "twist_stiffness", "n"),
    }
    view_settings = frozenset({"diagram", "show_curve", "show_forces"})
    stops: ClassVar = {"n": (8, 12, 16, 24, 32, 48, 64, 96, 128, 256, 512, 1024)}
    colours: ClassVar = {"twist": "accent", "weight": "area"} | dict.fromkeys(
        ("force_down", "force_back", "force_in"), "volume"
    )
    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Twisted cable": {"diagram": "twist"},
        "Euler's strut": {"start": "pin", "end": "pin", "strip": True, "end_x": 0.8, "diagram": "end_x"},
        "Teardrop": {"start": "pin", "end": "pin", "strip": True, "end_x": 0.0, "diagram": "end_x"},
        "Cantilever": {"end": "free", "strip": True, "force_down": 3.0, "diagram": "force_down"},
        "Heavy column": {
            "end": "free",
            "start_angle": 90.0,
            "weight": 9.0,
            "diagram": "weight",
        },
        "Snapping arch": {
            "strip": True,
            "end_x": 0.9,
            "start_angle": 26.0,
            "end_angle": -26.0,
            "weight": 100.0,
            "diagram": "weight",
        },
    }

    def applies(self, name: str) -> bool:
        if self.strip and name.endswith(("_y", "_swing", "_in")):
            return False
        if name.startswith("twist"):
            return self.start == self.end == "clamp" and not self.strip
        if name.endswith(("_angle", "_swing")):
            return getattr(self, name.split("_")[0]) == "clamp"
        if name.startswith(("force_", "end_")):
            return name.startswith("force_") == (self.end == "free")
        return name != "side" or self.end != "free"

    def options(self, name: str) -> dict[str, Any]:
        offered = super().options(name)
        return {k: v for k, v in offered.items() if self.applies(v)} if name == "diagram" else offered

    def slider_range(self, name: str) -> tuple[float, float, float]:
        if name == "weight":
            return (0, 20, 0.2) if self.end == "free" else (0, 200, 2)
        return super().slider_range(name)

    @param.depends("start", "end", "strip", "diagram", watch=True, on_init=True)
    def _keep_a_diagram_that_applies(self) -> None:
        if not self.applies(self.diagram):
            self.diagram = next(iter(self.options("diagram").values()))

    @staticmethod
    def compute(inputs: Inputs) -> el.Rod:
        taper = inputs.taper
        return el.solve_rod(
            1, **arguments(inputs), stiffness=1 if taper == 1 else lambda s: 1 + (taper - 1) * s
        )


def arguments(inputs: Mapping[str, Any]) -> dict[str, Any]:
    """Return the arguments of `solve_rod`, but for the length and the stiffness."""
    found = {"start": _support(inputs, "start"), "end": _support(inputs, "end"), "n": inputs["n"]}
    if "twist" in inputs:
        found |= {"twist": math.tau * inputs["twist"], "twist_stiffness": inputs["twist_stiffness"]}
    found["weight"] = (0, 0, -inputs["weight"] + 0.0)
    if inputs["strip"]:
        found["plane"] = (0, 1, 0)
    return found | {"side": (0, 0, -1 if inputs.get("side") == "down" else 1)}


def place_of(inputs: Mapping[str, Any], end: str) -> tuple[float, float, float]:
    return inputs[f"{end}_x"], inputs.get(f"{end}_y", 0.0), inputs[f"{end}_z"]


def force_of(inputs: Mapping[str, Any]) -> tuple[float, float, float]:
    return -inputs["force_back"], inputs.get("force_in", 0.0), -inputs["force_down"]


def _support(inputs: Mapping[str, Any], end: str) -> el.Clamp | el.Pin | el.Free:
    if inputs[end] == "free":
        return el.Free(force_of(inputs))
    if inputs[end] == "pin":
        return el.Pin(place_of(inputs, end))
    slope, swing = math.radians(inputs[f"{end}_angle"]), math.radians(inputs.get(f"{end}_swing", 0))
    tangent = math.cos(swing) * math.cos(slope), math.sin(swing), math.cos(swing) * math.sin(slope)
    return el.Clamp(place_of(inputs, end), [round(part, 15) for part in tangent])
