from pathlib import Path

import numpy as np
import pytest

import elastica as el
from elastica.io import decode, encode
from elastica.io.native import result_from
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


def test_a_damaged_solution_gives_a_solution_or_our_own_error():
    refused = 0
    for data in mutations(SOLUTION, 400):
        try:
            assert isinstance(result_from(data).violation, float)
        except el.InputError:
            refused += 1
    assert 0 < refused < 400
