import asyncio
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import psutil
import pytest

from dashboard import limits
from dashboard.work.jobs import Jobs
from dashboard.work.loop import RecomputeLoop
from dashboard.work.worker import NICENESS, Worker, lower_priority
from tests.dashboard.counting import Count, Square, Wait


@pytest.fixture(scope="module")
def jobs():
    started = Jobs(most_seconds=90)
    yield started
    started.close()


def follow(jobs, model, until=lambda update: update.done):
    """Join a model's job, and wait for an update. Returns the job and a function that leaves it."""
    changed = threading.Event()
    job = jobs.join((type(model), model.inputs()), changed.set)
    while not until(job.latest):
        assert changed.wait(120)
        changed.clear()
    return job, lambda: jobs.leave(job, changed.set)


def has_result(update):
    return update.result is not None


def test_visitors_share_a_result(jobs):
    assert follow(jobs, Square(x=3))[0].latest.result is follow(jobs, Square(x=3))[0].latest.result


def test_errors_bugs_and_warnings_become_sentences(jobs):
    assert follow(jobs, Square(x=-1))[0].latest.error == "x is negative."
    assert "ZeroDivisionError" in follow(jobs, Square(x=0))[0].latest.error
    assert follow(jobs, Square(x=7))[0].latest.notes == ("Seven is a guess.",)


def test_the_cache_is_bounded(monkeypatch):
    monkeypatch.setattr(limits, "CACHE_ENTRIES", 2)
    small = Jobs()
    for x in (1, 2, 3):
        follow(small, Square(x=x))
    assert [small.is_known((Square, Square(x=x).inputs())) for x in (1, 2, 3)] == [False, True, True]


def test_long_work_runs_in_another_process(jobs):
    count, process = follow(jobs, Count(to=5))[0].latest.result
    assert count == 5
    assert process != os.getpid()


@pytest.mark.skipif(not psutil.LINUX, reason="other systems have no affinity, or put a launcher between")
def test_a_worker_leaves_one_core_to_the_server(jobs):
    _, process = follow(jobs, Count(to=4))[0].latest.result
    ours, its = os.sched_getaffinity(0), os.sched_getaffinity(process)
    assert its <= ours and len(its) == max(1, len(ours) - 1)


@pytest.mark.parametrize(("workers", "started"), [(1, 1), (3, 2)])
def test_with_two_spares_the_first_job_starts_no_process(workers, started):
    before = set(psutil.Process().children())
    warm = Jobs(workers=workers)
    warm.warm_up(spares=2)
    spares = set(psutil.Process().children()) - before
    follow(warm, Count(to=3))
    afterwards = set(psutil.Process().children()) - before
    warm.close()
    assert afterwards == spares and len(spares) == started


def test_work_past_the_limit_is_refused_before_it_starts(jobs):
    assert "past the limit of 90 s" in jobs.join((Count, Count(to=1000).inputs()), print).latest.error


def test_work_goes_on_until_its_last_visitor_leaves(jobs):
    (job, first_leaves), (same, second_leaves) = (follow(jobs, Count(to=-1), has_result) for _ in range(2))
    assert same is job
    first_leaves()
    assert jobs.is_known(job.key)
    second_leaves()
    assert not jobs.is_known(job.key)


def test_a_worker_that_ignores_a_cancel_is_ended(jobs):
    job, leave = follow(jobs, Count(to=-2), has_result)
    worker = psutil.Process(job.latest.result[1])
    leave()
    worker.wait(60)
    assert not worker.is_running()


def test_a_crash_is_explained_and_the_next_job_runs(jobs):
    assert "stopped before it finished" in follow(jobs, Count(to=-3))[0].latest.error
    assert follow(jobs, Count(to=2))[0].latest.result[0] == 2


def test_the_time_limit_counts_the_jobs_processor_time():
    hurried = Jobs(workers=1)
    follow(hurried, Wait())  # The worker's imports alone would pass so short a limit.
    hurried._most_seconds = 0.5
    asleep = follow(hurried, Wait(seconds=1.5))[0].latest
    busy = follow(hurried, Wait(seconds=50, busy=True))[0].latest
    hurried.close()
    assert (asleep.result, asleep.error) == ("done", "")
    assert "limit of 0.5 s" in busy.error


def test_a_worker_has_scipy_before_a_thread_waits_on_its_input():
    # In the other order, Windows hangs while it loads SciPy's libraries.
    script = """
import importlib, os, pkgutil, sys, threading

def report(_):
    loaded = set(sys.modules)
    from dashboard import models
    for found in pkgutil.walk_packages(models.__path__, "dashboard.models."):
        importlib.import_module(found.name)
    late = [name for name in sys.modules.keys() - loaded if name.startswith("scipy")]
    print("late:", late, file=sys.stderr, flush=True)
    os._exit(0)

threading.Thread.start = report
from dashboard.work.worker import serve
serve(5)
"""
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True, timeout=120)
    assert ended.stderr.strip() == b"late: []"


@pytest.mark.parametrize(
    ("model", "name", "values", "answer"),
    [(Square(), "x", range(10, 60), 59**2), (Count(to=-1), "to", (-1, 4), 4)],
)
def test_the_newest_value_wins(jobs, model, name, values, answer):
    async def drag():
        finished, shown = asyncio.Event(), []

        def show(inputs, update):
            if update.done:
                shown.append((inputs[name], update.result[0]))
                if inputs[name] == values[-1]:
                    finished.set()

        loop = RecomputeLoop(model, show, jobs)
        loop.start()
        for value in values:
            setattr(model, name, value)
            loop.refresh()
            await asyncio.sleep(0)
        await asyncio.wait_for(finished.wait(), 120)
        return shown

    with ThreadPoolExecutor(1) as own_thread:  # Clear of any event loop that the browser tests hold.
        shown = own_thread.submit(asyncio.run, drag()).result()
    assert shown == sorted(shown)
    assert shown[-1] == (values[-1], answer)


def test_a_worker_ignores_the_current_folder_and_keeps_to_one_thread(tmp_path, monkeypatch):
    (tmp_path / "dashboard.py").write_text("raise SystemExit('the wrong dashboard')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", [entry for entry in sys.path if entry])
    worker = Worker()
    worker.start(Square, Square(x=3).inputs())
    *_, last = worker.updates()
    assert not last.error
    environment = psutil.Process(worker._process.pid).environ()
    worker.close()
    assert environment["MKL_NUM_THREADS"] == environment["VECLIB_MAXIMUM_THREADS"] == "1"


def test_on_windows_a_worker_gets_a_lower_priority_class(monkeypatch):
    given = []
    windows = SimpleNamespace(WINDOWS=True, BELOW_NORMAL_PRIORITY_CLASS="low", IDLE_PRIORITY_CLASS="idle")
    windows.Process = lambda: SimpleNamespace(nice=given.append)
    monkeypatch.setattr("dashboard.work.worker.psutil", windows)
    lower_priority(NICENESS)
    lower_priority(19)
    assert given == ["low", "idle"]
