"""Atlas: which elastic curves are there? This is the chosen curve; maps.py has the maps."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, ClassVar

import numpy as np
import param

import elastica as el
from dashboard.models.atlas.maps import FAMILY_VERTICES, PLANE_AREA, PLANE_VOLUME, Row, describe
from dashboard.models.base import Inputs
from dashboard.models.packing import unpack_curve
from dashboard.models.source import (
    ALL_SOURCES,
    SOURCE_CONTROLS,
    CurveModel,
    curve_of,
    is_elastica,
    solution_of,
    vertex_count,
)
from elastica import atlas
from elastica.arrays import FloatArray
from elastica.atlas.species import SEPARATRIX_GAP
from elastica.solvers.reduction import axial_targets

# The index is dense work, which at this size still follows a drag.
_MOST_VERTICES = 256
_MAPS = {
    "Closed curves": "family",
    "Translation": "translation",
    "Screw": "screw",
    "Euler's species": "euler",
}
_GUESTS = {"closed": "Shortest curve", "symmetric": "Symmetric curve", "sample": "Sample"}

Point = tuple[float, float]


@dataclass(frozen=True, eq=False)
class AtlasResult:
    """The chosen curve, with its `numbers` and its `point` on the closed, repeating or species `map`.

    `journey` holds a whole family to be played, as pairs of numbers and curve. `own` is the point of the
    visitor's own closed curve, which stays on the map while others are chosen.
    """

    map: str
    point: Point
    curve: el.Curve
    solution: el.Solution | None
    numbers: Row
    unstable_modes: FloatArray | None = None
    journey: tuple[tuple[Row, el.Curve], ...] = ()
    own: Point | None = None
    notes: tuple[str, ...] = ()


class AtlasModel(CurveModel):
    """A member of a family, a repeating curve or one of Euler's. Any other curve is placed among them.

    >>> from dashboard.models.atlas import AtlasModel
    >>> AtlasModel(p=1, q=3, position=0.8, n=48).result().solution.index
    2
    """

    source = param.Selector(
        default="family",
        objects=ALL_SOURCES,
        label="Map",
        doc="Which curves the map shows: closed ones, or those that repeat by a translation or a screw.",
    )
    q = param.Integer(3, softbounds=(2, 7))
    position = param.Number(0.8)
    area = param.Number(1.5)
    volume = param.Number(0.5)
    shift = param.Number(2.0)
    n = param.Integer(FAMILY_VERTICES, bounds=(3, _MOST_VERTICES))
    play = param.Boolean(False, label="Play the family", doc="Travel from one circle to the other.")
    mode = param.Integer(
        0,
        bounds=(0, 60),
        label="Unstable mode",
        doc="Wobble along one of the motions that shorten the curve at its area and volume. 0 holds it still.",
    )

    main = ("position", "play", "area", "volume", "energy")
    sections: ClassVar = {
        "": (*(name for name in SOURCE_CONTROLS if name != "n"), "mode"),
        "Resolution": ("n",),
    }
    view_settings = frozenset({"mode"})
    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Trefoil": {},
        "A circle opens into a knot": {"play": True},
        "The trefoil is unstable": {"mode": 1},
        "Figure eight": {"q": 2, "position": 0.5},
        "Twist-free threefold ring": {"position": 0.5},
        "(2, 5) knot": {"p": 2, "q": 5, "position": 0.2},
        "(3, 7) knot": {"p": 3, "q": 7, "position": 0.25},
        "Curves that repeat by a shift": {"source": "translation", "n": 64},
        "Curves that repeat by a screw": {"source": "screw", "n": 64},
        "Euler's free elastica": {"source": "euler", "n": 96},
        "A wave that is not shortest": {"source": "euler", "energy": 0.9, "n": 96},
    }

    def applies(self, name: str) -> bool:
        playing = self.source == "family" and self.play
        if name == "play":
            return self.source == "family"
        if name == "mode":
            return self.source == "family" and self.q > 2 and not playing
        if name == "vertices" and self.vertices:
            return True
        return super().applies(name) and not (name == "position" and playing)

    def options(self, name: str) -> dict[str, Any]:
        if name != "source":
            return super().options(name)
        guest = {_GUESTS[self.source]: self.source} if self.source in _GUESTS else {}
        own = {"Your curve": "vertices"} if self.vertices or self.source == "vertices" else {}
        return {**_MAPS, **guest, **own}

    def slider_range(self, name: str) -> tuple[float, float, float]:
        if name == "mode":
            return 0, 2 * (self.q - 2), 1  # The index of every member but the circles.
        if name == "energy":
            return -1, 2, 0.01
        if name in ("area", "volume") and self.source in ("translation", "screw"):
            reach = PLANE_AREA if name == "area" else PLANE_VOLUME
            return -reach, reach, 0.01
        return super().slider_range(name)

    def choose_preset(self, name: str) -> None:
        """Keep the visitor's own curve on the map."""
        self.reset({**self.presets[name], "vertices": self.vertices})

    @classmethod
    def is_long(cls, inputs: Inputs) -> bool:
        return inputs.get("play", False)

    @staticmethod
    def compute(inputs: Inputs) -> AtlasResult:
        if inputs.source == "family":
            result = _journey(inputs) if inputs.play else _member(inputs)
        else:
            result = _species(inputs) if inputs.source == "euler" else _placed(inputs)
        notes, own = [], None
        if inputs.get("vertices"):
            try:
                own = _own_point(inputs.vertices)
            except el.InputError as error:
                notes.append(f"Your own curve is not on the map: {error}.")
        return replace(result, own=own, notes=tuple(notes))


def _member(inputs: Inputs) -> AtlasResult:
    solution = solution_of(inputs)
    member = atlas.Member(inputs.p, inputs.q, inputs.position, solution)
    numbers = {
        **describe(member),
        "length": solution.curve.length,
        "holonomy": member.holonomy,
        "writhe": member.writhe,
        "index": member.index,
    }
    return AtlasResult("closed", member.place[:2], solution.curve, solution, numbers, member.unstable_modes)


def _journey(inputs: Inputs) -> AtlasResult:
    p, q, n = inputs.p, inputs.q, vertex_count(inputs)
    members = [atlas.Member(p, q, *step) for step in atlas.follow_family(p, q, n)]
    numbers = {
        "p": p,
        "q": q,
        "from": describe(members[0])["type"],
        "through": f"{describe(members[1])['type']}, then {describe(members[-2])['type']}",
        "to": describe(members[-1])["type"],
        "crossing": atlas.crossing_position(p, q, n),
    }
    journey = tuple((describe(member), member.solution.curve) for member in members)
    return AtlasResult("closed", members[0].place[:2], journey[0][1], None, numbers, journey=journey)


def _species(inputs: Inputs) -> AtlasResult:
    solution, energy = solution_of(inputs), inputs.energy
    curve, species = solution.curve, el.EulerElastica(energy).species
    shortest = el.solve(0, solution.problem.volume, curve.n, curve.monodromy).curve.length
    numbers = {
        "energy": energy,
        "length": curve.length,
        "type": "free elastica" if energy == 0 else species,
        "advance": curve.monodromy.shift / curve.length,
        "bending": 2 * curve.length * el.bending_energy(curve),
        "excess": max(0.0, curve.length / shortest - 1),
    }
    if "separatrix" in solution.message:
        numbers["stand_in"] = f"energy {1 + math.copysign(SEPARATRIX_GAP, energy - 1):.6f}"
    return AtlasResult("species", (0.0, energy), curve, solution, numbers)


def _placed(inputs: Inputs) -> AtlasResult:
    """Put any curve on the map that its monodromy belongs to."""
    solution = solution_of(inputs) if is_elastica(inputs) else None
    curve = solution.curve if solution else curve_of(inputs)
    numbers: Row = {"length": curve.length}
    if curve.closed:
        place = atlas.scale_free_place(curve)
        numbers.update(scaled_area=place.area, scaled_volume=place.volume, handedness=place.handedness)
        return AtlasResult("closed", place[:2], curve, solution, {**numbers, "writhe": el.writhe(curve)})
    g = curve.monodromy
    # The part of A across a translation only places the curve, and the map leaves it out.
    area, volume = axial_targets(
        solution.problem if solution else el.Problem(curve.area, curve.volume, monodromy=g)
    )
    numbers.update(area=area, volume=volume, angle=g.angle, shift=g.shift)
    if solution and curve.turning_angles.max() < np.pi - 1e-6:
        numbers.update(bending=2 * curve.length * el.bending_energy(curve), holonomy=curve.holonomy)
    return AtlasResult("repeating", (area, volume), curve, solution, numbers)


@lru_cache(maxsize=64)
def _own_point(vertices: str) -> Point | None:
    curve = unpack_curve(vertices)
    return atlas.scale_free_place(curve)[:2] if curve.closed else None
