"""A curve as text short enough for a link. docs/links.md gives the format."""

import base64
import binascii
import struct
import zlib
from dataclasses import dataclass

import numpy as np

from dashboard.limits import MAX_CURVE_CHARACTERS, MAX_VERTICES
from elastica import Curve, InputError, Monodromy

_VERSION = "1"
# n; the monodromy's angle, shift, axis and point; the grid's origin and spacing (0 for exact floats).
_HEADER = struct.Struct("<I12d")
_GRID_BITS = (32, 24, 18, 14)


@dataclass(frozen=True)
class Packed:
    """`curve` is exactly what `text` unpacks to. `note` says how it differs from the original, if it does."""

    text: str
    curve: Curve
    note: str


def pack_curve(curve: Curve) -> Packed:
    """Pack a curve: exactly if that fits, else rounded to the finest grid that fits, else with fewer vertices."""
    n = min(curve.n, MAX_VERTICES)
    while True:
        kept = curve if n == curve.n else coarsened(curve, n)
        extent = float(np.ptp(kept.vertices, axis=0).max())
        for spacing in (0.0, *(extent / 2**bits for bits in _GRID_BITS)):
            text = _encode(kept, spacing)
            if len(text) <= MAX_CURVE_CHARACTERS:
                losses = [f"has {n:,} vertices instead of {curve.n:,}"] * (n < curve.n)
                losses += [f"has its coordinates rounded to steps of {spacing:.1e}"] * (spacing > 0)
                note = f"To fit in a link, the curve {' and '.join(losses)}. You see what the link holds."
                return Packed(text, unpack_curve(text), note if losses else "")
        n = n * 3 // 4


def unpack_curve(text: str) -> Curve:
    """Return the curve in a link, or raise an `InputError`."""
    if not text.startswith(_VERSION):
        raise InputError(
            "the link holds no curve" if not text else "the link's curve is in an unknown format"
        )
    damaged = InputError("the link's curve is damaged; the link may have been cut short")
    try:
        inflater = zlib.decompressobj()
        packed = base64.urlsafe_b64decode(text[1:] + "==")
        data = inflater.decompress(packed, _HEADER.size + 24 * MAX_VERTICES + 1)
        n, angle, shift, *numbers, spacing = _HEADER.unpack_from(data)
    except (binascii.Error, ValueError, zlib.error, struct.error):
        raise damaged from None
    if not inflater.eof or len(data) != _HEADER.size + 24 * n or n > MAX_VERTICES:
        raise damaged
    words = np.frombuffer(data, np.uint8, offset=_HEADER.size).reshape(8, 3 * n).T.copy()
    if spacing == 0:
        vertices = words.view("<f8").reshape(3, n).T
    else:
        zigzag = words.view("<i8").reshape(3, n).T
        with np.errstate(all="ignore"):
            vertices = ((zigzag >> 1) ^ -(zigzag & 1)).cumsum(axis=0).cumsum(axis=0) * spacing + numbers[6:]
    return Curve(vertices, Monodromy.screw(angle, shift, numbers[:3], numbers[3:6]))


def coarsened(curve: Curve, n: int) -> Curve:
    """Return n equal edges on a curve, or where there are none, n of its vertices."""
    try:
        return curve.resampled(n)
    except InputError:
        return Curve(curve.vertices[np.arange(n) * curve.n // n], curve.monodromy)


def _encode(curve: Curve, spacing: float) -> str:
    g, origin = curve.monodromy, curve.vertices[0]
    if spacing == 0:
        words = np.ascontiguousarray(curve.vertices.T, "<f8")
    else:
        # Second differences of a smooth curve are small, and zigzag keeps small negative numbers small.
        bends = np.diff(
            np.rint((curve.vertices - origin) / spacing).astype(np.int64), 2, 0, np.zeros((2, 3), int)
        )
        words = np.ascontiguousarray(((bends << 1) ^ (bends >> 63)).T, "<i8")
    planes = words.view(np.uint8).reshape(-1, 8).T.tobytes()
    data = _HEADER.pack(curve.n, g.angle, g.shift, *g.axis, *g.point, *origin, spacing) + planes
    return _VERSION + base64.urlsafe_b64encode(zlib.compress(data, 9)).decode().rstrip("=")
