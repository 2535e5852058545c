"""Small drawing aids that several pages share."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dashboard.components.picture import Arrows, Labels, Layer, Surface
from elastica import Mesh
from elastica.arrays import FloatArray


def strokes(polylines: Iterable[ArrayLike]) -> FloatArray:
    """Join polylines into the points of one `Line`, with breaks between them."""
    return np.vstack([part for line in polylines for part in (line, np.full(3, np.nan))])


def on_paper(x: ArrayLike, y: ArrayLike, lift: float = 0.0) -> FloatArray:
    """Return points for a flat view. What is lifted higher is drawn on top."""
    return np.stack(np.broadcast_arrays(x, -lift, y), axis=-1).astype(float)


def globe() -> FloatArray:
    """Return the parallels and meridians of the unit sphere, as the points of one `Line`."""
    turn = np.linspace(0, 2 * np.pi, 61)
    cos, sin, steps = np.cos(turn), np.sin(turn), np.pi / 6 * np.arange(6)
    meridians = [np.column_stack((cos * np.cos(a), cos * np.sin(a), sin)) for a in steps]
    parallels = [np.column_stack((cos * np.sin(a), sin * np.sin(a), 0 * cos + np.cos(a))) for a in steps[1:]]
    return strokes(meridians + parallels)


def surface(mesh: Mesh, **style: Any) -> Surface:
    return Surface(mesh.vertices, triangles=mesh.triangles, **style)


def named_arrow(tail: FloatArray, vector: FloatArray, text: str, colour: str, **style: Any) -> list[Layer]:
    """Return an arrow with its name just past its tip."""
    return [
        Arrows(tail[..., None, :], vectors=vector[..., None, :], colour=colour, **{"radius": 0.018, **style}),
        Labels((tail + 1.06 * vector)[..., None, :], texts=[text], colour=colour, size=20, fit=False),
    ]
