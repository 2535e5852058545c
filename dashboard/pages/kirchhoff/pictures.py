"""The three pictures of the Kirchhoff page. Each is turned so that the top's gravity points down."""

import numpy as np

from dashboard.components import layers
from dashboard.components.aids import globe, named_arrow, on_paper, strokes
from dashboard.components.encoding import enclosing_ball
from dashboard.components.picture import (
    Arrows,
    Balls,
    Clock,
    Dots,
    Labels,
    Layer,
    Line,
    Picture,
    Surface,
    Tube,
    View,
)
from dashboard.models.kirchhoff import KirchhoffResult
from elastica.arrays import FloatArray, frame_along, norm, rotation_about
from elastica.studies.grids import grid_triangles
from elastica.studies.pendulum import Pendulum, level_curve

# The radius and the height of the top's outline, from its point to its neck.
_TOP_OUTLINE = np.array([(0.004, 0), (0.12, 0.2), (0.36, 0.36), (0.38, 0.42), (0.34, 0.48), (0.01, 0.56)])
_STRIPES = 8
_SECONDS_PER_UNIT = 0.6
_LEVELS = (-0.75, -0.25, 0.25, 0.7, 1.5, 2.2)
_MOST_MOVING_POINTS = 300


def top_picture(result: KirchhoffResult) -> Picture:
    top, curve = result.top, result.top.curve
    upright = frame_along(top.up)
    wire, attitudes = layers.centreline(curve, result.periods) @ upright, upright.T @ result.attitudes
    points, axes = result.points @ upright, attitudes[..., 2]
    radius = enclosing_ball(wire)[1]
    travelling = [
        Tube(wire, closed=curve.closed, radius=0.028),
        Balls(points[:, None], colour="accent", radius=0.05),
        *named_arrow(points, 0.42 * radius * axes, "T", "accent", fit=False),
        Arrows(points[:, None], vectors=0.22 * radius * attitudes[:, None, :, 0], colour="gold", fit=False),
    ]
    spinning = [
        Dots(curve.repeated(result.periods).edge_tangents @ upright, size=2.5, name="edges"),
        Line(1.005 * axes, colour="accent", width=6, trail=True),
        *named_arrow(0 * axes, axes, "T", "accent", radius=0.022),
        *_top(attitudes),
        Line(globe(), colour="grid", width=2),
    ]
    if result.integrated is not None:
        spinning.append(Line(result.integrated @ upright, colour="ink", width=2, name="smooth top"))
    if not top.weightless:
        spinning += named_arrow(
            np.array([0, 0, -0.25]), np.array([0, 0, -0.55]), "", "volume", name="gravity"
        )
    views = [View(travelling, "The wire"), View(spinning, "The top", ((0, 0, 0.08), 1.08))]
    clock = Clock(result.times, seconds=6 + 3 * result.periods, key="top", label="s", blend=True)
    return Picture(views, clock, (0.7, -2.3, 1.25), description="A wire and its top")


def pendulum_picture(result: KirchhoffResult, swing: Pendulum, energy: float) -> Picture:
    # Euler's curves lie in the xz plane, and their gravity points along +z.
    hang = np.array([-1, 0, -1])
    wire, points = hang * layers.centreline(result.top.curve, result.periods), hang * result.points
    axes, front = hang * result.attitudes[..., 2], np.array([0, -0.1, 0])
    radius = enclosing_ball(wire)[1]
    travelling: list[Layer] = [
        Line(wire, width=7),
        Dots((points + radius * front)[:, None], colour="accent", size=7, fit=False),
        Line(
            np.stack((points, points + 0.3 * radius * axes), axis=1) + radius * front,
            colour="accent",
            width=8,
        ),
    ]
    turn = np.linspace(0, 2 * np.pi, 91)
    swinging = [
        Dots(hang * result.top.axes, size=3),
        Line(on_paper(np.cos(turn), np.sin(turn), -0.05), colour="grid", width=2),
        Line(np.stack((0 * axes, axes), axis=1) + front, colour="accent", width=8),
        Dots(axes[:, None] + front, colour="accent", size=11),
        Dots(2 * front[None], colour="ink", size=6),
        Line(
            on_paper([0, 0, -0.07, 0, 0.07], [-0.3, -0.7, -0.58, -0.7, -0.58]),
            colour="volume",
            width=5,
            name="gravity",
        ),
    ]
    views = [
        View(travelling, "The wire", flat=True),
        View(swinging, "The pendulum", flat=True),
        _phase_portrait(result, swing, energy),
    ]
    # It plays at one pace at every energy, so that a longer period takes longer. Links give the arc length.
    times = result.times / swing.unit
    clock = Clock(times, seconds=_SECONDS_PER_UNIT * times[-1], key="pendulum", link_scale=swing.unit)
    return Picture(views, clock, description="A planar wire, its pendulum and their phase plane")


def vortex_picture(result: KirchhoffResult) -> Picture:
    curve, split = result.top.curve, result.top.velocity_split()
    upright = frame_along(split.axis)
    wire = (layers.centreline(curve) - split.point) @ upright
    chosen = np.unique(np.linspace(0, curve.n, 9 if curve.closed else 4, endpoint=False).astype(int))
    fields = np.array([split.velocity, split.translation, split.rotation, split.sliding])[:, chosen] @ upright
    tails, (velocity, *parts) = wire[chosen], fields
    scale = 0.7 * enclosing_ball(wire)[1] / max(norm(fields).max(), 1e-6 / curve.length)

    angles = np.linspace(0, 2 * np.pi, 49) if split.angular_speed else np.zeros(1)
    spin = np.array([rotation_about(np.array([0.0, 0, 1]), angle).T for angle in angles])
    kept = np.unique(np.linspace(0, len(wire) - 1, _MOST_MOVING_POINTS).astype(int))
    common = [
        Tube(wire[kept] @ spin, closed=curve.closed, radius=0.02),
        layers.axis_line(wire, np.zeros(3), np.array([0.0, 0, 1])),
    ]
    whole = Arrows(
        tails @ spin, vectors=scale * velocity @ spin, colour="accent", radius=0.014, name="T × T′"
    )
    chain: list[Layer] = []
    for part, name, colour in zip(
        parts, ("translation", "rotation", "sliding"), ("area", "volume", "grey"), strict=True
    ):
        chain.append(
            Arrows(tails @ spin, vectors=scale * part @ spin, colour=colour, radius=0.014, name=name)
        )
        tails = tails + scale * part
    sums = Line(
        np.stack((whole.points, whole.points + whole.vectors, np.nan * whole.points), axis=2).reshape(
            len(spin), -1, 3
        ),
        colour="accent",
        width=2,
    )
    views = [
        View([*common, whole], "The velocity", group="vortex", zoom=1.2 if curve.closed else 1.05),
        View([*common, *chain, sums], "Its three parts", group="vortex", zoom=1.2 if curve.closed else 1.05),
    ]
    clock = (
        Clock(angles / split.angular_speed, seconds=16, key="vortex", blend=True) if len(angles) > 1 else None
    )
    return Picture(views, clock, description="An elastica that turns rigidly about its axis")


def _top(attitudes: FloatArray) -> list[Layer]:
    """A striped top whose point is the origin."""
    drawn: list[Layer] = []
    cells = grid_triangles(4, len(_TOP_OUTLINE)).reshape(-1, 3)
    for first, colour in enumerate(("gold", "area")):
        angles = (np.arange(first, _STRIPES, 2)[:, None] + np.linspace(-0.5, 0.5, 4)) * 2 * np.pi / _STRIPES
        around = np.exp(1j * angles)[..., None] * _TOP_OUTLINE[:, 0]
        body = np.stack(np.broadcast_arrays(around.real, around.imag, _TOP_OUTLINE[:, 1]), axis=-1)
        triangles = np.vstack([cells + k * around[0].size for k in range(len(angles))])
        drawn.append(Surface(body.reshape(-1, 3) @ attitudes.mT, triangles=triangles, colour=colour))
    return drawn


def _phase_portrait(result: KirchhoffResult, swing: Pendulum, energy: float) -> View:
    squeeze = 1.15 * min(1, 2.6 / max(np.abs(swing.rates).max(), np.sqrt(2 * energy + 2)))

    def level_set(*energies: float, lift: float = 0.0) -> FloatArray:
        halves = [level_curve(level, 81) * (1, side * squeeze) for level in energies for side in (1, -1)]
        return strokes(on_paper(half[:, 0], half[:, 1], lift) for half in halves)

    def states(angles: FloatArray, rates: FloatArray, lift: float) -> FloatArray:
        return on_paper(np.angle(np.exp(1j * angles)), squeeze * rates, lift)

    times, period = result.top.times, result.top.curve.length
    angles = np.angle(np.interp(result.times, times, np.exp(1j * swing.angles), period=period))
    now = states(angles, np.interp(result.times, times, swing.rates, period=period), 0.3)
    frame = on_paper([-np.pi, np.pi, np.nan, 0, 0], [0, 0, np.nan, -3, 3], -0.1)
    frame[2] = np.nan
    drawn = [
        Dots(states(swing.angles, swing.rates, 0.2), size=3.5 if len(swing.rates) < 100 else 2, name="edges"),
        Line(level_set(energy, lift=0.1), colour="ink", width=3, name="orbit"),
        Line(level_set(1.0), colour="gold", width=3, name="separatrix"),
        Line(level_set(*_LEVELS), colour="grid", width=2),
        Line(frame, colour="muted", width=1.5),
        Dots(now[:, None], colour="accent", size=8),
        Labels(
            on_paper([-3.4, 3.4, 0.6], [-1.5, -1.5, 2.6], 0.1),
            texts=["−π", "π", "θ′"],
            colour="muted",
            size=14,
        ),
        Dots(on_paper([0], [3.8]), opacity=0),  # Room for the label above the orbits.
    ]
    return View(drawn, "The phase plane", flat=True)
