"""The controls alone: the frame's native ones against `dashboard.views.Controls`, which are Panel's widgets.

Each side has all the controls of one model, with no picture and no solve. The native side is the frame's own
web/frame/controls.js, fed by shell/controls.py through one component; its script and styles count among its bytes.
Building is the server's processor time from the model to the serialised document. A move is a press of the right
arrow key on the volume's slider in a real browser, timed from the key's event until the model's watcher runs. The
server and the browser read the same clock. The first controls are timed from the start of navigation.
"""

import re
import statistics
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import panel as pn
from bokeh.core.json_encoder import serialize_json
from bokeh.document import Document
from playwright.sync_api import Browser, sync_playwright

from dashboard.components.packets import Piece
from dashboard.hosts.server import free_port
from dashboard.links.query import read_value, write_value
from dashboard.models.base import Model
from dashboard.pages import PAGES
from dashboard.shell.controls import describe_controls
from dashboard.views import Controls
from dashboard.views.internals import Channel
from tests.browser.chromium import launch
from tests.browser.driver import Server, Visitor

BUILDS, VISITS, MOVES = 5, 3, 10


class NativeChannel(Channel):
    module, css = "../../benchmarks/native_controls.js", ("theme", "widgets", "frame")


def native(model: Model) -> Any:
    def show(acknowledged: int) -> None:
        values = {name: write_value(value) for name, value in model.values().items()}
        described = Piece.of(describe_controls(model))
        channel.send({"controls": described, "values": values, "acknowledged": acknowledged})

    def act(message: dict[str, Any]) -> None:
        texts = message["values"].items()
        model.param.update({name: read_value(model.declaration(name), text) for name, text in texts})
        show(message["serial"])

    channel = NativeChannel(act, width=340)
    show(0)
    return channel


def widgets(model: Model) -> Any:
    return pn.panel(Controls(model))


SIDES = {"native": (native, '[data-name="volume"] input[type=range]'), "widgets": (widgets, ".noUi-handle")}


def built(build: Any, model_class: type[Model]) -> tuple[float, int, int]:
    """Return the milliseconds of one build, its Bokeh models and its kilobytes."""
    document, model, started = Document(), model_class(), time.process_time()
    build(model).server_doc(document, location=False)
    text = serialize_json(document.to_json(deferred=False) | {"defs": []})
    return 1e3 * (time.process_time() - started), len(document.models), len(text.encode()) // 1000


def page() -> Any:
    model = PAGES["shape"].load().model_class()
    model.param.watch(lambda _: print(f"moved at {time.time()}", flush=True), "volume")
    return SIDES[pn.state.session_args["side"][0].decode()][0](model)


def visit(browser: Browser, server: Server, side: str) -> tuple[float, list[float]]:
    """Return the milliseconds to the first slider, and from each move to the server."""
    visitor, slider = Visitor(browser, "about:blank", wait=False), SIDES[side][1]
    visitor.page.goto(f"{server.url}?side={side}", wait_until="commit")
    shown = visitor.page.wait_for_function("(slider) => deepAll(slider)[0] && performance.now()", arg=slider)
    first, moves = shown.json_value(), []
    visitor.page.evaluate(
        "addEventListener('keydown', (key) => (window.pressedAt = performance.timeOrigin + key.timeStamp), true)"
    )
    visitor.page.wait_for_timeout(500)
    for _ in range(MOVES):
        seen = server.log.count("moved at")
        visitor.page.locator(slider).first.press("ArrowRight")
        while len(arrivals := re.findall(r"moved at (\S+)\n", server.log)) == seen:
            visitor.page.wait_for_timeout(20)
        moves.append(1e3 * float(arrivals[-1]) - visitor.page.evaluate("pressedAt"))
        visitor.page.wait_for_timeout(150)
    visitor.close()
    return first, moves


def row(label: str, ours: float, theirs: float) -> None:
    print(f"| {label} | {ours:,.0f} | {theirs:,.0f} | {theirs / ours:.1f} |", flush=True)


def main() -> None:
    print("| Median | Native controls | Panel's widgets | Widgets over native |\n|---|---|---|---|")
    for name in ("shape", "flows"):
        model_class = PAGES[name].load().model_class
        runs = [[built(build, model_class) for build, _ in SIDES.values()] for _ in range(BUILDS)]
        for index, label in enumerate(("server time to build, ms", "Bokeh models", "kilobytes")):
            row(
                f"{name.title()}: {label}",
                *(statistics.median(run[k][index] for run in runs) for k in (0, 1)),
            )
    command = [sys.executable, "-u", "-m", "benchmarks.controls"]
    with (
        TemporaryDirectory() as folder,
        Server(Path(folder, "log"), "--port", str(free_port()), command=command) as server,
        sync_playwright() as playwright,
    ):
        browser = launch(playwright)
        rounds = [[visit(browser, server, side) for side in SIDES] for _ in range(VISITS + 1)]
    sides = list(zip(*rounds[1:], strict=True))  # The first round warms the server up.
    row("Shape: first controls, ms", *(statistics.median(first for first, _ in side) for side in sides))
    row(
        "Shape: move to server, ms",
        *(statistics.median(m for _, moves in side for m in moves) for side in sides),
    )


if __name__ == "__main__":
    if "--port" in sys.argv:
        pn.serve({"/": page}, port=int(sys.argv[-1]), address="localhost", show=False)
    else:
        main()
