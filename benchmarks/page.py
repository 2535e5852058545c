"""The Shape page against a bare Panel page, in a real browser: the first curve, and slider to plot."""

import statistics
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, sync_playwright

from dashboard.hosts.server import free_port
from tests.browser.chromium import launch
from tests.browser.driver import Server, Visitor

VISITS, MOVES = 5, 12
FIRST_CURVE = """async () => {
  while (!deepAll(".js-plotly-plot")[0]?._fullLayout?.scene?._scene?.glplot) await new Promise(requestAnimationFrame);
  await new Promise(requestAnimationFrame);
  return performance.now();
}"""
SLIDER_TO_PLOT = """async (value) => {
  const plot = deepAll(".js-plotly-plot")[0];
  const held = () => String(plot._fullData[0].z.bdata ?? plot._fullData[0].z.slice(0, 40));
  const ours = deepAll('[data-name="volume"] input[type=range]')[0];
  const bare = [...Bokeh.documents[0].all_models].find((model) => model.type === "Slider");
  const [before, started] = [held(), performance.now()];
  if (ours) Object.assign(ours, { value }).dispatchEvent(new Event("input"));
  else bare.value = value;
  while (held() === before) await new Promise((resolve) => setTimeout(resolve, 1));
  return performance.now() - started;
}"""


def visit(browser: Browser, url: str, number: int) -> tuple[float, list[float]]:
    """Return the milliseconds to the first curve, with an empty browser cache, and those of each move."""
    visitor = Visitor(browser, url, wait=False)
    first = visitor.page.evaluate(FIRST_CURVE)
    visitor.page.wait_for_timeout(2500)
    moves = []
    for move in range(MOVES):  # No value comes twice, so that no cache answers.
        moves.append(visitor.page.evaluate(SLIDER_TO_PLOT, 3.5 + 0.05 * (number * MOVES + move)))
        visitor.page.wait_for_timeout(250)
    visitor.close()
    return first, moves


def main() -> None:
    bare_command = [sys.executable, "-u", "-m", "benchmarks.bare_page"]
    with (
        TemporaryDirectory() as folder,
        Server(Path(folder, "lab")) as lab,
        Server(Path(folder, "bare"), "--port", str(free_port()), command=bare_command) as bare,
        sync_playwright() as playwright,
    ):
        browser = launch(playwright)
        rounds = [
            [visit(browser, server.url, number) for server in (lab, bare)] for number in range(VISITS + 1)
        ]
    ours, theirs = zip(*rounds[1:], strict=True)  # The first round warms both servers up.
    print("| Median, ms | Shape page | Bare Panel page | Ratio |")
    print("|---|---|---|---|")
    firsts = [statistics.median(first for first, _ in side) for side in (ours, theirs)]
    moves = [statistics.median(move for _, timed in side for move in timed) for side in (ours, theirs)]
    for label, (lab_time, bare_time) in (("First curve", firsts), ("Slider to data in the plot", moves)):
        print(f"| {label} | {lab_time:,.0f} | {bare_time:,.0f} | {lab_time / bare_time:.2f} |")


if __name__ == "__main__":
    main()
