"""The Atlas's clickable maps of closed and of repeating curves."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from dashboard.components.chart import Axis, Band, Chart, Heat, Mark, Points, Trace, Words
from dashboard.components.palette import SERIES
from dashboard.models.atlas import AtlasResult
from dashboard.models.atlas.maps import (
    PLANE_AREA,
    PLANE_VERTICES,
    PLANE_VOLUME,
    ClosedAtlas,
    LengthPlane,
    Row,
)
from elastica.atlas import families, helix_volume
from elastica.atlas.plane import CIRCLE_AREA

# Marks have both, so that they show on light and on dark.
_INK, _PAPER = "#1b2230", "#ffffff"
_MARKERS: dict[str, Any] = {
    "circle": "circle",
    "figure eight": "star",
    "twist-free": "square",
    "self-crossing": "diamond",
}
_DASHES: dict[int, Any] = {1: "solid", 2: "dashed", 3: "dotted"}
_TIP = (
    "({p}, {q}) at {position:.3f}: {type}\n|A|/L² = {scaled_area:.5f}\n|V·Â|/L³ = {scaled_volume:.6f}\n"
    "L∫κ² = {bending:.1f}\ntwist = {twist:.2f}"
)
_NO_MAP = ClosedAtlas((), np.empty((0, 2)))


def ring(x: Any, y: Any, times: Any = None) -> list[Mark]:
    """Return the marker of the chosen curve."""
    return [
        Points(x, y, times=times, size=size, colour=colour, hollow=True)
        for size, colour in ((21, _PAPER), (16, _INK))
    ]


def closed_chart(caption: str, found: ClosedAtlas | None, result: AtlasResult) -> Chart:
    """The families in the scale-free plane."""
    found, p, q = found or _NO_MAP, result.numbers.get("p"), result.numbers.get("q")
    chosen = [row for one in found.families if one.q == q and p in (one.p, one.q - one.p) for row in one.rows]
    route = [numbers for numbers, _ in result.journey]
    own = np.reshape(result.own or (), (-1, 2)).T
    marks = [
        Band(*found.edge.T, colour="grey", name="reachable"),
        Trace(*_places(chosen), colour="grey", width=9, opacity=0.35),
        *_families(found),
        Points(*own, marker="triangle", size=15, colour="gold", outline=_INK, name="your curve"),
        *(
            ring(*_places(route), [row["position"] for row in route])
            if route
            else ring(*np.reshape(result.point, (2, 1)))
        ),
    ]
    across = Axis("|A| / L²", limits=(-0.003, 1.04 * CIRCLE_AREA), colour="area")
    up = Axis("|V·Â| / L³", limits=(-1.5e-4, 4.1e-3), format="%.3f", colour="volume")
    return Chart(caption, marks, across, up, beside=True, name="map")


@lru_cache(maxsize=4)
def _families(found: ClosedAtlas) -> list[Mark]:
    rows = {(family.p, family.q): family.rows for family in found.families}
    special = [mark for family in found.families for mark in family.special]
    lines = [
        Trace(*_places(rows.get((p, q), ())), colour=SERIES[q - 2], dash=_DASHES[p], name=f"({p}, {q})")
        for p, q in families()
    ]
    marked = [
        Points(
            *_places([row for name, row in special if name == kind]),
            marker=marker,
            size=6 if kind == "twist-free" else 9,
            colour=_PAPER,
            outline=_INK,
            name=kind,
        )
        for kind, marker in _MARKERS.items()
    ]
    members = [*(row for _, row in special), *(row for family in rows.values() for row in family)]
    return [
        *lines,
        *marked,
        Points(*_places(members), size=14, opacity=0, tips=[_TIP.format(**row) for row in members]),
    ]


def repeating_chart(
    caption: str, found: LengthPlane | None, plane: Mapping[str, float], result: AtlasResult
) -> Chart:
    """The least length over the (A, V) plane, with the line of helices."""
    from scipy import ndimage

    area, volume, heat = plane["zoom"] * PLANE_AREA, plane["zoom"] * PLANE_VOLUME, Heat()
    if found is not None and np.isfinite(found.lengths).any():
        lengths = ndimage.zoom(found.lengths, 5, order=1, mode="nearest")
        shades = np.nanmin(found.lengths), np.nanmax(found.lengths)
        heat = Heat((-area, area), (-volume, volume), values=lengths, value_range=shades, name="length L")
    areas = [-area, 0.0, area]
    volumes = [helix_volume(value, PLANE_VERTICES, plane["angle"], plane["shift"]) for value in areas]
    side = 0 if abs(volumes[0]) < abs(volumes[2]) else 2
    marks = [
        heat,
        Trace(areas, volumes, colour=_PAPER, width=2.5),
        Words([0.6 * areas[side]], [0.6 * volumes[side] + 0.2 * volume], texts=["helices"], colour=_PAPER),
        *ring(*np.reshape(result.point, (2, 1))),
    ]
    across = Axis("area A", limits=(-area, area), colour="area")
    up = Axis("volume V", limits=(-volume, volume), colour="volume")
    return Chart(caption, marks, across, up, beside=True, name="map", grid=False)


def _places(rows: Sequence[Row]) -> tuple[list[float], list[float]]:
    return [row["scaled_area"] for row in rows], [row["scaled_volume"] for row in rows]
