"""Surfaces as parts of a figure: triangle by triangle, or for a rough picture, as rows of dabs."""

from collections.abc import Iterator

import numpy as np

from elastica.arrays import FloatArray, cross, norm
from elastica.figures import palette
from elastica.figures.camera import Projection
from elastica.figures.layers import Surface
from elastica.figures.marks import Detail, Pen
from elastica.figures.order import Footprints, LayerParts, Stroke
from elastica.figures.pieces import changes, spans

# A triangle that spans more depth than this, in view radii, is split, so that one depth stands for it.
_DEEPEST = 0.08
_MOST_SPLIT = 10_000
_FEW, _SAMPLES_A_DAB = 150, 5
# Multiples of these fill the unit square evenly.
_SPREAD = np.array([0.7548776662466927, 0.5698402909980532])


def sheet_parts(layer: Surface, colour: str, projection: Projection, detail: Detail) -> LayerParts:
    fractions = palette.scale_fractions(layer)
    seen, triangles = projection.seen(layer.points), np.asarray(layer.triangles)
    rows = np.column_stack((seen, np.zeros(len(seen)) if fractions is None else fractions))
    triangles = triangles[projection.visible(seen)[triangles].all(axis=1)]
    if detail.dab and len(triangles) > _FEW:
        return DabParts(rows, triangles, layer, colour, projection, detail)
    corners = rows[triangles] if detail.dab else _split(rows[triangles], projection.zoom)
    return TriangleParts(corners, layer, colour, projection)


class TriangleParts(LayerParts):
    """Triangles, each of one colour. They lie behind whatever is drawn on them."""

    sheet = True

    def __init__(self, corners: FloatArray, layer: Surface, colour: str, projection: Projection) -> None:
        page = projection.page(corners[..., :3])
        # Outlines that share a path must turn the same way, or they cancel where they overlap.
        backward = _areas(page) < 0
        page[backward] = page[backward, ::-1]
        colours = _colours(layer, colour, corners[..., 3].mean(axis=1), _brightness(corners))
        # A thin stroke closes the hairlines that smoothing leaves between opaque triangles.
        self.pens = [Pen(name, layer.opacity, 0.6 * (layer.opacity == 1)) for name in colours]
        self.outlines, centres = page, page.mean(axis=1)
        self.footprints = Footprints(
            centres, norm(page - centres[:, None]).max(axis=1), corners[..., 2].max(axis=1)
        )

    def paint(self, turns: FloatArray) -> Iterator[Stroke]:
        for turn, pen, outline in zip(turns.tolist(), self.pens, self.outlines, strict=True):
            yield turn, 0, pen, outline


class DabParts(LayerParts):
    """The nearest sample of a surface in each cell of a grid on the page. Its size follows the area, not the mesh."""

    plain = True

    def __init__(
        self,
        rows: FloatArray,
        triangles: np.ndarray,
        layer: Surface,
        colour: str,
        projection: Projection,
        detail: Detail,
    ) -> None:
        covered = np.cumsum(np.abs(_areas(projection.page(rows[:, :3])[triangles])))
        index = np.arange(min(int(_SAMPLES_A_DAB * covered[-1] / detail.dab**2), _MOST_SPLIT))
        owners = triangles[np.searchsorted(covered, (index + 0.5) * covered[-1] / max(len(index), 1))]
        weights = np.outer(index, _SPREAD) % 1
        u, v = np.where(weights.sum(axis=1, keepdims=True) > 1, 1 - weights, weights).T[..., None]
        samples = (1 - u - v) * rows[owners[:, 0]] + u * rows[owners[:, 1]] + v * rows[owners[:, 2]]
        cells = np.round(projection.page(samples[:, :3]) / detail.dab)
        order = np.lexsort((samples[:, 2], *cells.T))
        nearest = order[changes(*cells[order].T)]
        self.cells, self.size, samples = cells[nearest], detail.dab, samples[nearest]
        # Few colours make long rows. A translucent surface has one, or its rows would darken where they meet.
        brightness = (
            np.round(4 * _brightness(rows[owners[nearest]])) / 4
            if layer.opacity == 1
            else np.ones(len(nearest))
        )
        self.colours = _colours(layer, colour, np.round(4 * samples[:, 3]) / 4, brightness)
        self.opacity, self.is_opaque = min(1, 1.5 * layer.opacity), layer.opacity == 1
        # A translucent one goes behind all else, in one piece.
        sorted_in = slice(None if layer.opacity == 1 else 1)
        depths = samples[sorted_in, 2] + detail.dab * projection.pixel
        self.footprints = Footprints(
            self.size * self.cells[sorted_in], np.full(len(depths), self.size / 2), depths
        )

    def paint(self, turns: FloatArray) -> Iterator[Stroke]:
        turns = turns if self.is_opaque else np.full(len(self.cells), -np.inf)
        column, row = self.cells.T
        first, last = spans(changes(row, column - np.arange(len(row)), turns, np.array(self.colours)))
        for start, ends in zip(
            first.tolist(), self.size * self.cells[np.column_stack((first, last))], strict=True
        ):
            yield (
                turns[start],
                0,
                Pen(self.colours[start], self.opacity, 1.25 * self.size, filled=False),
                ends,
            )


def _areas(page: FloatArray) -> FloatArray:
    u, v = page[:, 1] - page[:, 0], page[:, 2] - page[:, 0]
    return (u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0]) / 2


def _brightness(corners: FloatArray) -> FloatArray:
    normals = cross(corners[:, 1, :3] - corners[:, 0, :3], corners[:, 2, :3] - corners[:, 0, :3])
    facing = np.abs(normals @ palette.LIGHT) / np.maximum(norm(normals), 1e-300)
    return np.minimum(0.6 + 0.55 * facing, 1) + 0.1 * facing**12


def _colours(layer: Surface, colour: str, fractions: FloatArray, brightness: FloatArray) -> list[str]:
    if not colour.startswith("#"):
        return [colour] * len(fractions)
    base = palette.channels(colour) if layer.values is None else palette.on_scale(fractions)
    return palette.names(palette.lit(base, brightness if layer.lit else np.ones(len(fractions))))


def _split(corners: FloatArray, zoom: float) -> FloatArray:
    """Halve the triangles that span much depth, across their deepest side, while there is room for more."""
    while True:
        rises = np.abs(corners[:, (1, 2, 0), 2] - corners[..., 2])
        deep = rises.max(axis=1) > _DEEPEST * zoom
        if not deep.any() or len(corners) + deep.sum() > _MOST_SPLIT:
            return corners
        order = (rises[deep].argmax(axis=1)[:, None] + np.arange(3)) % 3
        a, b, c = np.take_along_axis(corners[deep], order[..., None], axis=1).swapaxes(0, 1)
        middle = (a + b) / 2
        corners = np.concatenate((corners[~deep], np.stack((a, middle, c), 1), np.stack((middle, b, c), 1)))
