"""Which columns of a table are the coordinates."""

import re
import reprlib
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.io.base import Columns, Notes
from elastica.io.table.dialect import Layout, content, is_number, number, split

_UNIT = re.compile(r"[(\[]([^()\[\]]{0,20})[)\]]|(?:/|\bin\b|[\W_])(mm|cm|km|nm|um|µm|μm|m|px|ft|in|å)$")
_FILLER = re.compile(r"positions?|pos|coordinates?|koordinate|coords?|points?|vertex|axis|value|^p(?=[xyz]$)")
_NUMBERED = re.compile(r"(?:x|points?|coords?)[\W_]?(\d)\]?")
_GENERIC = re.compile(r"(?:v|var|col|column|field|unnamed)?\W{0,2}\d*", re.I)
_BOOKKEEPING = re.compile(
    r"(?i)|#|i|n|id|idx|index|no\.?|nr\.?|row|point|vertex|node|(?:curve|component|strand|loop|path|contour|"
    r"polyline|frame|group|chain|ring|shape|object|segment|part|track)[\W_]?(?:id|no|index|number)?"
)
_QUANTITY = re.compile(
    r"\b([a-z]|id|index|time|lon|lat|longitude|latitude|east|north|easting|northing|radius|theta|phi|alpha|beta|"
    r"weight|curvature|kappa|torsion|temp|temperature|pressure|speed|width|height|depth|thickness|value|error)\b",
    re.I,
)


def header_in(line: str, layout: Layout, needs_axes: bool = True) -> list[str]:
    """Return one name a column if a line, perhaps a comment, is a header that fits the rows."""
    text = content(line) or line.strip().lstrip("#%/! ")
    separator = layout.separator or next((mark for mark in "\t;," if mark in text.strip()), None)
    if not separator or separator not in text:  # A unit stays with its name.
        text, separator = re.sub(r"\s(?=[(\[])|\s?(?<=/)\s|\s(?=/)", "", " ".join(text.split())), None
    names, width = split(text, separator), layout.width
    if axes := axes_in(names):
        # Row labels have no name, or the comment's mark for one.
        if len(names) == width - 1 and (not content(line) or layout.numeric[-1] == len(names) > 2):
            return ["", *names]
        fits = len(names) == width or (layout.separator and layout.numeric[-1] < len(names))
        return (names + [""] * width)[:width] if fits and max(axes[0]) < width else []
    if needs_axes or not content(line) or len(names) != width:
        return []
    if width > 2 and names == ["", *map(str, range(width - 1))]:  # A data frame without names.
        return names
    if layout.separator is None:  # A title can have as many words.
        is_named = sum(bool(_QUANTITY.search(name)) for name in names) >= 2
    else:
        is_named = all(names[column] for column in layout.numeric[1:])
    return names if is_named and not any(map(is_number, names)) else []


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
    numbered = sorted((m[1], k) for k, name in enumerate(names) if (m := _NUMBERED.fullmatch(name.lower())))
    if not found and "".join(digit for digit, _ in numbered) in ("01", "12", "012", "123"):
        found.append([column for _, column in numbered])
    return found


def roles(
    choice: Columns | None, names: list[str], rows: list[list[str]], layout: Layout, notes: Notes
) -> tuple[list[int], slice | None]:
    """Return the coordinate columns, and the one that says which curve a point is on. Name the rest."""
    columns = chosen_columns(choice, names, layout.width) if choice else _guessed(names, rows, layout)
    cells = {k: [row[k] for row in rows if k < len(row)] for k in range(layout.width) if k not in columns}
    others = [k for k, values in cells.items() if any(values) or "".join(names[k : k + 1])]
    changes = {k: sum(a != b for a, b in pairwise(cells[k])) for k in others}
    labels = [k for k in others if (_BOOKKEEPING.fullmatch(names[k]) if names else _counts(rows, k, False))]
    label = max((k for k in labels if 2 * changes[k] < len(rows)), key=changes.__getitem__, default=None)
    unused = [k for k in others if k != label or not names]
    if len(columns) > 3:
        notes.append(f"the {len(rows)} rows are taken as the coordinates of {len(columns):,} points")
    if not choice and (unused or not (axes_in(names) or all(map(_GENERIC.fullmatch, names)))):
        rest = f"; left out: {_listed(unused, names)}" if unused else ""
        notes.append(f"columns {_listed(columns, names)} are taken as the coordinates{rest}")
    return columns, None if label is None else slice(label, label + 1)


def doubted_axes(points: FloatArray) -> Notes:
    """Name an outer one of three columns without a header if it holds whole numbers that never fall."""
    rises = (points % 1 == 0).all(axis=0) & (np.diff(points, axis=0) >= 0).all(axis=0)
    doubted = [k for k in (0, 2) if rises[k] and (k == 0 or np.ptp(points[:, k]))]  # A constant z is usual.
    return [f"column {k} is taken as {'xyz'[k]}, though it could be an index" for k in doubted]


def chosen_columns(choice: Columns, names: Sequence[str], width: int) -> list[int]:
    """Return the positions of the columns that the caller asked for."""
    columns = []
    for wanted in choice:
        if isinstance(wanted, int):
            matches = [wanted] if 0 <= wanted < width else []
        else:
            bare = [{name.lower(), _UNIT.sub("", name.lower()).strip()} for name in names]
            matches = [k for k, name in enumerate(names) if name == wanted]
            matches = matches or [k for k, forms in enumerate(bare) if wanted.lower() in forms]
        if len(matches) != 1:
            cause = f"there is {'more than one' if matches else 'no'} column {reprlib.repr(wanted)}"
            raise InputError(f"{cause}; the columns are {_listed(range(width), names)}")
        columns += matches
    if len(set(columns)) < len(columns):
        raise InputError(f"columns {reprlib.repr(choice)} name one column twice")
    return columns


def _guessed(names: list[str], rows: list[list[str]], layout: Layout) -> list[int]:
    """Return the coordinate columns, from the header if there is one and else from the first rows."""
    numeric, named = list(layout.numeric), axes_in(names)
    ask = f"choose the coordinates among the columns {_listed(range(layout.width), names)}"
    if len(named) > 1:
        raise InputError(f"more than one set of columns is named x and y; {ask}")
    if named:
        if len({"".join(unit.groups("")) for k in named[0] if (unit := _UNIT.search(names[k].lower()))}) > 1:
            raise InputError(f"the coordinates have different units; convert them, or {ask}")
        return named[0]
    if not all(_GENERIC.fullmatch(name) or _BOOKKEEPING.fullmatch(name) for name in names):
        columns = [k for k in numeric if not (names[k] and _BOOKKEEPING.fullmatch(names[k]))]
        if len(columns) != 2:
            raise InputError(f"no columns are named x and y; {ask}")
        return columns
    outer = {2: [], 3: numeric[:1]}.get(len(numeric), [numeric[0], numeric[-1]])
    counter = next((k for k in outer if _counts(rows, k, surely=len(numeric) == 3)), None)
    columns = [k for k in numeric if k != counter]
    if len(columns) > 3 and (names or len(rows) not in (2, 3)):
        raise InputError(f"each line has {len(numeric)} numbers and no header says what they are; {ask}")
    return numeric if len(columns) > 3 else columns


def _counts(rows: list[list[str]], column: int, surely: bool) -> bool:
    """Whether a column numbers the rows. Unless it must do so `surely`, it may number curves or atoms."""
    values = np.array([number(row[column], ".") if column < len(row) else None for row in rows], dtype=float)
    if (
        not len(values := values[~np.isnan(values)])
        or not (np.abs(values) < 1e15).all()
        or (values % 1).any()
    ):
        return False
    steps = np.diff(values)
    onward = (steps == 1) | ((values[1:] == values[0]) & (steps < -1))
    if surely:
        return len(values) > 4 and values[0] in (0, 1) and bool(onward.all())
    return bool(onward.all() or ((steps >= 0).all() and (column == 0 or steps.any())))


def _listed(columns: Sequence[int], names: Sequence[str]) -> str:
    shown = [f"{k} ({names[k][:30]})" if k < len(names) and names[k] else str(k) for k in columns[:12]]
    return ", ".join(shown) + (", …" if len(columns) > 12 else "")
