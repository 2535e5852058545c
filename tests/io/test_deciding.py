"""Where a file can decide, it does. Where it cannot, the error carries the choices."""

import gzip
import json
import pickle
import shlex
from pathlib import Path

import numpy as np
import pytest

import elastica as el
from elastica.cli import main
from elastica.io import decode
from tests.io.spoiling import ring

PEOPLE = Path(__file__).parent / "fixtures" / "people"
EXPECTED = json.loads((PEOPLE / "expected.json").read_text())
KNOT = el.sample("trefoil", 90).scaled(3).vertices.round(4)
RING = ring(12)


def rows(*columns, separator=","):
    cells = zip(*(np.asarray(column).tolist() for column in columns), strict=True)
    return "".join(separator.join(map(str, row)) + "\n" for row in cells)


def read(text, name="a.csv", **options):
    return decode(text.encode(), name, **options).curves


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("name", EXPECTED)
def test_files_as_people_have_them(name, packed):
    expected, data = EXPECTED[name], (PEOPLE / name).read_bytes()
    given = (gzip.compress(data), name + ".gz") if packed else (data, name)
    if "or_refused_with" in expected and "knot" not in expected:
        with pytest.raises(el.InputError, match=f": .*({expected['or_refused_with']})"):
            decode(*given)
        return
    (curve,) = decode(*given).curves
    assert curve.closed and curve.length == pytest.approx(expected["length"], rel=2e-5)
    assert el.identify_knot(curve).name == expected.get("knot", "0_1")


@pytest.mark.parametrize("name", ["ring.lammpstrj", "ring-ca.pdb", "slot.dxf", "ring-wrapped.xyz"])
@pytest.mark.parametrize("alias", ["pasted.txt", "dump.1000"])
def test_a_format_is_known_by_its_contents(name, alias):
    data = (PEOPLE / name).read_bytes()
    assert decode(data, alias).curves == decode(data, name).curves


NO_TABLES = {
    "GPX": (PEOPLE / "loop.gpx").read_text(),
    "SWC": (PEOPLE / "tree.swc").read_text(),
    "XML": (PEOPLE / "trefoil.vtp").read_text(),
    "PD code": "[[1,5,2,4],[3,1,4,6],[5,3,6,2]]",
    "knot diagram": "4 2 5 1\n8 6 1 5\n6 3 7 4\n2 7 3 8\n",
    "diagram": "[(2, 0, 3, 5), (0, 4, 1, 3), (4, 2, 5, 1)]",
    "tree": "n,x,y,z,parent\n" + rows(range(12), *RING.T, range(-1, 11)),
    "mesh": "OFF\n4 1 0\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n3 0 1 2\n",
    "surface": "solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\n",
    "LAMMPS data": "A ring\n\n3 atoms\n\n0 9 xlo xhi\n\nAtoms\n\n1 1 0 0 0\n2 1 1 0 0\n3 1 0 1 0\n",
    "molecule": "Water\n 2\n" + "    1SOL     OW    1   0.126   1.624   1.679\n" * 2,
    "G-code": "G21\nG1 X0 Y0\nG1 X1 Y0\nG1 X1 Y1\n",
    "angle": "lat,lon\n" + rows(*RING.T[:2]),
}


@pytest.mark.parametrize("cause", NO_TABLES)
@pytest.mark.parametrize("name", ["pasted.txt", "a.dat", "a"])
def test_a_known_kind_is_no_table_under_any_name(cause, name):
    with pytest.raises(el.InputError, match=cause):
        read(NO_TABLES[cause], name)


def test_a_pd_code_in_json_and_a_tree_with_chosen_columns_are_refused():
    with pytest.raises(el.InputError, match="PD code"):
        read(NO_TABLES["PD code"], "a.json")
    with pytest.raises(el.InputError, match="branches"):
        read(NO_TABLES["SWC"], columns="2,3,4")


def test_gzip_that_is_cut_off_or_swells_is_refused():
    with pytest.raises(el.InputError, match="cut off"):
        decode(gzip.compress(rows(*KNOT.T).encode())[:-40], "a.csv.gz")
    with pytest.raises(el.InputError, match="limit of 100 MB"):
        decode(gzip.compress(bytes(10**6)) * 101, "a.csv.gz")


BY_PROCESSOR = np.r_[30:50, 0:12, 70:90, 12:30, 50:70]
ORDERS = {
    "by processor": BY_PROCESSOR,
    "shuffled": np.random.default_rng(0).permutation(90),
    "falling": np.arange(90)[::-1],
    "one pair swapped": np.r_[0:40, 41, 40, 42:90],
}


@pytest.mark.parametrize("order", ORDERS.values(), ids=ORDERS)
@pytest.mark.parametrize("name", ["id", "Atom ID", "node", "index", "bead_no", "Particle Identifier"])
def test_ids_give_the_order(order, name):
    assert read(f"x,y,z,{name}\n" + rows(*KNOT[order].T, 10 * order + 5)) == [el.Curve(KNOT)]


def test_ids_order_each_molecule_and_each_frame():
    order, both = np.random.default_rng(1).permutation(180), np.vstack((KNOT, KNOT + 20))
    expected = [el.Curve(KNOT), el.Curve(KNOT + 20)]
    assert read("id,mol,x,y,z\n" + rows(order, order // 90, *both[order].T)) == expected
    frames = np.r_[BY_PROCESSOR, 90 + ORDERS["shuffled"]]
    assert read("id,x,y,z\n" + rows(frames % 90, *both[frames].T)) == expected
    assert read("frame,id,x,y,z\n" + rows(frames // 90, frames % 90, *both[frames].T)) == expected


WRAPPED = (KNOT + 1) % 20


@pytest.mark.parametrize("line", ["# box 20 20 20", "# periodic box: L = 20", "cell = [20, 20, 20]"])
def test_a_stated_box_unwraps(line):
    (curve,) = read(f"{line}\nid,x,y,z\n" + rows(BY_PROCESSOR, *WRAPPED[BY_PROCESSOR].T))
    assert curve.closed and np.allclose(curve.vertices - curve.vertices[0], KNOT - KNOT[0])


def test_a_box_that_only_frames_a_polygon_changes_nothing():
    assert read("# box 10 10\n1 1\n9 1\n9 9\n1 9\n1 1")[0].length == 32


@pytest.mark.parametrize(
    ("points", "cause"), [(WRAPPED, "periodic box"), (KNOT[BY_PROCESSOR], "out of order")]
)
def test_jumps_that_nothing_explains_are_refused(points, cause):
    with pytest.raises(el.ChoiceError, match=cause):
        read(rows(*points.round(3).T))


FLAT = el.Curve(RING * (1, 1, 0))
STRIP = np.column_stack((np.linspace(0, 3, 12), np.sin(np.linspace(0, 3, 12)))).round(3)
BACK = STRIP[::-1] * (1, -1) + (0, -0.1)
AMBIGUOUS = {
    "by tens": (rows(range(10, 130, 10), *RING.T[:2]), {"columns": "1,2"}, [FLAT]),
    "index last": (rows(*RING.T[:2], range(12)), {"columns": "0,1"}, [FLAT]),
    "open, with an index": (rows(range(12), *STRIP.T), {"columns": "1,2"}, [el.Arc(STRIP)]),
    "labels": (rows([1] * 12 + [2] * 12, *np.tile(RING.T[:2], 2)), {"columns": "1,2"}, [FLAT, FLAT]),
    "shuffled index": (
        rows(BY_PROCESSOR, *KNOT[BY_PROCESSOR].T),
        {"columns": "1,2,3"},
        [el.Curve(KNOT)],
    ),
    "a radius": (rows(*RING.T, [0.5] * 12), {"columns": "0,1,2"}, [el.Curve(RING)]),
    "far first row": ("640,480\n" + rows(*RING.T[:2]), {"header": True}, [FLAT]),
    "title": ("Run,7\n" + rows(*RING.T[:2]), {"header": True}, [FLAT]),
    "gap": (rows(*STRIP.T) + "\n" + rows(*BACK.T), {"split": True}, [el.Arc(STRIP), el.Arc(BACK)]),
    "thousands": (
        "1,250\t0\n0\t1,250\n0\t0\n",
        {"decimal": "."},
        [el.Curve([[1250, 0, 0], [0, 1250, 0], [0, 0, 0]])],
    ),
    "ids against rows": (
        "node,x,y,z\n" + rows(ORDERS["shuffled"], *KNOT.T),
        {"order": "rows"},
        [el.Curve(KNOT)],
    ),
}


@pytest.mark.parametrize(("text", "choice", "curves"), AMBIGUOUS.values(), ids=AMBIGUOUS)
def test_an_error_offers_the_choice_that_gives_the_curve(text, choice, curves, tmp_path, capsys):
    with pytest.raises(el.ChoiceError) as caught:
        read(text)
    assert choice in pickle.loads(pickle.dumps(caught.value)).choices.values()
    assert read(text, **choice) == curves
    (tmp_path / "a.csv").write_text(text)
    command = ["convert", str(tmp_path / "a.csv"), str(tmp_path / "a.json")]
    assert main(command) == 1
    flags = [way.partition(")")[0] for way in capsys.readouterr().err.split("Choose: ")[1].split("(")[1:]]
    assert main(command + shlex.split(flags[list(caught.value.choices.values()).index(choice)])) == 0
    assert el.read(tmp_path / "a.json") == curves


def test_a_mesh_numbers_its_ends_first_and_is_not_reordered_by_that():
    text = "node,x,y\n" + rows([1, *range(3, 13), 2], *STRIP.T)
    with pytest.raises(el.ChoiceError, match="another order"):
        read(text)
    assert read(text, order="rows") == [el.Arc(STRIP)]


@pytest.mark.parametrize(
    "options", [{"order": "x"}, {"split": 1}, {"sheet": 3}, {"colums": "x,y"}, {"sheet": "A"}]
)
def test_bad_options_are_refused(options):
    with pytest.raises(el.InputError, match=r"order|split|sheet|colums"):
        read(rows(*RING.T), **options)


@pytest.mark.parametrize(
    "text",
    [
        "0mm,0mm\n30mm,0mm\n30mm,40mm",
        "x;y\n0;0\n30,0 mm;0\n30 mm;4,0 cm",
        "0 mm 0 mm\n30 mm 0 mm\n30 mm 0.04 m",
        "x [mm],y [cm]\n0,0\n30,0\n30,4",
        "x,y\nmm,m\n0,0\n30,0\n30,0.04",
        "x (mm)\ty (mm)\n0\t0\n3cm\t0\n30\t40",
        "0px 0px\n30px 0px\n30px 40px",
        f"x_mm,y_in\n0,0\n30,0\n30,{40 / 25.4}",
    ],
)
def test_units_in_cells_and_headers_are_made_one(text):
    assert read(text, closed=True)[0].vertices == pytest.approx(
        np.array([[0, 0, 0], [30, 0, 0], [30, 40, 0]])
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [("0,0\n30,0\n30,4cm", "line 2: 30.0 has no unit"), ("0,0\n3px,0\n3px,4mm", "line 3: .* different units"),
     ("0,0\n3mm,0\n3mm,4kg\n0,4mm", "line 3: '4kg'")],
)  # fmt: skip
def test_units_that_do_not_add_up_are_refused(text, cause):
    with pytest.raises(el.InputError, match=cause):
        read(text)
