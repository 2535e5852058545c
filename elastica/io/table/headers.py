"""A table's header, and the columns that it names x, y and z."""

import re
import reprlib
from collections.abc import Sequence

from elastica.errors import InputError
from elastica.io.options import Columns
from elastica.io.table.dialect import Layout, content, is_number, split

_UNIT = re.compile(r"[(\[]([^()\[\]]{0,20})[)\]]|(?:/|\bin\b|[\W_])(mm|cm|km|nm|um|µm|μm|m|px|ft|in|å)$")
_FILLER = re.compile(r"positions?|pos|coordinates?|koordinate|coords?|points?|vertex|axis|value|^p(?=[xyz]$)")
_NUMBERED = re.compile(r"(?:x|points?|coords?)[\W_]?(\d)\]?")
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
    if separator != layout.separator or separator is None:  # A title can have as many words.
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


def unit_in(name: str) -> str:
    """Return the unit in a column's name, or ""."""
    return "".join(unit.groups("")).strip() if (unit := _UNIT.search(name.lower())) else ""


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
            raise InputError(f"{cause}; the columns are {listed(range(width), names)}")
        columns += matches
    if len(set(columns)) < len(columns):
        raise InputError(f"columns {reprlib.repr(choice)} name one column twice")
    return columns


def listed(columns: Sequence[int], names: Sequence[str]) -> str:
    shown = [f"{k} ({names[k][:30]})" if k < len(names) and names[k] else str(k) for k in columns[:12]]
    return ", ".join(shown) + (", …" if len(columns) > 12 else "")
