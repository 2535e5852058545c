"""The one 3D scene: Plotly, driven by a small script of our own.

Panel's Plotly pane drops animation frames and loses the camera during updates. This component sends
centrelines as float32, builds the tubes in the browser, and plays whole animations there.
"""

from typing import ClassVar

import panel as pn
import param
from panel.custom import JSComponent

from dashboard.components.assets import SCENE_SCRIPTS, asset
from dashboard.components.encoding import encode
from dashboard.components.picture import Picture


class Scene(JSComponent):
    """Draws a `Picture`. The camera and the clock live in the browser, which writes them into the link."""

    payload = param.Bytes(b"")
    viewpoint = param.Dict({}, doc="The camera and the time that a link asks for.")

    _esm = asset(*SCENE_SCRIPTS, "scene_component.js")
    _stylesheets: ClassVar = [asset("widgets.css", "scene.css")]

    def __init__(self) -> None:
        pn.extension("plotly")  # Loads the plotly.js that Panel bundles.
        super().__init__(sizing_mode="stretch_both", margin=0, min_height=200)

    def show(self, picture: Picture) -> None:
        self.payload = encode(picture)

    def look(self, camera: tuple[float, ...] | None = None, time: float | None = None) -> None:
        """Set the camera, and pause at a time. With neither, go back to the picture's own view."""
        self.viewpoint = {"camera": camera, "time": time, "serial": self.viewpoint.get("serial", 0) + 1}
