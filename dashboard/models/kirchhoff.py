"""Kirchhoff: what has a bent wire to do with a spinning top?"""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import param

from dashboard.models.base import Inputs
from dashboard.models.source import (
    ELASTICA_SOURCES,
    SOURCE_CONTROLS,
    SOURCE_FIELDS,
    VECTOR_CONTROLS,
    CurveModel,
    solution_of,
)
from elastica import InputError, Solution
from elastica.arrays import FloatArray, norm
from elastica.geometry.euler import FIGURE_EIGHT_ENERGY
from elastica.studies.kirchhoff import Top, kirchhoff_top
from elastica.studies.pendulum import Pendulum, pendulum

_FRAMES = 145
# A top that turns through more than this in a period takes too long to integrate during a drag.
_MOST_RADIANS = 300


@dataclass(frozen=True)
class KirchhoffResult:
    """A top, and its `points` and `attitudes` at the frames' `times`, over `periods` periods.

    `integrated` is the smooth top's axis at the first period's edges. Only a planar curve has a `pendulum`.
    """

    solution: Solution
    top: Top
    periods: int
    times: FloatArray
    points: FloatArray
    attitudes: FloatArray
    integrated: FloatArray | None
    pendulum: Pendulum | None


class KirchhoffModel(CurveModel):
    """An elastica read as a top, as a pendulum, or as a vortex filament.

    >>> from dashboard.models.kirchhoff import KirchhoffModel
    >>> KirchhoffModel(n=32).result().top.axes.shape
    (32, 3)
    """

    idea = param.Selector(
        objects={"Spinning top": "top", "Pendulum": "pendulum", "Vortex motion": "vortex"},
        label="Show",
        doc="The pendulum takes Euler's planar curves. The other two take any elastica.",
    )
    source = param.Selector(default="screw", objects=ELASTICA_SOURCES)
    area = param.Number(0.6)
    volume = param.Number(-0.5)
    angle = param.Number(2.1)
    shift = param.Number(2.0)
    n = param.Integer(48)
    periods = param.Integer(
        3,
        bounds=(1, 6),
        label="Periods shown",
        doc="How many periods of a repeating curve the clock runs through.",
    )

    main = ("volume", "area", "position", "energy")
    sections: ClassVar = {
        "": ("idea", "source", "n"),
        "The curve's values": (*SOURCE_CONTROLS[1:-1], *VECTOR_CONTROLS, "periods"),
    }
    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Nodding top": {},
        "Closed ring": {"source": "closed", "area": np.pi, "volume": np.pi, "n": 64},
        "Trefoil": {"source": "symmetric", "p": 2, "q": 3, "area": 6.0, "volume": 1.5, "n": 144},
        "Small swings": {"idea": "pendulum", "energy": -0.8, "n": 24},
        "Wide swings": {"idea": "pendulum", "energy": 0.4, "n": 32},
        "Figure eight": {"idea": "pendulum", "energy": FIGURE_EIGHT_ENERGY},
        "Nearly over the top": {"idea": "pendulum", "energy": 0.99, "n": 128},
        "Full turns": {"idea": "pendulum", "energy": 1.3, "n": 24},
        "Ten edges": {"idea": "pendulum", "n": 10},
        "Vortex ring": {
            "idea": "vortex",
            "source": "symmetric",
            "q": 3,
            "area": np.pi,
            "volume": 1.0,
            "n": 96,
        },
    }

    def applies(self, name: str) -> bool:
        if name == "periods":
            repeats = self.source in ("translation", "screw", "euler")
            return self.idea == "pendulum" or (self.idea == "top" and repeats)
        if self.idea == "pendulum" and (name == "source" or name in SOURCE_FIELDS):
            return name in ("energy", "n")
        return super().applies(name)

    def source_values(self) -> dict[str, Any]:
        if self.idea == "pendulum":
            return {"source": "euler", "energy": self.energy, "n": self.n}
        return super().source_values()

    @staticmethod
    def compute(inputs: Inputs) -> KirchhoffResult:
        solution = solution_of(with_source(inputs))
        top, curve = kirchhoff_top(solution), solution.curve
        periods = 1 if curve.closed else inputs.get("periods", 1)
        times = np.linspace(0, periods * curve.length, _FRAMES)
        integrated = swing = None
        if inputs.idea == "pendulum":
            swing = pendulum(solution)
            # It plays at one pace, so a longer period needs more frames.
            times = np.linspace(0, times[-1], int(np.clip(15 * times[-1] / swing.unit, _FRAMES, 6 * _FRAMES)))
        elif inputs.idea == "top":
            with suppress(InputError):
                swing = pendulum(solution)
            if (norm(top.angular_momenta).max() + norm(top.gravity) ** 0.5) * curve.length < _MOST_RADIANS:
                integrated = top.integrated_axes(top.times)
        return KirchhoffResult(solution, top, periods, times, *top.poses(times), integrated, swing)


def with_source(inputs: Inputs) -> Inputs:
    """The pendulum's curve is always one of Euler's."""
    return inputs.replaced(source="euler") if inputs.idea == "pendulum" else inputs
