"""The views in a layout of someone else's, under plain `panel serve`."""

import sys

import numpy as np

import elastica as el
from dashboard.hosts.server import free_port
from tests.browser.driver import Server, Visitor

PANEL_SERVE = [sys.executable, "-u", "-m", "panel", "serve", "apps/own_layout.py", "--address", "localhost"]
SHOWS = "(length) => deepAll('.readouts dd')[0]?.textContent === length && labScene()?.shown && !labScene().drawing"
PLOTTED = """(peak) => [...Bokeh.documents[0].all_models]
  .flatMap(({ data }) => Object.entries(data ?? {}))
  .some(([name, values]) => name.startsWith("curv") && Math.abs(Math.max(...values) - peak) < 1e-9)"""


def test_a_lone_scene_follows_a_plain_slider_for_one_visitor_only(browser, tmp_path):
    with Server(tmp_path / "log", "--port", str(free_port()), command=PANEL_SERVE) as server:
        first, second = visitors = [Visitor(browser, server.url, wait=False) for _ in range(2)]
        for visitor in visitors:
            visitor.wait(SHOWS, "9.9361")
        before = first.page.evaluate("labScene().shown.key")
        first.page.locator(".noUi-handle").first.press("Home")
        curve = el.solve(np.pi, -6).curve
        first.wait("(before) => labScene().shown.key !== before", before)
        first.wait(SHOWS, f"{curve.length:.5g}")
        first.assert_tube_follows(curve.vertices)
        first.wait(PLOTTED, curve.vertex_curvatures.max())
        assert first.coloured_pixels() > 3000
        second.assert_tube_follows(el.solve(np.pi, np.pi).curve.vertices)

        box = first.page.locator("input[type=text]").nth(1)
        box.fill("4")
        box.press("Enter")
        first.page.get_by_role("alert").get_by_text("quadrilateral").first.wait_for()
        for visitor in visitors:
            assert not visitor.errors + visitor.foreign
            visitor.close()
        assert "Traceback" not in server.log
