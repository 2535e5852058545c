"""Seeded views of the pages that a site computes, in Chromium and Firefox, against the server's readouts.

The views lie off the presets and off the sliders' steps. The site is under a sub-path of a plain file server.
Arguments: the number of views, and a site's folder to use instead of a new small one.
"""

import shutil
import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from playwright.sync_api import sync_playwright

from benchmarks import firefox
from dashboard.hosts.site import write_site
from tests.browser.chromium import launch
from tests.browser.driver import FILE_SERVER, Server, Visitor
from tests.browser.seeded import outcome, seeded_views
from tests.dashboard.stored import index_of

FIRST_VIEWS = ["page=shape", "page=momentum", "page=flows&n=12&span=0.1", "page=spectrum&n=12", "page=rod"]
STARTED = """async () => {
  while (!["ready", "failed"].includes(labFrame()?.board.engine.state)) await new Promise((go) => setTimeout(go, 20));
}"""


def row(browser: str, page: Any, views: dict[str, Any], faults: list[str], foreign: Any) -> bool:
    """Open the views, print a row, and return whether all is well."""
    page.evaluate(STARTED)
    found = Counter(outcome(page, link, readouts) for link, readouts in views.items())
    same, lacking, requests = found.pop("same", 0), found.pop("lacks", 0), foreign()
    for fault in (*found, *faults, *requests):
        print(f"{browser}: {fault}", file=sys.stderr)
    print(
        f"| {browser} | {same} | {lacking} | {found.total()} | {len(faults)} | {len(requests)} |", flush=True
    )
    return not (found or faults or requests)


def main(count: str = "200", given: str = "") -> None:
    with (
        TemporaryDirectory() as folder,
        Server(Path(folder, "log"), command=FILE_SERVER, cwd=folder) as server,
    ):
        site = Path(folder, "course/lab")
        if given:
            shutil.copytree(given, site)
        else:
            write_site(site, queries=FIRST_VIEWS)
        pages = index_of((site / "index.html").read_text(encoding="utf-8"))["engine"]["takers"]
        views = seeded_views(pages, int(count))
        print(f"Pages: {', '.join(pages)}.\n")
        print("| Browser | As on the server | Need SciPy | Differ | Errors | Requests to other hosts |")
        print("|---|---|---|---|---|---|")
        with sync_playwright() as playwright:
            visitor = Visitor(launch(playwright), server.url, phone=True, reduced_motion="reduce")
            is_well = row("Chromium", visitor.page, views, visitor.errors, lambda: visitor.foreign)
        if program := firefox.find():
            with firefox.firefox_tab(program) as tab:
                tab.goto(server.url)

                def foreign() -> list[str]:
                    assert server.url in tab.requests
                    return [url for url in tab.requests if url.startswith("http") and server.url not in url]

                is_well &= row("Firefox", tab, views, tab.errors, foreign)
        else:
            print("\nFirefox was not tried: install it, or set FIREFOX.")
    sys.exit(not is_well)


if __name__ == "__main__":
    main(*sys.argv[1:])
