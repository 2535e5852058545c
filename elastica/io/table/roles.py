"""What each column of a table is for: a coordinate, the number of a point, or the label of its curve."""

import re
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from elastica.arrays import FloatArray, norm
from elastica.errors import ChoiceError, InputError
from elastica.io.base import Notes
from elastica.io.closure import end_gap, longest_edge
from elastica.io.options import Columns
from elastica.io.table.dialect import Layout, number
from elastica.io.table.headers import axes_in, chosen_columns, listed, unit_in
from elastica.io.table.units import known

_GENERIC = re.compile(r"(?:v|var|col|column|field|unnamed)?\W{0,2}\d*", re.I)
_NUMBER_OF = r"[\W_]?(?:id|ids|no\.?|nr\.?|num|idx|index|number|identifier|#)?"
_OF_A_POINT = re.compile(
    r"(?i)|#|i|n|id|idx|index|no\.?|nr\.?|number|unnamed: 0|"
    rf"(?:row|point|pt|vertex|node|atom|bead|particle|monomer|residue|res|order|seq|sequence){_NUMBER_OF}"
)
_OF_A_CURVE = re.compile(
    r"(?i)(?:curve|component|strand|loop|path|contour|polyline|frame|timestep|group|chain|ring|shape|object|"
    rf"segment|part|track|mol|molecule){_NUMBER_OF}"
)
_ANGLE = re.compile(r"(?i)\b(?:lat|lon|lng|long|latitude|longitude|theta|phi|angle|azimuth|θ|φ)\b|\bdeg|°")
# A curve has at least this many rows, so shorter runs of one value are no labels.
_SHORTEST_RUN = 3
# Fewer whole numbers rise in step by chance, as the corners of a small polygon do.
_SHORTEST_COUNT = 5


@dataclass(frozen=True)
class Roles:
    """The coordinates, the columns that say which curve a point is on, and those that may give its place."""

    axes: list[int]
    labels: list[int]
    ids: list[int]


def roles_of(
    choice: Columns | None, names: list[str], rows: list[list[str]], layout: Layout, notes: Notes
) -> Roles:
    """Return the roles, from the caller's choice, the header or the first rows. Name the other columns."""
    if any(re.fullmatch(r"(?i)parent[\W_]?(?:id)?", name) for name in names):
        raise InputError("a column of parents describes a tree that branches; save one branch without it")
    axes = chosen_columns(choice, names, layout.width) if choice else _guessed(names, rows, layout)
    cells = {k: [row[k] for row in rows if k < len(row)] for k in range(layout.width) if k not in axes}
    others = [k for k, values in cells.items() if any(values) or "".join(names[k : k + 1])]
    seldom = {k for k in others if 2 * sum(a != b for a, b in pairwise(cells[k])) < len(rows)}
    if any(names):
        # A column without a name may hold remarks at the side.
        kept = [k for k in others if names[k] or all(cells[k])]
        ids = [k for k in kept if _OF_A_POINT.fullmatch(names[k]) and k not in seldom]
        labels = [
            k
            for k in kept
            if (k in seldom and _is_bookkeeping(names[k]))
            or (ids and _OF_A_CURVE.fullmatch(names[k]) and 2 * len(set(cells[k])) < len(rows))
        ]
    else:
        labels = [k for k in seldom if _is_label(_whole(rows, k))]
        ids = [k for k in others if k not in seldom and len(_whole(rows, k))][:1]
    unused = [k for k in others if k not in labels or not names]
    if len(axes) > 3:
        notes.append(f"the {len(rows)} rows are taken as the coordinates of {len(axes):,} points")
    if not choice and (unused or not (axes_in(names) or all(map(_GENERIC.fullmatch, names)))):
        rest = f"; left out: {listed(unused, names)}" if unused else ""
        notes.append(f"columns {listed(axes, names)} are taken as the coordinates{rest}")
    return Roles(axes, labels, ids)


def _guessed(names: list[str], rows: list[list[str]], layout: Layout) -> list[int]:
    numeric, named = list(layout.numeric), axes_in(names)
    if len(named) > 1:
        raise _undecided("more than one set of columns is named x and y", named, names, layout)
    if named:
        units = {unit_in(names[k]) for k in named[0]} - {""}
        if len(units) > 1 and not all(map(known, units)):
            raise _undecided("the coordinates have different units", [], names, layout)
        return named[0]
    if not all(_GENERIC.fullmatch(name) or _is_bookkeeping(name) for name in names):
        columns = [k for k in numeric if not (names[k] and _is_bookkeeping(names[k]))]
        if angles := [k for k in columns if _ANGLE.search(names[k].replace("_", " "))]:
            cause = f"no columns are named x and y, and {names[angles[0]][:30]} is an angle, not a length"
            raise _undecided(f"{cause}; convert the points to x and y", [], names, layout)
        if len(columns) != 2:
            raise _undecided("no columns are named x and y", _likely(columns), names, layout)
        return columns
    if len(numeric) <= 3:  # Whether one of three counts the rows shows only in the whole table.
        return [
            k
            for k in numeric
            if len(numeric) == 2 or not any(names[k : k + 1]) or not _is_bookkeeping(names[k])
        ]
    outer = (k for k in (numeric[0], numeric[-1]) if _counts(values := _whole(rows, k)) or _is_label(values))
    counter = next(outer, None)
    if len(columns := [k for k in numeric if k != counter]) == 3:
        return columns
    if names or len(rows) not in (2, 3):
        cause = f"each line has {len(numeric)} numbers and no header says what they are"
        raise _undecided(cause, _likely(columns), names, layout)
    return numeric


def settled_axes(points: FloatArray, axes: list[int], rows: list[list[str]], layout: Layout) -> list[int]:
    """Return the coordinates among three columns without names, of which an outer one may be none."""
    for k in (0, 2):
        values, rest = points[:, k], np.delete(points, k, axis=1)
        if len(values) < _SHORTEST_RUN or (values % 1).any() or (k == 2 and not np.ptp(values)):
            continue
        # Programs print an index as 7, and a coordinate as 7.0.
        is_bare = all(row[axes[k]].lstrip("-").isdecimal() for row in rows if axes[k] < len(row))
        counts = _counts(values) and len(values) >= _SHORTEST_COUNT and values[0] in (0, 1)
        flat = np.pad(rest, ((0, 0), (0, 1)))
        runs = np.split(flat, np.flatnonzero(np.diff(values) < 0) + 1) if counts else [flat]
        is_loop = all(len(run) > 3 and end_gap(run) <= 2 * longest_edge(run) for run in runs)
        # As a coordinate, a count would pull a loop apart, or barely tilt a curve of much longer steps.
        if k == 0 and counts and (is_loop or (is_bare and np.median(norm(np.diff(flat, axis=0))) > 3)):
            return axes[1:]
        is_plain = not (rest % 1).any()
        is_index = counts or (len(values) >= (_SHORTEST_COUNT if is_plain else 0) and _could_number(values))
        is_label = _is_label(values) and (is_bare or bool(np.ptp(values)))
        if is_label or (is_index and (is_bare or (k == 0 and (counts or is_loop)))):
            what, pair = "the curves' labels" if is_label else "an index", [a for a in axes if a != axes[k]]
            raise ChoiceError(
                f"column {axes[k]} could be {what}, or the coordinate {'xyz'[k]}",
                {
                    f"Column {axes[k]} is {'a label' if is_label else 'an index'}": _picking(pair),
                    f"Column {axes[k]} is {'xyz'[k]}": _picking(axes),
                },
            )
    return axes


def _is_bookkeeping(name: str) -> bool:
    return bool(_OF_A_POINT.fullmatch(name) or _OF_A_CURVE.fullmatch(name))


def _whole(rows: list[list[str]], column: int) -> FloatArray:
    """Return a column's numbers if all are whole, and otherwise none."""
    values = np.array([number(row[column], ".") if column < len(row) else None for row in rows], dtype=float)
    values = values[~np.isnan(values)]
    return values if (np.abs(values) < 1e15).all() and not (values % 1).any() else values[:0]


def _counts(values: FloatArray) -> bool:
    """Whether whole numbers go up by one, but for fresh starts."""
    steps = np.diff(values)
    return len(values) > 1 and bool(((steps == 1) | ((values[1:] == values[0]) & (steps < -1))).all())


def _could_number(values: FloatArray) -> bool:
    """Whether whole numbers only rise, or count but for fresh starts, or are a count in another order."""
    return bool((np.diff(values) > 0).all() or _counts(values) or _counts(np.sort(values)))


def _is_label(values: FloatArray) -> bool:
    """Whether whole numbers rise in runs, each of which could be a curve. A sample may cut the last one short."""
    starts = np.flatnonzero(np.diff(values)) + 1
    runs = np.diff(starts, prepend=0)
    is_rising = len(values) > 0 and bool((np.diff(values) >= 0).all())
    return is_rising and bool((runs >= _SHORTEST_RUN).all())


def _likely(columns: list[int]) -> list[list[int]]:
    """Return the sets of neighbouring columns that are most often meant."""
    triples = [columns[start : start + 3] for start in range(min(len(columns) - 2, 4))]
    return triples + ([columns[:2], columns[-2:]] if 2 < len(columns) < 5 else [])


def _picking(columns: list[int]) -> dict[str, str]:
    return {"columns": ",".join(map(str, columns))}


def _undecided(cause: str, offers: list[list[int]], names: list[str], layout: Layout) -> InputError:
    if not offers:
        return InputError(f"{cause}. The columns are {listed(range(layout.width), names)}")
    labels = (
        "Take " + (", ".join(names[k][:20] for k in offer) if all(names[k] for k in offer) else "")
        if names and len(set(names)) == len(names) and all(names[k] for k in offer)
        else f"Take columns {', '.join(map(str, offer))}"
        for offer in offers
    )
    return ChoiceError(cause, dict(zip(labels, map(_picking, offers), strict=True)))
