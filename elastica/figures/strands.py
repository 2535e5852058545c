"""Lines and tubes as parts of a figure. Points on the page are complex numbers here, x + iy."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from elastica.arrays import FloatArray, interpolated, norm
from elastica.figures import palette
from elastica.figures.camera import Projection
from elastica.figures.marks import Detail, Pen
from elastica.figures.order import OVERRUN, Course, Footprints, LayerParts, Stroke
from elastica.figures.pieces import changes, cut, spans

_FAN = np.linspace(0, 1, 9)
# A thin tube has fewer bands: so many for each pixel of its radius, and at least a rim and a core.
_TONES_A_PIXEL, _FEWEST_TONES = 3.5, 2


class LineParts(LayerParts):
    """A polyline of one width in pixels. With `dash`, a length in space, it is drawn and left out by turns."""

    plain = True

    def __init__(
        self, seen: FloatArray, pen: Pen, dash: float, projection: Projection, detail: Detail
    ) -> None:
        step = 2 * detail.step * projection.pixel
        rows = np.column_stack((seen, np.zeros(len(seen))))
        pieces = cut(_dashed(rows, dash) if dash else rows, projection, step, detail)
        self.pen, self.pieces = pen, pieces
        self.tails, self.heads = projection.page(pieces.tails[:, :3]), projection.page(pieces.heads[:, :3])
        depths = np.minimum(pieces.tails[:, 2], pieces.heads[:, 2]) - (not projection.flat) * step / 4
        reaches = (norm(self.heads - self.tails) + pen.width) / 2
        self.footprints = Footprints((self.tails + self.heads) / 2, reaches, depths)

    def paint(self, turns: FloatArray) -> Iterator[Stroke]:
        starts = changes(self.pieces.strand, turns)
        first, last = spans(starts)
        kept = np.flatnonzero(starts | self.pieces.bends)
        ends = np.searchsorted(kept, last, side="right")
        points = np.insert(self.tails[kept], ends, self.heads[last], axis=0)
        stops = (ends + np.arange(1, len(ends) + 1)).tolist()
        for turn, start, stop in zip(turns[first].tolist(), [0, *stops], stops, strict=False):
            yield turn, 0, self.pen, points[start:stop]


def _dashed(rows: FloatArray, dash: float) -> FloatArray:
    along = np.append(0, np.cumsum(np.nan_to_num(norm(np.diff(rows, axis=0)), nan=1e-9)))
    period = max(1.5 * dash, along[-1] / 5000)
    marks = (np.arange(0, along[-1], period)[:, None] + period * np.array([0, 0.66, 0.8])).ravel()
    places = np.union1d(along, marks[marks < along[-1]])
    rows = interpolated(places, along, rows)
    rows[np.abs(places / period % 1 - 0.83) < 0.16] = np.nan
    return rows


class TubeParts(LayerParts):
    """A tube as nested bands, each a filled outline whose width follows the perspective.

    `rows` are (right, down, depth, fraction), and a `colour` of None takes the fraction's from the scale.
    """

    def __init__(
        self,
        rows: FloatArray,
        radii: FloatArray | float,
        closed: bool,
        colour: str | None,
        opacity: float,
        projection: Projection,
        detail: Detail,
    ) -> None:
        step = max(float(np.max(radii)), detail.step * projection.pixel)
        pieces = cut(_opened(rows, projection) if closed else rows, projection, step, detail)
        self.colour, self.opacity = colour, opacity
        self.pieces, ends = pieces, np.stack((pieces.tails[:, :3], pieces.heads[:, :3]))
        self.closed = closed and len(pieces.strand) > 0 and np.allclose(ends[0, 0], ends[1, -1])
        # Many strands, as of arrows, carry their radii in place of the fraction.
        radius = pieces.tails[:, 3] if np.ndim(radii) else np.full(len(pieces.strand), radii)
        page, self.radii = projection.page(ends), radius * projection.scale(ends)
        tones = int(np.clip(_TONES_A_PIXEL * self.radii.max(initial=0), _FEWEST_TONES, None))
        self.detail = replace(detail, tones=min(tones, detail.tones))
        self.ends = page @ (1, 1j)
        self.lengths = np.maximum(np.abs(self.ends[1] - self.ends[0]), 1e-9)
        self.tangents = np.exp(1j * np.angle(self.ends[1] - self.ends[0]))
        ways = np.column_stack((self.lengths, norm(ends[1] - ends[0])))
        self.along = np.cumsum(self.lengths) - self.lengths
        loop = np.broadcast_to(ways.sum(axis=0) if self.closed else np.inf, ways.shape)
        tails, heads = np.concatenate((page, ends[..., 2:]), axis=-1)
        self.course = Course(
            tails, heads, ends.swapaxes(0, 1), radius, pieces.strand, np.cumsum(ways, axis=0) - ways / 2, loop
        )
        reaches = self.radii.max(axis=0) + self.lengths / 2
        self.footprints = Footprints(page.mean(axis=0), reaches, ends[..., 2].mean(axis=0) - radius)

    def paint(self, turns: FloatArray) -> Iterator[Stroke]:
        pieces, steps = self.pieces, self.detail.colours
        shade = np.round((pieces.tails[:, 3] + pieces.heads[:, 3]) / 2 * steps) * (self.colour is None)
        first, last = spans(changes(pieces.strand, turns, shade))
        solid = self.opacity == 1
        widths, shifts, pens = band_pens(self.colour, shade[first] / steps, self.opacity, self.detail)
        sides = self._sides()
        low, high = (ends[pieces.strand[first]] for ends in spans(pieces.starts))
        capped = (first == low) & (pieces.strand[first] > 0 if self.closed else True)
        capped = np.array([capped, (last == high) & ((last < len(turns) - 1) | (not self.closed))])

        # Each band runs on a little further than the one under it, so that no seam shows between two runs.
        overruns = solid * min(0.7, OVERRUN / len(widths)) * np.arange(1, len(widths) + 1)[:, None]
        ways = np.array([self.along[first] - overruns, (self.along + self.lengths)[last] + overruns])
        piece = np.clip(np.searchsorted(self.along, ways, side="right") - 1, low, high)
        beyond = np.clip(ways - self.along[piece], 0, self.lengths[piece]) / self.lengths[piece]
        radius = self.radii[0, piece] + beyond * (self.radii[1] - self.radii[0])[piece]
        offset = np.where(capped[:, None], beyond * self.lengths[piece], ways - self.along[piece])
        centre = self.ends[0, piece] + offset * self.tangents[piece]
        # The joint before piece i has the place 2i, and the cap after it 2i + 1.
        places = np.where(capped[:, None], np.array([2 * low, 2 * high + 2])[:, None], 2 * piece + 1)
        # A cut leans towards the mitre at each end of its piece, so that runs meet along one line.
        across = [edge[0, piece] + beyond * (edge[1] - edge[0])[piece] for _, _, edge in sides]
        for band, (width, shift) in enumerate(zip(widths, shifts @ (1, 1j), strict=True)):
            halves = [
                _between(
                    corners[0] + _banded(corners[1], width, shift),
                    np.searchsorted(corner_places, places[:, band]),
                    centre[:, band] + _banded(radius[:, band] * lean[:, band], width, shift),
                    capped,
                )
                for (corners, corner_places, _), lean in zip(sides, across, strict=True)
            ]
            for turn, pen, out, back in zip(turns[first].tolist(), pens[band], *halves, strict=True):
                yield turn, band, pen, np.array(out + back[::-1]).view(float).reshape(-1, 2)

    def _sides(self) -> list[tuple[np.ndarray, np.ndarray, np.ndarray]]:
        """Return each side's corners as rows (centre, offset), their places, and each piece's offsets.

        A joint is a fan on its outer side. On its inner side it is a mitre, or, where that has no room,
        a detour through the centreline, which the non-zero rule fills without a hole.
        """
        starts = self.pieces.starts
        stops = np.roll(starts, -1)
        capped = np.column_stack((starts, stops))
        if self.closed:
            capped[0, 0] = capped[-1, 1] = False
        turn = np.where(starts, 0, np.angle(self.tangents / np.roll(self.tangents, 1)))
        bends = ~starts & (np.abs(turn) > 1e-4)
        room = 2 * self.radii[0] * np.abs(np.tan(turn / 2)) < np.minimum(
            self.lengths, np.roll(self.lengths, 1)
        )
        sides = []
        for sign in (1, -1):
            normal, inner = (sign * 1j * self.tangents)[:, None], sign * turn > 0
            mitred = np.where(inner, room, np.abs(turn) < 0.3)
            joints = normal * np.exp(1j * np.outer(turn, _FAN - 1))
            joints[:, 4] *= np.where(mitred, 1 / np.cos(turn / 2), ~inner)
            stride = np.where(inner | (np.abs(turn) < 0.6), 4, np.where(np.abs(turn) < 1.2, 2, 1))
            used = bends[:, None] & np.where(
                mitred[:, None], _FAN == 0.5, np.arange(9) % stride[:, None] == 0
            )
            quarter = np.exp(-0.5j * np.pi * sign * _FAN)
            joints[starts] = normal[starts] * quarter / quarter[-1]
            offsets = np.stack((joints, normal * quarter), axis=1)
            used = np.stack((used, np.zeros_like(used)), axis=1)
            used |= capped[..., None] & (np.arange(9) % _cap_stride(self.radii.max(), self.detail) == 0)
            piece, end, _ = np.nonzero(used)
            corners = np.array([self.ends[end, piece], self.radii[end, piece] * offsets[used]])
            lean = 1j * mitred * np.tan(turn / 2)
            sides.append((corners, 2 * piece + end, normal.T * np.array([1 - lean, 1 + np.roll(lean, -1)])))
        return sides


def _banded(offsets: np.ndarray, width: float, shift: complex) -> np.ndarray:
    """Return the offsets of a band's edge from those of the rim. It shifts across the tube, never along it."""
    return offsets * (width + abs(shift) * np.cos(np.angle(offsets) - np.angle(shift)))


def _cap_stride(radius: float, detail: Detail) -> int:
    return 1 if radius > detail.step else 2 if 3 * radius > detail.step else 8


def _between(
    corners: np.ndarray, bounds: np.ndarray, cuts: np.ndarray, capped: np.ndarray
) -> list[list[complex]]:
    """Return one side of each run: its corners, between the points where it is cut off."""
    points = corners.tolist()
    return [
        [tail] * (not round_tail) + points[start:stop] + [head] * (not round_head)
        for start, stop, tail, head, round_tail, round_head in zip(
            *bounds.tolist(), *cuts.tolist(), *capped.tolist(), strict=True
        )
    ]


def _opened(rows: FloatArray, projection: Projection) -> FloatArray:
    """Return a loop as a polyline that starts and ends in the middle of its longest edge on the page."""
    page = projection.page(rows[:, :3])
    rows = np.roll(rows, -1 - np.nan_to_num(norm(np.roll(page, -1, axis=0) - page)).argmax(), axis=0)
    middle = (rows[:1] + rows[-1:]) / 2
    return np.concatenate((middle, rows, middle))


def band_pens(
    colour: str | None, fractions: FloatArray, opacity: float, detail: Detail
) -> tuple[FloatArray, FloatArray, list[list[Pen]]]:
    """Return the widths and shifts of the bands of round bodies, and for each band a pen for each body.

    What is translucent, or has a colour that only a style sheet knows, is one flat band.
    """
    if colour and (opacity < 1 or not colour.startswith("#")):
        return *palette.tones(1)[:2], [[Pen(colour, opacity)] * len(fractions)]
    widths, shifts, brightness = palette.tones(detail.tones if opacity == 1 else 1)
    base = palette.channels(colour)[None] if colour else palette.on_scale(fractions)
    pens = [[Pen(name, opacity) for name in palette.names(palette.lit(base, level))] for level in brightness]
    return widths, shifts, [band * len(fractions) for band in pens] if colour else pens
