import io
import zipfile

import pytest

import elastica as el
from elastica.io import decode
from tests.io.spoiling import ring

RING, OTHER = ring(12), ring(9, centre=20)
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def cell(value, place):
    if isinstance(value, str) and value.startswith("#"):
        return f'<c r="{place}" t="e"><v>{value}</v></c>'
    if isinstance(value, str):
        return f'<c r="{place}" t="inlineStr"><is><t>{value}</t></is></c>'
    return "" if value is None else f'<c r="{place}"><f>1+1</f><v>{value}</v></c>'


def workbook(far="", **sheets):
    """The least that makes an .xlsx file. A sheet whose name starts with _ is hidden."""
    file, listed, links = io.BytesIO(), "", ""
    with zipfile.ZipFile(file, "w") as archive:
        for k, (name, rows) in enumerate(sheets.items(), 1):
            state = "hidden" if name[0] == "_" else "visible"
            listed += f'<sheet name="{name}" sheetId="{k}" r:id="r{k}" state="{state}"/>'
            links += f'<Relationship Id="r{k}" Type="{RELATIONS}/worksheet" Target="worksheets/{k}.xml"/>'
            lines = (
                "".join(cell(v, f"{'ABCDEFGH'[j]}{i}") for j, v in enumerate(row))
                for i, row in enumerate(rows, 1)
            )
            data = "".join(f'<row r="{i}">{line}</row>' for i, line in enumerate(lines, 1))
            archive.writestr(
                f"xl/worksheets/{k}.xml", f"<worksheet><sheetData>{data}{far}</sheetData></worksheet>"
            )
        space = f'xmlns:r="{RELATIONS}"'
        archive.writestr("xl/workbook.xml", f"<workbook {space}><sheets>{listed}</sheets></workbook>")
        archive.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        main = f'Type="{RELATIONS}/officeDocument" Target="xl/workbook.xml"'
        archive.writestr("_rels/.rels", f'<Relationships><Relationship Id="r" {main}/></Relationships>')
    return file.getvalue()


def table(points, header="xyz"):
    return [list(header), *points.tolist()]


SHEETS = {
    "bare": RING.tolist(),
    "titles with numbers": [["Strip 7"], ["Width", 3, "Length", 40], [1, 2, 3], [], *table(RING)],
    "off the corner": [[], [], *([None, None, *row] for row in table(RING, ["X (mm)", "Y (mm)", "Z (mm)"]))],
    "bare, off the corner": [[], *([None, *row] for row in RING.tolist())],
    "numbers as text": [list("xyz"), *([str(x).replace(".", ",") for x in row] for row in RING.tolist())],
    "notes at the side": [
        [*row, None, *{2: ["L", 4.5], 3: ["A", 7]}.get(k, [])] for k, row in enumerate(table(RING))
    ],
    "some as text": [[x, str(y).replace(".", ","), z] for x, y, z in RING.tolist()],
    "numbered": [["No.", *"xyz"], *([k + 1, *row] for k, row in enumerate(RING.tolist()))],
    "remark below": [*table(RING), [], ["Measured on Monday"]],
    "header over two lines": table(RING, ["x\n(mm)", "y\n(mm)", "z\n(mm)"]),
}


@pytest.mark.parametrize("rows", SHEETS.values(), ids=SHEETS)
def test_one_ring_however_it_is_laid_out(rows):
    assert decode(workbook(Notes=[["Read me"]], Data=rows, Empty=[]), "a.xlsx").curves == [el.Curve(RING)]


def test_each_sheet_with_x_and_y_is_a_curve():
    data = workbook(Setup=[[1, 2], [3, 4]], Before=table(RING), After=table(OTHER), _old=table(RING))
    reading = decode(data, "a.xlsx")
    assert (reading.curves, reading.names) == ([el.Curve(RING), el.Curve(OTHER)], ["Before", "After"])
    assert "left out: Setup" in reading.notes[0]


@pytest.mark.parametrize(
    "first", [[[1, 2], [3, 4]], [*table(RING), [1, "two", 3]]], ids=["unnamed", "damaged"]
)
def test_sheets_in_doubt_are_a_choice(first):
    data = workbook(First=first, Second=table(OTHER)[first[0] != list("xyz") :])
    with pytest.raises(el.ChoiceError) as caught:
        decode(data, "a.xlsx")
    assert decode(data, "a.xlsx", **caught.value.choices["Only the sheet Second"]).curves == [el.Curve(OTHER)]


def opendocument(empty_rows, after=""):
    """A triangle. As in LibreOffice's files, empty cells fill each row, and empty rows the sheet."""
    value = '<table:table-cell office:value-type="float" office:value="{}"/>'.format
    rest, row = (
        '<table:table-cell table:number-columns-repeated="999"/>',
        "<table:table-row{}>{}</table:table-row>".format,
    )
    rows = "".join(row("", value(x) + value(y) + rest) for x, y in ((0, 0), (3, 0), (3, 4)))
    rows += row(f' table:number-rows-repeated="{empty_rows}"', rest) + (
        after and row("", rest + value(after))
    )
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="A">{rows}</table:table>')
    return file.getvalue()


def test_opendocument_is_read_unless_a_far_cell_would_fill_the_memory():
    assert decode(opendocument(10**6), "a.ods").curves[0].length == 12
    with pytest.raises(el.InputError, match="limit"):
        decode(opendocument(20_000, after="1"), "a.ods")


def test_a_table_under_the_name_of_a_workbook_is_read():
    assert decode(b"x\ty\n0\t0\n3\t0\n3\t4\n", "a.xls").curves[0].length == 12


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (workbook(Data=[[], *table(RING[:4]), [1, "#DIV/0!", 2], *RING[4:].tolist()]), "sheet Data: line 7"),
        (workbook(Data=[*table(RING[:4]), ["#REF!"] * 3, *RING[5:].tolist()]), "line 6"),
        (workbook(Data=[*table(RING), ["Mean", 0.1, 0.2]]), "line 14"),
        (workbook(Data=table(RING))[:-30], "damaged"),
        (workbook('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>', Data=table(RING)), "limit"),
        (workbook(Data=[["Nothing yet"]]), "no curve"),
    ],
    ids=range(6),
)
def test_a_workbook_that_is_damaged_or_too_large_is_refused(data, cause):
    with pytest.raises(el.InputError, match=cause):
        decode(data, "a.xlsx")
