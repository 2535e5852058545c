import io
import subprocess
import sys

import ezdxf
import numpy as np
import pytest

import elastica as el
from elastica.io import decode

SLOT = [(0, 0, 0), (40, 0, 1), (40, 20, 0), (0, 20, 1)]
SLOT_LENGTH, SLOT_AREA = 80 + 20 * np.pi, 800 + 100 * np.pi


def saved(draw, version="R2010", binary=False):
    document = ezdxf.new(version)
    draw(document.modelspace())
    file = io.BytesIO() if binary else io.StringIO()
    document.write(file, fmt="bin" if binary else "asc")
    return file.getvalue() if binary else file.getvalue().encode()


def read(draw):
    return decode(saved(draw), "a.dxf").curves


def loose_slot(space):
    space.add_arc((0, 10), 10, 90, 270)
    space.add_line((40, 20), (0, 20.0004))
    space.add_line((40, 0), (0, 0))
    space.add_line((0, 0), (40, 0))
    space.add_arc((-40, 10), 10, 90, 270, dxfattribs={"extrusion": (0, 0, -1)})  # As mirroring leaves it.


def slot_in_blocks(space):
    space.doc.blocks.new("inner", base_point=(5, 5)).add_lwpolyline(SLOT, "xyb", close=True)
    space.doc.blocks.new("outer").add_blockref("inner", (1, 2), {"xscale": -4, "yscale": 2, "rotation": 30})
    space.add_blockref("outer", (7, 0), {"xscale": 1, "yscale": 1}).transform(ezdxf.math.Matrix44.z_rotate(1))


SLOTS = {
    "light polyline": lambda space: space.add_lwpolyline(SLOT, "xyb", close=True),
    "end repeated": lambda space: space.add_lwpolyline(SLOT + SLOT[:1], "xyb", close=True),
    "clockwise": lambda space: space.add_lwpolyline([(x, -y, -b) for x, y, b in SLOT], "xyb", close=True),
    "old polyline": lambda space: space.add_polyline2d(SLOT, "xyb", close=True),
    "loose pieces": loose_slot,
}


@pytest.mark.parametrize("draw", SLOTS.values(), ids=SLOTS)
@pytest.mark.parametrize("binary", [False, True])
def test_one_slot_however_it_is_drawn(draw, binary):
    (curve,) = decode(saved(draw, binary=binary), "a.dxf").curves
    assert curve.closed and curve.edge_lengths.min() > 0.1
    assert (curve.length, abs(curve.area[2])) == pytest.approx((SLOT_LENGTH, SLOT_AREA), rel=5e-5)


@pytest.mark.parametrize("newline", [b"\n", b" \r\n"])
def test_the_oldest_version_and_a_file_of_entities_alone(newline):
    bare = b"0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n8\nM\xe4\n10\n0\n20\n0\n40\n2\n0\nENDSEC\n0\nEOF\n"
    for data, length in ((saved(loose_slot, "R12"), SLOT_LENGTH), (bare, 4 * np.pi)):
        assert decode(data.replace(b"\n", newline), "a.dxf").curves[0].length == pytest.approx(
            length, rel=5e-5
        )


def test_blocks_are_placed_with_their_scales():
    assert abs(read(slot_in_blocks)[0].area[2]) == pytest.approx(8 * SLOT_AREA, rel=5e-5)

    def grid(space):
        space.doc.blocks.new("hole").add_circle((0, 0), 1)
        space.add_blockref("hole", (1, 0)).grid((2, 3), (10, 5))

    centres = sorted(curve.vertices.mean(axis=0).round(9)[:2].tolist() for curve in read(grid))
    assert centres == [[x, y] for x in (1, 6, 11) for y in (0, 10)]


def test_ellipses_splines_and_curves_in_space():
    def draw(space):
        space.add_ellipse((0, 0, 9), (0, 3, 0), 0.5)
        space.add_rational_spline([(1, 0), (1, 1), (0, 1)], [1, 0.5**0.5, 1], degree=2)
        space.add_spline([(10, 0, 0), (11, 1, 1), (12, 0, 2), (13, 2, 0)])
        space.add_polyline3d([(20, 0, 0), (23, 0, 0), (23, 0, 4)], close=True)
        space.add_circle((0, 0, 5), 1, {"extrusion": (1, 0, 0)})
        space.add_helix(radius=1, pitch=2, turns=3).translate(50, 0, 0)

    ellipse, quarter, through, triangle, upright, helix = read(draw)
    assert ellipse.area == pytest.approx([0, 0, 4.5 * np.pi], rel=1e-4, abs=1e-9)
    assert isinstance(quarter, el.Arc) and np.linalg.norm(quarter.points, axis=1) == pytest.approx(1)
    assert np.linalg.norm(through.points - (11, 1, 1), axis=1).min() < 0.02
    assert triangle.length == 12 and upright.area == pytest.approx([np.pi, 0, 0], rel=1e-4, abs=1e-9)
    assert isinstance(helix, el.Arc) and helix.length == pytest.approx(3 * np.hypot(2 * np.pi, 2), rel=0.01)


def test_an_open_path_of_arcs_that_run_against_each_other_is_one_arc():
    def draw(space):
        space.add_arc((0, 1), 1, 270, 0)
        space.add_line((-3, 0), (0, 0))
        space.add_arc((2, 1), 1, 90, 180)

    (arc,) = read(draw)
    assert isinstance(arc, el.Arc) and arc.length == pytest.approx(3 + np.pi, rel=2e-5)


def test_what_is_no_outline_is_named_and_does_not_part_one():
    def draw(space):
        loose_slot(space)
        space.add_line((0, 0), (0, -9), {"layer": "axes"})
        space.doc.layers.add("old").freeze()
        space.add_circle((0, 0), 99, {"layer": "old"})
        space.add_text("40 mm")
        space.add_linear_dim((0, -5), (0, 0), (40, 0)).render()
        space.doc.layout().add_circle((0, 0), 5)

    reading = decode(saved(draw), "a.dxf")
    assert [round(curve.length, 2) for curve in reading.curves] == [142.83, 9]
    assert reading.names == ["layer 0", "layer axes"]
    assert all(word in " ".join(reading.notes) for word in ("TEXT", "DIMENSION", "layer old"))


def test_drawings_that_are_damaged_or_without_end_are_refused():
    def loop(space):
        space.doc.blocks.new("a").add_blockref("a", (0, 0))
        space.add_blockref("a", (0, 0))

    data = saved(lambda space: space.add_circle((0, 0), 7.125))
    for given, cause in (
        (data[:-500], "cut off"),
        (data.replace(b"7.125", b"7,125"), r"line \d+: '7,125' is not a number"),
        (saved(loop), "nested"),
        (saved(lambda space: space.add_text("a")), "no curve; TEXT"),
    ):
        with pytest.raises(el.InputError, match=cause):
            decode(given, "a.dxf")


def test_a_readers_library_is_loaded_only_for_its_files():
    code = "import sys, elastica; elastica.io.decode(b'0 0\\n1 0\\n1 1', 'a.txt'); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "numpy" in loaded and not {"ezdxf", "gemmi", "python_calamine"} & set(loaded)
