"""A page of someone's own, with Panel's widgets and panes, in the lab's document under `panel serve`."""

import sys

import numpy as np

import elastica as el
from dashboard.hosts.server import free_port
from tests.browser.driver import Server

APP = """
import panel as pn
from dashboard.pages.shape import ShapePage
from dashboard.shell import lab

class OwnPage(ShapePage):
    def tools(self):
        bars = pn.pane.Plotly({"data": [{"type": "bar", "y": [1, 3, 2]}], "layout": {}}, height=150, width=200)
        return [pn.widgets.FloatSlider.from_param(self.model.param.volume, start=-2, end=2), bars]

lab(OwnPage()).servable()
"""


def test_panels_widgets_and_panes_work_in_a_page_of_ones_own(visit, tmp_path):
    (app := tmp_path / "own.py").write_text(APP)
    command = [sys.executable, "-u", "-m", "panel", "serve", str(app), "--address", "localhost"]
    with Server(tmp_path / "log", "--port", str(free_port()), command=command) as server:
        lab = visit(server.url)
        lab.wait("deepAll('.barlayer .point').length === 3")
        lab.page.locator(".noUi-handle").first.press("Home")
        lab.wait("Number(labFrame().state.values.volume) === -2")
        lab.settle()
        lab.assert_tube_follows(el.solve(np.pi, -2).curve.vertices)
        lab.page.goto("about:blank")  # Before the server goes.
        assert "Traceback" not in server.log
