"""Every view of a whole site draws, and Flows' presets come in time. The argument is a built site, if there is one."""

import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from benchmarks.everything_draws import check_views
from dashboard.hosts.site import write_site
from dashboard.models.flows import FlowsModel
from tests.browser.chromium import launch
from tests.browser.driver import FILE_SERVER, Server, Visitor

PLAYS = """async (name) => {
  const [frame, started] = [labFrame(), performance.now()];
  frame.send({ type: "preset", name });
  while (frame.busy || frame.state.working) await new Promise((resolve) => setTimeout(resolve, 5));
  return [frame.board.host, (performance.now() - started) / 1000];
}"""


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
            write_site(Path(folder, "course/lab"))
        flow_presets(server.url)
        check_views(server.url, [])


if __name__ == "__main__":
    main(*sys.argv[1:])
