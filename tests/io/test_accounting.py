"""A reader uses each line and column, or names it in a note, or refuses the file with the cause."""

import json
import re
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

import elastica as el
from elastica.geometry.samples import SAMPLES, sample
from elastica.io import decode, encode
from tests.io.documents import POINTS, SQUARE, SQUARES, VTK_HEAD
from tests.io.spoiling import outcome, ring, spoiled

INPUTS = Path(__file__).parent / "fixtures" / "inputs"
EXPECTED = json.loads((INPUTS / "expected.json").read_text())


def read(text, name="a.csv", **options):
    return decode(text.encode(), name, **options)


def rows(points, separator=","):
    return "".join(separator.join(map(repr, point)) + "\n" for point in np.asarray(points).tolist())


@pytest.mark.parametrize("name", EXPECTED)
def test_each_awkward_file_gives_its_curves_or_its_message(name):
    expected = EXPECTED[name]
    try:
        reading = decode((INPUTS / name).read_bytes(), name)
    except el.InputError as error:
        reading = el.io.Reading([], [str(error)])
    if "curves" in expected:
        assert [[curve.n, round(curve.length, 6)] for curve in reading.curves] == expected["curves"]
    else:
        assert re.search(expected["or_says"], " ".join(reading.notes).replace(name, ""))


def test_no_spoiled_table_gives_other_curves():
    outcomes = Counter(outcome(*spoiled(seed)) for seed in range(400))
    assert not outcomes["wrong"] and outcomes["right"] > 270 and outcomes["refused"] < 50


@pytest.mark.parametrize(
    "text",
    ["O 4\n0 0\n3 0\n3 4\n", "0 0\n3 0\n3 4\nO 4\n", "0 0\n3 0\n3 4\nEND\nO 4", "0 0\n3 0\n3 4\n1 four"],
)
@pytest.mark.parametrize("separator", [" ", ","])
def test_a_typo_in_an_outer_row_is_refused(text, separator):
    line = next(k for k, row in enumerate(text.split("\n"), 1) if row in ("O 4", "1 four"))
    with pytest.raises(el.InputError, match=f"line {line}: '(O|four)' is not a number"):
        read(text.replace(" ", separator), closed=True)


def test_every_column_that_is_left_out_is_named():
    text = "name,x,y,z,weight\n" + "".join(
        f"p{k},{row},{k % 3}\n" for k, row in enumerate(rows(ring(8)).split())
    )
    reading = read(text, closed=True)
    assert reading.curves == [el.Curve(ring(8))]
    assert "left out: 0 (name), 4 (weight)" in reading.notes[0]


@pytest.mark.parametrize("gap", ["# second", "NaN,NaN,NaN", ">", "X"])
def test_any_line_between_curves_parts_them(gap):
    reading = read(f"{rows(ring(8))}{gap}\n{rows(ring(9, centre=20))}")
    assert reading.curves == [el.Curve(ring(8)), el.Curve(ring(9, centre=20))]
    assert f"line 9 {gap!r}" in reading.notes[0]


def test_a_missing_point_is_not_a_break():
    with pytest.raises(el.InputError, match="line 5: 'NaN,NaN,NaN' is not a point"):
        read(f"{rows(ring(12)[:4])}NaN,NaN,NaN\n{rows(ring(12)[4:])}")


def test_a_first_point_that_looks_like_column_numbers_is_kept():
    t = 2 * np.pi * np.arange(12) / 12
    reading = read("".join(f"{x:g},{y:g}\n" for x, y in zip(np.sin(t), np.cos(t), strict=True)))
    assert reading.curves[0].n == 12


RING = ring(7)
LISTS = {
    "matlab on one line": "P = [" + "; ".join(rows(RING, " ").splitlines()) + "];",
    "numpy": "points = np." + repr(RING),
    "indented": json.dumps(RING.tolist(), indent=2),
    "wrapped": str(RING.tolist()).replace("[", "{").replace("]", "}").replace(", -", ",\n -"),
    "axes": "".join(f"{axis} = {values}\n" for axis, values in zip("xyz", RING.T.tolist(), strict=True)),
    "labelled axes": "".join(
        f"{axis},{row}\n" for axis, row in zip("xyz", rows(RING.T).split(), strict=True)
    ),
}


@pytest.mark.parametrize("text", LISTS.values(), ids=LISTS)
def test_lists_pasted_from_programs(text):
    assert read(text).curves == [el.Curve(RING)]


def test_json_lists_of_points_and_of_curves():
    assert read(json.dumps([RING.tolist(), ring(9).tolist()]), "a.json").curves == [
        el.Curve(RING),
        el.Curve(ring(9)),
    ]
    for text in ("[]", "[1, 2]", '[[1, "a"]]', "[[1, 2], [3]]", "[[[]]]", "3"):
        with pytest.raises(el.InputError):
            read(text, "a.json")


def test_an_unknown_suffix_is_read_as_a_table():
    reading = read(rows(RING), "knot.pts")
    assert reading.curves == [el.Curve(RING)] and "suffix" in reading.notes[0]
    with pytest.raises(el.InputError, match=r"must end in \.json.*binary"):
        decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "photo.png")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_a_minus_sign_survives_every_encoding(encoding):
    text = "x [µm],y [µm],z [µm]\n" + rows(RING).replace("-", "−")
    assert decode(text.encode(encoding), "a.csv").curves == [el.Curve(RING)]


def pieces_as(suffix, pieces):
    if suffix == ".txt":
        return "\n".join(rows(piece, " ") for piece in pieces).encode()
    return encode([el.Arc(piece) for piece in pieces], suffix)[0].replace(b"o arc_", b"o piece_")


@pytest.mark.parametrize("suffix", [".obj", ".vect", ".svg", ".txt"])
@pytest.mark.parametrize("size", [1, 4])
@pytest.mark.parametrize("seed", range(4))
def test_loose_pieces_in_any_order_and_direction_are_one_loop(suffix, size, seed):
    random, loop = np.random.default_rng(seed), el.Curve(ring(24) * (1, 1, 0))
    pieces = [loop.polyline[k : k + size + 1][:: random.choice([1, -1])] for k in range(0, 24, size)]
    if suffix != ".txt" or size == 1:  # Longer blocks of a table must lie clearly apart, or follow on.
        random.shuffle(pieces)
    else:
        pieces = [loop.polyline[k : k + size + 1] for k in range(0, 24, size)]
    reading = decode(pieces_as(suffix, pieces), "a" + suffix)
    (curve,) = reading.curves
    assert (curve.closed, curve.n) == (True, 24) and curve.length == pytest.approx(loop.length)
    assert "joined" in reading.notes[0]


@pytest.mark.parametrize("count", [2, 3])
def test_curves_that_leave_one_point_stay_apart(count):
    fan = [el.Arc([(0, 0), (1, k), (3, k * k)]) for k in range(count)]
    data, notes = encode(fan, ".vect")
    reading = decode(data, "a.vect", arcs=True)
    assert reading.curves == fan and "meet" in reading.notes[0] and not notes


def test_a_writer_says_when_its_curves_would_be_joined():
    assert "read back as one" in encode([el.Arc(RING[:4]), el.Arc(RING[3:])], ".vect")[1][0]


def test_obj_keeps_arcs_apart_and_unrepeated():
    arcs = [el.Arc(RING[:4]), el.Arc(RING[3:]), el.Arc([(k, 0) for k in range(9)])]
    data, notes = encode(arcs, ".obj")
    assert decode(data, "a.obj").curves == arcs and not notes


@pytest.mark.parametrize("name", SAMPLES)
def test_points_out_of_order_are_refused_unless_the_caller_insists(name):
    points = sample(name, 60).vertices
    assert read("x;y;z\n" + rows(points, ";"), closed=True).curves == [el.Curve(points)]
    for given in (np.random.default_rng(0).permutation(points), points[points[:, 0].argsort()]):
        if el.Arc(given).length > 2 * el.Arc(points).length:
            with pytest.raises(el.ChoiceError, match="out of order"):
                read(rows(given, ";"))
            assert read(rows(given, ";"), closed=True, order="rows").curves == [el.Curve(given)]


@pytest.mark.parametrize("width", [2, 3])
def test_a_random_walk_is_in_order(width):
    walk = np.random.default_rng(1).normal(size=(1500, width)).cumsum(axis=0)
    assert not read(rows(walk, ";"), closed=False, arcs=True).notes


@pytest.mark.parametrize(
    "data",
    [
        VTK_HEAD.replace("POLYDATA", "UNSTRUCTURED_GRID") + "CELLS 1 5\n4 0 1 2 3\nCELL_TYPES 1\n7\n",
        VTK_HEAD.replace("POINTS", "FIELD FieldData 2\nlines 1 1 int\n7\npoints 2 1 float\n1 2\nPOINTS")
        + "LINES 1 6\n5 0 1 2 3 0\n",
        SQUARES["binary.vtk"].replace(b"POINTS", b"FIELD f 1\nlines 1 2 int\n LINES  \nPOINTS"),
    ],
    ids=["polygon in a grid", "field named lines", "binary field"],
)
def test_more_kinds_of_vtk(data):
    assert decode(data.encode() if isinstance(data, str) else data, "a.vtk").curves == [el.Curve(SQUARE)]


def test_an_obj_point_record_is_named():
    text = "".join(f"v {row}\n" for row in POINTS.splitlines()) + "l 1 2 3 4 1\np 2\n"
    assert "`p` records" in read(text, "a.obj").notes[0]
