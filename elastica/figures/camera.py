"""How a view is framed, and where its points land on the page. The lab's scene projects in the same way."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from elastica.arrays import FloatArray, cross, norm
from elastica.figures.layers import Arrows, Vector, View

REACH = 3
_HALF_FIELD = np.tan(np.pi / 8)
_NEAREST = 0.05
# A flat view fills its box, so it starts below its title.
_TITLE = 20


@dataclass(frozen=True)
class Camera:
    """Where the eye stands and what it looks at, in view radii from the view's centre."""

    eye: Vector = (0.75, -2.25, 1.3)
    target: Vector = (0, 0, 0)
    up: Vector = (0, 0, 1)


_FRONT = Camera((0, -3, 0))


class Projection:
    """From a view's own coordinates to a box of pixels. The field of view is 45° from top to bottom."""

    def __init__(
        self, view: View, views: Sequence[View], camera: Camera, width: float, height: float
    ) -> None:
        self.centre, self.radius = framing(view, views)
        self.middle, self.flat = np.array([width, height]) / 2, view.flat
        if view.flat:
            height -= _TITLE * bool(view.title)
            self.middle[1] += _TITLE * bool(view.title) / 2
            across, high = half_extent(view, self.centre, self.radius)
            camera, self.zoom = _FRONT, 0.84 * min(width / height / across, 1 / high)
        else:
            self.zoom = min(view.zoom, 0.96 * width / height)
        self.eye = np.array(camera.eye, dtype=float)
        gaze = np.subtract(camera.target, self.eye)
        right = cross(gaze, np.array(camera.up, dtype=float))
        axes = np.array([right, cross(gaze, right), gaze])
        self.axes = axes / norm(axes)[:, None]
        self.focal = height / 2 / (1 if view.flat else _HALF_FIELD)
        # What a pixel spans at the middle of the view.
        self.pixel = 1 / self.focal if view.flat else max(float(norm(self.eye)), 1.0) / self.focal

    def seen(self, points: FloatArray) -> FloatArray:
        """Return points as the eye has them: right, down and depth. A view's radius becomes `zoom`."""
        return (
            (np.asarray(points, float) - self.centre) * (self.zoom / self.radius) - self.eye
        ) @ self.axes.T

    def visible(self, seen: FloatArray) -> NDArray[np.bool_]:
        """Return which points are before the eye and within the view's reach. NaN is neither."""
        inside = (np.abs(seen @ self.axes + self.eye) <= REACH * self.zoom).all(axis=-1)
        return inside & (self.flat | (seen[..., 2] > _NEAREST))

    def scale(self, seen: FloatArray) -> FloatArray:
        """Return the pixels to a unit of length at each point."""
        return self.focal / (np.ones(seen.shape[:-1]) if self.flat else np.maximum(seen[..., 2], _NEAREST))

    def page(self, seen: FloatArray) -> FloatArray:
        return self.middle + seen[..., :2] * self.scale(seen)[..., None]


def enclosing_ball(points: FloatArray) -> tuple[FloatArray, float]:
    """Return the centre of the points' bounding box, and the greatest distance from it."""
    points = points.reshape(-1, 3)
    points = points[np.isfinite(points[:, 0])]
    if not len(points):
        return np.zeros(3), 1.0
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    return centre, float(norm(points - centre).max()) or 1.0


def framing(view: View, views: Sequence[View]) -> tuple[FloatArray, float]:
    """Return the centre and the radius of the ball that a view frames, among the views beside it."""
    if view.bounds is not None:
        return np.asarray(view.bounds[0], float), float(view.bounds[1])
    alike = [other for other in views if other is view or (view.group and other.group == view.group)]
    return enclosing_ball(_fitted_points(alike))


def half_extent(view: View, centre: FloatArray, radius: float) -> FloatArray:
    """Return how far a flat view reaches from its centre in x and z, in radii."""
    if view.bounds is not None:
        return np.array(view.extent, dtype=float)
    return np.nanmax(np.abs(_fitted_points([view]) - centre)[:, ::2] / radius, axis=0, initial=0.05)


def _fitted_points(views: Sequence[View]) -> FloatArray:
    fitted = [layer for view in views for layer in view.layers if layer.fit]
    clouds = [layer.points for layer in fitted]
    clouds += [layer.points + layer.vectors for layer in fitted if isinstance(layer, Arrows)]
    return np.concatenate([np.empty((0, 3)), *(np.reshape(cloud, (-1, 3)) for cloud in clouds)])
