"""What every command does alike."""

import json
import os
import pkgutil
import signal
import subprocess
import sys
import time
from argparse import ArgumentParser
from importlib import import_module
from itertools import islice
from pathlib import Path

import numpy as np
import pytest

import elastica as el
from elastica import cli
from elastica.cli import flow, main, measure
from elastica.flows import iter_frames
from elastica.geometry.samples import sample

ROOT = Path(__file__).parents[2]
ANGLES = np.linspace(0, np.pi / 2, 65)
QUARTER = el.Arc(np.column_stack((np.cos(ANGLES), np.sin(ANGLES))))


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command(line):
    return main(line.split())


def test_every_command_that_reads_a_file_has_the_same_flags():
    readers = []
    for name in (found.name for found in pkgutil.iter_modules(cli.__path__) if found.name[0] != "_"):
        import_module(f"elastica.cli.{name}").add_arguments(parser := ArgumentParser())
        if {"input", "source"} & {action.dest for action in parser._actions}:
            assert {"--closed", "--open", "--arc", "--columns", "--curve"} <= {*parser._option_string_actions}
            readers.append(name)
    assert {"convert", "flow", "measure"} <= set(readers)


def test_flow_takes_columns_ends_and_the_last_curve(capsys):
    Path("two.csv").write_text("u,v,w\n0,0,9\n2,0,9\n2,2,9\n0,2,9\n\n10,0,9\n11,0,9\n11,1,9\n")
    options = "--columns u,v --flow rigid --translation 0 0 1 --frames 2 -o run.json"
    assert command(f"flow two.csv --closed --curve -1 {options}") == 0
    assert el.read("run.json")[0] == el.Curve([[10, 0, 0], [11, 0, 0], [11, 1, 0]])
    for mistake, words in (("--curve 0", "from 1 to 2"), ("--curve -3", "not -3"), ("--arc", "not an arc")):
        assert command(f"flow two.csv {mistake} {options}") == 1
        assert words in capsys.readouterr().err


@pytest.mark.parametrize(
    "line",
    ["flow c.csv -o c.csv", "flow c.csv -o link.csv", "convert link.csv ./c.csv", "flow c_0001.obj -o c.obj"],
)
def test_no_command_overwrites_its_input(line, capsys):
    for name in ("c.csv", "c_0001.obj"):
        el.write(name, sample("circle", 8))
    Path("link.csv").symlink_to("c.csv")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert command(line) == 1 and "is the input itself" in capsys.readouterr().err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_measure_gives_a_quarter_circle_its_own_energy(capsys):
    el.write("quarter.csv", QUARTER)
    assert command("measure quarter.csv") == 0
    printed = capsys.readouterr()
    assert "bending   0.785" in printed.out and "span" in printed.out and "area" not in printed.out
    assert command("measure quarter.csv --arc --json") == 0
    (record,) = json.loads(capsys.readouterr().out)
    expected = [np.pi / 2, 2**0.5, np.pi / 4, 1, 1]
    found = [record["length"], record["span"], record["bending"], *record["curvature"]]
    assert found == pytest.approx(expected, rel=2e-4) and record["torsion"] == [0, 0]


def test_convert_keeps_an_arc_an_arc():
    el.write("quarter.csv", QUARTER)
    assert command("convert quarter.csv a.json --arc") == command("convert a.json b.npz --resample 8") == 0
    assert el.read("b.npz") == [QUARTER.resampled(8)]


def stopping_with(stop):
    def frames(*arguments, **options):
        yield from islice(iter_frames(*arguments, **options), 3)
        stop()

    return frames


@pytest.mark.skipif(os.name == "nt", reason="Windows ends a process without a signal")
def test_sigterm_saves_a_flow(monkeypatch):
    before = signal.getsignal(signal.SIGTERM)
    monkeypatch.setattr(flow, "iter_frames", stopping_with(lambda: signal.raise_signal(signal.SIGTERM)))
    assert command("flow circle -n 8 -o run.npz") == 143
    assert len(el.read("run.npz")) == 3 and signal.getsignal(signal.SIGTERM) == before


@pytest.mark.skipif(os.name == "nt", reason="Windows ends a process without a signal")
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
@pytest.mark.parametrize(
    ("line", "curves"), [("flow circle -n 8 --frames 5", 5), ("solve --area 1 --volume 1", 1)]
)
def test_a_signal_waits_until_finished_work_is_saved(line, curves, number, monkeypatch):
    def signalled(*arguments):
        signal.raise_signal(number)
        save(*arguments)

    save, before = el.io.disk.save, signal.getsignal(number)
    monkeypatch.setattr(el.io.disk, "save", signalled)
    assert command(f"{line} -o work.json") == 128 + number
    assert len(el.read("work.json")) == curves and signal.getsignal(number) == before


def test_a_second_ctrl_c_gives_up_the_saving(monkeypatch):
    def impatient(*_):
        signal.raise_signal(signal.SIGINT)
        signal.raise_signal(signal.SIGINT)
        pytest.fail("the saving went on")

    monkeypatch.setattr(el.io.disk, "save", impatient)
    assert command("flow circle -n 8 -o run.npz") == 130


@pytest.mark.skipif(os.name == "nt", reason="Windows ends a process without a signal")
def test_sigterm_ends_a_sweep_with_whole_rows():
    line = "-m elastica sweep --area 3 --volume 0.1:2:50000 -n 16 -o table.csv --quiet"
    table, environment = Path("table.csv"), os.environ | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen([sys.executable, *line.split()], env=environment, stderr=subprocess.PIPE) as sweep:
        while sweep.poll() is None and not (table.exists() and table.read_text().count("\n") > 1):
            time.sleep(0.05)
        sweep.terminate()
        assert sweep.wait(60) == 143 and sweep.stderr.read().strip() == b"interrupted"
    assert table.read_bytes().endswith(b"\n")


def test_a_lack_of_memory_is_explained_and_a_flow_keeps_its_frames(monkeypatch, capsys):
    def exhausted(*_, **__):
        raise MemoryError("Unable to allocate 4 GiB")

    monkeypatch.setattr(flow, "iter_frames", stopping_with(exhausted))
    monkeypatch.setattr(measure, "read_curves", exhausted)
    for line in ("flow circle -n 8 -o run.npz", "measure run.npz"):
        assert command(line) == 1
        assert "not enough memory (Unable to allocate 4 GiB); use fewer vertices" in capsys.readouterr().err
    assert len(el.read("run.npz")) == 3
