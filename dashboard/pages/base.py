"""What every page is: a model, and what to show of its result. The shell does the rest."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from panel.viewable import Viewable

from dashboard.components.picture import Picture
from dashboard.components.scene import Scene
from dashboard.models.base import Inputs, Model
from dashboard.models.source import CurveModel
from elastica import Curve, Solution

Table = Mapping[str, Any]


@dataclass(frozen=True)
class Readout:
    """A number under the picture, with a tooltip and a palette colour."""

    label: str
    value: str
    tip: str = ""
    colour: str = ""


@dataclass(frozen=True)
class Download:
    """A value for the library's writers, or a function that builds it, and the formats to offer."""

    label: str
    stem: str
    value: Any
    suffixes: tuple[str, ...]


class Page:
    """One page for one visitor. Override what applies.

    `result` is the last good result, partial or final, and `self.inputs` are the inputs that gave it.
    Read view settings from `self.model`, whose other values may already have moved on.
    """

    model_class: ClassVar[type[Model]]
    plots_heading: ClassVar[str] = ""
    """If set, the plots are folded away under this heading, and built only when it is opened."""

    text: str = ""
    """One or two sentences of Markdown on what to look for. It may be a property."""
    formula: str = ""
    r"""TeX, in which \L, \A and \V have their colours, and \class{accent}{…} gives any of the palette."""

    def __init__(self, model: Model | None = None) -> None:
        self.model: Any = self.model_class() if model is None else model
        self.inputs: Inputs = self.model.inputs()
        self.scene = Scene()

    def pictures(self) -> Sequence[Viewable]:
        """What fills the screen: side by side, or stacked on a phone. Called once."""
        return [self.scene]

    def tools(self) -> Sequence[Viewable]:
        """Components above the controls, for input that is not a Param. Called once."""
        return []

    def plots(self) -> Sequence[Viewable]:
        """The plots below the picture. Called once, after the first picture is on its way."""
        return []

    def picture(self, result: Any) -> Picture | None:
        """The 3D scene. Called at every step of a drag, and for saving as a web page."""
        return None

    def draw_plots(self, result: Any) -> None:
        """Feed the HoloViews plots. Called when a drag pauses, and a few times a second during long work."""

    def readouts(self, result: Any) -> Sequence[Readout]:
        return []

    def notes(self, result: Any) -> Sequence[str]:
        """Sentences on what was rounded, guessed or is special about this result."""
        return []

    def table(self, result: Any) -> Table:
        """The numbers on show, as columns of equal length, for the CSV download."""
        shown = self.readouts(result)
        return {"quantity": [one.label for one in shown], "value": [one.value for one in shown]}

    def downloads(self, result: Any) -> Sequence[Download]:
        """The files on offer. Called at every result, so it should only name values, not build them."""
        return []

    def python(self, result: Any) -> str:
        """The lines that compute the result with the library alone."""
        return ""

    def handover(self, result: Any) -> Mapping[str, Any] | None:
        """The source values of the curve on show, which other pages are offered."""
        return self.model.source_values() if isinstance(self.model, CurveModel) else None

    def close(self) -> None:
        """Stop any work of the page's own. Called when the visitor leaves it."""


def curve_downloads(value: Curve | Solution) -> list[Download]:
    """The usual files for a curve."""
    return [
        Download("Curve", "curve", value, (".json", ".csv", ".obj", ".vect", ".svg")),
        Download("Solid tube", "tube", value, (".stl", ".ply", ".glb")),
    ]


def number(value: float, digits: int = 5) -> str:
    """Format a number for a readout."""
    return f"{value + 0.0:#.{digits}g}".replace("e-0", "e-").replace("-", "−").removesuffix(".")


def small(value: float) -> str:
    """Format a residual or an error."""
    return f"{value:.1e}".replace("e-0", "e-").replace("e+00", "").replace("-", "−") if value else "0"
