import json

import numpy as np
import pytest
import trimesh

import elastica as el
from elastica.cli import main
from elastica.io import read

TWO_SQUARES = "u;v;w\n0;0;9\n2;0;9\n2;2;9\n0;2;9\n\n10;0;9\n11;0;9\n11;1;9\n10;1;9\n"


@pytest.fixture
def squares(tmp_path):
    path = tmp_path / "squares.csv"
    path.write_text(TWO_SQUARES)
    return str(path)


def test_measure_reports_each_curve_and_its_guesses(squares, capsys):
    assert main(["measure", squares]) == 1
    assert "take u, v, w (--columns 0,1,2)" in capsys.readouterr().err
    assert main(["measure", squares, "--columns", "u,v"]) == 0
    printed = capsys.readouterr()
    assert (
        "curve 2" in printed.out and "area      0 0 4\n" in printed.out and "taken as closed" in printed.err
    )
    assert main(["measure", squares, "--columns", "0,1", "--curve", "2", "--open", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)[0]["span"] == 1  # Repeating it would make a corner.
    assert main(["measure", squares, "--columns", "0,1", "--curve", "2", "--periodic", "--json"]) == 0
    (record,) = json.loads(capsys.readouterr().out)
    assert record["length"] == 3 and record["writhe"] is None and "closed" in record["undefined"]["writhe"]


def test_convert_keeps_resamples_and_thickens(squares, tmp_path):
    options = ["--columns", "u,v,w", "--closed"]
    assert main(["convert", squares, str(tmp_path / "a.vect"), *options, "--resample", "8"]) == 0
    first, second = read(tmp_path / "a.vect")
    assert np.allclose(first.edge_lengths, 1) and second.n == 8
    assert main(["convert", squares, str(tmp_path / "a.stl"), *options, "--radius", "0.1"]) == 0
    assert trimesh.load(tmp_path / "a.stl").volume == pytest.approx(
        12 * 0.01 * 8 * np.sin(np.pi / 8), rel=1e-4
    )


def test_convert_never_overwrites_its_input(squares):
    assert main(["convert", squares, squares, "--columns", "u,v"]) == 1
    assert read(squares, True, "u,v,w")[0] == el.Curve([[0, 0, 9], [2, 0, 9], [2, 2, 9], [0, 2, 9]])
