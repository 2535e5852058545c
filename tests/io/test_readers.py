import io

import numpy as np
import pytest

import elastica as el
from elastica.io import decode, from_bytes, read
from elastica.limits import MAX_FILE_BYTES
from tests.io.documents import POINTS, SQUARE, SQUARES, VERTICES, VTK_HEAD, svg


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.mark.parametrize("name", SQUARES)
def test_formats_that_say_a_curve_is_closed_need_no_guess(name):
    reading = decode(SQUARES[name], name.upper())
    assert (reading.curves, reading.notes) == ([el.Curve(SQUARE)], [])


def test_the_edges_give_the_direction():
    against = decode((VERTICES + "l 2 1\nl 3 2\nl 1 4\nl 4 3").encode(), "a.obj")
    assert against.curves == [el.Curve(SQUARE).reversed()] and not against.notes
    mixed = decode((VERTICES + "l 2 1\nl 2 3\nl 3 4\nl 4 1").encode(), "a.obj")
    assert mixed.curves == [el.Curve(SQUARE)] and "line 5" in mixed.notes[0]


def test_shuffled_edges_are_joined_into_their_curves():
    random = np.random.default_rng(0)
    points = random.normal(size=(30, 3))
    edges = [(k, k % 20 + 1) for k in range(1, 21)] + [(k, k + 1) for k in range(21, 30)]
    text = "".join(f"v {x} {y} {z}\n" for x, y, z in points) + "".join(
        f"l {a} {b}\n" for a, b in random.permutation(edges)
    )
    path = el.Arc(points[20:])
    assert set(decode(text.encode(), "a.obj").curves) == {el.Curve(points[:20]), path}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.obj", VERTICES + "l 1 2 3 4"),
        ("a.vect", "VECT 1 4 0 4 0 " + POINTS),
        ("a.vtk", VTK_HEAD + "LINES 1 5 4 0 1 2 3"),
    ],
)
def test_an_open_polyline_with_a_corner_is_an_arc_unless_the_caller_says_otherwise(name, text):
    assert from_bytes(text.encode(), name) == [el.Arc(SQUARE)]
    assert from_bytes(text.encode(), name, arcs=False) == [
        el.Curve(SQUARE[:3], el.Monodromy.translation((0, 1, 0)))
    ]
    assert from_bytes(text.encode(), name, closed=True) == [el.Curve(SQUARE)]


def test_arrays_of_any_real_type_and_order():
    for array in (SQUARE, np.asfortranarray(SQUARE), SQUARE.astype(">f4"), SQUARE.T, SQUARE[None]):
        assert decode(npy(array), "a.npy").curves == [el.Curve(SQUARE)]
    assert decode(npy(SQUARE.astype(int)), "a.npy", columns=(0, 1)).curves == [el.Curve(SQUARE * (1, 1, 0))]


def test_svg_transforms_are_applied_and_y_points_up():
    body = '<g transform="translate(1. 2)"><path transform="scale(2)" d="m0 0h1v1z M5,5 6,5 9,9"/></g>'
    triangle, path = from_bytes(svg(body), "a.svg")
    assert triangle == el.Curve([[1, -2, 0], [3, -2, 0], [3, -4, 0]])
    assert path.polyline == pytest.approx(np.array([[11, -12, 0], [13, -12, 0], [19, -20, 0]]))


@pytest.mark.parametrize(
    ("body", "area"),
    [
        ('<circle cx="1" r="2"/>', 4 * np.pi),
        ('<ellipse rx="2" ry="1" transform="rotate(30) skewX(40) scale(1 3)"/>', 6 * np.pi),
        ('<path d="M1 0A1 1 0 01-1 0a1 1 0 1 1 2 0" transform="matrix(2 0 1 1 0 0)"/>', 2 * np.pi),
        ('<rect width="4" height="3" rx="1"/>', 8 + np.pi),
        ('<rect width="50%" height="1"/>', 10),
        ('<path d="M1 0Q0 2-1 0Z"/>', 4 / 3),
        ('<symbol id="a"><rect width="1" height="1"/></symbol><use href="#a" transform="scale(2)"/>', 4),
    ],
)
def test_svg_shapes_have_their_area(body, area):
    hidden = (
        '<style>/* c */ .no { display: none }</style><circle class="no" r="9"/>'
        '<circle style="display:none" r="9"/>'
        '<marker><circle r="9"/></marker><mask><circle r="9"/></mask><defs><circle r="9"/></defs>'
    )
    (curve,) = from_bytes(svg(hidden + body), "a.svg")
    assert curve.closed and curve.area == pytest.approx([0, 0, -area], rel=4e-4)


DOUBLINGS = "".join(f'<g id="g{k + 1}"><use href="#g{k}"/><use href="#g{k}"/></g>' for k in range(25))
REFUSED = [
    ("a.obj", VERTICES + "l 1 2 3\nl 2 4", "line 6: the curve branches.*vertex 2"),
    ("a.obj", VERTICES + "l 1 5", "line 5: there is no vertex 5"),
    ("a.obj", VERTICES + "l 0 1", "line 5: there is no vertex 0"),
    ("a.obj", VERTICES + "l -5 1", "line 5: the index -5"),
    ("a.obj", VERTICES + "f 1 2 3\nf 1 3 4", "line 6: a second face"),
    ("a.obj", "v 0 0 0\nv 1 1", "line 2: a vertex needs three"),
    ("a.obj", "v 0 0 0\nv 1 inf 0", "line 2: .* not finite"),
    ("a.obj", VERTICES + "call other.obj", "line 5: 'call'"),
    ("a.obj", VERTICES + "curv 0 1 1 2 3 4", "line 5: free-form"),
    ("a.vect", "VECT\n1 5 0\n-5\n0\n" + POINTS, "line 8: the file ends"),
    ("a.vect", "VECT\n1 3 0\n-3\n0\n" + POINTS, "line 8: there are more numbers"),
    ("a.vect", "VECT 1 9999999999 0", "limit of 1,000,000"),
    ("a.vtk", VTK_HEAD, "no LINES"),
    ("a.vtk", VTK_HEAD + "LINES 1 4\n4 0 1 2 3", "line 10: the cells"),
    ("a.vtk", VTK_HEAD.replace("4 float", "3 float") + "LINES 1 3 2 0 1", "line 9"),
    ("a.vtk", SQUARES["binary.vtk"][:-3], "ends in the middle"),
    ("a.npy", npy(np.array([{}, {}])), "real numbers"),
    ("a.npy", npy(SQUARE)[:-8], "does not fit"),
    ("a.npy", npy(np.ones((5, 5))), "choose two or three"),
    ("a.npy", npy(np.where(SQUARE == 0.5, np.nan, SQUARE)), "row 2"),
    ("a.json", '{"format": "elastica", "version": 2}', "version 2"),
    ("a.json", '{\n"format": ]', "line 2"),
    ("a.json", "[" * 100_000, "nested"),
    ("a.svg", svg('<path d="M0 0 1 1 2 oops 3"/>'), "line 2: .* damaged at 'o"),
    ("a.svg", svg('<polygon points="0 0 1 1 2"/>'), "line 2: points"),
    ("a.svg", svg('<circle r="1" transform="rotat(3)"/>'), "line 2: the transform"),
    ("a.svg", svg('<circle r="one"/>'), "line 2: r = "),
    ("a.svg", svg("<g>"), "line 2: the XML"),
    ("a.svg", svg("<text>a</text>"), "no curve"),
    ("a.svg", svg('<use href="other.svg#a"/>'), "another file"),
    ("a.svg", svg("&a;", '<!DOCTYPE svg [<!ENTITY a SYSTEM "other.svg">]>'), "entity"),
    ("a.svg", svg("&b;", '<!DOCTYPE svg [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>'), "entity"),
    ("a.svg", svg('<g id="a"><use href="#a"/></g>'), "limit"),
    ("a.svg", svg('<circle id="g0" r="1"/>' + DOUBLINGS), "limit"),
    ("a.txt", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "binary"),
    ("a.stl", "solid", "cannot read this kind"),
]


@pytest.mark.parametrize(("name", "data", "cause"), REFUSED, ids=[f"{n}: {c}" for n, _, c in REFUSED])
def test_bad_files_are_refused_with_the_cause(name, data, cause):
    with pytest.raises(el.InputError, match=f"{name}: .*{cause}"):
        decode(data.encode() if isinstance(data, str) else data, name)


def test_guesses_are_warnings_and_missing_or_huge_files_are_errors(tmp_path):
    path = tmp_path / "a.txt"
    with pytest.raises(el.InputError, match=r"cannot read .*a\.txt"):
        read(path)
    path.write_text(POINTS)
    with pytest.warns(el.ElasticaWarning, match="taken as closed"):
        assert read(path) == [el.Curve(SQUARE)]
    with path.open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(el.InputError, match="limit of 100 MB"):
        read(path)
