"""The whole site against the released one: the build, and the first picture.

Both are served by a plain file server, under a sub-path. The first picture is timed as in `page` and `first_visit`.
"""

import os
import statistics
import subprocess
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, sync_playwright

from benchmarks.first_visit import Relay
from benchmarks.page import WATCH_FIRST_CURVE
from benchmarks.release import released_checkout
from tests.browser.chromium import launch
from tests.browser.driver import FILE_SERVER, LAB_COMMAND, ROOT, Server, Visitor

VISITS = 3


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


def main() -> None:
    with (
        TemporaryDirectory() as folder,
        Server(Path(folder, "log"), command=FILE_SERVER, cwd=folder) as server,
    ):
        compare(Path(folder), server.url)


if __name__ == "__main__":
    main()
