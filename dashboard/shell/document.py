"""The served document, and the same page for a notebook."""

import asyncio
import contextlib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import panel as pn
from panel.io.resources import get_dist_path
from panel.viewable import Viewable
from threadpoolctl import threadpool_limits
from tornado.iostream import StreamClosedError
from tornado.websocket import WebSocketClosedError

from dashboard.components.assets import asset
from dashboard.models.lessons import Lesson, read_lessons
from dashboard.pages import PAGES
from dashboard.pages.base import Page
from dashboard.shell.visit import Visit
from dashboard.work.loop import has_event_loop
from elastica import InputError

_BUILT_IN_LESSONS = Path(__file__).parent.parent / "lessons"


def lab(page: Page | None = None, lessons: str | Path | None = None) -> pn.Template:
    """Return one visitor's lab, to serve: `lab().servable()`.

    With a `page`, the lab is that page alone. `lessons` is a folder of further lessons.
    """
    _prepare_process()
    if has_event_loop() and asyncio.get_running_loop().get_exception_handler() is None:
        asyncio.get_running_loop().set_exception_handler(_ignore_closed_tabs)
    visit = Visit(_query(), {} if page else load_lessons(lessons), only=page)
    if pn.state.curdoc and pn.state.curdoc.session_context:
        pn.state.on_session_destroyed(lambda _context: visit.close())
        pn.state.onload(_send_without_delay)
        # A session that begins at the websocket, in another process or after a slow load, would use Panel's CDN.
        pn.state.curdoc.template_variables.setdefault("dist_url", get_dist_path(cdn=False))
    template = pn.Template(_template())
    template.add_panel("lab", visit.frame)
    return template


def view(page: Page) -> Viewable:
    """Return a page as a Panel component, for a notebook or a layout of your own."""
    return Visit("", {}, only=page, standalone=True).frame


@cache
def load_lessons(folder: str | Path | None = None) -> Mapping[str, Lesson]:
    """Read the built-in lessons and those of a folder, once for all visitors. A folder's links are checked."""
    lessons = read_lessons(_BUILT_IN_LESSONS)
    if folder is None:
        return lessons
    own = read_lessons(Path(folder), lambda name: PAGES[name].load().model_class if name in PAGES else None)
    if not own:
        raise InputError(f"{folder} holds no lessons: there is no .md file in it")
    return {**own, **lessons, **own}


def _send_without_delay() -> None:
    """Bokeh writes a message in several small pieces, which Nagle's algorithm would hold back for 40 ms."""
    for connection in getattr(pn.state.curdoc.session_context.session, "_subscribed_connections", ()):
        with contextlib.suppress(
            AttributeError, AssertionError
        ):  # Another kind of server, or a closed socket.
            connection._socket.set_nodelay(True)


def _ignore_closed_tabs(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """An update that was on its way when a visitor left is not worth a traceback."""
    if not isinstance(context.get("exception"), WebSocketClosedError | StreamClosedError):
        loop.default_exception_handler(context)


def _query() -> str:
    arguments = pn.state.session_args or {}
    return urlencode([(name, value) for name, values in arguments.items() for value in values], safe=",")


@cache
def _template() -> str:
    return asset("document.html").replace("/* theme */", asset("theme.css"))


@cache
def _prepare_process() -> None:
    # The matrices are small, and the visitors share the cores.
    threadpool_limits(1)
