import io
from types import SimpleNamespace

import numpy as np
import pytest
import trimesh

import elastica as el
from elastica.io import decode, encode

ANGLES = np.linspace(0, np.pi / 2, 65)
QUARTER = el.Arc(np.column_stack((np.cos(ANGLES), np.sin(ANGLES))))
TEARDROP = el.Arc([(0, 0), (2, 1), (3, 0), (2, -1), (0, 0)])
SQUARE = el.Curve([[5, 0, 0], [6, 0, 0], [6, 1, 0], [5, 1, 0]])


def back(value, suffix, **options):
    return decode(encode(value, suffix)[0], "a" + suffix, **options).curves


@pytest.mark.parametrize("suffix", [".json", ".npz", ".csv", ".tsv", ".xyz", ".obj", ".vect", ".svg", ".npy"])
def test_an_arc_comes_back_exactly(suffix):
    assert back(QUARTER, suffix) == [QUARTER] and not encode(QUARTER, suffix)[1]
    assert back(TEARDROP, suffix, closed=False, arcs=True) == [TEARDROP]
    (periodic,) = back(QUARTER, suffix, arcs=False)
    assert periodic.monodromy.offset == pytest.approx([-1, 1, 0])


def test_the_native_formats_know_an_arc_from_a_curve():
    helix = el.Curve(SQUARE.vertices, el.Monodromy.translation((0, 0, 1)))
    assert back([TEARDROP, SQUARE, helix], ".json") == [TEARDROP, SQUARE, helix]
    assert back([TEARDROP, SQUARE, helix], ".json", arcs=True) == [TEARDROP, SQUARE, helix]
    assert back(helix, ".json", closed=False, arcs=True) == [el.Arc(helix.polyline)]
    assert back(TEARDROP, ".npz") == [TEARDROP]
    with pytest.raises(el.InputError, match="both arcs and curves"):
        encode([TEARDROP, SQUARE], ".npz")
    assert "read it as open" in encode(TEARDROP, ".obj")[1][0]


def test_whatever_holds_an_arc_or_curves_can_be_written():
    assert back([SimpleNamespace(arc=QUARTER), SimpleNamespace(curves=(SQUARE,))], ".json") == [
        QUARTER,
        SQUARE,
    ]


def test_other_programs_load_an_arc():
    data, notes = encode(QUARTER, ".stl")
    assert trimesh.load(io.BytesIO(data), file_type="stl").is_volume and not notes
    cloud = trimesh.load(io.BytesIO(encode(QUARTER, ".xyz")[0]), file_type="xyz")
    assert np.array_equal(cloud.vertices, QUARTER.points)


@pytest.mark.parametrize("closed", [False, True])
def test_a_quarter_circle_taken_as_a_curve_is_named_with_its_own_energy(closed):
    reading = decode(encode(QUARTER, ".csv")[0], "a.csv", closed, arcs=False)
    with pytest.warns(el.ElasticaWarning, match="own bending energy is 0.785"):
        el.bending_energy(reading.curves[0])


@pytest.mark.filterwarnings("error")
def test_a_smooth_seam_or_a_true_corner_is_no_mistake():
    t = np.linspace(0, 2 * np.pi, 64, endpoint=False)
    wave = el.Curve(np.column_stack((t, np.sin(t), 0 * t)), el.Monodromy.translation((2 * np.pi, 0, 0)))
    drop = el.Curve(np.column_stack((np.sin(t / 2), np.sin(t) / 4, 0 * t)))
    assert el.bending_energy(wave) > 0 and el.bending_energy(drop) > 0


def test_a_wire_is_printed_at_its_own_thickness():
    wire = el.relax_knot(el.knot_sample("3_1", 48), thickness=0.3)
    assert encode(wire, ".stl") == encode(wire.tube(), ".stl") and back(wire, ".obj") == [wire.curve]
