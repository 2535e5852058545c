"""All that the lab's Python knows of the private parts of Panel and Bokeh; web/internals.js is its other half.

tests/dashboard/test_internals.py has a test of each hook, which fails if an upgrade breaks it.
"""

import builtins
import contextlib
import re
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from ssl import SSLContext
from typing import Any, ClassVar

import panel as pn
import param
from bokeh.document.events import ModelChangedEvent
from bokeh.util.paths import bokehjs_path
from panel.config import panel_extension
from panel.custom import JSComponent
from panel.io import document as dispatching
from panel.io.resources import BUNDLE_DIR, DIST_DIR, get_dist_path
from panel.io.state import set_curdoc
from tornado.httpserver import HTTPServer

from dashboard.components.packets import pack, packet
from dashboard.views.assets import script, styles


class Channel(JSComponent):
    """A component that shows what it is sent, and sends messages back. web/panel/channel.js is its other end.

    A browser says hello when it has drawn the component. One that has missed news, as a notebook's does while
    its output is still appearing, then gets all of it again.
    """

    packet = param.Bytes(b"")

    module: ClassVar[str]
    css: ClassVar[tuple[str, ...]]

    # For each instance Panel would search the disk for a bundle, and listen for a `packet` from the browser.
    _bundle_path = None
    _linked_properties = ()

    def __init_subclass__(cls) -> None:
        cls._esm, cls._stylesheets = script(cls.module), [styles(*cls.css)]

    def __init__(self, on_message: Callable[[dict[str, Any]], None] | None = None, **params: Any) -> None:
        super().__init__(**{"margin": 0, **params})
        self._on_message, self._serial = on_message, 0
        self._content: Any = None
        self._held: set[str] | None = None

    def send(self, content: Any) -> None:
        """Show plain data, in place of the last. Of its pieces only the new ones travel."""
        if content != self._content:
            self._content = content
            self._transmit()

    def reply(self, content: Any) -> None:
        """Send one message, which is not kept."""
        self._send_msg({"packed": pack(content)})

    def _transmit(self) -> None:
        self._serial += 1
        self.packet, keys = packet({"serial": self._serial, "content": self._content}, self._held or ())
        if self._held is not None:
            self._held = keys

    @classmethod
    def _render_esm(cls, *_: Any, **__: Any) -> str:
        return cls._esm  # Panel would dedent it again for each instance.

    def _update_model(
        self, events: dict[str, Any], msg: dict[str, Any], root: Any, model: Any, doc: Any, comm: Any
    ) -> None:
        if msg.keys() != {"packet"}:
            return super()._update_model(events, msg, root, model, doc, comm)
        # Without Panel's search of all the children for new models, which is a third of the cost of a move.
        with pn.io.hold(doc):
            model.data.packet = msg["packet"]

    def _process_bokeh_event(self, doc: Any, event: Any) -> None:
        # Without Panel's busy counter, which nothing here shows, and which is a fifth of the cost of a move.
        with set_curdoc(doc):
            if in_session() and not pn.state.loaded:
                # Panel drops changes until the browser reports ready, and a slow one may speak before that.
                pn.state.onload(lambda: self._process_event(event))
            else:
                self._process_event(event)

    def _handle_msg(self, data: Any) -> None:
        match data:
            case {"type": "hello", "has": seen}:
                self._held = set()
                if seen != self._serial:
                    self._transmit()
                self.reply({"type": "hello"})
            case dict() if self._on_message:
                self._on_message(data)


async def _write_whole_queue(document: Any, write: Any = dispatching._dispatch_msgs) -> None:
    """Panel marks its queue as empty after a write, even if news came meanwhile. That news would not be sent."""
    if document in dispatching._WRITE_MSGS:
        dispatching._WRITE_BLOCK[document] = True
    await write(document)


dispatching._dispatch_msgs = _write_whole_queue


def batched() -> AbstractContextManager[None]:
    """Send several changes as one message. `pn.io.hold` alone drops those made before the browser reports ready."""
    return pn.io.hold() if in_session() and pn.state.loaded else nullcontext()


def confirm(widget: Any) -> None:
    """Send a widget's value to the browser that set it. Bokeh does not, though an older answer may have crossed it."""
    for root, _ in widget._models.values() if in_session() else ():
        for model in root.references():
            for name in {"value", "active"} & model.properties() if model.document else ():
                event = ModelChangedEvent(model.document, model, name, getattr(model, name))
                model.document.callbacks.trigger_on_change(event)


def in_session() -> bool:
    return bool(pn.state.curdoc and pn.state.curdoc.session_context)


def is_connected(document: Any) -> bool:
    """A tab that crashes or loses its network says no goodbye, and its session lingers."""
    context = document and document.session_context
    return not context or (context.session is not None and context.session.connection_count > 0)


def send_without_delay() -> None:
    """Bokeh writes a message in several small pieces, which Nagle's algorithm would hold back for 40 ms."""
    for connection in getattr(pn.state.curdoc.session_context.session, "_subscribed_connections", ()):
        with contextlib.suppress(
            AttributeError, AssertionError
        ):  # Another kind of server, or a closed socket.
            connection._socket.set_nodelay(True)


def keep_off_the_cdn() -> None:
    """A session that begins at the websocket, in another process or after a slow load, would use Panel's CDN."""
    pn.state.curdoc.template_variables.setdefault("dist_url", get_dist_path(cdn=False))


def load_plotly() -> None:
    """Have Panel load the plotly.js that it bundles. In a notebook each call prints megabytes, so call it once."""
    if in_session() and "plotly" in panel_extension._loaded_extensions:
        # This is all that a further call would add, in a sixth of the time that a page takes to build.
        if "plotly" not in (wanted := pn.state._extensions_.setdefault(pn.state.curdoc, [])):
            wanted.append("plotly")
    elif not _in_notebook():
        pn.extension("plotly")
    elif "plotly" not in panel_extension._loaded_extensions:
        pn.extension("plotly", inline=pn.config.inline or not panel_extension._loaded)


def library_files() -> dict[str, Path]:
    """Return the scripts of other projects that a page without a server needs."""
    bokeh = bokehjs_path() / "js"
    plotly = next((BUNDLE_DIR / "plotlyplot").glob("plotly-*.min.js"))
    return {"plotly": plotly, "bokeh": bokeh / "bokeh.min.js", "mathjax": bokeh / "bokeh-mathjax.min.js"}


def static_folders() -> dict[str, Path]:
    """Return the folders of Bokeh's and Panel's scripts, by the address at which a server has them."""
    return {"static/js": bokehjs_path() / "js", "static/extensions/panel": DIST_DIR}


def add_routes(server: Any, routes: list[Any]) -> None:
    """Bokeh's `extra_patterns` would come after its own route to the scripts of an app at the root."""
    server._tornado.add_handlers(".*", routes)


def listen_instead(server: Any, tls: SSLContext | None) -> HTTPServer:
    """Close a server's own port, and return a listener for sockets that several processes may share."""
    server._http.stop()
    return HTTPServer(server._tornado, ssl_options=tls)


def trimmed(tags: str, is_all_ours: bool) -> str:
    """Return Panel's tags for scripts and styles, each with a version, so that browsers may keep it for good.

    The lab's own pages draw no maps, and no Bokeh figure with WebGL. Panel does not start without the other bundles.
    Their scenes wait for Plotly by themselves, so the page can connect while that is still on its way.
    """
    if is_all_ours:
        tags = re.sub(r"<(?:script|link) [^>]*(?:/bokeh-gl[.-]|/maplibre-gl)[^>]*>(?:</script>)?", "", tags)
        tags = re.sub(r"<script (?=[^>]*/plotly-)", "<script async ", tags)
    return re.sub(
        r'(<script [^>]*src="[^"?]*static/extensions/panel/[^"?]*)"', rf'\1?v={pn.__version__}"', tags
    )


def _in_notebook() -> bool:
    return hasattr(builtins, "__IPYTHON__") and not in_session()
