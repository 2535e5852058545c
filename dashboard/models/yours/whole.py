"""A curve that is too fine for a link. The visitor keeps all of it, and the link gets a coarser copy."""

import zlib
from typing import Any

import numpy as np

import elastica as el
from dashboard.models.base import Inputs
from dashboard.models.packing import pack_curve, unpack_curve
from elastica.io import decode, encode

# A rounding by less than this part of the length is beyond every digit on show.
_UNSEEN = 1e-9


def carrying(curve: el.Curve) -> dict[str, Any]:
    """Return the values that give Yours this very curve."""
    packed = pack_curve(curve)
    values = {"source": "vertices", "vertices": packed.text, "whole": b"", "copy_of": 0}
    if packed.curve != curve:
        values["whole"] = _seal(packed.text) + encode(curve, ".npz")[0]
        values["copy_of"] = curve.n * bool(loss(curve, packed.curve))
    return values


def belongs(whole: bytes, vertices: str) -> bool:
    """Whether the link's curve is still the copy of this one."""
    return bool(whole) and whole.startswith(_seal(vertices))


def given_curve(inputs: Inputs) -> tuple[el.Curve, list[str]]:
    """Return the whole curve if the visitor has it, or else the link's, and a note if the two differ."""
    linked = unpack_curve(inputs.vertices)
    if "whole" in inputs:
        (curve,) = decode(inputs.whole[4:], "whole.npz").curves
        words = loss(curve, linked)
        return curve, [
            f"The link holds only a coarser copy, {words}. The numbers are your own curve's."
        ] * bool(words)
    if count := inputs.get("copy_of"):
        return linked, [
            f"This is a link's coarser copy of a curve of {count:,} vertices, with its own numbers."
        ]
    return linked, []


def loss(curve: el.Curve, copy: el.Curve) -> str:
    """Say how a copy differs from a curve, if it can be seen."""
    if copy.n != curve.n:
        return f"with {copy.n:,} of {curve.n:,} vertices and {length_change(curve, copy)}"
    error = np.abs(copy.vertices - curve.vertices).max()
    return f"rounded by up to {error:.1e}" if error > _UNSEEN * curve.length else ""


def length_change(before: el.Curve | el.Arc, after: el.Curve | el.Arc) -> str:
    share = 100 * (1 - after.length / before.length)
    return f"{share:.2g}% shorter" if share > 1e-9 else "the same length"


def _seal(vertices: str) -> bytes:
    return zlib.crc32(vertices.encode()).to_bytes(4)
