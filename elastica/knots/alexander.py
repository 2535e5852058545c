"""The Alexander polynomial of a diagram, in Python's integers."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

from elastica.errors import InputError
from elastica.knots.codes import Code

# A Laurent polynomial maps powers to coefficients, and a row maps arcs to polynomials. Neither holds a zero.
Laurent = dict[int, int]
Row = dict[int, Laurent]

# The determinant's cost, as size³ × bits², that takes a few seconds.
_MOST_WORK = 4e13


def alexander_of(code: Code) -> tuple[int, ...]:
    """Return the coefficients, the first one positive: a first minor of the matrix of crossings and arcs."""
    count = len(code) // 2
    rows: dict[int, Row] = defaultdict(dict)
    arc = 0
    for crossing, on_top, sign in code:
        if on_top:
            add_product(rows[crossing], arc % count, {0: 1, 1: -1}, {0: 1})
            continue
        right, left = (arc, arc + 1) if sign > 0 else (arc + 1, arc)
        add_product(rows[crossing], right % count, {1: 1}, {0: 1})
        add_product(rows[crossing], left % count, {0: -1}, {0: 1})
        arc += 1
    minor = [{arc: entry for arc, entry in row.items() if arc} for row in list(rows.values())[1:]]
    coefficients = _determinant(_without_units(minor))
    return tuple(value if coefficients[0] > 0 else -value for value in coefficients)


def add_product(row: dict[Any, Laurent], key: object, one: Laurent, other: Laurent) -> None:
    """Add the product of two polynomials to an entry."""
    total = row.pop(key, {})
    for p, a in one.items():
        for q, b in other.items():
            total[p + q] = total.get(p + q, 0) + a * b
    if total := {power: value for power, value in total.items() if value}:
        row[key] = total


def _without_units(rows: list[Row]) -> list[Row]:
    """Eliminate on entries ±tᵏ, which needs no division, and leaves a few rows of hundreds."""
    while True:
        users = defaultdict(list)
        for row in rows:
            for arc in row:
                users[arc].append(row)
        units = [
            ((len(row) - 1) * (len(users[arc]) - 1), number, arc)
            for number, row in enumerate(rows)
            for arc, entry in row.items()
            if len(entry) == 1 and abs(*entry.values()) == 1
        ]
        if not units:
            return rows
        _, number, arc = min(units)
        pivot = rows.pop(number)
        ((shift, sign),) = pivot.pop(arc).items()
        for row in users[arc]:
            factor = {power - shift: -sign * value for power, value in row.pop(arc, {}).items()}
            for other, entry in pivot.items() if factor else ():
                add_product(row, other, factor, entry)


def _determinant(rows: list[Row]) -> list[int]:
    """Return the coefficients, as the digits of one integer: Bareiss's determinant at t = a large power of 2."""
    arcs = sorted({arc for row in rows for arc in row})
    bits = 2 + sum(sum(abs(c) for entry in row.values() for c in entry.values()).bit_length() for row in rows)
    powers = [[power for entry in row.values() for power in entry] for row in rows]
    if len(rows) ** 3 * (bits * sum(max(used) - min(used) for used in powers)) ** 2 > _MOST_WORK:
        raise InputError("the curve is too tangled for its Alexander polynomial to be found in seconds")
    matrix = [
        [sum(c << bits * (power - min(used)) for power, c in row.get(arc, {}).items()) for arc in arcs]
        for row, used in zip(rows, powers, strict=True)
    ]
    value = 1
    while matrix:
        pivot = matrix.pop(next(number for number, row in enumerate(matrix) if row[0]))
        matrix = [
            [(pivot[0] * a - row[0] * b) // value for a, b in zip(row[1:], pivot[1:], strict=True)]
            for row in matrix
        ]
        value = pivot[0]
    digits: list[int] = []
    half = 1 << bits - 1
    while value:
        value, digit = divmod(value + half, 2 * half)
        if digits or digit != half:
            digits.append(digit - half)
    return digits
