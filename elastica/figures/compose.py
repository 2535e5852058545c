"""Views side by side, each with its title and legend, as one figure."""

import math
from collections.abc import Sequence

from elastica.figures import legend, painter
from elastica.figures.camera import Camera, Projection
from elastica.figures.layers import View
from elastica.figures.marks import PRINT, Detail, Figure, Panel
from elastica.figures.palette import PAPER, Neutrals


def best_columns(count: int, width: float, height: float) -> int:
    """Return the number of columns that makes the views' shorter side longest, with even rows."""
    best = max(
        range(count, 0, -1), key=lambda columns: min(width / columns, height / math.ceil(count / columns))
    )
    return math.ceil(count / math.ceil(count / best))


def compose(
    views: Sequence[View],
    camera: Camera,
    size: tuple[float, float],
    *,
    frame: float = 0,
    progress: float = 1,
    columns: int | None = None,
    window: tuple[float, ...] | None = None,
    description: str = "",
    neutrals: Neutrals = PAPER,
    detail: Detail = PRINT,
) -> Figure:
    """Draw views in a box of pixels. Their legend goes under it, and adds to the height.

    A `window` (x, y, width, height) shows only that part of each view's box.
    """
    columns = columns or best_columns(len(views), *size)
    rows = math.ceil(len(views) / columns)
    box = size[0] / columns, size[1] / rows
    *corner, width, height = window or (0, 0, *box)
    panels = []
    for index, view in enumerate(views):
        projection = Projection(view, views, camera, *box)
        projection.middle -= corner
        layers = [painter.at_moment(layer, frame, progress) for layer in view.layers]
        texts = [*painter.labels(layers, projection, neutrals), *legend.title(view.title, width, neutrals)]
        place = (index % columns * width, index // columns * height, width, height)
        panels.append(Panel(place, painter.paint(layers, projection, neutrals, detail), texts))
    named = [layer for view in views for layer in view.layers if layer.name]
    paths, texts, room = legend.legend(named, columns * width, neutrals)
    panels += [Panel((0, rows * height, columns * width, room), paths, texts)] if named else []
    return Figure(columns * width, rows * height + room, panels, description)
