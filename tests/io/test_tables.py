import numpy as np
import pytest

import elastica as el
from elastica.io import decode, table_to_csv

ANGLES = np.arange(12) * np.pi / 6
RING = np.column_stack((2.5 * np.cos(ANGLES), 1.25 * np.sin(ANGLES), np.sin(2 * ANGLES + 1))).round(4)
FLAT = RING * (1, 1, 0)


def rows(pattern="{x},{y},{z}", points=RING):
    return "".join(pattern.format(i=i, x=x, y=y, z=z) + "\n" for i, (x, y, z) in enumerate(points.tolist()))


def read(text, **options):
    return decode(text if isinstance(text, bytes) else text.encode(), "points.csv", **options)


def commas(text):
    return text.replace(".", ",")


SPACED = rows("{x} {y} {z}")
SAME_RING = {
    "bare": rows(),
    "comma and space": rows("{x}, {y}, {z}"),
    "aligned": rows("{x:12.4f}{y:12.4f}{z:12.4f}"),
    "tabs and spaces": rows("{x} {y}\t\t{z}\t"),
    "bars": rows("{x}|{y}|{z}"),
    "trailing separator": "x;y;z\n" + rows("{x};{y};{z};"),
    "decimal commas, semicolons": "sep=;\nx;y;z\n" + commas(rows("{x};{y};{z}")),
    "decimal commas, spaces": commas(SPACED),
    "decimal commas, tabs": commas(rows("{x}\t{y}\t{z}")),
    "decimal commas, quoted": commas(rows('"{x}","{y}","{z}"')),
    "fortran": rows("{x:.4e} {y:.4e} {z:.4e}").replace("e", "D"),
    "minus sign": rows().replace("-", "−"),
    "bom": ("x,y,z\n" + rows()).encode("utf-8-sig"),
    "utf-16": ("x,y,z\n" + rows()).encode("utf-16"),
    "utf-16 without a mark": rows().encode("utf-16-be"),
    "windows-1252": ("x (µm),y (µm),z (µm)\n" + rows()).encode("cp1252"),
    "crlf": rows().replace("\n", "\r\n"),
    "cr": rows().replace("\n", "\r"),
    "double spaced": rows().replace("\n", "\n\n"),
    "comments": "# a\n% b\n// c\n" + rows("{x} {y} {z} # note 1") + "# end",
    "title": "My trefoil knot\n" + SPACED,
    "padded title": "Survey 2,,\n,,\nx,y,z\n" + rows(),
    "count": "12\n" + SPACED,
    "count and dimension": "12 3\n" + SPACED,
    "xyz": "12\nenergy = -1.5 step 3\n" + rows("C {x} {y} {z}"),
    "atomic number": "12\n\n" + rows("6 {x} {y} {z}"),
    "index": rows("{i} {x} {y} {z}"),
    "data frame": ",0,1,2\n" + rows("{i},{x},{y},{z}"),
    "row names": '"x" "y" "z"\n' + rows('"{i}" {x} {y} {z}'),
    "generic names": "V1,V2,V3\n" + rows(),
    "order and case": "Z,id,Y,X\n" + rows("{z},{i},{y},{x}"),
    "units": "t [s] z [mm] x [mm] y [mm]\n" + rows("{i} {z} {x} {y}"),
    "units row": "y,x,z\nmm,mm,mm\n" + rows("{y},{x},{z}"),
    "long names": "Position Z,pos_x,Y coordinate,x_error\n" + rows("{z},{x},{y},0.1"),
    "paraview": '"s","Points:0","Points:1","Points:2"\n' + rows("{i},{x},{y},{z}"),
    "commented header": "# z y x\n" + rows("{z} {y} {x}"),
    "labels": "name,x,y,z\n" + rows('"a, {i}",{x},{y},{z}'),
    "repeated end": rows(points=np.vstack((RING, RING[0] + 1e-15))),
    "python list": str(RING.tolist()),
    "printed array": str(RING),
    "tuples": rows("({x}, {y}, {z}),"),
    "footer": rows() + "END\n",
}


@pytest.mark.parametrize("text", SAME_RING.values(), ids=SAME_RING)
def test_one_ring_however_it_is_saved(text):
    assert read(text).curves == [el.Curve(RING)]


@pytest.mark.parametrize(
    "text",
    [
        "NACA 0012\n" + rows("{x} {y}"),
        "x,y,curvature\n" + rows(),
        "# x y weight\n" + SPACED,
        "time,x/c,y/c\n" + rows("{z},{x},{y}"),
        rows("{i},{x},{y}"),
    ],
)
def test_other_columns_are_never_z_and_the_guess_is_stated(text):
    reading = read(text, closed=True)
    assert reading.curves == [el.Curve(FLAT)]
    assert len(reading.notes) == 1


@pytest.mark.parametrize("columns", [("b", "C", "a"), [1, 2, 0], "1,2,0", "b c a"])
def test_the_caller_chooses_columns(columns):
    reading = read("a,b,c [m]\n" + rows("{z},{x},{y}"), columns=columns, closed=True)
    assert (reading.curves, reading.notes) == ([el.Curve(RING)], [])


@pytest.mark.parametrize("columns", [(0, 7), ("x", "w"), (0, "x"), (0,), (0, 0), (0.5, 1), 3])
def test_bad_columns_are_refused(columns):
    with pytest.raises(el.InputError, match="column"):
        read("x,y,z\n" + rows(), columns=columns)


@pytest.mark.parametrize("other", [RING + 10, RING * 1.05])
@pytest.mark.parametrize(
    "pattern", ["{a}\n{b}", "{a},,\n{b}", "12\n{a}12\n{b}", "x,y,z\n{a}x,y,z\n{b}", "One\n{a}\nTwo\n{b}"]
)
def test_blocks_are_separate_curves(pattern, other):
    assert read(pattern.format(a=rows(), b=rows(points=other))).curves == [el.Curve(RING), el.Curve(other)]


def test_a_column_can_say_which_curve():
    text = "curve,x,y,z\n" + rows("1,{x},{y},{z}") + rows("2,{x},{y},{z}", RING + 1)
    assert read(text).curves == [el.Curve(RING), el.Curve(RING + 1)]


@pytest.mark.parametrize("stray", ["\n", ",,\n"])
@pytest.mark.parametrize("points", [RING, RING[:7]], ids=["ring", "arc"])
def test_a_stray_empty_row_separates_nothing(stray, points):
    whole = read(rows(points=points)).curves
    for k in range(1, len(points)):
        assert read(rows(points=points[:k]) + stray + rows(points=points[k:])).curves == whole


def test_closure_is_guessed_stated_and_can_be_chosen():
    def path(gap):
        return f"0 0\n0 1\n{gap / 3} 1\n{2 * gap / 3} 1\n{gap} 1\n{gap} 0\n"

    near, far = read(path(2.0)), read(path(2.1), arcs=False)
    assert near.curves[0].closed and "taken as closed" in near.notes[0]
    assert far.curves[0].monodromy == el.Monodromy.translation((2.1, 0, 0)) and far.curves[0].n == 5
    assert "taken as open" in far.notes[0]
    for gap, closed in ((2.0, False), (2.1, True)):
        chosen = read(path(gap), closed=closed)
        assert chosen.curves[0].closed == closed and not chosen.notes


def test_thousands_separators_need_proof():
    assert read("1,234.5\t0\n0\t2,000\n0\t0\n").curves[0].vertices[:2, :2].tolist() == [
        [1234.5, 0],
        [0, 2000],
    ]
    assert read("1.234,5;0\n0;2.000\n0;0\n").curves[0].vertices[:2, :2].tolist() == [[1234.5, 0], [0, 2000]]
    with pytest.raises(el.InputError, match="line 1: '1,234' is ambiguous"):
        read("1,234;0\n0;2.000\n0;0\n")


@pytest.mark.parametrize("line", [1, 2, 7, 13])
@pytest.mark.parametrize(
    "damage",
    ["1.5,2.5", "1.5,,2.5", "1.5,nan,1", "1.5,abc,1", "#DIV/0!,1,2", "1,2,3,4", "1e99,0,0", "1_0,0,0"],
)
def test_a_damaged_row_is_refused_with_its_line(damage, line):
    with pytest.raises(el.InputError, match=f"line {line}:"):
        read(rows(points=RING[: line - 1]) + damage + "\n" + rows(points=RING[line - 1 :]))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("x,y,z\n", "no line"),
        ("1,2,3\n", "two different points"),
        ("13\n" + SPACED, "line 1: it announces 13 points, but 12"),
        (SPACED + "7\n" + SPACED, "line 13"),
        (SPACED + "1.5", "line 13"),
        (rows(points=RING[:5]) + "no reading\n" + rows(points=RING[5:]), "line 6"),
        (rows("{x} {y} {z} {x}"), "4 numbers"),
        ("lon,lat,time\n" + rows(), "no columns are named x and y"),
        ("r theta z\n" + SPACED, "no columns are named x and y"),
        ("x,y,x,y\n" + rows("{x},{y},{z},{z}"), "more than one set"),
        ("x [px],y [px],z [m]\n" + rows(), "different units"),
        ("x,y\n" + commas(rows("{x};{y}")).replace(";", ","), "line 1: the header names 2"),
        ("x,y,z\n" + rows() + "\nz,y,x\n" + rows(), "line 15: this header differs"),
        ("n,x,y\n" + rows("p,{x},{y}") + "Total,1,2\n", "line 14: 'Total'"),
        (commas(rows("{x};{y};{z}")) + "0.5;1;1\n", "line 13: '0.5' has another decimal mark"),
    ],
)
def test_what_is_ambiguous_is_refused(text, cause):
    with pytest.raises(el.InputError, match=cause):
        read(text)


def test_result_columns_are_exact_and_run_no_formula():
    table = {"=a": np.array([0.1 + 0.2, -1e-300, np.nan]), "n": [1, -2, None], "text": ["@x", " -1", 'a,"b"']}
    assert table_to_csv(table).decode().splitlines() == [
        "'=a,n,text",
        "0.30000000000000004,1,'@x",
        "-1e-300,-2,' -1",
        ',,"a,""b"""',
    ]
    with pytest.raises(el.InputError, match="equally long"):
        table_to_csv({"a": [1], "b": []})
