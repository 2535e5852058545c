"""Every result keeps one contract, and writing loses nothing and spoils nothing."""

import dataclasses
import json
import os
import stat
from collections.abc import Mapping

import numpy as np
import pytest

import elastica as el
from elastica.cli import main
from elastica.flows.run import Frame, Run
from elastica.io import check_writable, table_to_csv

TRIANGLE = el.Curve([(1, 0, 0), (0, 1, 0), (-1, -1, 0)])


def rising(frames):
    steps = [Frame(float(t), TRIANGLE.moved(translation=(0, 0, t)), np.zeros((3, 3))) for t in range(frames)]
    return Run(steps, "rigid", "hamiltonian")


def partial(work):
    with pytest.raises(el.ConvergenceError) as caught:
        work()
    assert not caught.value.partial.completed and caught.value.partial.message
    return caught.value.partial


def plucked():
    return el.solve_rod(1, el.Clamp((0, 0, 0), (1, 0, 0)), el.Free((0, 0.1, 0)), 8, thickness=0.01)


RESULTS = {
    "solution": lambda: el.solve(1, 0.3, 16, el.Monodromy.screw(1.0, 1.0)),
    "partial solution": lambda: partial(lambda: el.solve_bending(10, 2, n=16, time_limit=1e-9)),
    "run": lambda: el.evolve(el.sample("helix", 12), "vortex", duration=0.1, frames=3),
    "stopped run": lambda: dataclasses.replace(rising(2), completed=False, message="interrupted"),
    "fit": lambda: el.fit_elastica([(k, 9 * (k == 5)) for k in range(14)]),
    "partial fit": lambda: partial(lambda: el.fit_elastica([(k, k % 2) for k in range(12)])),
    "rod": lambda: el.solve_rod(
        1,
        el.Clamp((0, 0, 0), (1, 0, 0)),
        el.Slide((1, 0, 0), (1, 0, 0), -1),
        16,
        stiffness=lambda s: 2 - s,
        loads=[el.Load(0.5, (0, 0, -9))],
        obstacles=[el.Plane((0, 0, -0.03), (0, 0, 1))],
    ),
    "load path": lambda: el.load_path(
        el.solve_rod(1, el.Clamp((0, 0, 0), (0, 0, 1)), el.Free(), 8), weight=(0, 0, -9)
    ),
    "vibrations": lambda: el.vibrations(plucked(), 3),
    "motion": lambda: el.simulate(plucked(), 0.01, 3, end=el.Free()),
    "partial motion": lambda: partial(lambda: el.simulate(plucked(), 1, time_limit=1e-9, end=el.Free())),
    "wire": lambda: el.relax_knot(el.knot_sample("3_1", 48), 0.3),
    "sweep with a failure": lambda: el.sweep(area=[[0], [1]], volume=[0, 1], n=12),
    "sweep without curves": lambda: el.sweep(area=[1, 2], volume=0, n=12, curves=False),
}


def assert_same(back, value):
    if dataclasses.is_dataclass(value):
        assert type(back) is type(value)
        for field in dataclasses.fields(value):
            assert_same(getattr(back, field.name), getattr(value, field.name))
    elif isinstance(value, Mapping):
        assert_same(list(back.items()), list(value.items()))
    elif isinstance(value, list | tuple):
        for pair in zip(back, value, strict=True):
            assert_same(*pair)
    elif isinstance(value, np.ndarray | float):
        np.testing.assert_array_equal(back, value, strict=isinstance(value, np.ndarray))
    else:
        assert back == value


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_has_curves_and_a_table_and_reads_back_whole(name, tmp_path):
    result, file = RESULTS[name](), tmp_path / "result.json"
    el.write(file, result)
    back = el.read_result(file)
    assert isinstance(result, el.Result) and (back.completed, back.message) == (
        result.completed,
        result.message,
    )
    assert_same(back, result)
    assert table_to_csv(back.table) == table_to_csv(result.table)
    if shapes := [shape for shape in result.curves if shape is not None]:
        assert el.read(file) == shapes


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda saved: saved.pop("result"), "holds curves but no"),
        (lambda saved: saved["result"].update(type="Popen"), "knows no 'Popen'"),
        (lambda saved: saved["result"]["fields"].pop("frames"), "damaged"),
        (lambda saved: saved["result"]["fields"].update(frames=[1]), "damaged"),
        (lambda saved: saved["curves"].pop(), "damaged"),
    ],
)
def test_a_damaged_result_names_its_fault(spoil, cause, tmp_path):
    spoil(saved := json.loads(el.io.to_bytes(rising(2), ".json")))
    (tmp_path / "run.json").write_text(json.dumps(saved))
    with pytest.raises(el.InputError, match=cause):
        el.read_result(tmp_path / "run.json")


def test_a_short_run_leaves_no_frame_of_a_longer_one(tmp_path):
    el.write(tmp_path / "f_1.obj", TRIANGLE)
    el.write(tmp_path / "f.obj", rising(5))
    el.write(tmp_path / "f.obj", rising(2))
    assert sorted(file.name for file in tmp_path.iterdir()) == ["f_0000.obj", "f_0001.obj", "f_1.obj"]


def test_a_stranger_among_the_frames_is_neither_deleted_nor_passed_over(tmp_path):
    el.write(tmp_path / "f_0007.obj", TRIANGLE)
    with pytest.raises(el.InputError, match=r"f_0007\.obj is no frame"):
        el.write(tmp_path / "f.obj", rising(2))
    assert [file.name for file in tmp_path.iterdir()] == ["f_0007.obj"]


def test_a_long_run_reads_back_or_is_not_written(tmp_path):
    run = rising(10_001)
    for name in ("run.npz", "run.json"):
        el.write(tmp_path / name, run)
        assert el.read(tmp_path / name) == list(run.curves)
    for name in ("run.csv", "run.zip"):
        with pytest.raises(el.InputError, match="could not be read back"):
            el.write(tmp_path / name, run)
        with pytest.raises(el.InputError, match="could not be read back"):
            check_writable(tmp_path / name, rising(1), frames=10_001)
        assert not (tmp_path / name).exists()


def test_an_archive_of_frames_reads_back(tmp_path):
    el.write(tmp_path / "run.zip", run := rising(3))
    assert el.read(tmp_path / "run.zip") == list(run.curves)


@pytest.mark.parametrize("write", [el.write, el.write_figure])
def test_a_read_only_file_and_a_pipe_stay_as_they_are(write, tmp_path):
    (kept := tmp_path / "kept.svg").write_text("mine")
    kept.chmod(0o444)
    with pytest.raises(el.InputError, match="read-only"):
        write(kept, TRIANGLE)
    assert kept.read_text() == "mine"
    if hasattr(os, "mkfifo"):
        os.mkfifo(pipe := tmp_path / "pipe.svg")
        with pytest.raises(el.InputError, match="pipe"):
            write(pipe, TRIANGLE)
        assert stat.S_ISFIFO(pipe.stat().st_mode)


COMMANDS = {
    "solve": ("solve", "solve --area 1 --volume 1 -o"),
    "flow": ("collect", "flow trefoil -o"),
    "rod": ("solve_rod", "rod -o"),
    "fit": ("read_one", "fit in.csv -o"),
    "knot": ("read_curves", "knot in.csv -o"),
    "convert": ("read_curves", "convert in.csv"),
}


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize(
    ("output", "cause"), [("no/a.json", "no folder"), ("a.doc", "cannot save"), ("kept.json", "read-only")]
)
def test_a_command_finds_a_bad_destination_before_its_work(
    command, output, cause, tmp_path, monkeypatch, capsys
):
    work, words = COMMANDS[command]
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(f"elastica.cli.{command}.{work}", lambda *_, **__: pytest.fail("the work began"))
    el.write("in.csv", el.sample("trefoil", 24))
    (tmp_path / "kept.json").touch(0o444)
    assert main([*words.split(), output]) == 1
    assert cause in capsys.readouterr().err
