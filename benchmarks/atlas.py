"""The time of the map's families and of a large sweep, and whether other executors give the same table."""

import multiprocessing
import time
from concurrent.futures import Executor, ProcessPoolExecutor
from tempfile import TemporaryDirectory

import numpy as np
from distributed import Client, LocalCluster
from threadpoolctl import threadpool_limits

from elastica import atlas
from elastica.io import table_to_csv

SIDE = 100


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
    with threadpool_limits(1):
        sweeps()


if __name__ == "__main__":
    main()
