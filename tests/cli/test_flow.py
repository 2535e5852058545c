import itertools

import numpy as np
import pytest

from elastica import io
from elastica.cli import flow, main
from elastica.flows import evolve, iter_frames, mixed_flow
from elastica.geometry.samples import sample

pytestmark = pytest.mark.filterwarnings("ignore::elastica.ElasticaWarning")


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command(line):
    return main(["flow", *line.split()])


@pytest.mark.parametrize(
    ("options", "chosen", "scheme"),
    [
        ("--flow bending", "bending", "hamiltonian"),
        ("--scheme doubly-discrete", "vortex", "doubly-discrete"),
        ("--flow mixed --weights 0 1 -0.5 0.2", mixed_flow(vortex=1, mkdv=-0.5, bending=0.2), "hamiltonian"),
    ],
)
def test_the_whole_hierarchy_is_offered(options, chosen, scheme):
    assert command(f"trefoil -n 24 --duration 0.1 --frames 2 -o run.json {options}") == 0
    assert tuple(io.read("run.json")) == evolve(sample("trefoil", 24), chosen, 0.1, 2, scheme).curves


@pytest.mark.parametrize("options", ["--flow mixed", "--weights 0 1 0 0"])
def test_a_mix_needs_both_of_its_options(options, capsys):
    assert command(f"trefoil {options}") != 0
    assert "--flow mixed and --weights" in capsys.readouterr().err


def test_a_sample_flows_as_in_the_library(capsys):
    assert command("trefoil -n 24 --duration 0.5 --frames 4 -o run.npz") == 0
    assert tuple(io.read("run.npz")) == evolve(sample("trefoil", 24), "vortex", 0.5, 4).curves
    assert "4 frames of 24 vertices, to time 0.5" in capsys.readouterr().out


def test_one_curve_of_a_file_moves_rigidly_into_numbered_files(capsys):
    io.write("two.json", [sample("circle", 8), sample("star", 20)])
    assert command("two.json") == 1
    assert "choose one with --curve" in capsys.readouterr().err
    assert command("two.json --curve 2 --flow rigid --translation 0 0 3 --frames 2 -o up.obj") == 0
    np.testing.assert_allclose(
        io.read("up_0001.obj")[0].vertices, sample("star", 20).vertices + np.array([0, 0, 3])
    )


def test_a_run_that_degenerates_is_saved_and_fails(capsys):
    assert command("circle -n 12 --flow tangent --scheme lax-friedrichs --duration 50 -o run.npz") == 1
    assert "collapsed" in capsys.readouterr().err
    assert 1 < len(io.read("run.npz")) < 101


def test_an_interrupted_run_is_saved(monkeypatch):
    def interrupted(*arguments, **options):
        yield from itertools.islice(iter_frames(*arguments, **options), 3)
        raise KeyboardInterrupt

    monkeypatch.setattr(flow, "iter_frames", interrupted)
    assert command("circle -n 8 -o run.npz") == 130
    assert len(io.read("run.npz")) == 3


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("cube", "'trefoil'"),
        ("absent.obj", "cannot read"),
        ("circle --rotation 0 0 1", "--flow rigid"),
        ("circle --duration 1e4 -o run.mp4", "cannot save"),
        ("circle --duration 1e4 -o absent/run.npz", "no folder"),
    ],
)
def test_mistakes_are_explained_before_the_run(line, words, capsys):
    assert command(line) == 1
    assert words in capsys.readouterr().err
