"""The closed elastica of each symmetry that share one area and volume."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import param

import elastica as el
from dashboard.models.base import Inputs, Model, Partial
from dashboard.models.source import VECTOR_CONTROLS

MOST_PERIODS = 7
_EDGES_A_PERIOD = 32


@dataclass(frozen=True)
class Other:
    """The shortest curve that makes p turns in q periods. With (1, 2) it is the shortest of all."""

    p: int
    q: int
    length: float
    index: int

    def source_values(self, area: float, volume: float) -> dict[str, Any]:
        """The values with which Shape shows this very polygon."""
        problem = {"area": area, "volume": volume, "n": _EDGES_A_PERIOD * self.q}
        if self.q == 2:
            return {"source": "closed", **problem, **dict.fromkeys(VECTOR_CONTROLS, 0.0)}
        return {"source": "symmetric", "p": self.p, "q": self.q, **problem}


class OthersModel(Model):
    """The list, shortest first. It is long work only so that it waits for a drag to pause."""

    area, volume = param.Number(math.pi), param.Number(math.pi)

    @classmethod
    def beside(cls, solution: el.Solution) -> "OthersModel":
        """Return the model for a closed curve's problem. One that is tilted or off the axis is stood upright."""
        area, volume = solution.problem.area, solution.problem.volume
        along = area if area.any() else volume
        axis = along / np.linalg.norm(along) if along[:2].any() else np.array([0.0, 0.0, 1.0])
        return cls(area=float(area @ axis), volume=float(volume @ axis))

    @staticmethod
    def compute(inputs: Inputs) -> Iterator[Partial]:
        found: dict[tuple[int, int], Other] = {}
        for q in range(2, MOST_PERIODS + 1):
            for p in (p for p in range(1, q) if math.gcd(p, q) == 1):
                if (kind := curve_kind(p, q, inputs.area, inputs.volume)) not in found:
                    solution = el.closed_elastica(p, q, inputs.area, inputs.volume, _EDGES_A_PERIOD * q)
                    found[kind] = Other(p, q, solution.curve.length, solution.index)
                    yield Partial(None)  # Here it gives way to a drag.
        yield Partial(tuple(sorted(found.values(), key=lambda other: other.length)))


def curve_kind(p: int, q: int, area: float, volume: float) -> tuple[int, int]:
    """Return what two symmetries share if they give the same curve."""
    p %= q
    if not volume:  # A circle, covered so many times, has every symmetry.
        return p if area > 0 else q - p, 0
    return (p if area else min(p, q - p)), q
