"""A finished figure: flat marks in the order of painting. Units are CSS pixels, and y points down."""

from dataclasses import dataclass
from typing import NamedTuple

from elastica.arrays import FloatArray


class Pen(NamedTuple):
    """A `filled` outline follows the non-zero rule. A `width` above zero strokes it, with round ends."""

    colour: str
    opacity: float = 1.0
    width: float = 0.0
    filled: bool = True


class Path(NamedTuple):
    """Outlines, each of shape (m, 2), painted at once. A stroke of one point is a disc."""

    pen: Pen
    outlines: list[FloatArray]


class Text(NamedTuple):
    """One line of plain text that starts, or is `centred`, at x on the baseline y."""

    text: str
    x: float
    y: float
    size: float
    colour: str
    centred: bool = False
    bold: bool = False


class Panel(NamedTuple):
    """The marks of one view, measured from its top left corner and clipped to its box."""

    box: tuple[float, float, float, float]
    paths: list[Path]
    texts: list[Text]


@dataclass(frozen=True)
class Figure:
    width: float
    height: float
    panels: list[Panel]
    description: str = ""


@dataclass(frozen=True)
class Detail:
    """How finely to draw: the bands of a round body, the steps of a colour scale, a piece's length and turn.

    With a `dab`, surfaces are painted in dabs of that many pixels. A layer is thinned to so many `dots`,
    and one of more `pieces` than this is refused, as is a view of more `parts` in all.
    """

    tones: int = 10
    colours: int = 96
    step: float = 5.0
    turn: float = 0.08
    dab: float = 0.0
    dots: int = 60_000
    pieces: int = 60_000
    parts: int = 150_000


PRINT = Detail()
