import io
import json
import os
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import trimesh
from hypothesis import given
from hypothesis import strategies as st

import elastica as el
from elastica.flows.run import Frame, Run
from elastica.io import decode, encode, read, read_solution, to_bytes, write
from elastica.knots.tubes import tube
from elastica.solvers.variations.bending import BendingProblem
from tests.curves import MONODROMIES, random_curve

FIXTURE = Path(__file__).parent / "fixtures" / "solution_v1.json"
POINT_FORMATS = [".csv", ".tsv", ".txt", ".obj", ".vect", ".npy"]
RING = random_curve(MONODROMIES["closed"])


def curves(*kinds):
    return st.builds(
        lambda kind, n, seed, power: random_curve(MONODROMIES[kind], n, seed, 0.5).scaled(10.0**power),
        st.sampled_from(kinds),
        st.integers(3, 30),
        st.integers(0, 10**6),
        st.integers(-20, 20),
    )


def there_and_back(value, suffix, **options):
    return decode(encode(value, suffix)[0], "curve" + suffix, **options).curves


@given(st.lists(curves(*MONODROMIES), min_size=1, max_size=3))
def test_json_is_exact(several):
    assert there_and_back(several, ".json") == several
    assert there_and_back(several[0], ".npz") == several[:1]


@pytest.mark.parametrize("suffix", POINT_FORMATS)
@given(several=st.lists(curves("closed"), min_size=1, max_size=3))
def test_closed_curves_come_back_exactly(suffix, several):
    several = several[:1] if suffix == ".npy" else several
    data, notes = encode(several, suffix)
    reading = decode(data, "a" + suffix)
    assert reading.curves == several and not notes and not reading.notes


@pytest.mark.parametrize("suffix", POINT_FORMATS)
@given(curve=curves("translation"))
def test_a_translation_comes_back_unless_the_writer_said_otherwise(suffix, curve):
    warned = encode(curve, suffix)[1]
    (back,) = there_and_back(curve, suffix, **({"closed": False, "arcs": False} if warned else {}))
    assert np.array_equal(back.vertices, curve.vertices)
    assert back.monodromy.offset == pytest.approx(curve.monodromy.offset, rel=1e-13, abs=0)


@given(curves("closed", "translation"))
def test_svg_holds_the_view_from_above(curve):
    assert "depth" in encode(curve, ".svg")[1][0]
    (back,) = there_and_back(curve, ".svg")
    assert back.closed == curve.closed
    assert np.array_equal(back.vertices, curve.vertices * (1, 1, 0))
    assert not encode(back, ".svg")[1]


@pytest.mark.parametrize("suffix", [*POINT_FORMATS, ".svg", ".stl"])
def test_a_lost_screw_is_a_warning(suffix):
    with pytest.warns(el.ElasticaWarning) as caught:
        to_bytes(random_curve(MONODROMIES["screw"]), suffix)
    assert "monodromy" in str(caught[0].message)


def test_a_version_1_solution_still_reads_and_is_written_again_unchanged():
    solution = read_solution(FIXTURE)
    assert solution.problem == el.Problem(0.5, 0.25, 8, el.Monodromy.screw(1.0, 0.5, (0, 1, 0), (1, 0, 0)))
    assert solution.curve.momentum == pytest.approx(solution.problem.momentum)
    assert read(FIXTURE) == [solution.curve]
    assert json.loads(to_bytes(solution, ".json")) == json.loads(FIXTURE.read_text())


def test_a_bending_solution_keeps_what_was_asked(tmp_path):
    write(tmp_path / "a.json", replace(read_solution(FIXTURE), rod=BendingProblem(6.1, -3.5)))
    assert read_solution(tmp_path / "a.json").rod == BendingProblem(6.1, -3.5)


@pytest.mark.parametrize("kind", ["stl", "ply", "glb", "gltf", "obj"])
def test_meshes_are_watertight_for_another_reader(kind):
    mesh = tube(RING)
    data = to_bytes(mesh if kind == "obj" else RING, kind)
    back = trimesh.load(io.BytesIO(data), file_type=kind, force="mesh")
    assert back.is_volume and back.euler_number == 0
    assert back.volume == pytest.approx(trimesh.Trimesh(mesh.vertices, mesh.triangles).volume, rel=1e-5)


def test_a_run_as_an_archive_and_as_numbered_files(tmp_path):
    frames = [Frame(t, RING.moved(translation=(0, 0, t)), np.zeros((RING.n, 3))) for t in (0.0, 0.1, 0.2)]
    run = Run(frames, "rigid", "hamiltonian")
    write(tmp_path / "flow.npz", run)
    assert read(tmp_path / "flow.npz") == list(run.curves)
    with np.load(tmp_path / "flow.npz") as arrays:
        assert arrays["times"].tolist() == [0, 0.1, 0.2] and arrays["vertices"].shape == (3, RING.n, 3)
    write(tmp_path / "frame.obj", run)
    files = sorted(tmp_path.glob("*.obj"))
    assert [read(file)[0] for file in files] == list(run.curves)
    archive = zipfile.ZipFile(io.BytesIO(to_bytes(run, ".zip")))
    assert {name: archive.read(name) for name in archive.namelist()} == {
        f.name: f.read_bytes() for f in files
    }


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    path = tmp_path / "ring.json"
    write(path, RING)
    path.chmod(0o640)
    write(path, RING)
    assert path.stat().st_mode & 0o777 == 0o640

    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    for value, cause in (
        (RING.reversed(), "No space"),
        (tube(RING), "cannot save a mesh"),
        ([], "must be a Curve"),
    ):
        with pytest.raises(el.InputError, match=cause):
            write(path, value)
    assert read(path) == [RING] and list(tmp_path.iterdir()) == [path]
