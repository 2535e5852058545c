"""All that the frame in the browser and its host in Python say to each other.

    frame  ──  Request  ─▶  host     A change has a `serial`, which `State.acknowledged` catches up with.
    frame  ◀─  News     ──  host     All that the frame shows, in place of the last.
    frame  ◀─  Reply    ──  host     The answer to a request with a `token`.

mypy holds Python to these types, and `deno check` the browser: `make messages` writes them to web/messages.d.ts.
A page's views get its snapshots, and a site adds some messages of its own for the engine.
"""

from functools import cache
from types import UnionType
from typing import (
    Any,
    Literal,
    NotRequired,
    TypedDict,
    TypeGuard,
    Union,
    get_args,
    get_origin,
    get_type_hints,
    is_typeddict,
)

from dashboard.components.packets import Piece

# Requests that shell/visit.py acts on.


class SetValues(TypedDict):
    """Values are the text of a link. Those `played` are where an animation stands for an input."""

    type: Literal["set"]
    values: dict[str, str | float]
    played: NotRequired[dict[str, str | float] | None]


class Choose(TypedDict):
    type: Literal["preset", "page"]
    name: str


class OpenLink(TypedDict):
    """`return` is Back or Forward, which begins no entry in the history."""

    type: Literal["open", "return"]
    query: str
    fragment: NotRequired[str]


class Command(TypedDict):
    type: Literal["reset", "leave-lesson", "plots", "cancel", "resume"]


class FetchAhead(TypedDict):
    """Snapshots at some positions of a slider."""

    type: Literal["ahead"]
    name: str
    positions: list[str]
    token: int


class FetchGallery(TypedDict):
    type: Literal["gallery"]
    token: int


ForVisit = SetValues | Choose | OpenLink | Command | FetchAhead | FetchGallery

# Requests that shell/taking.py answers.


class Seen(TypedDict, total=False):
    """What only the browser knows of the view: an animation's time, the scene's pixels, and parts of the address."""

    token: int
    time: float | None
    size: list[float] | None
    base: str
    viewpoint: str


class TakeLink(Seen):
    type: Literal["share"]


class TakePython(Seen):
    type: Literal["python"]


class TakeFile(Seen):
    """tour.html is made of the Markdown in `lesson`."""

    type: Literal["download"]
    file: str
    lesson: NotRequired[str]


class HandOver(Seen):
    """Take the curve to the page of this name."""

    type: Literal["handover"]
    name: str


ForTaking = TakeLink | TakePython | TakeFile | HandOver

# Requests that questions/asking.py acts on.


class ChangeSweep(TypedDict):
    """The fields are those of a link, without their prefix."""

    type: Literal["sweep"]
    fields: dict[str, str | float]


class SweepCommand(TypedDict):
    type: Literal["sweep-close", "sweep-stop", "sweep-resume", "sweep-film-stop"]


class PinCommand(TypedDict):
    type: Literal["pin-remove", "pin-open"]
    index: int


class ArrangePins(TypedDict):
    type: Literal["pin-layout"]
    layout: str


class AskOfView(Seen):
    type: Literal["pin", "pin-table", "sweep-table", "sweep-film"]


ForQuestions = ChangeSweep | SweepCommand | PinCommand | ArrangePins | AskOfView
Request = ForVisit | ForTaking | ForQuestions

# Replies.


class Published(TypedDict):
    """A link to the published site, which `carries` the result if the site cannot compute it."""

    url: NotRequired[str]
    carries: NotRequired[bool]
    notes: list[str]


class Answer(TypedDict, total=False):
    error: str
    caveat: str
    """How what is taken differs from what the controls ask for."""
    url: str
    rows: list[str] | None
    """The QR code of `url`, as 0 and 1, or None if that is too long."""
    local: bool
    """Whether `url` works on this computer only."""
    published: Published
    code: str
    name: str
    content: bytes
    notes: list[str]
    packed: bytes
    """A compressed packet: the gallery, or pairs of a slider's position and its snapshot."""


class Reply(Answer):
    type: str
    token: int | None


# News.


class LessonPlace(TypedDict):
    name: str
    title: str
    step: int
    count: int
    textOnly: bool


class Chrome(TypedDict):
    """What stands round a page, and seldom changes."""

    page: str
    heading: str
    html: str
    formula: str
    pages: list[tuple[str, str, str, str]]
    """Each has a name, a title, a question and a group."""
    lessons: list[tuple[str, str, str]]
    """Each has a name, a title and a summary."""
    lesson: LessonPlace | None
    modes: list[str]
    presets: list[str]
    pictures: list[str]
    """The names of their views. One of the page's own has none."""
    widths: list[float]
    tools: int
    plots: str | None
    """The heading under which they are folded. With an empty one they are on show, and with None there are none."""
    standalone: bool


class Control(TypedDict):
    """A number has `stops`, or else a `range`: its least value, its greatest and its step."""

    kind: Literal["button", "switch", "one", "several", "number", "text"]
    name: str
    label: str
    tip: str
    options: NotRequired[list[tuple[str, str]]]
    colour: NotRequired[str | None]
    stops: NotRequired[list[float]]
    range: NotRequired[tuple[float, float, float]]


class ControlSection(TypedDict):
    heading: str
    controls: list[Control]


class ControlPanel(TypedDict):
    main: list[Control]
    sections: list[ControlSection]


class Progress(TypedDict):
    fraction: float | None
    activity: str


class State(TypedDict):
    values: dict[str, str]
    link: str
    preset: str | None
    working: Progress | None
    error: str
    stale: bool
    """Whether the picture is that of earlier values."""
    notes: list[str]
    warnings: list[str]
    playable: bool
    downloads: list[tuple[str, str, list[str]]]
    """Each has a label, a stem and suffixes."""
    targets: list[str]
    """The pages that take this curve."""
    backdrop: bool
    """Whether the page's background work is done."""
    entry: int
    """Counts the entries in the browser's history."""
    acknowledged: int
    lacking: NotRequired[list[str]]
    """On a site: the files that cannot be had."""
    elsewhere: NotRequired[str]
    """On a site: this view in a running lab."""
    fragment: NotRequired[str]
    """On a site: the result that came with the link."""


class SweepSettings(TypedDict):
    fields: dict[str, str]
    """As in `ChangeSweep`."""
    label: str
    shown: list[str]
    offered: list[str]
    most: int
    positions: list[str]
    done: int
    working: bool
    stopped: str
    stale: bool
    notes: list[str]


class SweepPlace(TypedDict, total=False):
    x: float | None
    y: list[float]


class SweepNews(TypedDict):
    settings: Piece[SweepSettings]
    sliders: Piece[list[tuple[str, str]]]
    chart: dict[str, Any]
    """As components/chart.py describes any chart."""
    figure: Piece[Any] | None
    here: SweepPlace
    fault: str


class PinRow(TypedDict):
    caption: str
    colour: str
    state: str
    cells: list[str]


class PinTable(TypedDict):
    headings: list[str]
    rows: list[PinRow]


class PinsNews(TypedDict):
    comparison: PinTable | None
    layout: str
    working: bool
    notes: list[str]


class QuestionsNews(TypedDict):
    canSweep: bool
    canPin: bool
    sweep: SweepNews | None
    pins: PinsNews
    isStored: NotRequired[bool]
    """In a saved page, where they cannot be changed."""


class News(TypedDict):
    chrome: Piece[Chrome]
    controls: Piece[ControlPanel]
    state: State
    questions: QuestionsNews


# A browser can send anything, so a request is checked as it arrives.


def is_for_visit(message: object) -> TypeGuard[ForVisit]:
    return fits(message, ForVisit)


def is_for_taking(message: object) -> TypeGuard[ForTaking]:
    return fits(message, ForTaking)


def is_for_questions(message: object) -> TypeGuard[ForQuestions]:
    return fits(message, ForQuestions)


def fits(value: Any, kind: Any) -> bool:
    """Whether a value, as it is read from JSON or a packet, has a type of this module. It may have further keys."""
    origin, parts = get_origin(kind), get_args(kind)
    if origin in (Union, UnionType):
        return any(fits(value, part) for part in parts)
    if is_typeddict(kind):
        return (
            isinstance(value, dict)
            and kind.__required_keys__ <= value.keys()
            and all(fits(value[name], field) for name, field in fields_of(kind).items() if name in value)
        )
    if origin is Literal:
        return value in parts
    if origin is Piece:
        return fits(value, parts[0])
    if origin is dict:
        return isinstance(value, dict) and all(fits(list(item), tuple[parts]) for item in value.items())  # type: ignore[valid-type]
    if origin is list:
        return isinstance(value, list) and all(fits(item, parts[0]) for item in value)
    if origin is tuple:
        return isinstance(value, list) and len(value) == len(parts) and all(map(fits, value, parts))
    return kind is Any or isinstance(value, int | float if kind is float else kind)


fields_of = cache(get_type_hints)
