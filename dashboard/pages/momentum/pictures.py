"""The four pictures of the Momentum page."""

from dataclasses import replace

import numpy as np

from dashboard.components import layers
from dashboard.components.aids import named_arrow, on_paper, strokes, surface
from dashboard.components.encoding import enclosing_ball
from dashboard.components.picture import (
    Arrows,
    Balls,
    Clock,
    Dots,
    Labels,
    Layer,
    Line,
    Picture,
    Surface,
    Tube,
    View,
)
from dashboard.models.momentum import CUT, DomainResult, HolonomyResult, MotionResult, ShadowResult
from dashboard.pages.base import number
from elastica import Curve
from elastica.arrays import FloatArray, frame_along, norm
from elastica.studies.laws import DomainIntegrals
from elastica.studies.shadows import Region, closed_loop

_DEEPER = {"area": "#1c4fa1", "volume": "#a8400a", "accent": "#7d3482"}
# Keeps V's name clear of A's arrow where the two are parallel.
_ASIDE = 8 * "\N{NO-BREAK SPACE}"
_MOST_RING_POINTS = 4500
# With no more vertices than this a curve is meant to be seen as a polygon.
_MOST_BEADS = 24
_COMPONENTS = {
    "along": "length",
    "across": "accent",
    "along, bare": "gold",
    "across, bare": "grey",
}


def shadow_picture(result: ShadowResult, upright: bool, part: str) -> Picture:
    curve, swept, a = result.curve, result.swept, result.shadow.normal
    loop = closed_loop(curve)
    centre, radius = enclosing_ball(loop)
    drop = a * ((loop @ a).min() - 0.9 * radius)
    foot = centre + drop - a * (centre @ a)
    sampled = slice(None, None, max(1, len(loop) // 24))
    rays = strokes(zip(loop[sampled], result.shadow.outline[sampled] + drop, strict=True))
    cast = [
        *_period(curve),
        *_filling(result.shadow, drop, "area"),
        Line(rays, colour="grid", width=2),
        *named_arrow(foot, (np.ptp(loop @ a) + 1.15 * radius) * a, "a", "ink", radius=0.012),
    ]

    sides = int(np.clip(_MOST_RING_POINTS // len(swept.profile), 12, 32))
    skin = surface(swept.mesh(sides, CUT[0], CUT[1] - CUT[0]), colour="volume", opacity=0.3)
    heights, reach = swept.profile[:, 1], enclosing_ball(skin.points)[1]
    axis = swept.point + (heights.min() - 0.3 * reach) * a, (np.ptp(heights) + 0.75 * reach) * a
    spun = [
        *_period(curve),
        *_filling(result.sections[0], 0.0, "volume"),
        *_filling(result.sections[1], 0.0, "volume"),
        *named_arrow(*axis, "a", "ink", radius=0.012),
        skin,
    ]
    if upright:
        cast, spun = ([_seen_in(frame_along(a), layer) for layer in drawn] for drawn in (cast, spun))
    views = [View(cast, "The shadow across a", zoom=0.95), View(_named_once(spun), "The sweep about a")]
    return Picture(
        {"both": views, "shadow": views[:1], "sweep": views[1:]}[part],
        eye=(0.7, -2.1, 1.55),
        description="A curve, its shadow, and the surface that it sweeps about an axis",
    )


def motion_picture(result: MotionResult, vectors: bool) -> Picture:
    curve, moved, g = result.curve, result.moved, result.curve.monodromy
    periods = [0] if curve.closed else [0, -1, 1]
    before = curve.vertices if curve.closed else curve.rolled(-curve.n).repeated(3).polyline
    centre, radius = enclosing_ball(before)
    drawn: list[Layer] = [layers.curve_tube(moved.curve, radius=0.022, name="moved")]
    # The neighbours are made by the old monodromy, so they come apart if the motion does not keep it.
    for k in periods[1:]:
        name = "copies" if k > 0 else ""
        drawn.append(Tube(g.apply(moved.curve.polyline, k), colour="gold", radius=0.016, name=name))
    drawn.append(Tube(before, closed=curve.closed, colour="grey", radius=0.007, name="before"))
    if not curve.closed:
        drawn.append(layers.axis_line(before, g.point, g.axis))
    if g.kind == "translation" and not moved.keeps_monodromy:
        drawn += _turned_translation(moved.curve, g.offset)

    size = enclosing_ball(curve.polyline)[1] / 2
    scale = 0.8 * radius / np.max([norm(curve.area), norm(curve.volume) / size, 0.01 * size**2])
    tail, scales = result.rotation @ centre + result.translation, np.array([[scale], [scale / size]])
    area, volume = scales * (moved.curve.area, moved.curve.volume)
    tips = tail + scales * (moved.predicted_area, moved.predicted_volume)
    arrows = [
        *named_arrow(tail, area, "A", "area"),
        *named_arrow(tail, volume, f"{_ASIDE}V", "volume", radius=0.022),
        Balls(tips, colour="ink", radius=0.022, name="predicted"),
        Dots(g.point[None], colour="muted", size=4),
        Labels(g.point[None], texts=["origin"], colour="muted", size=13),
    ]
    drawn += arrows * vectors
    # The frame stands still until the curve would leave it, so that a move looks like one.
    reach = np.max(
        [1.35 * radius, 0.75 * (norm(tail - centre) + radius), 0.9 * norm(tips - centre).max() * vectors]
    )
    view = View(drawn, bounds=(centre, float(reach)), zoom=1.1)
    return Picture(
        [view], eye=(1.5, -1.7, 1.3), description="A moved curve, with arrows for its area and volume vectors"
    )


def _turned_translation(moved: Curve, before: FloatArray) -> list[Layer]:
    """The whole moved curve, which repeats by Qb, and that vector beside the old b."""
    start, after = moved.vertices[0], moved.monodromy.offset
    drawn: list[Layer] = [Tube(moved.rolled(-moved.n).repeated(3).polyline, radius=0.008)]
    for name, colour, vector, other in (("b", "gold", before, after), ("Qb", "accent", after, before)):
        arrow, label = named_arrow(start, vector, name, colour, radius=0.01)
        # Each name stands on the side away from the other arrow.
        drawn += [arrow, replace(label, points=(start + vector - 0.6 * other)[None])]
    return drawn


def domain_picture(result: DomainResult) -> Picture:
    if result.twin:
        views = [_period_view(result.twin, "Translation"), _period_view(result, "Screw")]
    else:
        views = [_period_view(result, "A period and its shadows"), _domain_chart(result)]
    return Picture(
        views, eye=(1.3, -2.1, 1.1), description="A period slid along its curve, and its integrals"
    )


def _period_view(result: DomainResult, title: str) -> View:
    curve, domain, g = result.curve, result.domain, result.curve.monodromy
    whole = layers.centreline(curve, 2)
    centre, radius = enclosing_ball(whole)
    floor, wall = result.shadows
    drawn = [
        *_period(domain, radius=0.028),
        Tube(whole, closed=curve.closed, colour="grey", radius=0.009),
        Balls(domain.polyline[[0, -1]], colour="ink", radius=0.04),
        *_filling(floor, floor.normal * ((whole @ floor.normal).min() - 0.05 * radius), "area"),
        *_filling(wall, wall.normal * ((whole @ wall.normal).max() + 0.45 * radius), "area"),
        layers.axis_line(whole, g.point, g.axis),
    ]
    return View(_named_once(drawn), title, (centre, 1.2 * radius))


def holonomy_picture(result: HolonomyResult) -> Picture:
    domain, band = result.domain, result.ribbon
    width = 0.22 * enclosing_ball(domain.polyline)[1]
    end, arc = band.points[-1], band.gap(1.7 * width)
    rungs = slice(None, None, max(1, domain.n // 48))
    fan = np.column_stack((np.zeros(32, int), np.arange(1, 33), np.arange(2, 34)))
    times = np.concatenate(([0], np.cumsum(domain.edge_lengths + np.roll(domain.edge_lengths, -1)) / 2))
    drawn = [
        layers.curve_tube(domain, radius=0.02),
        surface(band.mesh(width), colour="gold", lit=False, name="the carried normal"),
        Line(
            strokes(zip(band.points[rungs], (band.points + width * band.normals)[rungs], strict=True)),
            colour="ink",
            width=2,
        ),
        Surface(
            np.vstack((end, arc)),
            triangles=fan,
            colour="accent",
            lit=False,
            name="the angle Φ that it misses by",
        ),
        Arrows(np.array([end, end]), vectors=1.25 * (arc[[0, -1]] - end), colour="accent", radius=0.012),
        Labels(end + 1.25 * (arc[16:17] - end), texts=["Φ"], colour="accent", size=22),
        Arrows(band.points[:, None], vectors=1.7 * width * band.normals[:, None], colour="ink", fit=False),
    ]
    clock = Clock(times, seconds=8, key="holonomy", label="s", blend=True)
    return Picture(
        [View(drawn, zoom=1.25)],
        clock,
        (1.2, -1.4, 1.9),
        description="A normal carried along a curve as a ribbon",
    )


def components(integrals: DomainIntegrals, curve: Curve) -> FloatArray:
    """Return A and V, each along and across the axis, with and without boundary terms: shape (2, 4, starts)."""
    directions = frame_along(curve.monodromy.axis).T[[2, 1]]
    both = integrals.completed, integrals.bare
    return np.array([np.vstack([directions @ rows[:, k : k + 3].T for rows in both]) for k in (3, 0)])


def _seen_in(frame: FloatArray, layer: Layer) -> Layer:
    turned = replace(layer, points=layer.points @ frame)
    return replace(turned, vectors=turned.vectors @ frame) if isinstance(turned, Arrows) else turned


def _named_once(drawn: list[Layer]) -> list[Layer]:
    names = [layer.name for layer in drawn]
    return [replace(layer, name="") if layer.name in names[:i] else layer for i, layer in enumerate(drawn)]


def _period(curve: Curve, radius: float = 0.03) -> list[Layer]:
    """A period, and the detour along the axis that closes it."""
    drawn: list[Layer] = [layers.curve_tube(curve, radius=radius)]
    if curve.n <= _MOST_BEADS:
        drawn.append(layers.vertex_marks(curve.vertices, 1.4 * radius))
    if curve.closed:
        return drawn
    return [*drawn, Line(np.vstack((closed_loop(curve)[-3:], curve.vertices[0])), colour="length", width=4)]


def _filling(region: Region, offset: FloatArray | float, colour: str) -> list[Layer]:
    """A region's parts, each in the colour of its winding number, and its outline."""
    windings, drawn = region.windings, list[Layer]()
    for winding, shade in ((1, colour), (2, _DEEPER[colour]), (-1, "accent"), (-2, _DEEPER["accent"])):
        # Round-off leaves slivers between edges that coincide.
        chosen = (np.clip(windings, -2, 2) == winding) & (
            np.abs(region.signed_areas) > 1e-9 * np.ptp(region.outline) ** 2
        )
        if chosen.any():
            points = region.triangles[chosen].reshape(-1, 3) + offset
            more = " or more" if np.abs(windings[chosen]).max() > 2 else ""
            name = f"counts {winding:+d}{more}".replace("-", "−")
            triangles = np.arange(len(points)).reshape(-1, 3)
            drawn.append(Surface(points, triangles=triangles, colour=shade, lit=False, name=name))
    return [*drawn, Line(region.outline + offset, closed=True, colour="ink", width=2)]


def _domain_chart(result: DomainResult) -> View:
    """Two strips, A over V, against the start. It is in the scene so that it keeps up with a drag."""
    starts, start, curve = 2 * result.everywhere.starts - 1, 2 * result.here.starts[0] - 1, result.curve
    drawn: list[Layer] = []
    strips = zip(components(result.everywhere, curve), components(result.here, curve), strict=True)
    for (values, now), letter, colour, bottom, power in zip(
        strips, "AV", ("area", "volume"), (1.2, 0), (2, 3), strict=True
    ):
        low, high = min(values.min(), 0), max(values.max(), 0)
        scale = 0.9 / max(high - low, 1e-9 * curve.length**power)
        for index, (name, shade) in enumerate(_COMPONENTS.items()):
            lift, width = (0.01 * index, 9) if index < 2 else (0.01 * index, 3)
            line = on_paper(starts, bottom + scale * (values[index] - low), lift)
            dot = on_paper([start], bottom + scale * (now[index] - low), 0.1 + lift)
            drawn.append(Line(line, colour=shade, width=width, name=name if bottom else ""))
            drawn.append(Dots(dot, colour=shade, size=9 if index < 2 else 5))
        ends = on_paper(-1.22, [bottom - 0.05, bottom + 0.82])
        drawn += [
            Line(on_paper([-1, -1, 1], [bottom + 0.9, bottom, bottom], -0.01), colour="muted", width=2),
            Labels(ends, texts=[number(round(v, 9), 2) for v in (low, high)], colour="muted", size=13),
            Labels(on_paper([-1.22], bottom + 0.36), texts=[letter], colour=colour, size=24),
        ]
    drawn += [
        Line(on_paper(start, [0, 2.1], -0.02), colour="muted", width=2, dashed=True),
        Labels(on_paper([-1, 0, 1], -0.19), texts=["0", "start", "1"], colour="muted", size=13),
        Dots(on_paper([-1.35, 1.05], [-0.5, 2.35]), opacity=0),
    ]
    return View(drawn, "The integrals", flat=True)
