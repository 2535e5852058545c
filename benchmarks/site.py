"""The whole site against the released one: the build, the first picture, and then every view and Flows' presets.

Both are served by a plain file server, under a sub-path. The first picture is timed as in `page` and `first_visit`.
It takes about ten minutes. With a site's folder as its argument, it only opens the views of that one.
"""

import os
import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, sync_playwright

from benchmarks.everything_draws import check_views
from benchmarks.first_visit import Relay
from benchmarks.page import WATCH_FIRST_CURVE
from benchmarks.release import released_checkout
from dashboard.models.flows import FlowsModel
from tests.browser.chromium import launch
from tests.browser.driver import FILE_SERVER, LAB_COMMAND, ROOT, Server, Visitor

VISITS = 5
PLAYS = """async (name) => {
  const [frame, started] = [labFrame(), performance.now()];
  frame.send({ type: "preset", name });
  while (frame.busy || frame.state.working) await new Promise((resolve) => setTimeout(resolve, 5));
  return [frame.board.host, (performance.now() - started) / 1000];
}"""


def built(code: Path, site: Path) -> list[float]:
    """Return the seconds on the clock and of the processors, and the megabytes."""
    started, used = time.perf_counter(), sum(os.times()[2:4])
    subprocess.run([*LAB_COMMAND, "--site", site], cwd=code, check=True, capture_output=True)
    size = sum(file.stat().st_size for file in site.rglob("*.*"))
    return [time.perf_counter() - started, sum(os.times()[2:4]) - used, size / 1e6]


def first_picture(browser: Browser, url: str) -> float:
    visitor = Visitor(browser, url, wait=False, script=WATCH_FIRST_CURVE)
    visitor.wait("window.firstCurveAt")
    seconds = visitor.page.evaluate("firstCurveAt") / 1e3
    visitor.close()
    return seconds


def compare(folder: Path, url: str) -> None:
    with released_checkout() as checkout:
        found = {"lab": built(ROOT, folder / "course/lab"), "old": built(checkout, folder / "course/old")}
    with sync_playwright() as playwright:
        browser = launch(playwright)
        for host in (url.removesuffix("course/lab/"), Relay(url).url):
            turns = [
                [first_picture(browser, f"{host}course/{name}/") for name in found] for _ in range(VISITS)
            ]
            for figures, times in zip(found.values(), zip(*turns, strict=True), strict=True):
                figures.append(statistics.median(times))
    labels = "Build, s", "Its processor time, s", "Size, MB", "First picture, s", "The same at 9 Mbit/s"
    print("| The whole site | Today | Released | Ratio |\n|---|---|---|---|")
    for label, today, released in zip(labels, *found.values(), strict=True):
        print(f"| {label} | {today:.3g} | {released:.3g} | {today / released:.2f} |", flush=True)


def flow_presets(url: str) -> None:
    print(
        "\n| Preset of the Flows page, with the engine running | Comes from | Whole after, s |\n|---|---|---|"
    )
    with sync_playwright() as playwright:
        visitor = Visitor(launch(playwright), f"{url}?page=flows", reduced_motion="reduce")
        visitor.wait("labFrame().board.engine.state === 'ready'")
        for name in FlowsModel.presets:
            host, seconds = visitor.page.evaluate(PLAYS, name)
            print(f"| {name} | {host} | {seconds:.2f} |")
    print(flush=True)


def main(given: str = "") -> None:
    with (
        TemporaryDirectory() as folder,
        Server(Path(folder, "log"), command=FILE_SERVER, cwd=folder) as server,
    ):
        if given:
            shutil.copytree(given, Path(folder, "course/lab"))
        else:
            compare(Path(folder), server.url)
        flow_presets(server.url)
        check_views(server.url, [])


if __name__ == "__main__":
    main(*sys.argv[1:])
