"""Momentum: what are the area and volume vectors, and how do they move with the curve?"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, ClassVar

import numpy as np
import param

from dashboard.models.base import Inputs
from dashboard.models.source import (
    ALL_SOURCES,
    SOURCE_CONTROLS,
    SOURCE_FIELDS,
    VECTOR_CONTROLS,
    CurveModel,
    curve_of,
)
from elastica import Curve, InputError
from elastica.arrays import FloatArray, frame_along, rotation_about
from elastica.studies.laws import (
    DomainIntegrals,
    MovedCurve,
    domain_integrals,
    fundamental_domain,
    transformation_law,
)
from elastica.studies.ribbon import Ribbon, ribbon
from elastica.studies.shadows import Region, SweptSurface, defined_components, shadow, swept_surface

# The swept surface is cut open between these azimuths, towards the camera.
CUT = (math.radians(-5), math.radians(225))
_FIELDS = {
    "shadow": ("tilt", "azimuth", "upright", "part"),
    "motion": ("move", "turn", "lift", "tip", "vectors"),
    "domain": ("start",),
    "holonomy": ("start",),
}
_WAVE = {"source": "translation", "area": 1.0, "volume": 0.3, "shift": 1.0}
_SCREW = {"source": "screw", "area": 1.0, "volume": 0.3, "angle": 1.0, "shift": 1.0}
_SIGNED = {
    "source": "closed",
    "area": 2.0,
    "volume": math.pi,
    "tilt": 55,
    "azimuth": 90,
    "upright": True,
    "part": "shadow",
}
_SWEPT = {"source": "closed", "area": math.pi, "volume": 1.5, "tilt": 0, "part": "sweep"}
# A preset keeps the view settings that it leaves out, and these would hide part of it.
_WHOLE = {"part": "both", "vectors": True}
_PRESETS: dict[str, dict[str, Any]] = {
    "A knot's shadow": {},
    "Seen from the side": {"tilt": 75, "upright": True},
    "Lobes that cancel": {
        "source": "closed",
        "area": 0.0,
        "volume": 1.0,
        "tilt": 90,
        "azimuth": 90,
        "upright": True,
    },
    "A wave's shadow": {**_WAVE, "tilt": 0},
    "A signed shadow": {**_SIGNED, "n": 256},
    "A polygon's shadow": {**_SIGNED, "n": 12},
    "A ring's sweep": {**_SWEPT, "n": 256},
    "A polygon's sweep": {**_SWEPT, "n": 8},
    "Move a closed curve": {"idea": "motion"},
    "Translation: kept": {**_WAVE, "idea": "motion", "turn": 60},
    "Translation: not kept": {
        **_WAVE,
        "area": 0.1,
        "volume": -0.25,
        "shift": 2.0,
        "idea": "motion",
        "move": 3.0,
        "tip": 50,
        "vectors": False,
    },
    "Screw: kept": {**_SCREW, "idea": "motion", "move": 0.0, "turn": 120, "lift": 0.5},
    "Screw: not kept": {**_SCREW, "idea": "motion"},
    "Slide a translation": {**_WAVE, "idea": "domain", "start": 0.2},
    "Slide a screw": {**_SCREW, "idea": "domain", "start": 0.2},
    "Slide both": {**_SCREW, "idea": "domain", "start": 0.2, "twin": True},
    "Holonomy of a ring": {"idea": "holonomy", "source": "closed", "area": math.pi, "volume": 0.8},
    "Holonomy of a knot": {"idea": "holonomy"},
}


@dataclass(frozen=True)
class ShadowResult:
    """`area` and `volume` are a·A and a·V, or None where the monodromy does not define them."""

    curve: Curve
    shadow: Region
    swept: SweptSurface
    sections: tuple[Region, ...]
    area: float | None
    volume: float | None


@dataclass(frozen=True)
class MotionResult:
    curve: Curve
    rotation: FloatArray
    translation: FloatArray
    moved: MovedCurve


@dataclass(frozen=True)
class DomainResult:
    """The period at one start, its shadows along and across the axis, and its integrals `here` and at all.

    A screw's `twin` is the same problem under a translation.
    """

    curve: Curve
    domain: Curve
    shadows: tuple[Region, Region]
    here: DomainIntegrals
    everywhere: DomainIntegrals
    twin: "DomainResult | None" = None


@dataclass(frozen=True)
class HolonomyResult:
    curve: Curve
    domain: Curve
    ribbon: Ribbon


MomentumResult = ShadowResult | MotionResult | DomainResult | HolonomyResult


def _degrees(default: float, low: float, label: str, doc: str) -> Any:
    return param.Number(default, bounds=(-360, 360), softbounds=(low, 180), step=1, label=label, doc=doc)


def _distance(default: float, label: str, doc: str) -> Any:
    return param.Number(default, bounds=(-1e6, 1e6), softbounds=(-3, 3), step=0.05, label=label, doc=doc)


class MomentumModel(CurveModel):
    """One curve, and one of four ways to look at its area and volume.

    >>> from dashboard.models.momentum import MomentumModel
    >>> round(MomentumModel(area=6, tilt=0).result().shadow.area, 9)
    6.0
    """

    idea = param.Selector(
        objects={
            "Shadow and sweep": "shadow",
            "Rigid motions": "motion",
            "Sliding the period": "domain",
            "Holonomy": "holonomy",
        },
        label="Show",
        doc="Which property of the two vectors to look at.",
    )
    source = param.Selector(default="symmetric", objects=ALL_SOURCES)
    p = param.Integer(2)
    area = param.Number(6.0)
    volume = param.Number(1.5)
    n = param.Integer(96)
    tilt = _degrees(15, 0, "Tilt of a", "The angle between the direction a and the curve's axis, in degrees.")
    azimuth = _degrees(-20, -180, "Turn of a", "Which way the direction a leans, in degrees round the axis.")
    upright = param.Boolean(
        False, label="Keep a upright", doc="Turn the picture with a, so that the shadow stays on the floor."
    )
    part = param.Selector(
        objects={"Both": "both", "The shadow": "shadow", "The sweep": "sweep"},
        label="Pictures",
        doc="Give one of the two the whole screen.",
    )
    vectors = param.Boolean(True, label="Arrows for A and V", doc="Draw the two vectors of the moved curve.")
    twin = param.Boolean(
        False,
        label="Beside a translation",
        doc="Also show the curve of the same A, V and shift with no turn.",
    )
    move = _distance(1.0, "Move across", "Move the curve across its axis: the x part of c.")
    lift = _distance(0, "Move along", "Move the curve along its axis: the z part of c.")
    turn = _degrees(0, -180, "Turn", "Turn the curve about its axis, in degrees.")
    tip = _degrees(0, -180, "Tip over", "Turn the curve about the y axis, in degrees.")
    start = param.Number(
        0.0,
        bounds=(0, 1),
        step=0.01,
        label="Start",
        doc="Where the period begins, in periods along the curve.",
    )

    main = ("tilt", "azimuth", "move", "turn", "start")
    sections: ClassVar = {
        "": ("idea", "part", "upright", "twin", "lift", "tip", "vectors", "source", "sample"),
        "The curve's values": (*SOURCE_CONTROLS[2:], *VECTOR_CONTROLS),
    }
    view_settings = frozenset({"upright", "part", "vectors"})
    presets: ClassVar = {name: _WHOLE | values for name, values in _PRESETS.items()}

    def applies(self, name: str) -> bool:
        if name == "twin":
            return self.idea == "domain" and self.source == "screw"
        if any(name in fields for fields in _FIELDS.values()):
            return name in _FIELDS[self.idea]
        return super().applies(name)

    @staticmethod
    def compute(inputs: Inputs) -> MomentumResult:
        source = Inputs({k: v for k, v in inputs.items() if k == "source" or k in SOURCE_FIELDS})
        curve = _curve(source)
        frame = frame_along(curve.monodromy.axis)
        if inputs.idea == "shadow":
            a = frame @ _turn(2, inputs.azimuth) @ _turn(1, inputs.tilt)[:, 2]
            swept = swept_surface(curve, a)
            sections = tuple(map(swept.section, CUT))
            return ShadowResult(curve, shadow(curve, a), swept, sections, *defined_components(curve, a))
        if inputs.idea == "motion":
            rotation, point = (
                frame @ _turn(1, inputs.tip) @ _turn(2, inputs.turn) @ frame.T,
                curve.monodromy.point,
            )
            translation = point - rotation @ point + frame @ (inputs.move, 0, inputs.lift)
            return MotionResult(
                curve, rotation, translation, transformation_law(curve, rotation, translation)
            )
        if inputs.idea == "holonomy":
            domain = fundamental_domain(curve, inputs.start)
            return HolonomyResult(curve, domain, ribbon(domain))
        twin = _slid(_curve(source.replaced(angle=0.0)), inputs.start) if inputs.get("twin") else None
        return replace(_slid(curve, inputs.start), twin=twin)


def _slid(curve: Curve, start: float) -> DomainResult:
    domain, frame = fundamental_domain(curve, start), frame_along(curve.monodromy.axis)
    shadows = shadow(domain, frame[:, 2]), shadow(domain, frame[:, 1])
    return DomainResult(curve, domain, shadows, domain_integrals(curve, start), _all_starts(curve))


# Most drags here leave the curve as it is.
@lru_cache(maxsize=32)
def _curve(source: Inputs) -> Curve:
    curve = curve_of(source)
    if curve.length == 0:
        raise InputError("this curve has length zero")
    return curve


@lru_cache(maxsize=32)
def _all_starts(curve: Curve) -> DomainIntegrals:
    return domain_integrals(curve, np.linspace(0, 1, 65))


def _turn(axis: int, degrees: float) -> FloatArray:
    return rotation_about(np.eye(3)[axis], math.radians(degrees))
