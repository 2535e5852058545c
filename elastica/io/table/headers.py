"""Which columns of a table are the coordinates."""

import re
import reprlib
from collections.abc import Sequence

import numpy as np

from elastica.errors import InputError
from elastica.io.base import Columns, Notes
from elastica.io.table.dialect import Layout, is_number, number, split

_UNIT = re.compile(r"[(\[]([^()\[\]]{0,20})[)\]]|(?:/|\bin\b|[\W_])(mm|cm|km|nm|um|µm|μm|m|px|ft|in|å)$")
_FILLER = re.compile(r"positions?|pos|coordinates?|koordinate|coords?|points?|vertex|axis|value|^p(?=[xyz]$)")
_NUMBERED = re.compile(r"(?:x|points?|coords?)[\W_]?(\d)\]?")
_GENERIC = re.compile(r"(?:v|var|col|column|field|unnamed)?\W{0,2}\d*")
_INDEX = re.compile(r"|#|i|n|id|idx|index|no\.?|nr\.?|row|point|vertex|node")
_CURVE = re.compile(
    r"(?:curve|component|strand|loop|path|contour|polyline|frame)[\W_]?(?:id|no|index|number)?"
)
_QUANTITY = re.compile(
    r"\b([a-z]|id|index|time|lon|lat|longitude|latitude|east|north|easting|northing|radius|theta|phi|alpha|beta|"
    r"weight|curvature|kappa|torsion|temp|temperature|pressure|speed|width|height|depth|thickness|value|error)\b",
    re.I,
)


def names_in(text: str, layout: Layout) -> list[str]:
    """Return the names in a header line. A unit stays with its name, even if white space separates cells."""
    separator = layout.separator or next((mark for mark in "\t;," if mark in text.strip()), None)
    if separator and separator in text:
        return split(text, separator)
    return split(re.sub(r"\s(?=[(\[])|\s?(?<=/)\s|\s(?=/)", "", " ".join(text.split())), None)


def axes_in(names: Sequence[str]) -> list[list[int]]:
    """Return each set of columns named x, y and perhaps z. Plain names outrank ones like x_error."""
    groups: dict[tuple[str, ...], dict[str, list[int]]] = {}
    for column, name in enumerate(names):
        spaced = re.sub(r"(?<=[a-z])(?=[XYZ]\b)", " ", name[:80]).lower()
        words = re.findall(r"[^\W_]+", _FILLER.sub(" ", _UNIT.sub(" ", spaced).strip()))
        letters = [word for word in words if word in ("x", "y", "z")]
        if len(letters) == 1:
            rest = tuple(word for word in words if word != letters[0])
            groups.setdefault(rest, {}).setdefault(letters[0], []).append(column)
    complete = {rest: group for rest, group in groups.items() if "x" in group and "y" in group}
    found = []
    for group in [complete[()]] if () in complete else complete.values():
        for pick in sorted({0, max(map(len, group.values())) - 1}):
            found.append([group[axis][min(pick, len(group[axis]) - 1)] for axis in "xyz" if axis in group])
    numbered = sorted(
        (match[1], column)
        for column, name in enumerate(names)
        if (match := _NUMBERED.fullmatch(name.lower()))
    )
    if not found and "".join(digit for digit, _ in numbered) in ("01", "12", "012", "123"):
        found.append([column for _, column in numbered])
    return found


def could_be_header(names: Sequence[str], layout: Layout) -> bool:
    """Whether a line without x and y names the columns, and is not just a title of as many words."""
    if len(names) != layout.width or any(map(is_number, names)):
        return False
    if layout.separator is None:
        return sum(bool(_QUANTITY.search(name)) for name in names) >= 2
    return all(names[column] for column in layout.numeric[1:])


def curve_column(names: Sequence[str]) -> int | None:
    """Return the column that says which curve a point belongs to, if there is one."""
    return next((column for column, name in enumerate(names) if _CURVE.fullmatch(name.lower())), None)


def chosen_columns(choice: Columns, names: Sequence[str], width: int) -> list[int]:
    """Return the positions of the columns that the caller asked for."""
    columns = []
    for wanted in choice:
        if isinstance(wanted, int):
            matches = [wanted] if 0 <= wanted < width else []
        else:
            matches = [k for k, name in enumerate(names) if name == wanted] or [
                k
                for k, name in enumerate(names)
                if wanted.lower() in (name.lower(), _UNIT.sub("", name.lower()).strip())
            ]
        if len(matches) != 1:
            raise InputError(
                f"there is {'more than one' if matches else 'no'} column {reprlib.repr(wanted)}; "
                f"the columns are {_listed(range(width), names)}"
            )
        columns += matches
    if len(set(columns)) < len(columns):
        raise InputError(f"columns {reprlib.repr(choice)} name one column twice")
    return columns


def guessed_columns(
    names: Sequence[str], rows: Sequence[Sequence[str]], layout: Layout, notes: Notes
) -> list[int]:
    """Return the coordinate columns, from the header if there is one and else from the first rows."""
    numeric, named = list(layout.numeric), axes_in(names)
    ask = f"choose the coordinates among the columns {_listed(range(layout.width), names)}"
    if len(named) > 1:
        raise InputError(f"more than one set of columns is named x and y; {ask}")
    if named:
        columns = named[0]
        units = {"".join(unit.groups("")) for k in columns if (unit := _UNIT.search(names[k].lower()))}
        if len(units) > 1:
            raise InputError(f"the coordinates have different units; convert them, or {ask}")
        others = [k for k in numeric if k not in columns and not _is_bookkeeping(names[k])]
        if len(columns) == 2 and others:
            notes.append(f"no column is named z, so the curve is flat; left out: {_listed(others, names)}")
        return columns

    if not all(_GENERIC.fullmatch(name.lower()) or _is_bookkeeping(name) for name in names):
        columns = [k for k in numeric if not (names[k] and _is_bookkeeping(names[k]))]
        if len(columns) != 2:
            raise InputError(f"no columns are named x and y; {ask}")
    else:
        counters = [k for k in (numeric[0], numeric[-1]) if _counts(rows, k, surely=len(numeric) == 3)]
        if len(numeric) == 2 or (len(numeric) == 3 and numeric[0] not in counters):
            if len(numeric) == 3 and len(rows) > 2 and _steps_by_one(rows, numeric[0]):
                notes.append(f"column {numeric[0]} is taken as x, though it could be an index")
            return numeric
        columns = [k for k in numeric if k not in counters[:1]]
        if len(columns) > 3:
            raise InputError(f"each line has {len(numeric)} numbers and no header says what they are; {ask}")
    notes.append(
        f"columns {_listed(columns, names)} are taken as the coordinates; choose others if that is wrong"
    )
    return columns


def _is_bookkeeping(name: str) -> bool:
    return bool(_INDEX.fullmatch(name.lower()) or _CURVE.fullmatch(name.lower()))


def _steps_by_one(rows: Sequence[Sequence[str]], column: int) -> bool:
    values = _values(rows, column)
    return bool(np.isfinite(values).all() and (values[1:] == values[:-1] + 1).all())


def _values(rows: Sequence[Sequence[str]], column: int) -> np.ndarray:
    return np.array([number(row[column], ".") if column < len(row) else None for row in rows], dtype=float)


def _counts(rows: Sequence[Sequence[str]], column: int, surely: bool) -> bool:
    """Whether a column numbers the rows. Unless it must do so `surely`, an atomic number will do as well."""
    values = _values(rows, column)
    if not len(values) or not (np.abs(values) < 1e15).all() or (values % 1).any():
        return False
    steps = np.diff(values)
    onward = (steps == 1) | ((values[1:] == values[0]) & (steps < -1))
    if surely:
        return len(values) > 4 and values[0] in (0, 1) and bool(onward.all())
    return bool(onward.all() or (steps > 0).all() or (column == 0 and not steps.any()))


def _listed(columns: Sequence[int], names: Sequence[str]) -> str:
    shown = [f"{k} ({names[k][:30]})" if k < len(names) and names[k] else str(k) for k in columns[:12]]
    return ", ".join(shown) + (", …" if len(columns) > 12 else "")
