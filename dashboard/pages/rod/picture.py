"""A rod with its supports, its ribbon and its forces."""

from dataclasses import replace

import numpy as np

import elastica as el
from dashboard.components.encoding import enclosing_ball
from dashboard.components.layers import axis_line, floor
from dashboard.components.picture import Arrows, Balls, Layer, Picture, Surface, Tube, View
from dashboard.models.rod.model import RodModel
from dashboard.pages.rod.handles import LEVER, arrow, ends_of, handles
from elastica.arrays import FloatArray

_THICKNESS, _HALF_WIDTH = 0.009, 0.032


def is_elastica(model: RodModel) -> bool:
    return model.weight == 0 and model.taper == 1


def rod_picture(rod: el.Rod, model: RodModel) -> Picture:
    inputs = model.inputs()
    knobs = handles(rod, inputs)
    beyond = None
    if model.show_curve and is_elastica(model) and not len(rod.contacts):
        beyond = rod.continued(float(np.clip(rod.elastica.period, 1, 1.5))).points
    # Room is kept for the straight rod, so that the picture holds still while a slider bends it.
    straight = rod.points[0] + np.outer((0, 1), rod.frames[0, 2] if inputs.end == "free" else (0.8, 0, 0))
    room = straight if inputs.end == "free" or rod.arc.span > 0.25 else straight[:1]
    cloud = np.vstack((rod.points if beyond is None else beyond, room, *(knob.point for knob in knobs)))
    centre, radius = enclosing_ball(cloud)
    radius = 1.06 * max(radius, 0.33)

    drawn: list[Layer] = [Tube(rod.points, radius=_THICKNESS / radius), *_ribbon(rod, model)]
    for end, (point, outward) in ends_of(rod).items():
        if inputs[end] == "clamp":
            drawn.append(Tube(point + np.outer((0, 0.06), outward), colour="grey", radius=0.03 / radius))
            drawn.append(Tube(point + np.outer((0, LEVER), outward), colour="grey", radius=0.005 / radius))
        elif inputs[end] == "pin":
            drawn.append(Balls(point[None], colour="grey", radius=0.022 / radius))
    if model.show_forces:
        drawn += _forces(rod, radius)
    if beyond is not None:
        drawn.append(Tube(beyond, colour="gold", radius=0.7 * _THICKNESS / radius, name="periodic curve"))
        axis = axis_line(beyond, rod.elastica.axis_point, rod.elastica.axis, name="axis")
        drawn += [axis] * bool(np.abs(axis.points - centre).max() < 3 * radius)
    drawn += [replace(one, name="") for one in floor(rod.points if beyond is None else beyond, closed=False)]
    zoom = float(np.clip(np.ptp(cloud[:, 0]) / (np.ptp(cloud[:, 2]) + 0.2), 1, 1.3))
    view = View(drawn, bounds=(centre, radius), zoom=zoom)
    description = f"A rod whose ends are {rod.arc.span:.2f} apart"
    return Picture([view], eye=(0.7, -2.3, 0.85), description=description, handles=knobs)


def _ribbon(rod: el.Rod, model: RodModel) -> list[Layer]:
    """A strip is its own ribbon. A twisted rod has two fins of different colours, so that turns can be counted."""
    across = _HALF_WIDTH * rod.frames[:, 1]
    if model.strip:
        return [_band(rod.points - 1.5 * across, rod.points + 1.5 * across, colour="length")]
    if not model.applies("twist"):
        return []
    return [
        _band(rod.points, rod.points + across, colour="accent", name="twist"),
        _band(rod.points, rod.points - across, colour="grey"),
    ]


def _band(one: FloatArray, other: FloatArray, colour: str, name: str = "") -> Surface:
    corners = 2 * np.arange(len(one) - 1)[:, None, None] + np.array([[0, 1, 2], [2, 1, 3]])
    points = np.stack((one, other), axis=1).reshape(-1, 3)
    return Surface(points, triangles=corners.reshape(-1, 3), colour=colour, name=name)


def _forces(rod: el.Rod, radius: float) -> list[Layer]:
    forces = np.array([rod.start_force, rod.end_force])
    acting, drawn = np.abs(forces).max(axis=1) > 0.05, []
    if acting.any():
        vectors = np.array([arrow(force) for force in forces[acting]])
        points = rod.points[[0, -1]][acting]
        drawn.append(
            Arrows(points, vectors=vectors, colour="volume", radius=0.006 / radius, name="end forces")
        )
    if rod.weight.any():
        points = rod.points[np.linspace(0, rod.n, 9).round().astype(int)[1:-1]]
        vectors = np.tile(0.35 * arrow(rod.weight), (len(points), 1))
        drawn.append(Arrows(points, vectors=vectors, colour="area", radius=0.004 / radius, name="weight"))
    return [*drawn]
