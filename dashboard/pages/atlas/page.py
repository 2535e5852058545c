"""The Atlas page."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from dashboard.components import layers
from dashboard.components.chart import Chart
from dashboard.components.picture import Clock, Picture, Tube, View
from dashboard.models.atlas import AtlasModel, AtlasResult, picks
from dashboard.models.atlas.maps import (
    PLANE_VERTICES,
    ClosedAtlas,
    ClosedMapModel,
    LengthPlane,
    PlaneMapModel,
    Row,
    zoom_to_hold,
)
from dashboard.models.base import Model
from dashboard.models.source import source_code, vertex_count
from dashboard.pages.atlas.charts import closed_chart, repeating_chart
from dashboard.pages.atlas.species import ROW, species_chart
from dashboard.pages.base import (
    Download,
    Numeral,
    Page,
    Point,
    Readout,
    Slot,
    Table,
    curve_downloads,
    number,
    words,
)
from elastica.arrays import norm

_FROM_ABOVE = (0.25, -0.95, 2.5)
_WOBBLE_FRAMES = 24
# The largest displacement of a wobble, relative to the curve's distance from its axis.
_WOBBLE = 0.16
# A number's label, tooltip and colour.
_READOUTS = {
    "type": ("Type", "What kind of curve this is. Knots are right- or left-handed.", ""),
    "stand_in": ("Shown by its neighbour", "The separatrix itself has no period.", ""),
    "from": ("From", "The curve at position 0.", ""),
    "through": ("Through", "The knot types before and after the crossing.", ""),
    "to": ("To", "The curve at position 1.", ""),
    "crossing": ("Crosses itself at", "The position where the strands meet on the axis.", ""),
    "length": ("Length L", "The length of a period.", "length"),
    "scaled_area": ("|A| / L²", "The area, for a curve of length one.", "area"),
    "scaled_volume": ("V·Â / L³", "The volume along the area vector. Its sign is the handedness.", "volume"),
    "advance": ("Shift / L", "How far a period advances, for its length.", ""),
    "bending": ("L ∫κ² ds", "The bending energy, made free of scale. A circle has 39.478.", ""),
    "twist": ("Twist", "The total twist −λ₃L of the rod that rests in this shape.", ""),
    "holonomy": ("Holonomy", "The total torsion, modulo 2π.", ""),
    "writhe": ("Writhe", "The mean number of signed crossings, over all directions of view.", ""),
    "index": ("Index", "The number of independent motions that shorten the curve at its A and V.", ""),
    "n": ("Rounded n", "The number of vertices: a multiple of q, with five or more to a period.", ""),
    "excess": ("Longer than the shortest by", "Among curves of the same area, volume and shift.", "length"),
}
_TEXTS = {
    "family": "Each line is a family of closed elastica. Follow one, and a circle opens into a knot.",
    "repeating": r"The least length $\L$ of a repeating curve at each $\A$ and $\V$. The helices lie in its crease.",
    "euler": "The tangent of a planar elastica swings as a pendulum, and its energy sets the species.",
    "guest": "The ring marks this curve. No closed curve lies beyond the line of the shortest ones, (1, 2).",
}


class AtlasPage(Page):
    """The map of the elastic curves, and the one that is chosen on it.

    >>> from dashboard.models.atlas import AtlasModel
    >>> from dashboard.pages.atlas import AtlasPage
    >>> page = AtlasPage(AtlasModel(p=1, q=3, position=0.5))
    """

    model_class = AtlasModel

    @words
    def text(self) -> str:
        source = "repeating" if self.model.source in ("translation", "screw") else self.model.source
        return _TEXTS.get(source, _TEXTS["guest"])

    @words
    def formula(self) -> str:
        if self.model.source == "euler":
            return r"\text{energy}=\tfrac12\theta'^2-\cos\theta"
        if self.model.source in ("translation", "screw"):
            return r"\gamma(s+\L)=R\,\gamma(s)+b"
        return r"\gamma\mapsto(|\A|/\L^2,\ |\V\cdot\hat{\A}|/\L^3)"

    def pictures(self) -> Sequence[Slot]:
        return [self.charts_beside, self.scene]

    def backdrop(self, result: AtlasResult) -> Model | None:
        if result.map == "repeating":
            return PlaneMapModel(**self._plane(result))
        return ClosedMapModel() if result.map == "closed" else None

    def _plane(self, result: AtlasResult) -> Mapping[str, float]:
        screw, zoom = {name: result.numbers[name] for name in ("angle", "shift")}, zoom_to_hold(*result.point)
        up = dict(self.background.inputs or {})
        # A click in the middle of a wide map must not shrink it under the pointer.
        return (
            up if screw.items() <= up.items() and zoom <= up["zoom"] <= 16 * zoom else {**screw, "zoom": zoom}
        )

    def charts(self, result: AtlasResult) -> Sequence[Chart]:
        if result.map == "species":
            return [species_chart(result.point[1])]
        update = self.background.update
        working = f"Computing the map… {update.fraction or 0:.0%}"
        caption = update.error or ("Click the map to choose a curve." if update.done else working)
        if result.map == "closed":
            return [closed_chart(caption, update.result, result)]
        plane = self._plane(result)
        return [
            repeating_chart(
                caption, update.result if plane == self.background.inputs else None, plane, result
            )
        ]

    def clicked(self, result: AtlasResult, chart: str, point: Point, pixel: Point) -> Mapping[str, Any]:
        model, numbers, found = self.model, result.numbers, self.background.result
        if result.map == "species":
            return picks.pick_species(-point[1] / ROW)
        if result.map == "repeating":
            return picks.pick_repeating(point, pixel, model.n, numbers["angle"], numbers["shift"])
        if found is None:
            return {}
        return {**picks.pick_closed(found, point, pixel, (model.p, model.q), result.own), "play": False}

    def picture(self, result: AtlasResult) -> Picture:
        if result.journey:
            return self._journey(result)
        if self._mode(result) > 0:
            return self._wobble(result)
        curve = result.curve
        has_curvature = bool(curve.edge_lengths.all())  # A visitor's curve may repeat a vertex.
        periods = 3
        if result.map == "species" and abs(result.point[1] - 1) < 1e-3:
            curve, periods = curve.rolled(curve.n // 2), 1  # A period is long, so show one, round its loop.
        tube = layers.curve_tube(curve, periods, has_curvature, radius=0.04 if curve.closed else 0.022)
        description = f"A curve of length {curve.length:.4g}"
        if result.map == "species":
            # On its side, as in the strip.
            points = tube.points[:, ::-1]
            lying = Tube(
                points,
                closed=curve.closed,
                radius=0.022,
                name=tube.name,
                values=tube.values,
                value_range=tube.value_range,
            )
            return Picture([View([lying])], eye=(0, -2.6, 0.5), description=description)
        eye = _FROM_ABOVE if curve.closed else Picture.eye
        view = View([tube, *layers.floor(tube.points, curve.closed)])
        return Picture([view], eye=eye, description=description, moment=self.inputs.get("position"))

    def _mode(self, result: AtlasResult) -> int:
        """The mode to wobble along, counted from 1, or 0 if the curve has no such mode."""
        modes = result.unstable_modes
        return self.model.mode if modes is not None and self.model.mode <= len(modes) else 0

    def _wobble(self, result: AtlasResult) -> Picture:
        assert result.unstable_modes is not None
        mode, points = self._mode(result), result.curve.vertices
        times = np.linspace(0, 1, _WOBBLE_FRAMES + 1)
        sizes = _WOBBLE * norm(points).max() * np.sin(2 * np.pi * times)
        frames = points + sizes[:, None, None] * result.unstable_modes[mode - 1]
        drawn = [
            Tube(frames, closed=True, radius=0.035, colour="accent", name=f"unstable mode {mode}"),
            Tube(points, closed=True, radius=0.01, colour="grey", name="at rest"),
        ]
        clock = Clock(times, seconds=2, key="wobble", label="phase", blend=True)
        return Picture([View(drawn)], clock, _FROM_ABOVE, description="An elastica that wobbles")

    def _journey(self, result: AtlasResult) -> Picture:
        frames = np.array([curve.vertices for _, curve in result.journey])
        curvatures = np.array([curve.vertex_curvatures for _, curve in result.journey])
        # A knot of the same length is far smaller than the circle, so each curve fills the view by itself.
        frames /= norm(frames).max(axis=1)[:, None, None]
        shading: dict[str, Any] = {"values": curvatures, "value_range": (0.0, float(curvatures.max()))}
        tube = Tube(frames, closed=True, radius=0.04, name="curvature", **shading)
        times = [numbers["position"] for numbers, _ in result.journey]
        family = f"{self.inputs.p},{self.inputs.q}"
        clock = Clock(times, seconds=12, key=family, label="position", blend=True, stands_for="position")
        return Picture([View([tube])], clock, _FROM_ABOVE, description="A circle that opens into a knot")

    def readouts(self, result: AtlasResult) -> Sequence[Readout]:
        numbers = dict(result.numbers)
        is_rounded = self.inputs.get("n", result.curve.n) != result.curve.n
        labels = {}
        if is_rounded and "index" in numbers:  # This row has no room for one more.
            labels["index"] = f"Index, n = {result.curve.n}"
        elif is_rounded:
            numbers["n"] = result.curve.n
        if numbers.get("handedness"):
            numbers["scaled_volume"] *= numbers["handedness"]
        return [
            Readout(labels.get(name, label), _formatted(name, numbers[name]), tip, colour)
            for name, (label, tip, colour) in _READOUTS.items()
            if name in numbers
        ]

    def notes(self, result: AtlasResult) -> Sequence[str]:
        if (
            "index" in result.numbers
            and self.model.applies("mode")
            and self.model.mode > result.numbers["index"]
        ):
            lacking = (
                f"This curve has {result.numbers['index']} unstable modes, so no mode {self.model.mode}."
            )
            return [*result.notes, lacking]
        return result.notes

    def table(self, result: AtlasResult) -> Table:
        """The chosen curve, then the curves of the map."""
        chosen = [numbers for numbers, _ in result.journey] or [result.numbers]
        rows = [{"chosen": True, "n": result.curve.n, **row} for row in chosen]
        rows += [{"chosen": False, **row} for row in _map_rows(self.background.result)]
        return {name: [row.get(name) for row in rows] for name in {key: None for row in rows for key in row}}

    def downloads(self, result: AtlasResult) -> Sequence[Download]:
        if result.journey:
            return [Download("Family", "family", [curve for _, curve in result.journey], (".json", ".obj"))]
        return curve_downloads(result.solution or result.curve)

    def handover(self, result: AtlasResult) -> Mapping[str, Any] | None:
        return None if result.journey else super().handover(result)

    def python(self, result: AtlasResult) -> str:
        inputs = self.inputs
        if inputs.source != "family":
            last = "el.atlas.scale_free_place(curve)" if result.map == "closed" else "curve.length"
            return f"{source_code(inputs)}\nprint({last})"
        head, family = "from elastica import atlas\n\n", f"{inputs.p}, {inputs.q}"
        if result.journey:
            return (
                f"{head}for position, solution in atlas.follow_family({family}, n={vertex_count(inputs)}):\n"
                "    print(position, atlas.scale_free_place(solution.curve))"
            )
        return (
            f"{head}member = atlas.Member.at({family}, position={inputs.position!r}, n={vertex_count(inputs)})\n"
            "curve = member.solution.curve\n"
            "print(member.place, member.bending, member.twist, member.writhe, member.index, member.torus_knot)"
        )


def _formatted(name: str, value: Any) -> str:
    if name == "excess":
        return Numeral(f"{value:.1%}", 100 * value)
    if isinstance(value, float):
        return Numeral(number(round(value, 9), 5 if name in ("bending", "length") else 4), value)
    return str(value)


def _map_rows(data: ClosedAtlas | LengthPlane | None) -> list[Row]:
    if isinstance(data, ClosedAtlas):
        return [{"n": family.n, **row} for family in data.families for row in family.rows]
    if data is None:
        return []
    common = {"n": PLANE_VERTICES, "angle": data.angle, "shift": data.shift}
    return [
        {**common, "area": data.areas[j], "volume": data.volumes[i], "length": length}
        for (i, j), length in np.ndenumerate(data.lengths)
    ]
