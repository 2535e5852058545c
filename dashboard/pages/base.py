"""What every page is: a model, and what to show of its result. It needs neither Panel nor a server."""

import copy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Self

from dashboard.components.chart import Chart, Sheet
from dashboard.components.encoding import describe_chart, picture_piece
from dashboard.components.markup import to_html
from dashboard.components.numerals import Numeral, number, small
from dashboard.components.picture import Picture
from dashboard.models.base import Inputs, Model
from dashboard.models.source import CurveModel, names_a_knot
from dashboard.pages.downloads import Download, curve_downloads, solid_download
from dashboard.work.live import Live
from dashboard.work.outcomes import Background, Snapshot, collected_notes
from elastica.arrays import FloatArray

__all__ = [
    "Download",
    "Numeral",
    "Page",
    "Readout",
    "curve_downloads",
    "number",
    "small",
    "solid_download",
    "words",
]

Point = tuple[float, float]
Table = Mapping[str, Any]


@dataclass(frozen=True)
class Readout:
    """A number under the picture, with a tooltip and a palette colour. A `folded` one waits behind “More”.

    It can be swept if its `value` comes from `number`, `small` or `Numeral`, or is text that reads as one number.

    >>> from dashboard.pages.base import Readout
    >>> readout = Readout("Length L", "6.2832", tip="Of one period.", colour="length")
    """

    label: str
    value: str
    tip: str = ""
    colour: str = ""
    folded: bool = False


class words:
    """Like `property`, for a page's `text` or `formula`, but a user can still set their own on an instance.

    >>> from dashboard.pages.base import words
    >>> from dashboard.pages.shape import ShapePage
    >>> class CountingPage(ShapePage):
    ...     @words
    ...     def text(self):
    ...         return f"A polygon of {self.model.n} edges."
    >>> CountingPage().text
    'A polygon of 64 edges.'
    """

    def __init__(self, compose: Callable[[Any], str]) -> None:
        self._compose = compose

    def __get__(self, page: Any, owner: type) -> Any:
        return self if page is None else self._compose(page)


@dataclass(frozen=True)
class Slot:
    """A place for one of a page's views, by its name. Panel makes the view when it is shown."""

    page: "Page"
    view: str

    views: ClassVar[dict[str, Callable[..., Any]]] = {}
    """The makers of the views, by name. `dashboard.views` enters its own, since pages know no Panel."""

    def __panel__(self) -> Any:
        return self.views[self.view](self.page)


class Page:
    """One page for one visitor. Most need only `model_class`, `picture` and `readouts`.

    | To say | Override |
    |---|---|
    | what is shown of a result | `text`, `formula`, `picture`, `readouts`, `charts`, `notes`, `backdrop` |
    | what the pointer does | `clicked`, `dragged` |
    | what a visitor takes away | `table`, `downloads`, `python`, `handover` |
    | where things go | `pictures`, `picture_widths`, `shows`, `plots_heading` |
    | which Panel objects of your own it has | `tools`, `plots`, `draw_plots`, `close` |

    The methods that take a `result` are pure descriptions of it. They are called on a copy of the page, in any
    thread or process, whose `model` and `inputs` have the values that gave that result.

    >>> from dashboard.models.shape import ShapeModel
    >>> from dashboard.pages.base import Page, Readout, number
    >>> class LengthPage(Page):
    ...     model_class = ShapeModel
    ...
    ...     def readouts(self, result):
    ...         return [Readout("Length", number(result.solution.curve.length))]
    >>> LengthPage(ShapeModel(area=3, volume=0)).live.snapshot["readouts"][0]["value"]
    '6.1424'
    """

    model_class: ClassVar[type[Model]]
    """The model that a page makes if it is given none."""
    plots_heading: ClassVar[str] = ""
    """If set, the plots below the picture are folded away under this heading."""
    picture_widths: ClassVar[tuple[float, ...]] = ()
    """The proportions of `pictures` side by side. They are equal by default."""

    text: Any = ""
    """One or two sentences of Markdown on what to look for. It may be a method under `@words`."""
    formula: Any = ""
    r"""TeX, in which \L, \A and \V have their colours, and \class{accent}{…} gives any of the palette."""

    background: Background = Background()
    """What `backdrop` has computed so far."""
    time: float | None = None
    """For `handover`, `downloads`, `table` and `python`: where the visitor's animation stands, if there is one."""

    def __init__(self, model: Model | None = None) -> None:
        self.model: Any = self.model_class() if model is None else model
        self.inputs: Inputs = self.model.inputs()

    # What is shown of a result.

    def picture(self, result: Any) -> Picture | None:
        """The 3D scene."""
        return None

    def readouts(self, result: Any) -> Sequence[Readout]:
        """The numbers under the picture."""
        return []

    def charts(self, result: Any) -> Sequence[Chart | Sheet]:
        """The 2D plots. If one is `beside` the scene, list `self.charts_beside` in `pictures`."""
        return []

    def notes(self, result: Any) -> Sequence[str]:
        """Sentences on what was rounded, guessed or is special about this result."""
        return []

    def backdrop(self, result: Any) -> Model | None:
        """Further work that the charts need, such as a map. No drag waits for it; it arrives in `background`."""
        return None

    # What the pointer does.

    def clicked(self, result: Any, chart: str, point: Point, pixel: Point) -> Mapping[str, Any]:
        """The values that a click on a named chart chooses. `pixel` is the size of one there, in the axes' units."""
        return {}

    def dragged(self, result: Any, handle: str, point: FloatArray) -> Mapping[str, Any]:
        """The values that put a named `Handle` of the picture at a point, or as near to it as they can."""
        return {}

    # What a visitor takes away.

    def table(self, result: Any) -> Table:
        """The numbers on show, as columns of equal length, for the CSV download."""
        shown = self.readouts(result)
        return {"quantity": [one.label for one in shown], "value": [one.value for one in shown]}

    def downloads(self, result: Any) -> Sequence[Download]:
        """The files on offer. It should only name values, not build them."""
        return []

    def python(self, result: Any) -> str:
        """The lines that compute the result with the library alone."""
        return ""

    def handover(self, result: Any) -> Mapping[str, Any] | None:
        """The source values of the curve on show, which other pages are offered."""
        return self.model.source_values() if isinstance(self.model, CurveModel) else None

    def _is_knot(self, result: Any, handed: Mapping[str, Any]) -> bool:
        """Whether the curve of `handover` is closed and does not meet itself. This builds it anew."""
        return names_a_knot(Inputs(handed))

    # Where things go.

    def pictures(self) -> Sequence[Any]:
        """What fills the screen, side by side or stacked on a phone: slots, or Panel objects. Called once."""
        return [self.scene]

    @property
    def scene(self) -> Slot:
        """The place of the 3D scene, for `pictures`."""
        return Slot(self, "Scene")

    @property
    def charts_beside(self) -> Slot:
        """The place of the charts that are `beside` it."""
        return Slot(self, "PlotsBeside")

    def shows(self, view: str) -> bool:
        """Whether one of the slots in `pictures` is on show at the model's present values."""
        return True

    # Panel objects of your own.

    def tools(self) -> Sequence[Any]:
        """Slots or Panel objects above the controls, for input that is not a Param. Called once."""
        return []

    def plots(self) -> Sequence[Any]:
        """Panel objects of your own below the charts. They need a server, so saved pages lack them. Called once."""
        return []

    def draw_plots(self, result: Any) -> None:
        """Feed those. Called on the page itself when a drag pauses, and now and then during long work."""

    def close(self) -> None:
        """Stop any work of the page's own. Called when the visitor leaves it."""

    # No hooks: the lab runs a page through these.

    @cached_property
    def live(self) -> Live:
        """The newest result, its progress and its failure, which follow the model from now on."""
        return Live(self)

    def at(self, values: Mapping[str, Any], background: Background | None = None) -> Self:
        """Return a copy with a model of its own, which has these values."""
        page = copy.copy(self)
        vars(page).pop("live", None)
        page.model = type(self.model)(**values)
        page.inputs, page.background = page.model.inputs(), background or Background()
        return page

    def identity(self) -> Any:
        """What tells this page's descriptions from another's, or None if it has state that cannot be compared."""
        own = {
            k: v for k, v in vars(self).items() if k not in ("model", "inputs", "live", "background", "time")
        }
        if not all(isinstance(value, str | float | int) for value in own.values()):
            return None
        return type(self), type(self.model), *sorted(own.items())

    def snapshot(self, result: Any) -> Snapshot:
        """Return all that is shown of a result, ready for the browser."""
        with collected_notes() as warned:
            picture = self.picture(result)
            readouts = [vars(readout) for readout in self.readouts(result)]
            charts = [describe_chart(chart) for chart in self.charts(result)]
        with collected_notes():  # What a handover loses is said when it happens.
            handed = self.handover(result) or {}
            is_knot = bool(handed) and self._is_knot(result, handed)
        return {
            "picture": picture and picture_piece(picture),
            "readouts": readouts,
            "charts": charts,
            "notes": [*self.notes(result), *warned],
            "html": to_html(self.text),
            "formula": self.formula,
            "playable": bool(picture and picture.clock),
            "downloads": [[file.label, file.stem, file.suffixes] for file in self.downloads(result)],
            "handover": handed.get("source"),
            "is_knot": is_knot,
        }
