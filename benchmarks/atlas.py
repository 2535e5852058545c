"""How soon the Atlas's map is on screen, how long a large sweep takes, and whether executors agree."""

import multiprocessing
import time
from concurrent.futures import Executor, ProcessPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from distributed import Client, LocalCluster
from playwright.sync_api import sync_playwright
from threadpoolctl import threadpool_limits

from elastica import atlas
from elastica.io import table_to_csv
from tests.browser.chromium import launch
from tests.browser.driver import Server, Visitor

SIDE = 100
# Clicks the Atlas tab, and returns the seconds until the frame after each of two families has its points.
TIME_THE_MAP = """async () => {
  const started = performance.now();
  const nextFrame = () => new Promise(requestAnimationFrame);
  const isDrawn = (name) =>
    labCharts().some(({ figure, drawing, described }) =>
      figure && !drawing && described.data[described.names.indexOf(name)]?.x.data.length
    );
  deepAll("nav a").find((tab) => tab.firstChild.textContent === "Atlas").click();
  const seconds = [];
  for (const name of ["(1, 2)", "(3, 7)"]) {
    while (!isDrawn(name)) {
      if (performance.now() - started > 60000) throw new Error(`${name} was not drawn`);
      await nextFrame();
    }
    await nextFrame();
    seconds.push((performance.now() - started) / 1000);
  }
  return seconds;
}"""


def page() -> None:
    print("| Seconds from a click on the Atlas tab | First family | Whole map |")
    print("|---|---|---|")
    with (
        TemporaryDirectory() as folder,
        Server(Path(folder, "log")) as server,
        sync_playwright() as playwright,
    ):
        browser = launch(playwright)
        for name in ("the server's first visitor", "the next visitor"):
            visitor = Visitor(browser, server.url)
            visitor.wait("labFrame().ready && !deepAll('.math:not(.typeset)').length")
            first, whole = visitor.page.evaluate(TIME_THE_MAP)
            print(f"| {name} | {first:.2f} | {whole:.2f} |")
            visitor.close()
        browser.close()


def timed_sweep(executor: Executor | None) -> tuple[float, atlas.Sweep]:
    started = time.perf_counter()
    result = atlas.sweep(np.linspace(0.5, 4, SIDE)[:, None], np.linspace(-3, 3, SIDE), 64, executor=executor)
    return time.perf_counter() - started, result


def sweeps() -> None:
    runs = {"one core": timed_sweep(None)}
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        runs["2 processes, their start included"] = timed_sweep(pool)
    with (
        TemporaryDirectory() as folder,
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=False,
            protocol="tcp",
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
            local_directory=folder,
        ) as cluster,
        Client(cluster) as client,
    ):
        runs["Dask, 2 workers in this process"] = timed_sweep(client.get_executor())
    first = table_to_csv(runs["one core"][1].table)
    print(f"| Sweep of {SIDE**2:,} closed problems, n = 64 | Seconds | Failed | Same table |")
    print("|---|---|---|---|")
    for name, (seconds, result) in runs.items():
        same = "yes" if table_to_csv(result.table) == first else "NO"
        print(f"| {name} | {seconds:.1f} | {np.count_nonzero(~result['converged'])} | {same} |")


def main() -> None:
    page()
    print()
    with threadpool_limits(1):
        sweeps()


if __name__ == "__main__":
    main()
