"""The Spectrum page."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from dashboard.components import layers
from dashboard.components.chart import Chart
from dashboard.components.encoding import enclosing_ball
from dashboard.components.picture import Arrows, Clock, Layer, Picture, Surface, View
from dashboard.models.resampling import resampled_code, vertex_source
from dashboard.models.spectrum import PEERS, ElementsModel, Mode, SpectrumModel, SpectrumResult, mode_of
from dashboard.pages.base import (
    Download,
    Page,
    Point,
    Readout,
    Slot,
    Table,
    curve_downloads,
    number,
    small,
    words,
)
from dashboard.pages.spectrum.charts import (
    element_charts,
    levels_on_show,
    nearest_mode,
    peer_charts,
    spectrum_charts,
)
from elastica import Curve
from elastica.arrays import FloatArray, norm
from elastica.flows.edges import has_equal_edges

_MOST_DRAWN = 96
# Elements of higher order need a formula, so this sample stands in for a curve that has none.
_STUDIED = "trefoil"
# The corners of a box are numbered 4 i + 2 j + k, for i along the edge, j along X and k along Y.
_BOX_FACES = np.array([(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)])
_BOX_TRIANGLES = np.concatenate((_BOX_FACES[:, :3], _BOX_FACES[:, [0, 2, 3]]))


class SpectrumPage(Page):
    """The eigenvalues of the discrete form, and their modes.

    >>> from dashboard.models.spectrum import SpectrumModel
    >>> from dashboard.pages.spectrum import SpectrumPage
    >>> page = SpectrumPage(SpectrumModel(lumped=True))
    """

    model_class = SpectrumModel
    text = (
        "A smooth curve has eigenvalues $\\pm i$, which turn normals, and $0$, which slides. "
        "The largest turning angle $\\theta$ keeps a polygon's near them. Click one."
    )

    @words
    def formula(self) -> str:
        form = (
            r"\Omega(\class{accent}{X},\class{gold}{Y})=\oint\det(\class{accent}{X},\class{gold}{Y},d\gamma)"
        )
        return form if self.model.lumped else form + r",\qquad|\lambda|(1-|\lambda|)\le3\sin^2\tfrac\theta2"

    def pictures(self) -> Sequence[Slot]:
        return [self.charts_beside, self.scene]

    def shows(self, view: str) -> bool:
        return view != "Scene" or self.model.applies("mode")

    def charts(self, result: SpectrumResult) -> Sequence[Chart]:
        if result.peers:
            return peer_charts(self._compared(result), self.model.overlay)
        sample = self.background.inputs.sample if self.background.inputs else _STUDIED
        return [
            *spectrum_charts(result, self.model.mode, self.model.overlay),
            *element_charts(self.background.result or (), sample),
        ]

    def _compared(self, result: SpectrumResult) -> list[tuple[str, SpectrumResult]]:
        first, last = zip(PEERS, result.peers, strict=True)
        return [first, (self.inputs.sample, result), last]

    def backdrop(self, result: SpectrumResult) -> ElementsModel | None:
        return None if result.peers else ElementsModel(sample=self.inputs.get("sample", _STUDIED))

    def clicked(self, result: SpectrumResult, chart: str, point: Point, pixel: Point) -> dict[str, Any]:
        """A dot of a coarser polygon chooses that polygon too."""
        level, mode = nearest_mode(levels_on_show(result, self.model.overlay), chart, point, pixel)
        if level is result.level:
            return {"mode": mode}
        return {"mode": mode, "n": level.curve.n, "resample": self.inputs.source == "vertices"}

    def handover(self, result: SpectrumResult) -> Mapping[str, Any] | None:
        curve = result.level.curve
        is_own = self.inputs.get("resample") or (
            self.inputs.get("sampling") == "uniform" and not has_equal_edges(curve)
        )
        return vertex_source(curve) if is_own else super().handover(result)

    def picture(self, result: SpectrumResult) -> Picture:
        curve, mode = result.level.curve, mode_of(result.level, self.model.mode)
        centre, radius = enclosing_ball(curve.polyline)
        scale = 0.21 * radius / norm(np.concatenate((mode.first, mode.second))).max()
        first, second = scale * mode.first, scale * mode.second
        chosen = slice(None, None, -(-curve.n // _MOST_DRAWN))
        clock = None
        if self.model.turning:
            phases = np.linspace(0, 2 * np.pi, 49)
            cosines, sines = np.cos(phases)[:, None, None], np.sin(phases)[:, None, None]
            first, second = cosines * first + sines * second, cosines * second - sines * first
            clock = Clock(phases, seconds=6, key="phase", label="phase", blend=True)
        feet = curve.vertices[chosen]
        drawn: list[Layer] = [
            layers.curve_tube(curve, radius=0.012, colour="grey"),
            Arrows(feet, vectors=first[..., chosen, :], colour="accent", radius=0.007, name="X"),
            Arrows(feet, vectors=second[..., chosen, :], colour="gold", radius=0.007, name="Y"),
        ]
        if self.model.volumes:
            drawn.append(_swept_boxes(curve, first, second, chosen))
        view = View(drawn, title=_title(mode), bounds=(centre, 1.1 * radius))
        return Picture([view], clock, eye=(0.9, -1.8, 1.9), description="A mode of the form, on its curve")

    def readouts(self, result: SpectrumResult) -> Sequence[Readout]:
        if result.peers:
            tip = "The largest of the n smallest |λ|."
            gaps = {name: one.level.gap[0] for name, one in self._compared(result)}
            return [Readout(f"Near-zero group, {name}", small(gap), tip) for name, gap in gaps.items()]
        below, above = result.level.gap
        swept = mode_of(result.level, self.model.mode).swept
        return [
            Readout("Near-zero group up to", small(below), "The largest of the n smallest |λ|."),
            Readout("Branches from", number(above), "The smallest of the other 2n |λ|."),
            Readout(
                "Swept volume Ω(X, Y)",
                _signed(swept),
                "For the mode X − iY, with X and Y of norm 1. It equals λ.",
                "length",
            ),
        ]

    def notes(self, result: SpectrumResult) -> Sequence[str]:
        count = len(result.level.values)
        past = [f"This polygon has {count} modes, so the last one is drawn."] * (self.model.mode > count)
        return [*result.notes, *past]

    def table(self, result: SpectrumResult) -> Table:
        if result.peers:
            tables = {name: self.table(replace(one, peers=())) for name, one in self._compared(result)}
            columns = {
                key: np.concatenate([one[key] for one in tables.values()]) for key in ("n", "mode", "lambda")
            }
            return {"curve": [name for name, one in tables.items() for _ in one["n"]], **columns}
        levels = {level.curve.n: level for level in (*result.coarser, *result.ladder)}
        counts = sorted(levels)
        return {
            "n": np.repeat(counts, [3 * n for n in counts]),
            "mode": np.concatenate([np.arange(1, 3 * n + 1) for n in counts]),
            "lambda": np.concatenate([levels[n].values[::-1] for n in counts]),
        }

    def downloads(self, result: SpectrumResult) -> Sequence[Download]:
        return curve_downloads(result.level.curve)

    def python(self, result: SpectrumResult) -> str:
        code = resampled_code(self.inputs)
        if self.inputs.get("sampling") == "uniform":
            code = code.removesuffix(")") + ", equal_edges=False)"
        mass = ', mass="lumped"' * self.inputs.lumped
        code += f"\nvalues = el.spectrum(curve{mass})  # With modes=True, the modes too.\nprint(values)"
        for name in PEERS if result.peers else ():
            peer = f"el.sample({name!r}, n={self.inputs.n}, equal_edges={self.inputs.sampling == 'equal'})"
            code += f"\nprint(el.spectrum({peer}{mass}))"
        return code


def _title(mode: Mode) -> str:
    return f"Mode {mode.number}: λ = {_signed(mode.value)}"


def _signed(value: float) -> str:
    return number(value) if abs(value) > 0.01 else small(value)


def _swept_boxes(curve: Curve, first: FloatArray, second: FloatArray, chosen: slice) -> Surface:
    """Return for each edge the parallelepiped that it spans with the means of X and Y on it."""
    turn = curve.monodromy.rotation
    sides = [
        (field + np.concatenate((field[..., 1:, :], field[..., :1, :] @ turn.T), axis=-2))[
            ..., chosen, None, :
        ]
        / 2
        for field in (first, second)
    ]
    i, j, k = np.indices((2, 2, 2)).reshape(3, 8, 1)
    along = curve.vertices[chosen, None] + i * curve.edge_vectors[chosen, None]
    corners = along + j * sides[0] + k * sides[1]
    triangles = 8 * np.arange(len(along))[:, None, None] + _BOX_TRIANGLES
    return Surface(
        corners.reshape(*first.shape[:-2], -1, 3),
        triangles=triangles.reshape(-1, 3),
        faceted=True,
        opacity=0.3,
        name="swept volume",
    )
