"""A picture as a plain Plotly figure, which needs neither Panel nor a server."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from dashboard.components.palette import COLOURS, SEQUENTIAL
from dashboard.components.picture import Arrows, Balls, Dots, Labels, Layer, Line, Picture, Surface, Tube
from dashboard.components.values import picture_of
from dashboard.pages.base import Page
from elastica import InputError
from elastica.arrays import FloatArray

_NEUTRALS = {"ink": "#1b2230", "muted": "#5b6575", "grid": "#dfe3e9", "shadow": "#e3e6ec"}


def figure(value: Any) -> go.Figure:
    """Return a `plotly.graph_objects.Figure` of a curve, solution, run, rod, array, list of them, or page.

    Curves are lines through their own vertices. A run has frames, with a button and a slider to play them.

    >>> import dashboard
    >>> import elastica as el
    >>> len(dashboard.figure(el.evolve(el.sample("circle", 16), "vortex", frames=5)).frames)
    5
    """
    picture = _picture(value)
    drawn = go.Figure(_traces(picture, 0), layout={"margin": dict.fromkeys("lrtb", 0), "template": "none"})
    for index, view in enumerate(picture.views):
        cloud = np.concatenate([np.reshape(layer.points, (-1, 3)) for layer in view.layers])
        low, high = np.nanmin(cloud, axis=0), np.nanmax(cloud, axis=0)
        # A cube that holds all the frames, so that the scale is the same on each axis and at each time.
        reach = 0.55 * (high - low).max() or 1.0
        axes = {
            f"{name}axis": {"range": (mid - reach, mid + reach)}
            for name, mid in zip("xyz", (low + high) / 2, strict=True)
        }
        camera = {"eye": _xyz(0.7 * np.array(picture.eye)), "up": _xyz(np.array(picture.up))}
        domain = {"x": np.array([index, index + 1]) / len(picture.views)}
        drawn.layout[_scene(index)] = {**axes, "aspectmode": "cube", "camera": camera, "domain": domain}
    if picture.clock:
        times = picture.clock.times
        drawn.frames = [go.Frame(data=_traces(picture, k), name=str(k)) for k in range(len(times))]
        pace = {"frame": {"duration": 1e3 * picture.clock.seconds / len(times)}, "mode": "immediate"}
        steps = [
            {"label": f"{time:.3g}", "method": "animate", "args": [[str(k)], pace]}
            for k, time in enumerate(times)
        ]
        buttons = [
            {"label": "Play", "method": "animate", "args": [None, {**pace, "fromcurrent": True}]},
            {"label": "Pause", "method": "animate", "args": [[None], pace]},
        ]
        slider = {"steps": steps, "currentvalue": {"prefix": f"{picture.clock.label} = "}}
        drawn.update_layout(sliders=[slider], updatemenus=[{"type": "buttons", "buttons": buttons}])
    return drawn


def _picture(value: Any) -> Picture:
    if not isinstance(value, Page):
        return picture_of(value)
    if (picture := value.at(value.model.values()).picture(value.model.result())) is None:
        raise InputError("this page has no 3D picture")
    return picture


def _scene(index: int) -> str:
    return f"scene{index + 1}" if index else "scene"


def _xyz(points: FloatArray) -> dict[str, Any]:
    return dict(zip("xyz", points.T, strict=True))


def _traces(picture: Picture, frame: int) -> list[Any]:
    return [
        _trace(layer, frame).update(scene=_scene(index), opacity=layer.opacity, name=layer.name)
        for index, view in enumerate(picture.views)
        for layer in view.layers
    ]


def _trace(layer: Layer, frame: int) -> Any:
    def now(array: Any, rank: int) -> Any:
        return array if array is None or np.ndim(array) == rank else array[min(frame, len(array) - 1)]

    points, values = now(layer.points, 2), now(getattr(layer, "values", None), 1)
    colour = {**COLOURS, **_NEUTRALS}.get(layer.colour, layer.colour)
    low, high = getattr(layer, "value_range", None) or (None, None)
    scale = {"colorscale": list(SEQUENTIAL), "cmin": low, "cmax": high}
    if isinstance(layer, Surface):
        paint = {"color": colour} if values is None else {"intensity": values, "showscale": False, **scale}
        return go.Mesh3d(**_xyz(points), **dict(zip("ijk", layer.triangles.T, strict=True)), **paint)
    if isinstance(layer, Labels):
        return go.Scatter3d(**_xyz(points), mode="text", text=list(layer.texts), showlegend=False)
    listed = {"showlegend": bool(layer.name) and values is None}
    if isinstance(layer, Dots | Balls):
        return go.Scatter3d(**_xyz(points), mode="markers", marker={"color": colour, "size": 4}, **listed)
    if isinstance(layer, Arrows):
        tips = points + now(layer.vectors, 2)
        points = np.stack(np.broadcast_arrays(points, tips, np.nan), axis=1).reshape(-1, 3)
    order = np.arange(len(points) + getattr(layer, "closed", False)) % max(len(points), 1)
    line: dict[str, Any] = {"color": colour, "width": 9 if isinstance(layer, Tube) else 3}
    if values is not None:
        line |= {
            "color": values[order],
            "colorbar": {"title": layer.name, "thickness": 12, "len": 0.5},
            **scale,
        }
    if isinstance(layer, Line) and layer.dashed:
        line["dash"] = "dash"
    return go.Scatter3d(**_xyz(points[order]), mode="lines", line=line, **listed)
