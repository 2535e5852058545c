"""Knots: what shape does a wire take if it cannot pass through itself?"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any, ClassVar

import numpy as np
import param

import elastica as el
from dashboard.models.base import Inputs, Partial
from dashboard.models.source import ALL_SOURCES, OPEN_SOURCES, SOURCE_FIELDS, CurveModel, curve_of
from dashboard.models.wires import relaxing, vertices_of
from elastica.arrays import FloatArray, norm
from elastica.knots.embedding import is_embedded

CLOSED_SOURCES = {label: name for label, name in ALL_SOURCES.items() if name not in OPEN_SOURCES}
_KNOTS = {
    "Trefoil 3₁": "3_1",
    "Trefoil, three turns": "3_1-threefold",
    "Figure-eight 4₁": "4_1",
    "Cinquefoil 5₁": "5_1",
    "Three-twist 5₂": "5_2",
    "Stevedore 6₁": "6_1",
    "Torus knot 7₁": "7_1",
    "Turk's head 8₁₈": "8_18",
    "Torus knot 8₁₉": "8_19",
    "Ring": "0_1",
    "Hopf link": "hopf",
    "Solomon's link": "solomon",
    "Whitehead link": "whitehead",
    "Borromean rings": "borromean",
}
_MOST_FRAMES = 48


@dataclass(frozen=True)
class KnotsResult:
    """Wires on the way to rest, at `times` from 0 to 1 that follow the distance travelled.

    `points` has them all with n vertices, shape (frames, curves, n, 3).
    """

    wires: tuple[el.Wire, ...]
    times: FloatArray
    points: FloatArray
    knots: tuple[el.KnotType, ...]
    linking_numbers: tuple[int, ...]

    @property
    def rest(self) -> el.Wire:
        return self.wires[-1]

    def at(self, time: float | None) -> el.Wire:
        return (
            self.rest
            if time is None
            else self.wires[len(self.times) - 1 - np.abs(self.times - time)[::-1].argmin()]
        )


class KnotsModel(CurveModel):
    """Closed curves, a thickness, and perhaps a twist.

    >>> from dashboard.models.knots import KnotsModel
    >>> KnotsModel(knot="4_1", twisted=True).applies("linking")
    True
    """

    source = param.Selector(
        default="knot", objects={"Knot or link": "knot", **CLOSED_SOURCES}, label="Start from"
    )
    knot = param.Selector(objects=_KNOTS, label="Knot", doc="The shape from which the wire is let go.")
    n = param.Integer(128, bounds=(48, 256), doc="The number of equal edges of each wire.")
    thickness = param.Number(
        1.0,
        bounds=(0.01, 30),
        label="Thickness",
        doc="The wire's diameter, as a percentage of its length. In a link, of the shortest wire's.",
    )
    twisted = param.Boolean(
        False,
        label="Holds twist",
        doc="Glue the wire's ends, so that it keeps a linking number. Otherwise they swivel.",
    )
    linking = param.Number(
        0.0,
        bounds=(-12, 12),
        softbounds=(-8, 8),
        step=0.05,
        label="Linking Lk",
        doc="The linking number of the stripe with the wire's centre line: twist plus writhe.",
    )
    twist_stiffness = param.Number(
        1.0,
        bounds=(0.1, 3),
        step=0.05,
        label="Twist stiffness C",
        doc="Over the bending stiffness: about 0.8 for round steel wire.",
    )
    contacts = param.Boolean(True, label="Contacts", doc="Mark where strands press on each other at rest.")
    colouring = param.Selector(
        objects={"Plain": "plain", "Curvature": "curvature"}, label="Colour", doc="How the wire is coloured."
    )

    main = ("thickness", "linking")
    sections: ClassVar = {
        "": ("knot", "twisted", "twist_stiffness"),
        "Curve": ("source", "sample", "p", "q", "position", "area", "volume", "n"),
        "Display": ("contacts", "colouring"),
    }
    view_settings = frozenset(("contacts", "colouring"))
    stops: ClassVar = {
        "n": (48, 64, 80, 96, 128, 160, 192, 256),
        "thickness": (0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 8, 10, 12, 15),
    }
    colours: ClassVar = {**CurveModel.colours, "linking": "accent"}
    presets: ClassVar = {
        "Trefoil to double circle": {},
        "Tight trefoil": {"thickness": 5.0, "n": 96},
        "Figure-eight": {"knot": "4_1", "thickness": 0.5},
        "Cinquefoil": {"knot": "5_1", "thickness": 0.75},
        "Hopf link": {"knot": "hopf", "thickness": 10.0, "n": 64},
        "Borromean rings": {"knot": "borromean", "thickness": 4.0, "n": 64},
        "Michell's ring": {"knot": "0_1", "twisted": True, "linking": 1.8, "thickness": 1.5, "n": 96},
        "Supercoil": {"knot": "0_1", "twisted": True, "linking": 3.5, "thickness": 1.5},
        "Branched supercoil": {"knot": "0_1", "twisted": True, "linking": 5.0, "thickness": 1.5},
    }

    def applies(self, name: str) -> bool:
        if name in ("linking", "twist_stiffness"):
            return self.twisted
        if name == "knot":
            return self.source == "knot"
        return name == "n" or (name not in SOURCE_FIELDS if self.source == "knot" else super().applies(name))

    def options(self, name: str) -> dict[str, Any]:
        offered = super().options(name)
        if name != "sample":
            return offered
        return {label: name for label, name in offered.items() if _is_a_knot(name) or name == self.sample}

    def source_values(self) -> dict[str, Any]:
        if self.source == "knot":
            return {"source": "knot", "knot": self.knot, "n": self.n}
        return super().source_values()

    @staticmethod
    def compute(inputs: Inputs) -> Iterator[Partial]:
        curves = el.knot_sample(inputs.knot, inputs.n) if inputs.source == "knot" else [curve_of(inputs)]
        wires = []
        for wire in relaxing(curves, inputs.thickness, **wire_options(inputs)):
            wires.append(wire)
            yield Partial(None, wire.progress, "Relaxing the wire")
        yield Partial(_recorded(wires, inputs.n), 1.0)


@cache
def _is_a_knot(sample: str) -> bool:
    """Whether a sample is closed, and does not meet itself."""
    return is_embedded(el.sample(sample))


def wire_options(inputs: Inputs) -> dict[str, Any]:
    return {name: inputs[name] for name in ("n", "linking", "twist_stiffness") if name in inputs}


def _recorded(wires: list[el.Wire], n: int) -> KnotsResult:
    """Keep the wires that lie about evenly along the way, and the last."""
    points = np.array([[vertices_of(curve, n) for curve in wire.curves] for wire in wires])
    # A wire that is at rest from the start still takes its time.
    strides = norm(np.diff(points, axis=0)).mean(axis=(1, 2)) + 1e-9 * wires[0].thickness
    times = np.concatenate(([0.0], np.cumsum(strides))) / strides.sum()
    firsts = np.unique(np.minimum((times * _MOST_FRAMES).astype(int), _MOST_FRAMES - 1), return_index=True)[1]
    kept = np.union1d(firsts, len(wires) - 1)
    times[-1] = 1
    knots = tuple(map(el.identify_knot, wires[-1].curves))
    numbers = el.linking_numbers(wires[-1])[np.triu_indices(len(knots), 1)]
    return KnotsResult(
        tuple(wires[k] for k in kept), times[kept], points[kept], knots, tuple(numbers.tolist())
    )
