"""Everything round the pictures: navigation, text, controls, numbers and sharing.

It is one component of native browser controls. A Panel widget for each control would cost every visitor
dozens of Bokeh models and a debounce on each drag.
"""

import json
from collections.abc import Callable, Sequence
from typing import Any, ClassVar

import panel as pn
import param
from panel.custom import Child, JSComponent
from panel.io.state import set_curdoc
from panel.viewable import Viewable

from dashboard.components.assets import asset


class Frame(JSComponent):
    """Shows what `publish` gives it, and passes the browser's messages to `on_message`."""

    # JSON text, which is sent far faster than Bokeh sends nested values. In order of how seldom they change:
    chrome = param.String("{}")
    controls = param.String("{}")
    state = param.String("{}")

    pictures = Child()
    tools = Child()
    plots = Child()

    _esm = asset(
        "dom.js", "maths.js", "controls.js", "address.js", "dialogs.js", "header.js", "status.js", "frame.js"
    )
    _stylesheets: ClassVar = [asset("theme.css", "widgets.css", "frame.css")]

    def __init__(self, on_message: Callable[[dict[str, Any]], None], standalone: bool) -> None:
        # The slots stay for good, since Panel would rebuild the whole frame if a child were replaced.
        slots = {
            name: pn.Column(
                css_classes=[name], stylesheets=[asset("slots.css")], margin=0, sizing_mode=sizing
            )
            for name, sizing in (
                ("pictures", "stretch_both"),
                ("tools", "stretch_width"),
                ("plots", "stretch_both"),
            )
        }
        super().__init__(
            **slots, sizing_mode="stretch_width", margin=0, css_classes=["standalone"] * standalone
        )
        self._on_message = on_message

    def publish(self, **parts: Any) -> None:
        self.param.update({name: json.dumps(part, ensure_ascii=False) for name, part in parts.items()})

    def fill(self, **slots: Sequence[Viewable]) -> None:
        for name, contents in slots.items():
            getattr(self, name).objects = list(contents)

    def reply(self, kind: str, **content: Any) -> None:
        self._send_msg({"type": kind, "json": json.dumps(content)})

    def _process_bokeh_event(self, doc: Any, event: Any) -> None:
        # Without Panel's busy counter, which nothing here shows, and which is a fifth of the cost of a move.
        with set_curdoc(doc):
            self._process_event(event)

    def _handle_msg(self, data: Any) -> None:
        if isinstance(data, dict):
            self._on_message(data)
