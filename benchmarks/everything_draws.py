"""Every lesson step and every preset in a real browser: each must draw, with no error and no foreign request."""

import io
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image
from playwright.sync_api import Error, sync_playwright

from dashboard.links.figures import FIGURES
from dashboard.pages import PAGES
from dashboard.shell.document import load_lessons
from tests.browser.chromium import launch
from tests.browser.driver import Server, Visitor

FEWEST_COLOURED_PIXELS = 100
# Halfway, an animation has left its first frame.
SHOW_MIDDLE = (
    "() => { const clock = labScene()?.player; if (clock?.clock) clock.seek((clock.start + clock.end) / 2); }"
)


def views(visitor: Visitor, names: list[str]) -> Iterator[tuple[str, str]]:
    """Ask for each view as a visitor would, and yield its group and its name."""
    for name, lesson in load_lessons().items():
        if names and name not in names:
            continue
        if name == FIGURES:
            visitor.page.get_by_role("button", name="The paper", exact=True).click()
            visitor.page.locator(".stills a").first.click()
        else:
            visitor.page.get_by_role("button", name="Lessons", exact=True).click()
            visitor.page.locator(".lesson-entry", has_text=lesson.title).click()
        for step in lesson.steps:
            yield f"Lesson: {lesson.title}", step.title
            visitor.page.keyboard.press("PageDown")
        visitor.press("Leave the lesson")
    for name, entry in PAGES.items():
        if names and name not in names:
            continue
        visitor.go(entry.title)
        for preset in entry.load().model_class.presets:
            visitor.page.get_by_label("Preset", exact=True).select_option(preset)
            yield f"Presets: {entry.title}", preset


def faults_of_page(visitor: Visitor) -> list[str]:
    """Wait for the view, and return what is wrong with it."""
    try:
        visitor.settle()
        visitor.page.evaluate(SHOW_MIDDLE)
        visitor.settle()
        visitor.wait_for_formulas()
        visitor.wait(
            "labFrame().state.backdrop && labCharts().every((c) => !c.isSeen || (c.figure && !c.drawing))"
        )
        shot = visitor.page.screenshot(clip=visitor.page.locator(".shown").bounding_box())
    except Error as error:
        return [error.message.splitlines()[0]]
    pixels = np.asarray(Image.open(io.BytesIO(shot)).convert("RGB"), int)[:-40]  # Without the legend.
    state = visitor.state
    faults = [*filter(None, [state["error"]]), *state["warnings"]]
    if (np.ptp(pixels, axis=-1) > 50).sum() < FEWEST_COLOURED_PIXELS:
        faults.append("the scene is blank")
    if visitor.page.locator('.math [data-mml-node="merror"], .math [fill="red"]').count():
        faults.append("a formula has a mistake")
    return faults


def check_views(url: str, names: list[str], server_log: Callable[[], str] = str) -> None:
    """Open every view of a lab or a site, or those of some lessons and pages. Print a table, and exit on a fault."""
    shown: Counter[str] = Counter()
    faulty: Counter[str] = Counter()
    with sync_playwright() as playwright:
        visitor = Visitor(launch(playwright), url, reduced_motion="reduce")
        logged = len(server_log().partition("\n")[0])
        for group, name in views(visitor, names):
            faults = faults_of_page(visitor)
            log = server_log()
            faults += [*visitor.errors, *visitor.foreign, *filter(None, [log[logged:].strip()])]
            visitor.errors.clear()
            visitor.foreign.clear()
            logged = len(log)
            shown[group] += 1
            faulty[group] += bool(faults)
            for fault in faults:
                print(f"{group}, {name}: {fault}", file=sys.stderr, flush=True)
    print("| Views | Opened | With a fault |\n|---|---|---|")
    for group, count in shown.items():
        print(f"| {group} | {count} | {faulty[group]} |")
    if faulty.total() or not shown:
        sys.exit(1)


def main() -> None:
    with TemporaryDirectory() as folder, Server(Path(folder, "log")) as server:
        check_views(server.url, sys.argv[1:], lambda: server.log)


if __name__ == "__main__":
    main()
