"""Solve every combination of values into a CSV table. After an interruption the same command resumes."""

import argparse
import math
import multiprocessing
import os
import pkgutil
import re
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Executor, ProcessPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits
from tqdm import tqdm

from elastica import checks
from elastica.arrays import FloatArray
from elastica.atlas.grid import MAX_POINTS, Grid
from elastica.atlas.journal import Journal
from elastica.atlas.sweeps import solved_pieces
from elastica.errors import ElasticaError, InputError
from elastica.io import write
from elastica.io.disk import check_destination

_MOST_WORKERS = 256
# `ProcessPoolExecutor` takes no more there.
_MOST_WORKERS_ON_WINDOWS = 61
_CONNECT_SECONDS = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    # Before Python 3.13, argparse takes a value such as -1:1:5 for an option.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    parser.epilog = "VALUES is a number, a list such as 1,2,4, or START:STOP:COUNT with both ends included."
    parser.add_argument("--area", required=True, metavar="VALUES", help="areas along z")
    parser.add_argument(
        "--volume", required=True, metavar="VALUES", help="volumes along z; they vary fastest"
    )
    parser.add_argument("-n", "--n", default="64", metavar="VALUES", help="vertices in a period (default 64)")
    parser.add_argument("--angle", default="0", metavar="VALUES", help="screw angles about z (default 0)")
    parser.add_argument("--shift", default="0", metavar="VALUES", help="shifts along z (default 0)")
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FILE", help="the CSV table")
    parser.add_argument("--curves", type=Path, metavar="FOLDER", help="save row i's curve as i.json, from 0")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, default=1, help="processes on this machine (default 1)")
    where.add_argument("--scheduler", metavar="ADDRESS", help="a Dask scheduler, such as tcp://HOST:8786")
    parser.add_argument("--quiet", action="store_true", help="show no progress bar")


def run(arguments: argparse.Namespace) -> None:
    names = ("n", "angle", "shift", "area", "volume")
    axes = np.ix_(*(_values(name, getattr(arguments, name)) for name in names))
    grid = Grid(**dict(zip(names, axes, strict=True)))
    most = _MOST_WORKERS_ON_WINDOWS if sys.platform == "win32" else _MOST_WORKERS
    workers = checks.integer("--workers", arguments.workers, 1, most)
    check_destination(arguments.output)
    journal = Journal(arguments.output, grid)
    resumed = len(journal)
    if arguments.curves:
        _check_folder(arguments.curves, journal)
    if resumed < len(grid):
        with _cluster(arguments.scheduler) if arguments.scheduler is not None else _pool(workers) as executor:
            _finish(journal, executor, arguments.curves, arguments.quiet)
    print(
        f"{arguments.output}: {len(grid):,} rows, of which {journal.converged.count(False):,} failed"
        + (f"; {resumed:,} were there already" if resumed else "")
    )


def _finish(journal: Journal, executor: Executor | None, folder: Path | None, quiet: bool) -> None:
    pieces = solved_pieces(journal.grid, executor, folder is not None, len(journal))
    bar = tqdm(total=len(journal.grid), initial=len(journal), unit=" problems", disable=quiet)
    with closing(pieces), bar:
        try:
            for outcomes in pieces:
                # The curves go first, so that a row in the table always has its file.
                for row, outcome in enumerate(outcomes, len(journal)):
                    if folder is not None and outcome.curve is not None:
                        folder.mkdir(parents=True, exist_ok=True)
                        write(_curve_path(folder, row), outcome.curve)
                journal.append(outcomes)
                bar.update(len(outcomes))
        except (BrokenExecutor, CancelledError) as error:
            raise ElasticaError(
                f"the workers stopped after {len(journal):,} rows; run the same command to resume"
            ) from error


def _values(name: str, text: str) -> FloatArray:
    try:
        if ":" not in text:
            return np.array([float(word) for word in text.split(",")])
        start, stop, count = text.split(":")
        ends, size = (float(start), float(stop)), int(count)
    except ValueError:
        raise InputError(f"--{name} must be a number, a list or START:STOP:COUNT, not {text!r}") from None
    size = checks.integer(f"the count of --{name}", size, 1 if ends[0] == ends[1] else 2, MAX_POINTS)
    if not math.isfinite(ends[1] - ends[0]):
        raise InputError(f"--{name} must have finite ends, not {text!r}")
    values = np.linspace(*ends, size)
    # Zero is a special problem, and round-off must not turn it into a very small one.
    inner = values[1:-1]
    inner[np.abs(inner) < 1e-15 * abs(ends[1] - ends[0])] = 0
    return values


def _curve_path(folder: Path, row: int) -> Path:
    return folder / f"{row:06}.json"


def _check_folder(folder: Path, journal: Journal) -> None:
    """Refuse to leave a finished row without its curve, or to replace another sweep's curves."""
    for row, converged in enumerate(journal.converged):
        if converged and not _curve_path(folder, row).exists():
            raise InputError(
                f"{journal.path} has rows whose curves are not in {folder}, such as row {row}; "
                "choose another output to solve them again"
            )
    if not journal.path.exists():
        if any(folder.glob("[0-9]" * 6 + ".json")):
            raise InputError(f"{folder} holds the curves of another sweep; empty it, or choose another")
        journal.path.touch()  # From here on, the curves in the folder are this table's.


@contextmanager
def _pool(workers: int) -> Iterator[Executor | None]:
    if workers == 1:
        yield None
        return
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _prepare_worker)
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def _prepare_worker() -> None:
    """Use one thread, leave Ctrl-C to the parent, and end with it however it ends."""
    threadpool_limits(1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def follow_parent() -> None:
        if (parent := multiprocessing.parent_process()) is not None:
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'isoelastica[dask]'") from None
    if not address.strip():
        raise InputError("--scheduler needs an address, such as tcp://HOST:8786")
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address!r}: {error}") from None
    with client:
        try:
            # The scheduler unpickles each task, and would not say what it missed.
            client.run_on_scheduler(pkgutil.resolve_name, "elastica:__version__")
        except ImportError as error:
            raise _not_installed(f"the Dask scheduler at {address}", error) from None
        if not client.nthreads():
            tqdm.write("waiting for the scheduler's first worker")
        try:
            yield client.get_executor(pure=False)
        except KilledWorker as error:
            raise ElasticaError(f"the workers stopped; run the same command to resume ({error})") from error
        except ImportError as error:
            raise _not_installed("a Dask worker", error) from None


def _not_installed(where: str, error: ImportError) -> ElasticaError:
    return ElasticaError(
        f"{where} cannot import this package ({error}); install isoelastica for the scheduler and for "
        "every worker, restart them, and run the same command"
    )
