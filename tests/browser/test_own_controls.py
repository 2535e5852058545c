"""`views.Controls` in a layout of one's own, while the server's answers are held back."""

import sys
from contextlib import closing, contextmanager

import pytest

from dashboard.hosts.server import free_port
from tests.browser.driver import Server, Visitor
from tests.browser.test_typing import HOLDING_SOCKET, enter

COUNTING_SOCKET = """
WebSocket = class extends WebSocket {
  constructor(...options) {
    super(...options);
    this.addEventListener("message", ({ data }) => (window.patches += data.includes?.("PATCH-DOC") ?? 0));
  }
};"""
APP = """
import panel as pn
from dashboard.models.atlas import AtlasModel
from dashboard.pages.atlas import AtlasPage
from dashboard.pages.shape import ShapePage
from dashboard.views import Controls, Scene

shape, atlas = ShapePage(), AtlasPage(AtlasModel(play=True, n=48))
inputs = shape.model.param.volume, shape.model.param.source, atlas.model.param.position
told = pn.pane.Str(pn.bind(lambda *values: str(values), *inputs))
beside = pn.Column(Controls(atlas, ["play"]), told, Scene(atlas, width=300, height=200))
pn.Row(Controls(shape), beside).servable()
"""


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    (app := folder / "own.py").write_text(APP)
    command = [sys.executable, "-u", "-m", "panel", "serve", str(app), "--address", "localhost"]
    with Server(folder / "log", "--port", str(free_port()), command=command) as server:
        options = {"wait": False, "script": HOLDING_SOCKET + COUNTING_SOCKET, "reduced_motion": "reduce"}
        with closing(Visitor(browser, server.url, **options)) as visitor:
            visitor.wait("labScene()?.shown?.clock")
            yield visitor
        assert not visitor.errors + visitor.foreign and "Traceback" not in server.log


@contextmanager
def answer_crossing(lab, preset):
    """The answer to a preset is on its way during what is done inside."""
    lab.page.evaluate("window.held = []; window.patches = 0")
    lab.page.locator("select").first.select_option(preset)
    lab.wait("patches")
    yield
    lab.page.evaluate("() => { const all = held; held = null; all.forEach((deliver) => deliver()); }")


def server_has(lab, text):
    lab.page.locator("pre", has_text=text).wait_for()


def box_shows(lab, text):
    lab.wait("(text) => deepAll('input[aria-label^=Volume]')[0].value === text", text)


def test_an_answer_disturbs_neither_what_is_typed_nor_what_was_just_set(lab):
    box = lab.page.get_by_label("Volume V, exact value")
    with answer_crossing(lab, "Circle"):
        box.click()
    box_shows(lab, "0")
    enter(lab, "2")
    server_has(lab, "(2.0, 'closed'")

    with answer_crossing(lab, "Circle"):
        box.click()
        enter(lab, "1,25")
    server_has(lab, "(1.25, 'closed'")
    box_shows(lab, "1.25")

    enter(lab, "much")
    lab.page.get_by_role("alert").get_by_text("It must be a number.").wait_for()
    box_shows(lab, "1.25")

    menu = lab.page.get_by_label("Curve", exact=True)
    with answer_crossing(lab, "Screw"):
        menu.select_option("Translation")
    server_has(lab, "'translation'")
    lab.wait("deepAll('select')[1].selectedOptions[0].text === 'Translation'")


def test_unticking_play_keeps_the_member_on_show(lab):
    lab.scrub(0.3)
    lab.page.get_by_role("checkbox").last.uncheck()
    server_has(lab, ", 0.3)")
    lab.wait("labScene().picture.moment === 0.3")
