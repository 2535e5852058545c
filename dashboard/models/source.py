"""The curve source: the one way in which every page names its curve."""

import math
from typing import Any, ClassVar

import param

import elastica as el
from dashboard.limits import MAX_CURVE_CHARACTERS, MAX_VERTICES
from dashboard.models.base import Inputs, Model
from dashboard.models.packing import unpack_curve
from elastica import sample
from elastica.atlas import euler_species, family_member
from elastica.geometry.samples import SAMPLES
from elastica.knots.embedding import is_embedded

PROBLEM_SOURCES = {
    "Closed": "closed",
    "Symmetric": "symmetric",
    "Translation": "translation",
    "Screw": "screw",
}
ELASTICA_SOURCES = {**PROBLEM_SOURCES, "Family member": "family", "Euler's planar": "euler"}
ALL_SOURCES = {**ELASTICA_SOURCES, "Sample": "sample", "From the link": "vertices"}
OPEN_SOURCES = ("translation", "screw", "euler")

# The fields that each source reads.
_FIELDS = {
    "closed": ("area", "volume", "n", "area_x", "area_y", "volume_x", "volume_y"),
    "symmetric": ("p", "q", "area", "volume", "n"),
    "translation": ("area", "volume", "shift", "n", "area_x", "area_y"),
    "screw": ("area", "volume", "angle", "shift", "n"),
    "family": ("p", "q", "position", "n"),
    "euler": ("energy", "n"),
    "sample": ("sample", "n"),
    "vertices": ("vertices",),
}
SOURCE_FIELDS = frozenset(name for names in _FIELDS.values() for name in names)
SOURCE_CONTROLS = (
    "source",
    "sample",
    "p",
    "q",
    "position",
    "energy",
    "area",
    "volume",
    "angle",
    "shift",
    "n",
)
VECTOR_CONTROLS = ("area_x", "area_y", "volume_x", "volume_y")
VERTEX_STOPS = (5, 6, 7, 8, 10, 12, 16, 20, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 1024, 2048)


def _component(label: str, doc: str, default: float = 0.0, reach: float = 1e12) -> Any:
    return param.Number(default, bounds=(-reach, reach), softbounds=(-5, 5), step=0.05, label=label, doc=doc)


class CurveModel(Model):
    """A model that takes a curve. A subclass may declare `source` and `n` again, to narrow them.

    >>> from dashboard.models.source import CurveModel, curve_of
    >>> class LengthModel(CurveModel):
    ...     @staticmethod
    ...     def compute(inputs):
    ...         return curve_of(inputs).length
    >>> round(LengthModel(source="closed", area=3, volume=0, n=64).result(), 4)
    6.1424
    """

    source = param.Selector(
        default="closed",
        objects=ALL_SOURCES,
        label="Curve",
        doc="How the curve repeats, or where it comes from.",
    )
    sample = param.Selector(
        default="trefoil",
        objects={name.replace("-", " ").capitalize(): name for name in SAMPLES},
        label="Sample",
        doc="A curve given by a formula, with equal edges.",
    )
    p = param.Integer(1, bounds=(1, 31), label="Turns p", doc="How often the curve goes round its axis.")
    q = param.Integer(
        3,
        bounds=(2, 32),
        softbounds=(2, 9),
        label="Periods q",
        doc="The order of the symmetry, coprime to p.",
    )
    position = param.Number(
        0.25,
        bounds=(0, 1),
        step=0.005,
        label="Position",
        doc="The place in the family, from circle to circle.",
    )
    energy = param.Number(
        0.0,
        bounds=(-1, 100),
        softbounds=(-0.99, 2),
        step=0.01,
        label="Energy",
        doc="The pendulum's energy: swings below 1, and full turns above.",
    )
    area = _component(
        "Area A", "The signed area of the curve's shadow on the plane across the z axis.", math.pi
    )
    volume = _component(
        "Volume V",
        "The signed volume that the curve sweeps when it turns about the z axis, over 2π.",
        math.pi,
    )
    angle = param.Number(
        1.0,
        bounds=(-math.tau, math.tau),
        softbounds=(-3.1, 3.1),
        step=0.1,
        label="Screw angle",
        doc="The turn about the z axis from one period to the next, in radians.",
    )
    shift = param.Number(
        1.0,
        bounds=(-1e6, 1e6),
        softbounds=(0, 6),
        step=0.05,
        label="Shift",
        doc="The move along the z axis from one period to the next.",
    )
    n = param.Integer(
        64,
        bounds=(3, MAX_VERTICES),
        label="Vertices n",
        doc="The number of equal edges in a period, or in the whole of a closed curve.",
    )
    area_x = _component("Area, x part", "The area of the shadow on the plane across the x axis.")
    area_y = _component("Area, y part", "The area of the shadow on the plane across the y axis.")
    volume_x = _component("Volume, x part", "The volume swept about the x axis, over 2π.")
    volume_y = _component("Volume, y part", "The volume swept about the y axis, over 2π.")
    vertices = param.String(
        "", regex=rf"[\w-]{{0,{MAX_CURVE_CHARACTERS}}}\Z", doc="A curve, packed for a link."
    )

    stops: ClassVar = {"n": VERTEX_STOPS}
    colours: ClassVar = {name: name.split("_")[0] for name in ("area", "volume", *VECTOR_CONTROLS)}

    def applies(self, name: str) -> bool:
        return name not in SOURCE_FIELDS or name in _FIELDS[self.source]

    def options(self, name: str) -> dict[str, Any]:
        offered = super().options(name)
        if name == "source" and not self.vertices:
            return {label: v for label, v in offered.items() if v != "vertices" or self.source == v}
        return offered

    def slider_range(self, name: str) -> tuple[float, float, float]:
        if name == "p":
            return 1, max(2, self.q - 1), 1
        if name in ("area", "volume") and self.source in ("closed", "symmetric"):
            return -10, 10, 0.05
        if name in ("area", "volume"):
            return -3, 3, 0.01
        return super().slider_range(name)

    def source_values(self) -> dict[str, Any]:
        """The values that name the curve, to hand to another page."""
        return {name: getattr(self, name) for name in ("source", *_FIELDS[self.source])}


def is_elastica(inputs: Inputs) -> bool:
    """Whether the source has a solution, with multipliers."""
    return inputs.source in ELASTICA_SOURCES.values()


def vertex_count(inputs: Inputs) -> int:
    """Return n, which a symmetric curve rounds to a multiple of q with five or more to a period."""
    if inputs.source in ("symmetric", "family"):
        return inputs.q * max(5, min(round(inputs.n / inputs.q), MAX_VERTICES // inputs.q))
    return inputs.n


def solution_of(inputs: Inputs, **options: Any) -> el.Solution:
    """Solve a source that is an elastica. `options`, such as `method`, go to the library's function."""
    if not is_elastica(inputs):
        raise el.InputError("this curve is not known to be an elastica, so it has no multipliers")
    n = vertex_count(inputs)
    if inputs.source == "family":
        return family_member(inputs.p, inputs.q, inputs.position, n)
    if inputs.source == "euler":
        return euler_species(inputs.energy, n)
    if inputs.source == "symmetric":
        return el.closed_elastica(inputs.p, inputs.q, inputs.area, inputs.volume, n, **options)
    monodromy = el.Monodromy.screw(inputs.get("angle", 0.0), inputs.get("shift", 0.0))
    return el.solve(_target(inputs, "area"), _target(inputs, "volume"), n, monodromy, **options)


def curve_of(inputs: Inputs) -> el.Curve:
    """Return the curve of any source.

    >>> from dashboard.models.source import CurveModel, curve_of
    >>> curve_of(CurveModel(source="sample", sample="trefoil", n=48).inputs()).n
    48
    """
    if inputs.source == "sample":
        return sample(inputs.sample, inputs.n)
    if inputs.source == "vertices":
        return unpack_curve(inputs.vertices)
    return solution_of(inputs).curve


def names_a_knot(inputs: Inputs) -> bool:
    """Whether a source's curve is closed, and does not meet itself."""
    try:
        return inputs.source not in OPEN_SOURCES and is_embedded(curve_of(inputs))
    except el.ElasticaError:
        return False


def source_code(inputs: Inputs, **options: Any) -> str:
    """Return Python lines that import `elastica as el` and define `curve`, and `solution` for an elastica."""
    if inputs.source == "vertices":
        curve = curve_of(inputs)
        rows = "".join(f"    {row},\n" for row in curve.vertices.tolist())
        return f"import elastica as el\n\nvertices = [\n{rows}]\ncurve = el.Curve(vertices, el.{curve.monodromy!r})"
    if inputs.source == "sample":
        return f"import elastica as el\n\ncurve = el.sample({inputs.sample!r}, n={inputs.n})"
    ending = "".join(f", {name}={value!r}" for name, value in {"n": vertex_count(inputs), **options}.items())
    if inputs.source == "family":
        call = f"el.family_member({inputs.p}, {inputs.q}, position={inputs.position!r}"
    elif inputs.source == "euler":
        call = f"el.euler_species(energy={inputs.energy!r}"
    else:
        call = f"area={_target(inputs, 'area')!r}, volume={_target(inputs, 'volume')!r}"
        if inputs.source == "symmetric":
            call = f"el.closed_elastica({inputs.p}, {inputs.q}, {call}"
        elif inputs.source == "closed":
            call = f"el.solve({call}"
        else:
            screw = f"el.Monodromy.screw({inputs.get('angle', 0.0)!r}, {inputs.shift!r})"
            call = f"el.solve({call}, monodromy={screw}"
    return f"import elastica as el\n\nsolution = {call}{ending})\ncurve = solution.curve"


def _target(inputs: Inputs, name: str) -> Any:
    across = inputs.get(f"{name}_x", 0.0), inputs.get(f"{name}_y", 0.0)
    return (*across, inputs[name]) if any(across) else inputs[name]
