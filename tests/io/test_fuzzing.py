from pathlib import Path

import numpy as np
import pytest

import elastica as el
from elastica.io import decode, encode
from elastica.io.native import result_from
from tests.io import test_dxf, test_molecules, test_workbooks
from tests.io.documents import POINTS, SQUARE, SQUARES, svg
from tests.io.mutations import mutations

SOLUTION = (Path(__file__).parent / "fixtures" / "solution_v1.json").read_bytes()
SEEDS = SQUARES | {
    **{f"written{end}": encode([el.Curve(SQUARE)] * 2, end)[0] for end in (".json", ".csv", ".npy", ".npz")},
    "atoms.xyz": ("4\nA title\n" + "".join(f"C {line}\n" for line in POINTS.splitlines())).encode() * 2,
    "blocks.txt": f"# x y z\n{POINTS}\n{POINTS}".encode("utf-16"),
    "sheet.csv": b'Title;;;\ncurve;"X (mm)";y;note\n1;0,5;1.000,5;"a;b"\n1;2;1;\n;;;\n1;3;4;c\n',
    "shapes.svg": svg(
        '<g id="a" transform="rotate(9 1 2)"><path d="M1 0a1 1 0 01-1 0C1 2 3 4 5 6s1 1 2 0T3 3z"/></g>'
        '<use href="#a" x="2"/><rect width="2" height="10%"/><polyline points="0,0 1,2"/>'
    ),
}


@pytest.mark.filterwarnings("ignore:invalid escape sequence")  # NumPy parses a header as a Python literal.
@pytest.mark.parametrize("name", SEEDS)
def test_a_damaged_file_gives_curves_or_our_own_error(name):
    assert decode(SEEDS[name], name).curves
    refused = 0
    for data in mutations(SEEDS[name], 400):
        try:
            assert all(np.isfinite(curve.length).all() for curve in decode(data, name).curves)
        except el.InputError as error:
            assert str(error).startswith(name) and len(str(error)) < 600
            refused += 1
    assert 0 < refused < 400


LARGER_SEEDS = {
    "a.lammpstrj": test_molecules.dump(
        test_molecules.KNOT[:9], "id mol xs ys zs ix iy iz", test_molecules.TILTED
    ).encode(),
    "a.xyz": b'4\nLattice="9 0 0 0 9 0 0 0 9" Properties=pos:R:3 pbc="T T F"\n' + POINTS.encode(),
    "a.pdb": test_molecules.protein(test_molecules.ALPHA[:8]).encode(),
    "a.cif": test_molecules.as_mmcif(test_molecules.protein(test_molecules.ALPHA[:4])).encode(),
    "a.dxf": b"0\nSECTION\n2\nENTITIES"
    + test_dxf.saved(test_dxf.loose_slot, "R12").partition(b"ENTITIES")[2],
    "a.xlsx": test_workbooks.workbook(Data=test_workbooks.table(SQUARE)),
    "a.csv": b"# box 9 9 9\nid,mol,x [mm],y\n2,1,2,0\n1,1,0,0\n3,1,0.2cm,1mm\n4,1,0,1mm\n".replace(
        b",0\n", b",0mm\n"
    ),
}


@pytest.mark.parametrize("name", LARGER_SEEDS)
def test_a_damaged_file_of_another_program_gives_curves_or_our_own_error(name):
    assert decode(LARGER_SEEDS[name], name).curves
    refused = 0
    for data in mutations(LARGER_SEEDS[name], 150):
        try:
            assert all(np.isfinite(curve.length) for curve in decode(data, name).curves)
        except el.InputError:
            refused += 1
    assert 0 < refused < 150


def test_a_damaged_solution_gives_a_solution_or_our_own_error():
    refused = 0
    for data in mutations(SOLUTION, 400):
        try:
            assert isinstance(result_from(data).violation, float)
        except el.InputError:
            refused += 1
    assert 0 < refused < 400
