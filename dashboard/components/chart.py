"""What a 2D plot shows, as plain data: marks on two axes.

HoloViews draws each *layout* once, for all visitors: the kinds of marks and their styles, and the axes' labels
and ticks. The numbers, the limits, the caption and the legend are fed in the browser, and cost next to nothing.
So keep the layout fixed, and give a mark no points when it does not apply. Colours are those of a picture.
"""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from numpy.typing import ArrayLike

from elastica.arrays import FloatArray


@dataclass(frozen=True)
class Axis:
    """Without `limits` it holds all the marks. `ticks` may give each value a label. `format` is as in "%.3f"."""

    label: str = ""
    _: KW_ONLY
    log: bool = False
    limits: tuple[float, float] | None = None
    ticks: Sequence[float] | Mapping[float, str] | None = None
    format: str = ""
    colour: str = ""


@dataclass(frozen=True, eq=False)
class Mark:
    """A `name` enters the legend, while the mark has points."""

    x: ArrayLike = ()
    y: ArrayLike = ()
    _: KW_ONLY
    colour: str = "length"
    opacity: float = 1.0
    name: str = ""


@dataclass(frozen=True, eq=False, kw_only=True)
class Trace(Mark):
    """A line. NaN breaks it."""

    width: float = 2
    dash: Literal["solid", "dashed", "dotted"] = "solid"


@dataclass(frozen=True, eq=False, kw_only=True)
class Points(Mark):
    """Markers, with `tips` to show under the pointer. With `times`, one marker travels on the scene's clock."""

    marker: Literal["circle", "square", "triangle", "diamond", "star", "x"] = "circle"
    size: float = 7
    hollow: bool = False
    outline: str = ""
    tips: Sequence[str] | None = None
    times: ArrayLike | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Band(Mark):
    """The region between `base` and y."""

    base: ArrayLike = 0.0
    opacity: float = 0.15


@dataclass(frozen=True, eq=False, kw_only=True)
class Words(Mark):
    """Plain text, one string a point."""

    texts: Sequence[str] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Heat(Mark):
    """An image between the two x and the two y. The rows of `values` run upwards, and NaN is clear."""

    values: FloatArray | None = None
    value_range: tuple[float, float] = (0.0, 1.0)


@dataclass(frozen=True, eq=False)
class Chart:
    """A chart `beside` the scene shares the top of the page with it; the others go below.

    With a `name`, its clicks go to `Page.clicked`. A `cursor` is a line at the time of the scene's clock.
    `same_scale` gives a unit the same length on both axes.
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
    """A small table of text, among the charts."""

    caption: str
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
