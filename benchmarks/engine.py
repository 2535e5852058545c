"""A site's engine, on the site of one lesson on Shape: its size, its start, and a slider's step.

The start is timed from navigation, with an empty cache, on loopback. A step is timed as in `page`: with the engine
running, and with no engine, where each position is stored.
"""

import statistics
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, sync_playwright

from benchmarks.page import TIMED_MOVES
from dashboard.hosts.site import write_site
from tests.browser.chromium import launch
from tests.browser.driver import FILE_SERVER, Server, Visitor
from tests.dashboard.stored import index_of

VISITS, MOVES = 3, 12
LESSON = "---\nformat: 1\ntitle: Rings\n---\n" + "".join(
    f"## Volume {volume}\n?v=1&page=shape&volume={volume}\n\n> Try the area 2.\n\n" for volume in range(6)
)
WATCH_START = """(async () => {
  while (labFrame()?.board.host !== "engine") await new Promise((resolve) => setTimeout(resolve, 10));
  window.readyAt = performance.now();
})()"""
WITHOUT_ENGINE = "window.Worker = undefined;"


def timings(browser: Browser, url: str) -> dict[str, float]:
    times = defaultdict(list)
    for number in range(VISITS):
        stored = Visitor(browser, url, script=WITHOUT_ENGINE)
        stored.wait_for_formulas()
        times["stored"] += stored.page.evaluate(TIMED_MOVES, {"count": MOVES})
        stored.close()
        visitor = Visitor(browser, url, script=WATCH_START)
        visitor.wait("window.readyAt")
        times["ready"].append(visitor.page.evaluate("readyAt"))
        visitor.set("area", 2.123 + number)  # No stored view has this.
        times["step"] += visitor.page.evaluate(TIMED_MOVES, {"count": MOVES})
        times["typed"] += visitor.page.evaluate(
            TIMED_MOVES, {"values": [1.013 + k / 7 for k in range(MOVES)]}
        )
        visitor.close()
    return {name: statistics.median(found) for name, found in times.items()}


def main() -> None:
    with (
        TemporaryDirectory() as folder,
        Server(Path(folder, "log"), command=FILE_SERVER, cwd=folder) as server,
    ):
        site, lessons = Path(folder, "course/lab"), Path(folder, "lessons")
        lessons.mkdir()
        (lessons / "rings.md").write_text(LESSON)
        report = write_site(site, lessons, only_lessons=True)
        engine = index_of((site / "index.html").read_text(encoding="utf-8"))["engine"]
        with sync_playwright() as playwright:
            times = timings(launch(playwright), server.url)
    print("| A lesson on Shape alone | Measured | Target |\n|---|---|---|")
    print(f"| The site, MB | {report.size / 1e6:.1f} | 20 |")
    print(f"| The engine, MB | {engine['size'] / 1e6:.1f} | 10 |")
    print(f"| The engine has taken over, s | {times['ready'] / 1e3:.1f} | 5 |")
    print(f"| A stored step of a slider, ms | {times['stored']:.1f} | |")
    print(f"| A computed step, ms | {times['step']:.1f} | |")
    print(f"| Their ratio | {times['step'] / times['stored']:.2f} | 1.5 |")
    print(f"| A typed value, ms | {times['typed']:.0f} | |")


if __name__ == "__main__":
    main()
