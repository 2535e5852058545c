"""Dots, balls, arrowheads and triangles as parts of a figure."""

from collections.abc import Iterator

import numpy as np

from elastica.arrays import FloatArray, cross, dot, norm
from elastica.figures import palette
from elastica.figures.camera import Projection
from elastica.figures.layers import Surface
from elastica.figures.marks import Detail, Pen
from elastica.figures.order import Footprints, Parts, Stroke
from elastica.figures.strands import band_pens

# A triangle that spans more depth than this, in view radii, is split, so that one depth stands for it.
_DEEPEST = 0.08


class DiscParts(Parts):
    """Discs with radii in pixels. They are shaded as balls, unless they are `plain`."""

    def __init__(
        self, page: FloatArray, radii: FloatArray, depths: FloatArray, pen: Pen, plain: bool, detail: Detail
    ) -> None:
        self.footprints, self.pen, self.plain, self.detail = (
            Footprints(page, radii, depths),
            pen,
            plain,
            detail,
        )

    def paint(self, turns: FloatArray) -> Iterator[Stroke]:
        centres, radii, pen = self.footprints.centres, self.footprints.reaches, self.pen
        widths, shifts, pens = band_pens(pen.colour, np.zeros(1), pen.opacity, self.detail)
        if self.plain:
            widths, shifts, pens = np.ones(1), np.zeros((1, 2)), [[pen]]
        grain = self.detail.step / 25
        for band, (width, shift, (shade,)) in enumerate(zip(widths, shifts, pens, strict=True)):
            diameters = np.maximum(np.round(2 * width * radii / grain), 1) * grain
            points = (centres + radii[:, None] * shift)[:, None]
            for turn, diameter, point in zip(turns.tolist(), diameters.tolist(), points, strict=True):
                yield turn, band, Pen(shade.colour, pen.opacity, diameter, filled=False), point


class ConeParts(Parts):
    """Arrowheads. Each is the hull of its tip and of the ellipse that its base makes on the page."""

    def __init__(
        self,
        bases: FloatArray,
        tips: FloatArray,
        radii: FloatArray,
        pen: Pen,
        projection: Projection,
        detail: Detail,
    ) -> None:
        self.pen, self.detail = pen, detail
        self.bases, self.tips = (projection.page(points) @ (1, 1j) for points in (bases, tips))
        self.radii, axes = radii * projection.scale(bases), tips - bases
        sight = np.array([0.0, 0, 1]) if projection.flat else bases / norm(bases)[:, None]
        self.roundness = np.abs(dot(axes, sight)) / norm(axes)
        middles = (bases + tips) / 2
        reaches = np.hypot(np.abs(self.tips - self.bases) / 2, self.radii) + self.roundness * self.radii / 2
        self.footprints = Footprints(
            projection.page(middles), reaches, np.minimum(bases[:, 2], middles[:, 2]) - radii
        )

    def paint(self, turns: FloatArray) -> Iterator[Stroke]:
        widths, shifts, pens = band_pens(self.pen.colour, turns, self.pen.opacity, self.detail)
        axes, minor = self.tips - self.bases, self.roundness * self.radii
        lengths = np.maximum(np.abs(axes), minor + 1e-9)
        count = 13 if self.radii.max() > self.detail.step else 3
        angles = np.pi + np.outer(np.pi - np.arccos(minor / lengths), np.linspace(-1, 1, count))
        heading = np.exp(1j * np.angle(axes))[:, None]
        along = np.column_stack((minor[:, None] * np.cos(angles), lengths))
        across = np.column_stack((self.radii[:, None] * np.sin(angles), 0 * lengths))
        for band, (width, shift) in enumerate(zip(widths, shifts @ (1, 1j), strict=True)):
            rim = self.bases[:, None] + heading * (along + 1j * across)
            # The bands close in on a line from the base to the tip.
            spine = self.bases[:, None] + heading * np.maximum(along, 0) * 0.95
            lean = self.radii[:, None] * 1j * heading * (shift / heading).imag * (across != 0)
            outlines = (spine + width * (rim - spine) + lean).view(float).reshape(len(turns), -1, 2)
            for turn, pen, outline in zip(turns.tolist(), pens[band], outlines, strict=True):
                yield turn, band, pen, outline


class SheetParts(Parts):
    """A surface's triangles, each of one colour. It lies behind whatever is drawn on it."""

    sheet = True

    def __init__(self, layer: Surface, colour: str, projection: Projection, detail: Detail) -> None:
        fractions = palette.scale_fractions(layer)
        seen = projection.seen(layer.points)
        rows = np.column_stack((seen, np.zeros(len(seen)) if fractions is None else fractions))
        triangles = np.asarray(layer.triangles)
        triangles = triangles[projection.visible(seen)[triangles].all(axis=1)]
        corners = _split(_merged(rows, triangles, detail.triangles), detail.triangles, projection.zoom)
        seen, page = corners[..., :3], projection.page(corners[..., :3])
        normals = cross(seen[:, 1] - seen[:, 0], seen[:, 2] - seen[:, 0])
        # Outlines that share a path must turn the same way, or they cancel where they overlap.
        u, v = page[:, 1] - page[:, 0], page[:, 2] - page[:, 0]
        backward = u[:, 0] * v[:, 1] < u[:, 1] * v[:, 0]
        page[backward] = page[backward, ::-1]
        if colour.startswith("#"):
            base = (
                palette.channels(colour)
                if fractions is None
                else palette.on_scale(corners[..., 3].mean(axis=1))
            )
            facing = np.abs(normals @ palette.LIGHT) / np.maximum(norm(normals), 1e-300)
            brightness = (
                np.minimum(0.6 + 0.55 * facing, 1) + 0.1 * facing**12 if layer.lit else np.ones(len(page))
            )
            colours = palette.names(palette.lit(base, brightness))
        else:
            colours = [colour] * len(page)
        # A thin stroke closes the hairlines that smoothing leaves between opaque triangles.
        self.pens = [Pen(name, layer.opacity, 0.6 * (layer.opacity == 1)) for name in colours]
        self.outlines, centres = page, page.mean(axis=1)
        self.footprints = Footprints(
            centres, norm(page - centres[:, None]).max(axis=1), seen[..., 2].max(axis=1)
        )

    def paint(self, turns: FloatArray) -> Iterator[Stroke]:
        for turn, pen, outline in zip(turns.tolist(), self.pens, self.outlines, strict=True):
            yield turn, 0, pen, outline


def _merged(rows: FloatArray, triangles: np.ndarray, most: int) -> FloatArray:
    """Return the corners of at most so many triangles, by merging the vertices in each cell of a grid."""
    while len(triangles) > most:
        sides = rows[triangles[:, 1:], :3] - rows[triangles[:, :1], :3]
        cell = max(np.sqrt(1.5 * norm(cross(sides[:, 0], sides[:, 1])).sum() / most), 1e-4)
        for size in cell * 1.25 ** np.arange(60):
            _, label = np.unique(np.floor(rows[:, :3] / size) @ (1, 2.0**17, 2.0**34), return_inverse=True)
            merged = label[triangles]
            merged = merged[(merged != merged[:, (1, 2, 0)]).all(axis=1)]
            if len(merged) <= most:
                break
        rows = (
            np.column_stack([np.bincount(label, column) for column in rows.T]) / np.bincount(label)[:, None]
        )
        triangles = merged
    return rows[triangles]


def _split(corners: FloatArray, most: int, zoom: float) -> FloatArray:
    """Halve the triangles that span much depth, across their deepest side, while there is room for more."""
    while True:
        rises = np.abs(corners[:, (1, 2, 0), 2] - corners[..., 2])
        deep = rises.max(axis=1) > _DEEPEST * zoom
        if not deep.any() or len(corners) + deep.sum() > most / 4:
            return corners
        order = (rises[deep].argmax(axis=1)[:, None] + np.arange(3)) % 3
        a, b, c = np.take_along_axis(corners[deep], order[..., None], axis=1).swapaxes(0, 1)
        middle = (a + b) / 2
        corners = np.concatenate((corners[~deep], np.stack((a, middle, c), 1), np.stack((middle, b, c), 1)))
