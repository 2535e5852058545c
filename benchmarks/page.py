"""The Shape page in a real browser: against the released code and a bare Panel page, and at a long round trip.

The first curve is timed from the start of navigation, with an empty cache, to the frame after WebGL has a scene.
A move is timed from its input event until Plotly holds other points. Typed values lie between the slider's
steps and never come twice, so each is a solve and a round trip. The steps of a slider follow each other at
120 ms, half a second after the pointer came to it. The pages take turns, after a round that warms them up.

At a round trip of 200 ms, the same steps are set beside those of a saved page, which has no server. When the
slider is let go, the tube on the screen must be the library's solution for the values in the link.
"""

import statistics
import sys
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Browser, sync_playwright

import elastica as el
from benchmarks.release import released_checkout
from dashboard.hosts.server import free_port
from dashboard.pages.shape import ShapePage
from dashboard.shell.webpage import web_page
from tests.browser.chromium import launch
from tests.browser.driver import Server, Visitor

VISITS, MOVES, ROUND_TRIP = 5, 6, 200
WATCH_FIRST_CURVE = """(async () => {
  while (!deepAll(".js-plotly-plot")[0]?._fullLayout?.scene?._scene?.glplot) await new Promise(requestAnimationFrame);
  await new Promise(requestAnimationFrame);
  window.firstCurveAt = performance.now();
})()"""
# With no `values`, a drag of `count` steps. The bare page has one way to do both.
TIMED_MOVES = """async ({ values, count }) => {
  const pause = (time) => new Promise((resolve) => setTimeout(resolve, time));
  const tell = (node, ...types) => types.forEach((type) => node.dispatchEvent(new Event(type)));
  const plot = deepAll(".js-plotly-plot")[0];
  const held = () => String(plot._fullData[0].z.bdata ?? plot._fullData[0].z.slice(0, 40));
  const [slider, box] = ["range", "text"].map((type) => deepAll(`[data-name="volume"] input[type=${type}]`)[0]);
  const bare = !slider && [...Bokeh.documents[0].all_models].find((model) => model.type === "Slider");
  if (slider && !values) tell(slider, "pointerenter");
  await pause(500);
  const times = [];
  for (const value of values ?? Array(count)) {
    const [before, started] = [held(), performance.now()];
    if (bare) bare.value = value ?? bare.value + 0.05;
    else if (values) tell(Object.assign(box, { value }), "input", "change");
    else slider.stepUp(), tell(slider, "input");
    while (held() === before) await pause(1);
    times.push(performance.now() - started);
    await pause(values ? 250 : 120);
  }
  if (slider && !values) tell(slider, "change");
  return times;
}"""


def arrive(browser: Browser, url: str, round_trip: int = 0) -> tuple[Visitor, float]:
    """Return a new visitor whose page has come to rest, and the milliseconds to its first curve."""
    visitor = Visitor(browser, "about:blank", wait=False, round_trip=round_trip)
    visitor.page.add_init_script(WATCH_FIRST_CURVE)
    visitor.page.goto(url)
    visitor.wait("window.firstCurveAt && !deepAll('.math:not(.typeset)').length")
    visitor.page.wait_for_timeout(500)
    return visitor, visitor.page.evaluate("firstCurveAt")


def on_loopback(browser: Browser, urls: dict[str, str]) -> None:
    times: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for number in range(VISITS + 1):
        for name, url in list(urls.items())[:: (-1) ** number]:
            visitor, first = arrive(browser, url)
            if number:
                # Each round drags over positions of its own, which no cache has yet.
                values = [2.5 * number - 7.487 + 0.1 * move for move in range(MOVES)]
                times["First curve"][name].append(first)
                times["Typed value to the plot"][name] += visitor.page.evaluate(
                    TIMED_MOVES, {"values": values}
                )
                times["Slider's step to the plot"][name] += visitor.page.evaluate(
                    TIMED_MOVES, {"count": MOVES}
                )
            visitor.close()
    print("| Median, ms | Shape page | Released | Bare Panel page | Ratio to released | Ratio to bare |")
    print("|---|---|---|---|---|---|")
    for label, found in times.items():
        ours, old, bare = (statistics.median(found[name]) for name in urls)
        print(f"| {label} | {ours:,.0f} | {old:,.0f} | {bare:,.0f} | {ours / old:.2f} | {ours / bare:.2f} |")


def far_away(browser: Browser, lab: str, saved: Path) -> None:
    served_times, saved_times = [], []
    for number in range(VISITS):
        # Another area each time, so that the server has computed nothing of this drag.
        for times, url in ((served_times, f"{lab}?area=3.1{number}&volume=3"), (saved_times, saved.as_uri())):
            visitor, _ = arrive(browser, url, ROUND_TRIP)
            times += visitor.page.evaluate(TIMED_MOVES, {"count": 2 * MOVES})
            visitor.settle()
            area, volume = (float(visitor.state["values"][name]) for name in ("area", "volume"))
            assert volume > 3.5
            assert times is saved_times or float(visitor.query["volume"]) == volume
            visitor.assert_tube_follows(el.solve(area, volume, n=64).curve.vertices)
            visitor.close()
    print(f"\n| Slider's step to the plot, ms | At a round trip of {ROUND_TRIP} ms | Saved page | Ratio |")
    print("|---|---|---|---|")
    for label, summary in (("Median", statistics.median), ("Mean", statistics.mean), ("Slowest", max)):
        served, alone = summary(served_times), summary(saved_times)
        print(f"| {label} | {served:.1f} | {alone:.1f} | {served / alone:.2f} |")
    print(f"\nThe link and the picture agreed at the end of all {VISITS} drags.")


def main() -> None:
    bare_command = [sys.executable, "-u", "-m", "benchmarks.bare_page"]
    with (
        TemporaryDirectory() as folder,
        released_checkout() as checkout,
        Server(Path(folder, "lab")) as lab,
        Server(Path(folder, "old"), cwd=checkout) as old,
        Server(Path(folder, "bare"), "--port", str(free_port()), command=bare_command) as bare,
    ):
        saved = Path(folder, "saved.html")
        saved.write_text(web_page(ShapePage, {"volume": 3.0})[0], encoding="utf-8")
        with sync_playwright() as playwright:
            browser = launch(playwright)
            on_loopback(browser, {"lab": lab.url, "released": old.url, "bare": bare.url})
            far_away(browser, lab.url, saved)


if __name__ == "__main__":
    main()
