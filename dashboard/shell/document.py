"""The served document, and the same page for a notebook."""

import asyncio
import sys
from collections.abc import Mapping
from functools import cache, partial
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import panel as pn
from panel.io.resources import parse_template
from panel.viewable import Viewable
from threadpoolctl import threadpool_limits
from tornado.iostream import StreamClosedError
from tornado.websocket import WebSocketClosedError

from dashboard.components.still import still_html
from dashboard.lessons.paper import figures_lesson
from dashboard.lessons.reading import Lesson, read_lessons
from dashboard.links.figures import FIGURES
from dashboard.pages import PAGES
from dashboard.pages.base import Page
from dashboard.shell.frame import LabFrame
from dashboard.shell.visit import Visit
from dashboard.views import Scene, internals
from dashboard.views.assets import html_template
from dashboard.views.figures import draw_elsewhere
from dashboard.work.imports import import_scipy
from dashboard.work.loop import running_loop
from elastica import InputError

_BUILT_IN_LESSONS = Path(__file__).parent.parent / "lessons"

import_scipy()


def lab(page: Page | None = None, lessons: str | Path | None = None) -> pn.Template:
    """Return one visitor's lab, to serve: `lab().servable()`.

    With a `page`, the lab is that page alone. `lessons` is a folder of further lessons.

    >>> from dashboard.pages.shape import ShapePage
    >>> from dashboard.shell import lab
    >>> template = lab(ShapePage()).servable()
    """
    _prepare_process()
    if (event_loop := running_loop()) and event_loop.get_exception_handler() is None:
        event_loop.set_exception_handler(_ignore_closed_tabs)
    if internals.in_session():
        draw_elsewhere()
        pn.state.onload(internals.send_without_delay)
        internals.keep_off_the_cdn()
    frame = LabFrame(query_of(pn.state.session_args or {}), {} if page else load_lessons(lessons), only=page)
    template = pn.Template(parse_template(html_template("document.html")))
    template.add_variable("still", still_of(frame.visit))
    template.add_panel("lab", frame.channel)
    template.add_variable("trimmed", partial(internals.trimmed, is_all_ours=page is None))
    template.add_variable("apple_icon", None)  # Without it, Panel links its own.
    return template


def view(page: Page) -> Viewable:
    """Return a page with its controls, numbers and plots as a Panel component, for a notebook or your own layout.

    >>> from dashboard.pages.shape import ShapePage
    >>> from dashboard.shell import view
    >>> component = view(ShapePage())
    """
    return LabFrame("", {}, only=page, standalone=True).channel


def show(value: Any, **layout: Any) -> Viewable:
    """Return a Panel view of a curve, solution, run, rod, array of points, list of them, or whole page.

    `layout` is Panel's: `height`, `width`, `sizing_mode`.

    >>> import dashboard
    >>> import elastica as el
    >>> scene = dashboard.show(el.sample("trefoil"), height=300)
    """
    if not isinstance(value, Page):
        return pn.panel(Scene(value, **layout))
    whole = view(value)
    whole.param.update(layout)
    return whole


@cache
def load_lessons(folder: str | Path | None = None) -> Mapping[str, Lesson]:
    """Read the built-in lessons and those of a folder, once for all visitors. A folder's links are checked."""
    lessons = {**read_lessons(_BUILT_IN_LESSONS), FIGURES: figures_lesson()}
    if folder is None:
        return lessons
    own = read_lessons(Path(folder), lambda name: PAGES[name].load().model_class if name in PAGES else None)
    if not own:
        raise InputError(f"{folder} holds no lessons: there is no .md file in it")
    return {**own, **lessons, **own}


def _ignore_closed_tabs(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """An update that was on its way when a visitor left is not worth a traceback."""
    if not isinstance(context.get("exception"), WebSocketClosedError | StreamClosedError):
        loop.default_exception_handler(context)


def still_of(visit: Visit) -> str:
    """Return the picture for the first HTML, if the visit has one yet."""
    picture = visit.page.live.snapshot.get("picture")
    return still_html(picture, visit.link.camera, visit.link.time) if picture else ""


def query_of(arguments: Mapping[str, list[bytes]]) -> str:
    return urlencode([(name, value) for name, values in arguments.items() for value in values], safe=",")


@cache
def _prepare_process() -> None:
    # The matrices are small, and the visitors share the cores.
    threadpool_limits(1)
    # After each write to a socket, the event loop waits this long for a computing thread to give up Python's lock.
    sys.setswitchinterval(0.001)
