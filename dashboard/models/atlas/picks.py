"""Which curve a click on a map means, as the values that name it.

`pixel` is the width and height of a pixel in the map's units, so that near means near on the screen.
"""

import math
from typing import Any

import numpy as np

from dashboard.models.atlas.maps import ClosedAtlas, FamilyLine
from elastica.arrays import FloatArray, dot, norm
from elastica.atlas import helix_volume
from elastica.geometry.euler import FIGURE_EIGHT_ENERGY

SNAP_PIXELS = 7
SPECIES = {
    "Straight line": -1.0,
    "Shallow wave": -0.7,
    "Free elastica": 0.0,
    "Overhanging wave": 0.35,
    "Figure eight": FIGURE_EIGHT_ENERGY,
    "Backward wave": 0.9,
    "Separatrix": 1.0,
    "Loops": 1.02,
    "Tight loops": 1.4,
}

Point = tuple[float, float]


def pick_closed(
    found: ClosedAtlas, click: Point, pixel: Point, current: tuple[int, int], own: Point | None = None
) -> dict[str, Any]:
    """Return the marked curve under the click, or else the nearest point of any line.

    Several families end at one circle. There the `current` one is kept.
    """
    marks: list[tuple[float, dict[str, Any]]] = []
    lines: list[tuple[float, dict[str, Any]]] = []
    if own is not None:
        marks.append((math.hypot(*(np.subtract(own, click) / pixel)) - 1, {"source": "vertices"}))
    for family in found.families:
        name = {"source": "family", "p": family.p, "q": family.q}
        favour = 0.5 * (current in ((family.p, family.q), (family.q - family.p, family.q)))
        for _, row in family.special:
            distance = math.hypot(*(np.subtract((row["scaled_area"], row["scaled_volume"]), click) / pixel))
            marks.append((distance - favour, {**name, "position": row["position"]}))
        distance, position = _nearest_on_line(family, (family.points - click) / pixel)
        lines.append((distance - favour, {**name, "position": round(position, 3)}))
    under = [mark for mark in marks if mark[0] < SNAP_PIXELS]
    return min(under or lines, key=lambda candidate: candidate[0])[1]


def _nearest_on_line(family: FamilyLine, offsets: FloatArray) -> tuple[float, float]:
    """Return the distance from the origin to a polyline of the family's members, and the position there."""
    starts, steps = offsets[:-1], np.diff(offsets, axis=0)
    shares = np.clip(-dot(starts, steps) / np.maximum(dot(steps, steps), 1e-300), 0, 1)
    distances = norm(starts + shares[:, None] * steps)
    best = int(distances.argmin())
    before, after = (row["position"] for row in family.rows[best : best + 2])
    return float(distances[best]), float(before + shares[best] * (after - before))


def pick_repeating(click: Point, pixel: Point, n: int, angle: float, shift: float) -> dict[str, Any]:
    """Return the clicked area and volume, to the nearest pixel or so; near the helices, exactly a helix."""
    area, volume = (
        round(value, math.ceil(-math.log10(2 * size))) + 0.0 for value, size in zip(click, pixel, strict=True)
    )
    helix = helix_volume(area, n, angle, shift)
    if abs(helix - click[1]) < SNAP_PIXELS * pixel[1]:
        volume = helix
    if angle:
        return {"source": "screw", "area": area, "volume": volume, "angle": angle, "shift": shift}
    return {"source": "translation", "area": area, "volume": volume, "shift": shift, "area_x": 0, "area_y": 0}


def species_row(energy: float) -> float:
    """Return an energy's place in the strip of `SPECIES`, counted in rows."""
    return float(np.interp(energy, list(SPECIES.values()), range(len(SPECIES))))


def pick_species(row: float) -> dict[str, Any]:
    """Return the species whose row is nearest."""
    return {"source": "euler", "energy": list(SPECIES.values())[min(max(round(row), 0), len(SPECIES) - 1)]}
