import csv
import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest

import elastica as el
from elastica.atlas import sweeps
from elastica.atlas.grid import Grid
from elastica.atlas.journal import Journal
from elastica.cli import main
from elastica.io import read
from elastica.solvers.solve import solve_each

GRID = ["--area", "0,1,2", "--volume", "-0.3:0.1:5", "-n", "12"]


def run(path, *more):
    return main(["sweep", *GRID, "-o", str(path), *more])


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    path = tmp_path_factory.mktemp("sweep") / "whole.csv"
    assert run(path) == 0
    return path.read_bytes()


def test_it_writes_the_table_and_the_curves_and_shows_progress(tmp_path, capsys):
    assert run(tmp_path / "table.csv", "--curves", str(tmp_path / "curves")) == 0
    output = capsys.readouterr()
    assert "15 rows, of which 1 failed" in output.out
    assert "15/15" in output.err
    rows = list(csv.DictReader((tmp_path / "table.csv").read_text().splitlines()))
    assert (rows[3]["converged"], rows[3]["length"]) == ("false", "")
    assert "shrinks to a point" in rows[3]["reason"]
    expected = el.solve(2, -0.1, 12).curve
    assert float(rows[12]["length"]) == pytest.approx(expected.length)
    assert read(tmp_path / "curves" / "000012.json")[0].vertices == pytest.approx(expected.vertices, abs=1e-9)


def test_an_interrupted_run_resumes_without_solving_finished_rows(tmp_path, whole, monkeypatch, capsys):
    path, solved = tmp_path / "table.csv", []

    def interrupted_once(arguments):
        entries = list(arguments)
        solved.extend(area for area, *_ in entries)
        if len(solved) == 10:
            raise KeyboardInterrupt
        return solve_each(entries)

    monkeypatch.setattr("elastica.atlas.grid._PIECE_POINTS", 5)
    monkeypatch.setattr(sweeps, "solve_each", interrupted_once)
    assert run(path) == 130
    assert run(path) == run(path) == 0
    assert solved[10:] == [1] * 5 + [2] * 5
    assert path.read_bytes() == whole
    assert "5 were there already" in capsys.readouterr().out


@pytest.mark.parametrize("kept", [0, 20, 300, 900, -2, -1])
def test_a_table_cut_at_any_byte_is_completed(tmp_path, whole, kept):
    path = tmp_path / "table.csv"
    path.write_bytes(whole[:kept])
    assert run(path) == 0
    assert path.read_bytes() == whole


def test_processes_and_a_scheduler_write_the_same_file(tmp_path, whole, dask_client):
    for name, value in (("workers", "2"), ("scheduler", dask_client.scheduler.address)):
        assert run(tmp_path / name, f"--{name}", value) == 0
        assert (tmp_path / name).read_bytes() == whole


@pytest.mark.parametrize(
    ("edit", "more", "cause"),
    [
        (lambda table: b"my notes", [], "not the table of a sweep"),
        (lambda table: table, ["--shift", "1"], "line 2 has shift = 0.0, not 1.0"),
        (lambda table: table, ["--area", "0,1"], "more rows"),
        (lambda table: table + b"my notes", [], "something else on line 17"),
        (lambda table: table.replace(b"false", b"\xff"), [], "damaged on line 5"),
        (lambda table: table, ["--curves", "absent"], "curves are not in"),
    ],
)
def test_another_file_is_refused_and_left_alone(tmp_path, whole, capsys, edit, more, cause):
    path = tmp_path / "table.csv"
    path.write_bytes(edit(whole))
    assert run(path, *more) == 1
    assert cause in capsys.readouterr().err
    assert path.read_bytes() == edit(whole)


def test_another_sweeps_curves_are_not_replaced(tmp_path, capsys):
    (tmp_path / "000000.json").write_text("earlier")
    assert run(tmp_path / "table.csv", "--curves", str(tmp_path)) == 1
    assert "curves of another sweep" in capsys.readouterr().err
    assert (tmp_path / "000000.json").read_text() == "earlier"


def test_two_runs_do_not_mix_their_rows(tmp_path):
    grid = Grid(1, np.arange(2), 12, 0, 0)
    one, other = Journal(tmp_path / "table.csv", grid), Journal(tmp_path / "table.csv", grid)
    outcomes = next(sweeps.solved_pieces(grid, None, False))
    one.append(outcomes)
    with pytest.raises(el.ElasticaError, match="another one writing"):
        other.append(outcomes)


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        (["--area", "1:2"], "START:STOP:COUNT"),
        (["--area", "1:2:1"], "at least 2"),
        (["--area", "1:inf:3"], "finite"),
        (["--area", "0:1:1000000"], "limit of 1,000,000"),
        (["-n", "2"], "n must be at least 3"),
        (["--workers", "0"], "--workers"),
        (["--scheduler", "anywhere"], "needs Dask"),
    ],
)
def test_bad_arguments_are_named(tmp_path, capsys, monkeypatch, more, cause):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert run(tmp_path / "table.csv", *more) == 1
    assert cause in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_windows_allows_fewer_workers(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("elastica.cli.sweep.sys", SimpleNamespace(platform="win32"))
    assert run(tmp_path / "table.csv", "--workers", "62") == 1
    assert "limit of 61" in capsys.readouterr().err


BARE_SCHEDULER = """
import asyncio, sys
from distributed import Scheduler
sys.modules["elastica"] = None

async def serve():
    async with Scheduler(host="127.0.0.1", port=0, dashboard_address="127.0.0.1:0", dashboard=False) as scheduler:
        print(scheduler.address, flush=True)
        await asyncio.to_thread(sys.stdin.read)

asyncio.run(serve())
"""


def test_a_scheduler_without_the_package_is_named(tmp_path, capsys):
    command = [sys.executable, "-c", BARE_SCHEDULER]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as scheduler:
        address = scheduler.stdout.readline().strip()
        assert address.startswith("tcp://127.0.0.1:")
        assert run(tmp_path / "table.csv", "--scheduler", address) == 1
    assert f"the Dask scheduler at {address} cannot import this package" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
