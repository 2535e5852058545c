"""Yours: what happens to my own curve?"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, ClassVar, TypeVar

import numpy as np
import param

import elastica as el
from dashboard.models.base import Inputs
from dashboard.models.packing import pack_curve, unpack_curve
from dashboard.models.resampling import ResamplingModel
from dashboard.models.source import CurveModel, curve_of, source_code
from dashboard.models.yours.drawing import DRAWINGS, POINTS_PATTERN, control_points
from elastica.atlas import Place, scale_free_place
from elastica.geometry.editing import centred, centroid, smoothed, spline_through, subdivided
from elastica.geometry.writhe import writhe
from elastica.solvers.reduction import reduce
from elastica.solvers.relax import momentum_problem, relax

T = TypeVar("T")

FEWEST_RELAXED = 64
_FINER = 4
_MOST_FRAMES = 80
_MOST_QUICK_VERTICES = 400


@dataclass(frozen=True)
class YoursResult:
    """`curve` is `original` after the edits. `frames` lead from it to the shortest curve, if that was asked.

    Holonomy, writhe and place are None where they are not defined.
    """

    original: el.Curve
    curve: el.Curve
    holonomy: float | None
    writhe: float | None
    place: Place | None
    frames: tuple[el.Curve, ...]
    handover: dict[str, Any]
    notes: tuple[str, ...]


class YoursModel(ResamplingModel):
    """A drawn, uploaded or named curve, a few edits, and its way to the shortest curve."""

    source = param.Selector(
        default="drawing",
        objects={"Drawing": "drawing", "Sample": "sample", "From a file or link": "vertices"},
        doc="Where the curve comes from.",
    )
    n = param.Integer(128)
    points = param.String(DRAWINGS["trefoil"], regex=POINTS_PATTERN, doc="Control points, as x,y,z,x,y,z,…")
    closed = param.Boolean(
        True,
        label="Closed",
        doc="Join the last point to the first. Otherwise the drawing repeats by a shift.",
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
    relax = param.Boolean(False, doc="Whether to show the way to the shortest curve.")
    start = param.Event(label="Relax", doc="Shorten the curve as far as its area and volume allow.")
    back = param.Event(label="Back to my curve", doc="Leave the relaxed curve.")

    main = ("smooth", "start", "back")
    sections: ClassVar = {"": ("source", "sample", "closed", "resample", "n", "centre", "reverse")}
    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "A drawn knot": {},
        "The knot unties": {"relax": True},
        "A flat heart": {"points": DRAWINGS["heart"]},
        "A figure eight": {"points": DRAWINGS["eight"]},
        "A repeating loop": {"points": DRAWINGS["loop"], "closed": False},
        "The bunny relaxes": {"source": "sample", "sample": "bunny", "n": 192, "relax": True},
    }

    def applies(self, name: str) -> bool:
        if name in ("start", "back"):
            return self.relax == (name == "back")
        if name in ("points", "closed"):
            return self.source == "drawing"
        if self.source == "drawing" and name in CurveModel.fields():
            return name in ("source", "n")
        return super().applies(name)

    @param.depends("start", "back", watch=True)
    def _toggle_relaxing(self) -> None:
        if self.start or self.back:
            self.relax = self.start

    @classmethod
    def is_long(cls, inputs: Inputs) -> bool:
        n = inputs.get("n", 0)
        if not n:
            with suppress(el.InputError):
                n = unpack_curve(inputs.vertices).n
        return n * (3 if inputs.relax else 1) > _MOST_QUICK_VERTICES

    @staticmethod
    def compute(inputs: Inputs) -> YoursResult:
        if inputs.source == "drawing":
            original = spline_through(control_points(inputs.points), inputs.n, inputs.closed)
        else:
            original = curve_of(inputs)
        curve, notes = _edited(original, inputs)
        frames = _thinned(list(relax(curve, max(curve.n, FEWEST_RELAXED)))) if inputs.relax else ()
        if frames:
            handover = _as_problem(frames[-1], curve)
            notes += _remarks(frames)
        elif curve is original and inputs.source != "drawing":
            handover = {key: inputs[key] for key in ("source", "sample", "n", "vertices") if key in inputs}
        else:
            handover = _as_vertices(curve, notes)
        return YoursResult(
            original,
            curve,
            _if_defined(lambda: curve.holonomy),
            _if_defined(lambda: writhe(curve)),
            _if_defined(lambda: scale_free_place(curve)),
            frames,
            handover,
            tuple(notes),
        )


def python_lines(inputs: Inputs) -> str:
    """Return the lines that compute `curve`, and `shortest` if it is relaxed."""
    if inputs.source == "drawing":
        rows = "".join(f"    {row},\n" for row in control_points(inputs.points).tolist())
        spline = f"editing.spline_through(points, n={inputs.n}, closed={inputs.closed})"
        lines = [f"import elastica as el\n\npoints = [\n{rows}]\ncurve = {spline}"]
    else:
        lines = [source_code(inputs)]
    if inputs.smooth:
        fine = (
            f"editing.subdivided(curve, curve.n + {_FINER * inputs.n})" if inputs.get("resample") else "curve"
        )
        lines.append(f"curve = editing.smoothed({fine}, {inputs.smooth / 100!r})")
    lines += [f"curve = curve.resampled({inputs.get('n')})"] * bool(inputs.get("resample"))
    lines += ["curve = editing.centred(curve)"] * inputs.centre + [
        "curve = curve.reversed()"
    ] * inputs.reverse
    lines.append("print(curve.length, curve.area, curve.volume)")
    if inputs.relax:
        lines += [
            f"*_, shortest = el.relax(curve, n=max(curve.n, {FEWEST_RELAXED}))",
            "print(shortest.length)",
        ]
    code = "\n".join(lines)
    return code.replace("\n", "\nfrom elastica.geometry import editing\n", 1) if "editing." in code else code


def _edited(curve: el.Curve, inputs: Inputs) -> tuple[el.Curve, list[str]]:
    """Apply the edits in a fixed order, and say what each one changed."""
    if not curve.length:
        raise el.InputError("this curve has length zero")
    notes, given = [], curve.n
    if inputs.smooth:
        # With resampling to follow, the blur can run on a finer and more even copy of the polygon.
        before = subdivided(curve, curve.n + _FINER * inputs.n) if inputs.get("resample") else curve
        curve = smoothed(before, inputs.smooth / 100)
        notes.append(f"Smoothed over {inputs.smooth:g}% of the curve: {_change(before, curve)}.")
    if inputs.get("resample"):
        before, curve = curve, curve.resampled(inputs.n)
        notes.append(f"Resampled from {given:,} to {curve.n:,} equal edges: {_change(before, curve)}.")
    if inputs.centre:
        notes.append(f"Centred by a move of {math.hypot(*centroid(curve)):.3g}, on which A and V can depend.")
        curve = centred(curve)
    if inputs.reverse:
        curve = curve.reversed()
        notes.append("Reversed: A and V change sign.")
    return curve, notes


def _change(before: el.Curve, after: el.Curve) -> str:
    share = 100 * (1 - after.length / before.length)
    return f"{share:.2g}% shorter" if share > 1e-9 else "the same length"


def _thinned(frames: list[el.Curve]) -> tuple[el.Curve, ...]:
    kept = np.linspace(0, len(frames) - 1, min(len(frames), _MOST_FRAMES)).round().astype(int)
    return tuple(frames[k] for k in kept)


def _remarks(frames: tuple[el.Curve, ...]) -> list[str]:
    first, last = frames[0], frames[-1]
    share = 100 * (1 - last.length / first.length)
    if share < 0.005:
        remarks = ["No curve with this A and V and equal edges is noticeably shorter than yours."]
    else:
        remarks = [f"The shortest curve is {share:.3g}% shorter than yours."]
    if math.dist(centroid(first), centroid(last)) > first.length / 2:
        remarks.append("It lies far away, since a small A needs a long lever to give this V.")
    return remarks


def _as_vertices(curve: el.Curve, notes: list[str]) -> dict[str, Any]:
    packed = pack_curve(curve)
    if packed.curve.n != curve.n:
        notes.append(
            f"Other pages get this curve with {packed.curve.n:,} vertices, which fit in their links."
        )
    elif (error := np.abs(packed.curve.vertices - curve.vertices).max()) > 1e-9 * curve.length:
        notes.append(f"Other pages get this curve rounded by up to {error:.1e}, to fit in their links.")
    return {"source": "vertices", "vertices": packed.text}


def _as_problem(shortest: el.Curve, curve: el.Curve) -> dict[str, Any]:
    """Name the shortest curve by its problem, stood upright, so that the pages for elastica take it too."""
    local, g = centred(curve), curve.monodromy
    pose = reduce(momentum_problem(local, shortest.n))
    values = {
        "area": pose.axial.area * pose.size**2,
        "volume": pose.axial.volume * pose.size**3,
        "n": shortest.n,
    }
    if curve.closed:
        return {"source": "closed", **values}
    values |= {"shift": g.shift, "volume": pose.handedness * values["volume"]}
    return {"source": "screw", "angle": g.angle, **values} if g.angle else {"source": "translation", **values}


def _if_defined(measure: Callable[[], T]) -> T | None:
    try:
        return measure()
    except el.InputError:
        return None
