"""The shape that a rod goes on from, as text short enough for a link. docs/links.md gives the format."""

import base64
import binascii
import math
import struct
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

import elastica as el
from elastica.arrays import FloatArray, norm

_VERSION = "1"
_HEADER = struct.Struct("<?3f")
_STEPS = 10_000
_MOST_ROWS = 385
# A rod is still near an outline if their quaternions differ by less than this, and than this part of its bending.
_NEAR, _NEAR_SHARE = 0.1, 0.3


@dataclass(frozen=True, eq=False)
class Memory:
    """A rod's `outline()`, its turns, and whether it touched anything.

    `spins` are the angles of d₁ from `level_normal` at its two clamps, less the turns. They keep the zero of the twist
    where it was, however the clamps move from then on.
    """

    outline: FloatArray
    touches: bool
    turns: float
    spins: tuple[float, float]

    @classmethod
    def of(cls, rod: el.Rod, inputs: Mapping[str, Any]) -> "Memory":
        spins = 0.0, 0.0
        if "twist" in inputs:
            spins = _spin(inputs, "start", rod.frames[0], 0), _spin(inputs, "end", rod.frames[-1], rod.twist)
        outline = rod.outline()
        outline = outline if len(outline) <= _MOST_ROWS else rod.outline(_MOST_ROWS)
        return cls(outline, len(rod.contacts) > 0, rod.twist / math.tau, spins)

    @classmethod
    def read(cls, text: str) -> "Memory":
        try:
            data = base64.urlsafe_b64decode(text[1:] + "==")
            touches, turns, *spins = _HEADER.unpack_from(data)
            outline = np.frombuffer(data, "<i2", offset=_HEADER.size).reshape(-1, 4) / _STEPS
            is_whole = len(outline) > 1 and np.abs(norm(outline) - 1).max() < 0.01
            if text[0] == _VERSION and is_whole and np.abs([turns, *spins]).max() <= 100:
                return cls(outline, touches, turns, (spins[0], spins[1]))
        except (binascii.Error, ValueError, struct.error):
            pass
        raise el.InputError("the link's shape is damaged; the link may have been cut short")

    @property
    def text(self) -> str:
        rows = np.rint(self.outline * _STEPS).astype("<i2").tobytes()
        data = _HEADER.pack(self.touches, self.turns, *self.spins) + rows
        return _VERSION + base64.urlsafe_b64encode(data).decode().rstrip("=")


def remembered(rod: el.Rod, inputs: Mapping[str, Any]) -> str:
    """Return the `shape` from which the next change goes on.

    The last one stays while the rod is near it, and so do the results that were computed ahead of a slider.
    """
    return inputs["shape"] if is_near_its_shape(rod, inputs) else Memory.of(rod, inputs).text


def is_near_its_shape(rod: el.Rod, inputs: Mapping[str, Any]) -> bool:
    if "shape" not in inputs or len(rod.contacts):
        return False
    memory = Memory.read(inputs["shape"])
    old, new = memory.outline, rod.outline(len(memory.outline))
    distance = np.minimum(norm(old - new), norm(old + new)).max()
    return not memory.touches and bool(
        distance < min(_NEAR, _NEAR_SHARE * norm(old - old.mean(axis=0)).max())
    )


def clamp_tangent(inputs: Mapping[str, Any], end: str) -> FloatArray:
    slope, swing = _angles(inputs, end)
    return np.array((math.cos(swing) * math.cos(slope), math.sin(swing), math.cos(swing) * math.sin(slope)))


def level_normal(inputs: Mapping[str, Any], end: str, spin: float = 0.0) -> FloatArray:
    """Return a clamp's d₁, which is y until the clamp swings, and then spun about its tangent."""
    slope, swing = _angles(inputs, end)
    level = np.array(
        (-math.sin(swing) * math.cos(slope), math.cos(swing), -math.sin(swing) * math.sin(slope))
    )
    return math.cos(spin) * level + math.sin(spin) * np.cross(clamp_tangent(inputs, end), level)


def _angles(inputs: Mapping[str, Any], end: str) -> tuple[float, float]:
    return math.radians(inputs[f"{end}_angle"]), math.radians(inputs.get(f"{end}_swing", 0))


def _spin(inputs: Mapping[str, Any], end: str, frame: FloatArray, twist: float) -> float:
    level = level_normal(inputs, end, twist)
    return round(-math.atan2(level @ frame[1], level @ frame[0]), 6) + 0.0
