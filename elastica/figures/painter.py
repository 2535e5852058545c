"""From the layers of one view, at one moment, to flat marks."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.errors import InputError
from elastica.figures import palette
from elastica.figures.camera import Projection
from elastica.figures.layers import Arrows, Balls, Dots, Labels, Layer, Line, Shaded, Surface, Tube
from elastica.figures.marks import Detail, Path, Pen, Text
from elastica.figures.order import LayerParts, painting_turns
from elastica.figures.sheets import sheet_parts
from elastica.figures.solids import ConeParts, DiscParts
from elastica.figures.strands import LineParts, TubeParts

# What the lab's scene makes of a layer's `width` and `size`, in pixels for each unit.
_LINE_WIDTH, _DOT_SIZE = 0.5, 1.75
_DASH = 0.05


def at_moment(layer: Layer, frame: float, progress: float) -> Layer:
    """Return a layer as it stands at a frame, which may be fractional. A trail runs as far as `progress`."""

    def still(array: FloatArray, rank: int) -> FloatArray:
        array = np.asarray(array, float)
        if array.ndim == rank:
            return array
        before, after = (array[min(int(index), len(array) - 1)] for index in (frame, np.ceil(frame)))
        return before + frame % 1 * (after - before)

    changes: dict = {"points": still(layer.points, 2)}
    if isinstance(layer, Arrows):
        changes["vectors"] = still(layer.vectors, 2)
    if isinstance(layer, Shaded) and layer.values is not None:
        changes.update(values=still(layer.values, 1), value_range=palette.value_range(layer))
    if isinstance(layer, Line) and layer.trail:
        changes["points"] = changes["points"][: 1 + int(progress * (len(changes["points"]) - 1) + 0.5)]
    return replace(layer, **changes)


def paint(
    layers: Sequence[Layer], projection: Projection, neutrals: palette.Neutrals, detail: Detail
) -> list[Path]:
    """Return the paths of still layers, from back to front."""
    found = (
        parts
        for layer in layers
        if layer.opacity and len(layer.points)
        for parts in _parts(layer, palette.resolve(layer.colour, neutrals), projection, detail)
    )
    drawn, count = list[LayerParts](), 0
    for parts in found:
        count += len(parts.footprints.depths) * (not parts.sheet)
        if count > detail.parts:
            raise InputError(
                f"too many curves for one figure: over {detail.parts:,} pieces; draw fewer of them"
            )
        drawn += [parts] * (len(parts.footprints.depths) > 0)
    if not drawn:
        return []
    strokes = [
        ((turn, index, band, pen), outline)
        for index, (parts, turns) in enumerate(zip(drawn, painting_turns(drawn), strict=True))
        for turn, band, pen, outline in parts.paint(turns)
    ]
    strokes.sort(key=lambda stroke: stroke[0])
    return [
        Path(pen, [outline for _, outline in group]) for pen, group in groupby(strokes, lambda s: s[0][3])
    ]


def labels(layers: Sequence[Layer], projection: Projection, neutrals: palette.Neutrals) -> Iterator[Text]:
    """Yield the text of still layers. Each label stands just above its point."""
    for layer in layers:
        if isinstance(layer, Labels) and len(layer.points):
            seen, size = projection.seen(layer.points), layer.size
            places = zip(layer.texts, projection.page(seen).tolist(), projection.visible(seen), strict=False)
            for text, (x, y), visible in places:
                if visible:
                    yield Text(
                        text, x, y - 0.9 * size, size, palette.resolve(layer.colour, neutrals), centred=True
                    )


def _parts(layer: Layer, colour: str, projection: Projection, detail: Detail) -> Iterator[LayerParts]:
    pen = Pen(colour, layer.opacity)
    if isinstance(layer, Surface):
        yield sheet_parts(layer, colour, projection, detail)
        return
    seen = projection.seen(layer.points)
    if isinstance(layer, Tube):
        fractions = palette.scale_fractions(layer)
        rows = np.column_stack((seen, np.zeros(len(seen)) if fractions is None else fractions))
        plain = colour if fractions is None else None
        yield TubeParts(
            rows, layer.radius * projection.zoom, layer.closed, plain, layer.opacity, projection, detail
        )
    elif isinstance(layer, Line):
        pen = pen._replace(width=_LINE_WIDTH * layer.width, filled=False)
        seen = np.concatenate((seen, seen[:1])) if layer.closed else seen
        yield LineParts(seen, pen, layer.dashed * _DASH * projection.zoom, projection, detail)
    elif isinstance(layer, Dots | Balls):
        seen = _few(seen[projection.visible(seen)], detail, 1 if isinstance(layer, Dots) else 3)
        # A dot or a bead comes before the stretch of line or tube that runs into it.
        if isinstance(layer, Dots):
            radii = np.full(len(seen), _DOT_SIZE * layer.size / 2)
            depths = seen[:, 2] - (not projection.flat) * 2 * detail.step * projection.pixel
        else:
            radius = layer.radius * projection.zoom
            radii, depths = radius * projection.scale(seen), seen[:, 2] - 2 * radius
        yield DiscParts(projection.page(seen), radii, depths, pen, isinstance(layer, Dots), detail)
    elif isinstance(layer, Arrows):
        yield from _arrows(layer, pen, projection, detail)


def _arrows(layer: Arrows, pen: Pen, projection: Projection, detail: Detail) -> Iterator[LayerParts]:
    tails = np.resize(layer.points, layer.vectors.shape)
    ends = projection.seen(np.stack((tails, tails + layer.vectors), axis=1))
    ends = ends[(norm(ends[:, 1] - ends[:, 0]) > 1e-6) & projection.visible(ends[:, 0])]
    tails, tips = _few(ends, detail, 9).swapaxes(0, 1)
    if not len(tails):
        return
    lengths = norm(tips - tails)
    radii = np.minimum(layer.radius * projection.zoom, lengths / 12)
    necks = tips - (tips - tails) * (7 * radii / lengths)[:, None]
    shafts = np.stack([np.column_stack((points, radii)) for points in (tails, necks, np.nan * tails)], axis=1)
    yield TubeParts(shafts.reshape(-1, 4), radii, False, pen.colour, pen.opacity, projection, detail)
    shown = projection.visible(tips)
    yield ConeParts(necks[shown], tips[shown], 2.6 * radii[shown], pen, projection, detail)


def _few(rows: FloatArray, detail: Detail, cost: int) -> FloatArray:
    """Return every so many rows, if each costs as much as `cost` dots and they are too many."""
    return rows[:: max(1, -(-cost * len(rows) // detail.dots))]
