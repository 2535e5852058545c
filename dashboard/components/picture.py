"""What a 3D scene shows, as plain data: layers in views, and a clock if they move.

The layers and the view are the library's, which also draws them as vector figures.
"""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

from elastica.arrays import FloatArray
from elastica.figures.layers import (
    Arrows,
    Balls,
    Dots,
    Labels,
    Layer,
    Line,
    Shaded,
    Surface,
    Tube,
    Vector,
    View,
)

__all__ = [
    "Arrows",
    "Balls",
    "Clock",
    "Dots",
    "Handle",
    "Labels",
    "Layer",
    "Line",
    "Picture",
    "Shaded",
    "Surface",
    "Tube",
    "Vector",
    "View",
]


@dataclass(frozen=True, eq=False)
class Clock:
    """The times of the frames so far, of a run that ends at `end` and takes `seconds` to play.

    A new `key` rewinds the clock and, with `autoplay`, starts it. `blend` interpolates between frames.
    A link's `time` is the clock's, multiplied by `link_scale`. If the clock runs through the values of an input,
    `stands_for` names it, and that input takes the time on show whenever a control is changed.

    >>> import numpy as np
    >>> import elastica as el
    >>> from dashboard.components.picture import Clock, Picture, Tube, View
    >>> frames = np.multiply.outer([1, 1.5, 2], el.sample("trefoil").vertices)
    >>> growing = Picture([View([Tube(frames, closed=True)])], Clock([0, 1, 2], seconds=4, blend=True))
    """

    times: Sequence[float] | FloatArray
    end: float | None = None
    seconds: float = 10.0
    key: str = ""
    label: str = "t"
    autoplay: bool = True
    loop: bool = True
    blend: bool = False
    link_scale: float = 1.0
    stands_for: str = ""


@dataclass(frozen=True, eq=False)
class Handle:
    """A knob in the first view, which must not be flat. Its moves go to `Page.dragged`, so it needs a server.

    It moves in the coordinate plane that faces the camera most, or else keeps the coordinate `fixed`: 0, 1 or 2.

    >>> import numpy as np
    >>> from dashboard.components.picture import Handle
    >>> knob = Handle("end", np.array([1.0, 0, 0]), "The far end", fixed=1)
    """

    name: str
    point: FloatArray
    label: str
    _: KW_ONLY
    colour: str = "ink"
    hollow: bool = False
    fixed: int | None = None


@dataclass(frozen=True, eq=False)
class Picture:
    """Views side by side. `eye` is where the camera stands, in view radii, until the visitor moves it.

    A still picture that is one frame of an animation gives its time as `moment`. Played next, that begins there.

    >>> import elastica as el
    >>> from dashboard.components.picture import Picture, Tube, View
    >>> picture = Picture([View([Tube(el.sample("trefoil").vertices, closed=True)])], eye=(0, -1, 2.5))
    """

    views: Sequence[View]
    clock: Clock | None = None
    eye: Vector = (0.75, -2.25, 1.3)
    up: Vector = (0, 0, 1)
    description: str = "A curve in space"
    handles: Sequence[Handle] = ()
    moment: float | None = None
