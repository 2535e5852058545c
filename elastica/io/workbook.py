"""Excel and OpenDocument workbooks, through python-calamine. Each sheet is read as a table."""

import csv
import io
import re
import zipfile
from dataclasses import replace
from typing import Any

from elastica.errors import ChoiceError, InputError
from elastica.io import table
from elastica.io.base import Format, Source, Strand
from elastica.io.disk import check_bytes
from elastica.io.table.dialect import number
from elastica.io.table.headers import axes_in

# calamine sets aside memory for the whole rectangle round a sheet's cells, however few are filled.
_MOST_CELLS = 10_000_000
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c [^<>]{0,99}?\br=["']([A-Z]+)(\d+)["'][^<>]{0,199}(?<!/)>""")
_MOST_OFFERED = 8

Rows = list[list[Any]]


def read(source: Source) -> list[Strand]:
    sheets, wanted = _sheets(source.data), source.options.sheet
    if wanted is not None and wanted not in sheets:
        raise InputError(
            f"no sheet with numbers is named {wanted[:40]!r}; they are {', '.join(sheets)[:300]}"
        )
    titled = [name for name, rows in sheets.items() if _header_row(rows) is not None]
    names = [wanted] if wanted is not None else titled or list(sheets)
    offers = {f"Only the sheet {name}": {"sheet": name} for name in names[:_MOST_OFFERED]}
    if len(names) > 1 and not titled:
        raise ChoiceError("several sheets hold numbers, and none has columns named x and y", offers)
    if wanted is None and (others := [name for name in sheets if name not in names]):
        source.notes.append(f"sheets without columns named x and y are left out: {', '.join(others)[:300]}")
    strands = []
    for name in names:
        sheet = replace(source, data=_as_text(sheets[name]), notes=[])
        try:
            strands += [replace(strand, name=name) for strand in table.read(sheet)]
        except InputError as error:
            if len(names) > 1 and not isinstance(error, ChoiceError):
                raise ChoiceError(f"sheet {name}: {error}", offers) from None
            raise error.within(f"sheet {name}") from None
        source.notes.extend(f"sheet {name}: {note}" for note in sheet.notes)
    return strands


def _sheets(data: bytes) -> dict[str, Rows]:
    """Return the visible sheets that have two rows of two numbers or more."""
    import python_calamine as calamine

    try:
        if data.startswith(b"PK"):
            _check_archive(data)
        book = calamine.load_workbook(io.BytesIO(data))
        shown = [s.name for s in book.sheets_metadata if s.visible == calamine.SheetVisibleEnum.Visible]
        sheets = {
            name: book.get_sheet_by_name(name, load_merged_cells=False).to_python(False, preserve_errors=True)
            for name in shown
        }
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException:  # A panic in calamine's Rust is no Exception.
        raise InputError("the workbook is damaged, or locked with a password") from None
    return {name: rows for name, rows in sheets.items() if sum(map(_has_numbers, rows)) > 1}


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_bytes(sum(member.file_size for member in archive.infolist()))
        if "xl/workbook.bin" in archive.namelist():
            raise InputError("binary Excel workbooks are not read; save it as .xlsx")
        counted = _ods_cells if "content.xml" in archive.namelist() else _xlsx_cells
        if sum(counted(archive.read(name)) for name in archive.namelist()) > _MOST_CELLS:
            raise InputError(f"the sheets span more cells than the limit of {_MOST_CELLS:,}")


def _xlsx_cells(sheet: bytes) -> int:
    if not (places := _FILLED_CELL.findall(sheet)):
        return 0
    letters = max({column for column, _ in places}, key=lambda column: (len(column), column))
    width = sum((letter - ord("A") + 1) * 26**k for k, letter in enumerate(letters[::-1]))
    return width * max(int(row) for _, row in places)


def _ods_cells(content: bytes) -> int:
    def count(text: bytes, tag: bytes, what: bytes) -> int:
        filled = text[: text.find(b">", text.rfind(b"value-type=")) + 1] if b"value-type=" in text else b""
        return filled.count(tag) + sum(int(n) - 1 for n in re.findall(what + rb"-repeated=.(\d+)", filled))

    return sum(
        count(sheet, b"<table:table-row", b"rows")
        * max(count(row, b"<table:table-cell", b"columns") for row in sheet.split(b"<table:table-row"))
        for sheet in content.split(b"</table:table>")
    )


def _has_numbers(row: list[Any]) -> bool:
    return sum(bool(re.match(r"\s*[-+−]?[.,]?\d", str(cell))) for cell in row if cell != "") > 1


def _header_row(rows: Rows) -> int | None:
    texts = ([cell if isinstance(cell, str) else "" for cell in row] for row in rows[:100])
    return next((index for index, names in enumerate(texts) if axes_in(names)), None)


def _spelled(cell: Any) -> str:
    """Return a cell on one line, and a whole number without a point. An error's value is #DIV/0! or the like."""
    return " ".join(str(getattr(cell, "value", cell)).split()).removesuffix(".0")


def _with_a_comma(cell: Any) -> Any:
    """Return a number that was typed as text with a decimal comma, as the sheet's other numbers are."""
    value = number(cell, ",") if isinstance(cell, str) else None
    return cell if value is None else value


def _as_text(rows: Rows) -> bytes:
    """Return a line for each row. What stands above the header is a comment, whatever numbers it has."""
    text, header = io.StringIO(), _header_row(rows) or 0
    words = (cell for row in rows for cell in row if isinstance(cell, str) and "," in cell)
    if any(number(word, ",") is not None and number(word, ".") is None for word in words):
        rows = [[_with_a_comma(cell) for cell in row] for row in rows]
    cells = [list(map(_spelled, row)) for row in rows]
    text.writelines(f"# {' '.join(row).strip()}\n" if any(row) else "\n" for row in cells[:header])
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(cells[header:])
    return text.getvalue().encode(errors="replace")


FORMAT = Format(read, has_columns=True)
