"""The picture on show as a vector figure. It starts from the very bytes that the browser draws."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from dashboard.components import picture as kinds
from dashboard.components.packets import Piece, unpack
from dashboard.components.picture import Layer, View
from elastica import InputError, checks
from elastica.arrays import cross, norm
from elastica.figures.camera import Camera
from elastica.figures.compose import compose
from elastica.figures.pdf import to_pdf
from elastica.figures.svg import to_svg

FIGURE_FILES = ("picture.svg", "picture.pdf")
_USUAL_SIZE, _SIDES = (800, 560), (100, 4000)


@dataclass(frozen=True)
class Shot:
    """A picture's views, seen by a camera at one moment of its clock."""

    views: list[View]
    camera: Camera
    frame: float
    progress: float
    description: str


def shot_of(
    packed: Piece, camera: Sequence[float] | None, time: float | None, from_link: bool = False
) -> Shot:
    """Undo `picture_piece`. None stands for the picture's own camera, and for its first frame."""
    picture, frame, progress = unpack(packed.data), 0.0, 1.0
    if clock := picture["clock"]:
        times = clock["times"]
        time = times[0] if time is None else time / (clock["link_scale"] if from_link else 1)
        frame = float(np.interp(time, times, np.arange(len(times))))
        frame = frame if clock["blend"] else int(frame + 0.5)
        shown = float(np.interp(frame, np.arange(len(times)), times))
        progress = (shown - times[0]) / ((clock["end"] or times[-1]) - times[0] or 1)
    eye, target, up = np.reshape(camera or (*picture["eye"], 0, 0, 0, *picture["up"]), (3, 3))
    if not norm(cross(eye - target, up)) > 1e-12:
        raise InputError("this camera has no direction; press Reset the view")
    views = [
        View(
            [_layer(described) for described in view["layers"]],
            view["title"],
            bounds=((0, 0, 0), 1),
            flat=view["flat"],
            zoom=view["zoom"],
            extent=view["extent"] or (1, 1),
        )
        for view in picture["views"]
    ]
    return Shot(views, Camera(tuple(eye), tuple(target), tuple(up)), frame, progress, picture["description"])


def figure_file(
    name: str, packed: Piece, camera: Sequence[float] | None, time: float | None, size: Any
) -> tuple[bytes, list[str]]:
    """Return one of `FIGURE_FILES` and its notes, for a scene of `size` pixels, in colours for white paper."""
    shot, notes = shot_of(packed, camera, time), list[str]()
    sides = checks.real_array("size", size or _USUAL_SIZE).ravel()
    width, height = np.clip(sides, *_SIDES) if len(sides) == 2 and sides.all() else _USUAL_SIZE
    figure = compose(
        shot.views,
        shot.camera,
        (width, height),
        frame=shot.frame,
        progress=shot.progress,
        description=shot.description,
    )
    return to_pdf(figure, notes) if name.endswith(".pdf") else to_svg(figure).encode(), notes


def _layer(described: dict[str, Any]) -> Layer:
    kind = getattr(kinds, described["kind"].capitalize(), Layer)
    given = {field.name: described[field.name] for field in fields(kind)}
    return kind(**given | ({"triangles": given["triangles"].astype(int)} if "triangles" in given else {}))
