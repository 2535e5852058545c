"""The one 3D scene: Plotly, driven by a small script of our own.

Panel's Plotly pane drops animation frames and loses the camera during updates. This view sends centrelines as
float32, builds the tubes in the browser, and plays whole animations there.
"""

from typing import Any

import param

from dashboard.components.encoding import picture_piece
from dashboard.components.values import picture_of
from dashboard.links.query import read_values
from dashboard.pages.base import Page
from dashboard.views.base import PageView, status_of
from dashboard.views.internals import Channel, load_plotly
from dashboard.work.pointing import follow_drag


class SceneChannel(Channel):
    module, css = "panel/scene.js", ("theme", "widgets", "status", "scene", "handles")


class Scene(PageView):
    """The 3D picture of a page, or of any value that `dashboard.show` takes, or of a `pn.bind` that gives one.

    `layout` is Panel's: `height`, `width`, `sizing_mode`, `margin`. The camera and the clock live in the browser.

    >>> import panel as pn
    >>> from dashboard.pages.shape import ShapePage
    >>> from dashboard.views import Scene
    >>> page = ShapePage()
    >>> row = pn.Row(pn.widgets.FloatSlider.from_param(page.model.param.volume), Scene(page, height=400))
    """

    object = param.Parameter(
        None, allow_refs=True, doc="The value on show, if this is not the scene of a page."
    )

    def __init__(self, page: Any, framed: bool = False, **layout: Any) -> None:
        load_plotly()
        is_page = isinstance(page, Page)
        super().__init__(page, framed, object=None if is_page else page)
        size = {"sizing_mode": "stretch_both", "min_height": 160}
        if not framed:
            size = {"sizing_mode": "fixed" if "width" in layout else "stretch_width", "height": 480}
        self._layout = SceneChannel(
            self.act if is_page else None, css_classes=self.css_classes, **size | layout
        )
        self.follow() if is_page else self._show_object()

    def refresh(self) -> None:
        live = self.live
        content = {"picture": live.snapshot.get("picture"), "viewpoint": live.viewpoint, "clock": id(live)}
        self._layout.send(
            {**content, "finished": not live.progress, "status": not self.framed and status_of(live)}
        )

    def act(self, message: dict[str, Any]) -> None:
        match message:
            case {"type": "drag"}:
                follow_drag(self.live, message, self._layout.reply)
            case {"type": "played", "values": dict(texts)}:
                model = self.page.model
                # The input that a clock stands for does not apply while it plays, so this computes nothing.
                resting = {
                    name: str(texts[name]) for name in model.main if name in texts and not model.applies(name)
                }
                model.param.update(read_values(type(model), resting)[0])
            case _:
                super().act(message)

    @param.depends("object", watch=True)
    def _show_object(self) -> None:
        self._layout.send(
            {"picture": picture_piece(picture_of(self.object)), "viewpoint": {}, "finished": True}
        )
