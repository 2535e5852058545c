"""A sweep in a real browser on loopback: how soon it is on screen, and what it costs another visitor.

A sweep of 101 volumes on Shape is timed from the click on Sweep until Bokeh has painted all of it. Each has an
area of its own, so that no cache answers. The floor is `dashboard.sweep` of the same values in this process.
Another visitor then types values, each a solve and a round trip, with the server idle and during a long sweep.
"""

import statistics
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from playwright.sync_api import sync_playwright

import dashboard
from dashboard.models.shape import ShapeModel
from dashboard.pages.shape import ShapePage
from tests.browser.asking import IS_DRAWN, SWEEP
from tests.browser.chromium import launch
from tests.browser.driver import Server, Visitor

AREAS = (3.01, 3.02, 3.03, 3.04, 3.05)
LONG_SWEEP = "method=augmented-lagrangian&sweep.x=volume&sweep.count=501"
_TIMED_SWEEP = f"""async () => {{
  const started = performance.now();
  labFrame().questions.sweepButton.click();
  const until = async (isSo) => {{
    while (!isSo()) await new Promise((resolve) => setTimeout(resolve, 2));
    return performance.now() - started;
  }};
  return [await until(() => {SWEEP}.news?.settings.done && {SWEEP}.chart.figure), await until({IS_DRAWN})];
}}"""
_TIMED_ANSWER = """async (volume) => {
  const [frame, started] = [labFrame(), performance.now()];
  frame.send({ type: "set", values: { volume } });
  while (frame.busy) await new Promise((resolve) => setTimeout(resolve, 1));
  return performance.now() - started;
}"""


def floor(area: float) -> float:
    started = time.perf_counter()
    dashboard.sweep(ShapePage(ShapeModel(area=area)), "volume", np.linspace(-10, 10, 101))
    return 1e3 * (time.perf_counter() - started)


def answers(lab: Visitor, first: float) -> float:
    times = []
    for step in range(7):
        times.append(lab.page.evaluate(_TIMED_ANSWER, str(first + step / 100)))
        lab.settle()
    return statistics.median(times)


def main() -> None:
    with (
        TemporaryDirectory() as folder,
        Server(Path(folder, "log")) as server,
        sync_playwright() as playwright,
    ):
        browser, rounds = launch(playwright), []
        lab = Visitor(browser, server.url)
        lab.wait_for_formulas()
        floor(3.0)
        for area in AREAS:
            lab.set("area", area)
            rounds.append([floor(area), *lab.page.evaluate(_TIMED_SWEEP)])
            lab.press("Close the sweep")
        idle = answers(lab, 1.001)
        other = Visitor(browser, f"{server.url}?{LONG_SWEEP}")
        # Out of sight, so that its drawing does not count against the server.
        other.page.evaluate("labFrame().node.hidden = true")
        other.wait(f"{SWEEP}.news?.settings.done")
        busy = answers(lab, 2.001)
        assert other.page.evaluate(f"{SWEEP}.news.settings.working")
        browser.close()
    print("| 101 values on Shape | Floor, ms | First points, ms | All drawn, ms | Against the floor |")
    print("|---|---|---|---|---|")
    for name, (least, first, whole) in (
        ("A server's first", rounds[0]),
        ("Later", np.median(rounds[1:], axis=0)),
    ):
        print(f"| {name} | {least:.0f} | {first:.0f} | {whole:.0f} | {whole / least:.2f} |")
    print(f"\nAnother visitor's answer takes {idle:.0f} ms, and {busy:.0f} ms during a long sweep.")


if __name__ == "__main__":
    main()
