"""What a 2D plot shows, as plain data: marks on two axes.

HoloViews draws each *layout* once, for all visitors: the kinds of marks and their styles, and the axes' labels
and ticks. The numbers, the limits, the caption and the legend are fed in the browser, and cost next to nothing.
So keep the layout fixed, and give a mark no points when it does not apply. Colours are those of a picture.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from numpy.typing import ArrayLike

from elastica.arrays import FloatArray


@dataclass(frozen=True)
class Axis:
    """Without `limits` it holds all the marks. `ticks` may give each value a label. `format` is as in "%.3f".

    >>> from dashboard.components.chart import Axis
    >>> axis = Axis("vertices n", log=True, ticks=[16, 64, 256])
    """

    label: str = ""
    _: KW_ONLY
    log: bool = False
    limits: tuple[float, float] | None = None
    ticks: Sequence[float] | Mapping[float, str] | None = None
    format: str = ""
    colour: str = ""


@dataclass(frozen=True, eq=False)
class Mark:
    """A `name` enters the legend, while the mark has points.

    >>> from dashboard.components.chart import Mark, Trace
    >>> isinstance(Trace([0, 1], [0, 1], colour="area", opacity=0.5, name="A"), Mark)
    True
    """

    x: ArrayLike = ()
    y: ArrayLike = ()
    _: KW_ONLY
    colour: str = "length"
    opacity: float = 1.0
    name: str = ""


@dataclass(frozen=True, eq=False, kw_only=True)
class Trace(Mark):
    """A line. NaN breaks it.

    >>> from dashboard.components.chart import Trace
    >>> mark = Trace([16, 32, 64], [4e-2, 1e-2, 2.5e-3], dash="dashed", name="second order")
    """

    width: float = 2
    dash: Literal["solid", "dashed", "dotted"] = "solid"


@dataclass(frozen=True, eq=False, kw_only=True)
class Points(Mark):
    """Markers, with `tips` to show under the pointer. With `times`, one marker travels on the scene's clock.

    >>> from dashboard.components.chart import Points
    >>> mark = Points([0, 1], [1, 4], marker="star", tips=["start", "end"])
    """

    marker: Literal["circle", "square", "triangle", "diamond", "star", "x"] = "circle"
    size: float = 7
    hollow: bool = False
    outline: str = ""
    tips: Sequence[str] | None = None
    times: ArrayLike | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Band(Mark):
    """The region between `base` and y.

    >>> from dashboard.components.chart import Band
    >>> mark = Band([0, 1, 2], [1, 3, 2], base=0.5)
    """

    base: ArrayLike = 0.0
    opacity: float = 0.15


@dataclass(frozen=True, eq=False, kw_only=True)
class Words(Mark):
    """Plain text, one string a point.

    >>> from dashboard.components.chart import Words
    >>> mark = Words([0.5], [1.0], texts=["stable"])
    """

    texts: Sequence[str] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Heat(Mark):
    """An image between the two x and the two y. The rows of `values` run upwards, and NaN is clear.

    >>> import numpy as np
    >>> from dashboard.components.chart import Heat
    >>> mark = Heat((0, 3), (-1, 1), values=np.eye(8), value_range=(0, 1))
    """

    values: FloatArray | None = None
    value_range: tuple[float, float] = (0.0, 1.0)


@dataclass(frozen=True, eq=False)
class Chart:
    """A chart `beside` the scene shares the top of the page with it; the others go below.

    With a `name`, its clicks go to `Page.clicked`. A `cursor` is a line at the time of the scene's clock.
    `same_scale` gives a unit the same length on both axes.

    >>> import elastica as el
    >>> from dashboard.components.chart import Axis, Chart, Trace
    >>> knot = el.sample("trefoil")
    >>> line = Trace(knot.edge_lengths.cumsum(), knot.vertex_curvatures)
    >>> chart = Chart("Curvature", [line], Axis("arc length s"), Axis("κ"))
    """

    caption: str
    marks: Sequence[Mark]
    x: Axis
    y: Axis
    _: KW_ONLY
    beside: bool = False
    name: str = ""
    cursor: bool = False
    grid: bool = True
    same_scale: bool = False


@dataclass(frozen=True, eq=False)
class Sheet:
    """A small table of text, among the charts.

    With a `name`, a click on a row goes to `Page.clicked` as the point (0, row). The `chosen` row is marked.

    >>> from dashboard.components.chart import Sheet
    >>> sheet = Sheet("Errors", ["n", "error"], [["16", "0.04"], ["32", "0.01"]])
    """

    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    _: KW_ONLY
    beside: bool = False
    name: str = ""
    chosen: int | None = None
