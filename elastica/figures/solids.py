"""Dots, balls and arrowheads as parts of a figure."""

from collections.abc import Iterator

import numpy as np

from elastica.arrays import FloatArray, dot, norm
from elastica.figures.camera import Projection
from elastica.figures.marks import Detail, Pen
from elastica.figures.order import Footprints, LayerParts, Stroke
from elastica.figures.strands import band_pens


class DiscParts(LayerParts):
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


class ConeParts(LayerParts):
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
