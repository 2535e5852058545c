import json
import signal

import numpy as np
import pytest

import elastica as el
from elastica.cli import main

CANTILEVER = "rod --start-tangent 1 0 0 -n 8 --json"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_vibrations_are_printed_and_saved(capsys):
    assert main(f"{CANTILEVER} --vibrations 3 --mass 4 -o modes.json --table modes.csv".split()) == 0
    printed = json.loads(capsys.readouterr().out)["frequencies"]
    assert printed == pytest.approx(np.array([3.516015, 3.516015, 22.034492]) / 2, rel=1e-4)
    assert el.read_result("modes.json").frequencies.tolist() == printed
    assert np.genfromtxt("modes.csv", delimiter=",", names=True)["frequency"] == pytest.approx(printed)


def test_every_option_reaches_the_motion(capsys):
    line = "--load 0.5 0 1 0 --simulate 0.1 --frames 4 --mass 2 --damping 1 --tolerance 0.01 --let-go loads"
    assert (
        main(
            f"{CANTILEVER} {line} --then-weight 0 0 -8 --then-force 1 0 0 --shake 0 0.1 0 3 -o m.npz".split()
        )
        == 0
    )
    rod = el.solve_rod(1, el.Clamp((0, 0, 0), (1, 0, 0)), el.Free(), 8, loads=[el.Load(0.5, (0, 1, 0))])
    changes = {"loads": [], "weight": (0, 0, -8), "end": el.Free((1, 0, 0))}
    changes["start"] = lambda t: el.Clamp((0, 0.1 * np.sin(3 * t), 0), (1, 0, 0))
    motion = el.simulate(rod, 0.1, 4, 2, 1, tolerance=0.01, **changes)
    assert np.allclose([arc.points for arc in el.read("m.npz")], motion.points)
    assert json.loads(capsys.readouterr().out)["last_energy"] == pytest.approx(motion.energies[-1])


def test_an_interrupted_motion_saves_its_frames_through_another_signal(monkeypatch):
    coming, write = el.iter_motion, el.write

    def interrupted(*arguments, **options):
        frames = coming(*arguments, **options)
        yield from (next(frames), next(frames))
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(el, "iter_motion", interrupted)
    monkeypatch.setattr(el, "write", lambda *both: (signal.raise_signal(signal.SIGINT), write(*both)))
    assert main(f"{CANTILEVER} --simulate 1 --then-force 0 1 0 -o m.json".split()) == 130
    saved = el.read_result("m.json")
    assert (len(saved.frames), saved.completed) == (2, False)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--damping 1", "needs --simulate"),
        ("--mass 1", "needs --vibrations or --simulate"),
        ("--simulate 1", "nothing would move"),
        ("--simulate 1 --let-go start --shake 0 1 0 1", "cannot be free"),
        ("--simulate 1 --let-go end -o no/m.npz", "no folder"),
        ("--simulate 1 --let-go end --frames 20000 -o m.csv", "could not be read back"),
        ("-o m.csv --table m.csv", "a file of its own"),
    ],
)
def test_errors_come_before_the_work(line, cause, capsys, monkeypatch):
    monkeypatch.setattr("elastica.cli.rod.solve_rod", lambda **_: pytest.fail("the work began"))
    assert main(f"{CANTILEVER} {line}".split()) == 1
    assert cause in capsys.readouterr().err
