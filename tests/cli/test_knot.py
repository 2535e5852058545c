"""`elastica knot` names, relaxes, and writes a surface that a printer takes."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
import trimesh
from scipy.spatial import cKDTree

import elastica as el
from elastica.cli import main


def piercings(mesh):
    """Count the edges that pass through a triangle with which they share no vertex."""
    points, edges, faces = mesh.vertices, mesh.edges_unique, mesh.faces
    reach = 1.2 * mesh.edges_unique_length.max()
    near = cKDTree(points[edges].mean(axis=1)).sparse_distance_matrix(
        cKDTree(points[faces].mean(axis=1)), reach, output_type="ndarray"
    )
    edges, faces = edges[near["i"]], faces[near["j"]]
    apart = (edges[:, :, None] != faces[:, None]).all(axis=(1, 2))
    (p, q), (a, b, c) = points[edges[apart].T], points[faces[apart].T]

    def side(w, x, y, z):
        return np.sign(np.vecdot(np.cross(x - w, y - w), z - w))

    inside = np.abs(side(p, q, a, b) + side(p, q, b, c) + side(p, q, c, a)) == 3
    return np.sum(inside & (side(a, b, c, p) * side(a, b, c, q) < 0))


@pytest.mark.parametrize(
    "words",
    ["3_1 -n 48", "3_1 -n 40 --thickness 1.7", "0_1 -n 56 --linking 5 --thickness 0.6", "solomon -n 32"],
)
def test_the_tube_is_watertight_and_nowhere_inside_itself(words, tmp_path):
    assert main(["knot", *words.split(), "-o", str(tmp_path / "wire.stl")]) == 0
    mesh = trimesh.load(tmp_path / "wire.stl")
    assert mesh.is_watertight and mesh.is_winding_consistent and mesh.volume > 0
    assert piercings(mesh) == 0


def test_the_tube_is_nearly_as_thick_as_the_wire_and_a_thicker_one_would_cross_itself():
    wire = el.relax_knot(el.knot_sample("3_1", 64), 0.6)
    own, thicker = (
        trimesh.Trimesh(m.vertices, m.triangles) for m in (wire.tube(), el.tube(wire.curve, 0.32))
    )
    assert own.volume == pytest.approx(np.pi * 0.3**2 * wire.curve.length, rel=0.06)
    assert piercings(thicker) > 0


def test_a_file_is_named_relaxed_and_saved(tmp_path, capsys):
    source, output = tmp_path / "knot.csv", tmp_path / "wire.json"
    el.write(source, el.knot_sample("4_1", 64))
    assert main(["knot", str(source), "--closed", "-o", str(output)]) == 0
    text = capsys.readouterr().out
    assert "knot: figure-eight (4₁)" in text and "t² − 3t + 1" in text and "at rest" in text
    assert el.identify_knot(el.read(output)).name == "4_1"
    assert el.bending_energy(el.read(output)[0]) < 0.8 * el.bending_energy(el.read(source)[0])


def test_a_link_is_named_without_relaxing(capsys):
    assert main(["knot", "solomon", "--name-only"]) == 0
    assert capsys.readouterr().out.endswith("linking number of 1 and 2: 2\n")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("3_1 -n 48 --thickness 3", "too thick"),
        ("3_1 -o wire.doc", "cannot save"),
        ("3_1 -o wire.csv --tube", "cannot save a mesh"),
        ("3_1 -o missing/wire.stl", "no folder"),
        ("3_1 --tube", "needs a file"),
    ],
)
def test_failures_are_explained_and_leave_no_file(words, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["knot", *words.split()]) == 1
    assert cause in capsys.readouterr().err and not list(tmp_path.iterdir())


INPUTS = Path(__file__).parents[1] / "knots" / "inputs"


@pytest.mark.parametrize("command", ["knot", "measure"])
def test_an_open_chain_is_named_with_its_share(command, capsys):
    assert main([command, str(INPUTS / "open-chain-trefoil.csv")]) == 0
    assert re.search(
        r"left-handed trefoil \(3₁\), in (8[5-9]|9[0-3]) of 100 closures", capsys.readouterr().out
    )


def test_the_pd_code_is_all_that_is_printed(capsys):
    assert main(["knot", "4_1", "--pd-code"]) == 0
    assert list(map(tuple, json.loads(capsys.readouterr().out))) == el.pd_code(el.knot_sample("4_1"))
    assert main(["knot", str(INPUTS / "open-chain-trefoil.csv"), "--pd-code"]) == 1
    assert "can only be named" in capsys.readouterr().err
