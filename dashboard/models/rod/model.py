"""The inputs of the Rod page. They are in mm and N, or without a material in units of the length and the stiffness."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

import param

import elastica as el
from dashboard.models.base import Inputs, Model, Partial
from dashboard.models.rod.conditions import applies
from dashboard.models.rod.fields import (
    MOST_LOADS,
    MOST_SUPPORTS,
    Quantity,
    angle,
    force,
    load_fields,
    place,
    size,
    support_fields,
)
from dashboard.models.rod.materials import MATERIALS, Scales, named, round_step, rounded
from dashboard.models.rod.motion import let_go
from dashboard.models.rod.presets import PRESETS
from dashboard.models.rod.problem import lies_on_itself, solved

MODES = 6
DIAGRAMS = {
    "Pushing": "end_x",
    "Twisting": "twist",
    "Pulling down": "force_down",
    "Pushing back": "force_back",
    "Load 1": "load1_down",
    "Weight": "weight",
    "Lifting": "end_z",
}
_HOLDS = {"Clamped": "clamp", "Pinned": "pin"}
_PARTS = {f"Load {k}": load_fields(k) for k in range(1, MOST_LOADS + 1)}
_PARTS |= {f"Support {k}": support_fields(k) for k in range(1, MOST_SUPPORTS + 1)}
_SCALED_BY = (
    *("material", "young", "density", "poisson", "gravity", "strip", "coils"),
    *("length", "section", "diameter", "wall", "width", "height"),
)
_SECTION_SIZES = (0.1, 0.2, 0.3, 0.5, 0.8, 1, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25, 30, 40, 60, 100)
_MOST_SLIDERS = 3
_TURNS_OF_LONG_WORK, _EDGES_OF_LONG_WORK = 4, 256


class RodModel(Model):
    """A rod that runs roughly along x, with z up.

    >>> from dashboard.models.rod import RodModel
    >>> RodModel(end="free").applies("force_down"), RodModel(end="pin").applies("force_down")
    (True, False)
    >>> ruler = RodModel(material="steel", section="rectangle", end="free", force_down=0.1, gravity=False)
    >>> print(f"{ruler.result().peak_stress:.1f} MPa")
    7.2 MPa
    """

    material = param.Selector(
        objects={"None: no units": "none", **{name.title(): name for name in MATERIALS}, "Other…": "other"},
        label="Material",
        doc="With a material, all is in mm and N. Without one, the length L and the bending stiffness B are 1.",
    )
    young = size(210.0, "Young's modulus, GPa", "E, the stress for each unit of strain.")
    density = size(7850.0, "Density, kg/m³", "It gives the rod its weight and its frequencies.")
    poisson = param.Number(
        0.3, bounds=(0, 0.5), step=0.01, label="Poisson's ratio", doc="It sets the stiffness against twist."
    )
    section = param.Selector(
        objects={"Round": "round", "Tube": "tube", "Rectangle": "rectangle"},
        label="Section",
        doc="The shape of a cut through the rod.",
    )
    length = size(300.0, "Length, mm", "Along the rod. The places of ends, loads and supports scale with it.")
    diameter = size(2.0, "Diameter, mm", "On the outside.")
    wall = size(0.5, "Wall, mm", "The thickness of the tube's wall.")
    width = size(25.0, "Width, mm", "Into the picture.")
    height = size(
        1.0, "Height, mm", "Upwards, where the rod is level: the thickness of a ruler that lies flat."
    )
    gravity = param.Boolean(True, label="Own weight", doc="Gravity pulls on the rod, at 9.81 m/s².")

    start = param.Selector(
        objects={**_HOLDS, "Free": "free"},
        label="Start",
        doc="A clamp holds the direction too; a pin does not.",
    )
    end = param.Selector(
        objects={**_HOLDS, "On a roller": "roller", "Free": "free"},
        label="Far end",
        doc="How the other end is held. A roller can slide along x.",
    )
    strip = param.Boolean(
        False,
        label="Stays in one plane",
        doc="As a ruler does, which bends one way only. A wire can leave it.",
    )
    side = param.Selector(
        objects={"Upwards": "up", "Downwards": "down"},
        label="Bulge",
        doc="Let the rod go afresh from this side. That matters where two shapes are stable.",
    )
    start_x = place("Start x", "Where the start is, along the picture.")
    start_y = place("Start y", "Where the start is, into the picture.")
    start_z = place("Start z", "The start's height.")
    start_angle = angle(180, "Start's slope, °", "The clamp's angle above the direction of x.")
    start_swing = angle(90, "Start's swing, °", "The clamp's angle into the picture.")
    end_x = place("Far end x", "Where the far end is, along the picture.", 0.5, (0, 1))
    end_y = place("Far end y", "Where the far end is, into the picture.")
    end_z = place("Far end z", "The far end's height.")
    end_angle = angle(180, "Far end's slope, °", "The clamp's angle above the direction of x.")
    end_swing = angle(90, "Far end's swing, °", "The clamp's angle into the picture.")
    force_down = force("Pull down", "The force on the far end, downwards", (0, 20))
    force_back = force("Push back", "The force on the far end, against x", (0, 20))
    force_in = force("Pull inwards", "The force on the far end, into the picture", (-10, 10))
    twist = param.Number(
        1.3,
        bounds=(-100, 100),
        softbounds=(0, 4),
        step=0.05,
        label="Turns",
        doc="The twist: how many turns the far clamp is given.",
    )
    weight = force("Weight", "A load that is spread evenly along the rod, in all", (0, 200))

    loads = param.Integer(0, bounds=(0, MOST_LOADS), label="Loads", doc="How many act between the ends.")
    supports = param.Integer(
        0, bounds=(0, MOST_SUPPORTS), label="Supports", doc="How many are between the ends."
    )
    add_load = param.Event(label="Add a load", doc="Then drag it along the rod, and drag its arrow.")
    add_support = param.Event(label="Add a support", doc="A roller under the rod, which you can drag.")
    table = param.Boolean(
        False, label="Table", doc="A level surface for the rod to lie on, without friction."
    )
    table_z = place("Table's height", "The z of its surface.", -0.25, (-1, 0))

    coils = param.Number(
        0.0,
        bounds=(-20, 20),
        softbounds=(0, 8),
        step=0.1,
        label="Coils at rest",
        doc="How often the rod curls round when nothing loads it. A small part of a turn makes an arch.",
    )
    pitch = angle(80, "Pitch angle, °", "How steeply those coils rise. A positive one is right-handed.")
    taper = param.Number(
        1.0,
        bounds=(0.01, 100),
        softbounds=(0.1, 3),
        step=0.05,
        label="Taper",
        doc="The bending stiffness at the far end, over that at the start. It changes evenly between them.",
    )
    twist_stiffness = param.Number(
        1.0,
        bounds=(0.05, 20),
        softbounds=(0.2, 2),
        step=0.05,
        label="Twist stiffness GJ/EI",
        doc="The stiffness against twist, over that against bending. A round steel wire has about 0.77.",
    )
    n = param.Integer(
        0,
        bounds=(0, 1024),
        label="Edges n (0: automatic)",
        doc="The rod is cut into n straight edges, and the error falls as 1/n². With 0 it gets as many as it needs.",
    )

    let_go = param.Event(label="Let go", doc="Play the rod's motion from the shape on show.")
    hold = param.Event(label="Hold still", doc="Go back to the rod at rest.")
    moving = param.Boolean(False, label="Moving", doc="Whether the rod has been let go.")
    release = param.Selector(
        objects={"Loads gone": "loads", "End set free": "end", "Sudden load": "sudden"},
        label="Cause",
        doc="The change that sets the rod moving.",
    )
    sudden = force("Sudden load", "It is spread evenly, and comes on at once", (0, 200))
    swings = param.Number(
        3.0,
        bounds=(0.1, 30),
        softbounds=(0.5, 10),
        step=0.5,
        label="Duration, in swings",
        doc="About how many of its slowest swings to play.",
    )
    damping = param.Number(
        2.0,
        bounds=(0, 100),
        softbounds=(0, 50),
        step=1,
        label="Damping, %",
        doc="A drag, as a part of that which would just stop the slowest swing.",
    )

    diagram = param.Selector(
        default="twist", objects=DIAGRAMS, label="Diagram", doc="The input that changes along the diagram."
    )
    show_modes = param.Boolean(
        False,
        label="Natural frequencies",
        doc="List how the rod vibrates about this shape. Click one to see it.",
    )
    mode = param.Integer(0, bounds=(0, MODES), label="Mode", doc="The vibration that plays, or 0 for none.")
    show_curve = param.Boolean(
        False, label="The periodic curve", doc="Continue a uniform rod without weight, and draw its axis."
    )
    show_forces = param.Boolean(
        True, label="Forces", doc="Draw the forces on the rod. Longer arrows are stronger."
    )

    main = ("end_x", "twist", "force_down", "weight")
    sections: ClassVar = {
        "": (
            *("start", "end", "strip", "material", "young", "density", "poisson"),
            *("section", "length", "diameter", "wall", "width", "height", "gravity"),
            *("let_go", "hold", "release", "sudden", "swings", "damping", "show_modes"),
        ),
        "Loads and supports": (
            *("force_down", "force_back", "force_in", "weight"),
            *("add_load", "add_support", "table", "table_z"),
        ),
        **{heading: tuple(fields) for heading, fields in _PARTS.items()},
        "Place the start": ("start_x", "start_y", "start_z", "start_angle", "start_swing"),
        "Place the far end": ("end_x", "end_y", "end_z", "end_angle", "end_swing", "twist", "side"),
        "Shape at rest, and accuracy": ("coils", "pitch", "taper", "twist_stiffness", "n"),
        "Show": ("diagram", "show_curve", "show_forces"),
    }
    view_settings = frozenset({"diagram", "show_modes", "mode", "show_curve", "show_forces"})
    stops: ClassVar = {
        "n": (0, 8, 12, 16, 24, 32, 48, 64, 96, 128, 256, 512, 1024),
        "length": (10, 20, 50, 100, 150, 200, 300, 400, 500, 600, 800, 1000, 1500, 2000, 5000, 10_000),
        "young": (0.005, 0.1, 1, 2, 3, 5, 10, 20, 40, 70, 100, 150, 210, 400),
        "density": (100, 500, 1000, 1500, 2000, 2700, 4500, 7850, 9000, 19_000),
        **dict.fromkeys(("diameter", "wall", "width", "height"), _SECTION_SIZES),
    }
    colours: ClassVar = {"twist": "accent", "weight": "area", "sudden": "area"} | dict.fromkeys(
        ("force_down", "force_back", "force_in", *(f"load{k + 1}_down" for k in range(MOST_LOADS))), "volume"
    )
    presets: ClassVar = PRESETS

    def __init__(self, **values: Any) -> None:
        super().__init__(**self._placed(values))
        self._units = self.scales
        self.param.watch(self._keep_in_scale, [*_SCALED_BY, *self.quantities()], onlychanged=False)

    @classmethod
    def quantities(cls) -> dict[str, str]:
        """The kind of each input that has a unit of length, force or moment."""
        return {name: one.kind for name, one in cls._declarations().items() if isinstance(one, Quantity)}

    @property
    def scales(self) -> Scales:
        return Scales.of({name: getattr(self, name) for name in _SCALED_BY})

    def reset(self, values: Mapping[str, Any] | None = None) -> None:
        super().reset(self._placed(values or {}))

    def applies(self, name: str) -> bool:
        return applies(self, name)

    def main_sliders(self) -> list[str]:
        wanted = ["end_z"] * self.table + ["end_x", "twist", "force_down", "load1_down"]
        wanted += ["force_back"] * (self.end == "roller" and not self.loads and not self.table)
        wanted += ["weight"] * (self.material == "none" or self.end == "roller")
        return [name for name in wanted if self.applies(name)][:_MOST_SLIDERS]

    def label(self, name: str) -> str:
        declared = self.declaration(name)
        label = "Spread load" if name == "weight" and self.material != "none" else declared.label
        return named({"material": self.material}, label, getattr(declared, "kind", ""))

    def options(self, name: str) -> dict[str, Any]:
        offered = super().options(name)
        if name == "release":
            forces = (f"force_{way}" for way in ("down", "back", "in"))
            is_loaded = self.loads or any(getattr(self, one) for one in forces if self.applies(one))
            can_free = self.end != "free" and (self.start != "free" or self.supports)
            is_loaded = is_loaded or (self.moving and self.release == "loads")
            return {k: v for k, v in offered.items() if {"loads": is_loaded, "end": can_free}.get(v, True)}
        return {k: v for k, v in offered.items() if self.applies(v)} if name == "diagram" else offered

    def slider_range(self, name: str) -> tuple[float, float, float]:
        low, high, step = super().slider_range(name)
        if not (kind := getattr(self.declaration(name), "kind", "")):
            return low, high, step
        if name in ("weight", "sudden") and "free" in (self.start, self.end):
            high, step = high / 10, step / 10
        scales = self.scales
        if kind == "length":
            low = 0 if name == "end_z" and self.table else low
            return low * scales.length, high * scales.length, round_step(step * scales.length)
        unit = round_step(step * scales.usual * (scales.length if kind == "moment" else 1)) / step
        return rounded(low * unit, 6), rounded(high * unit, 6), rounded(step * unit, 6)

    @classmethod
    def is_long(cls, inputs: Inputs) -> bool:
        turns = max(abs(inputs.get("twist", 0)), abs(inputs.coils) / 2)
        is_coiled = turns > _TURNS_OF_LONG_WORK or lies_on_itself(inputs)
        may_touch = inputs.table or "twist" in inputs
        return inputs.moving or is_coiled or (may_touch and inputs.n > _EDGES_OF_LONG_WORK)

    @staticmethod
    def compute(inputs: Inputs) -> el.Rod | Iterator[Partial]:
        return let_go(inputs) if inputs.moving else solved(inputs)

    @classmethod
    def _placed(cls, values: Mapping[str, Any]) -> dict[str, Any]:
        """Add the places that the values leave out, at their usual parts of the length."""
        if values.get("material", "none") == "none":
            return dict(values)
        length = values.get("length", cls.declaration("length").default)
        places = (name for name, kind in cls.quantities().items() if kind == "length")
        return {name: cls.declaration(name).default * length for name in places} | dict(values)

    def _keep_in_scale(self, *events: Any) -> None:
        """Places follow the length. Forces keep their effect when the rod gains or loses its units."""
        old, new = self._units, self.scales
        self._units, given = new, {event.name for event in events}
        ratio = new.length / old.length
        factors = {"length": (ratio, 9)}
        if any(
            event.name == "material" and (event.old == "none") != (event.new == "none") for event in events
        ):
            factors |= {"force": (new.force / old.force, 3), "moment": (ratio * new.force / old.force, 3)}
        changes = {}
        for name, kind in self.quantities().items():
            factor, digits = factors.get(kind, (1, 0))
            if factor != 1 and name not in given:
                low, high = self.declaration(name).bounds
                changes[name] = min(max(rounded(factor * getattr(self, name), digits), low), high)
        self.param.update(changes)

    @param.depends("start", "end", "strip", "loads", "diagram", watch=True, on_init=True)
    def _keep_a_diagram_that_applies(self) -> None:
        if not self.applies(self.diagram):
            self.diagram = next(iter(self.options("diagram").values()))

    @param.depends("let_go", watch=True)
    def _let_go(self) -> None:
        release = next(iter(self.options("release").values()))
        sudden = self.sudden or self.slider_range("sudden")[1] / 4
        self.param.update(moving=True, release=release, sudden=sudden)

    @param.depends("hold", watch=True)
    def _hold(self) -> None:
        self.moving = False


for _name, _declared in (pair for fields in _PARTS.values() for pair in fields.items()):
    RodModel.param.add_parameter(_name, _declared)
# It comes last, so that a link begins with what can be read, and pinned views are told apart by that.
RodModel.param.add_parameter(
    "shape", param.String("", regex=r"[\w-]*$", label="Shape", doc="The shape that the rod goes on from.")
)
