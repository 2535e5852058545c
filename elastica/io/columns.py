"""Named columns of results as CSV."""

import csv
import io
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from elastica.errors import InputError


def table_to_csv(columns: Mapping[str, Any]) -> bytes:
    """Return equally long columns as UTF-8 CSV with a header.

    Numbers read back exactly; None and NaN are empty cells. Text that a spreadsheet would run as a
    formula gets a leading apostrophe.

    >>> from elastica.io import table_to_csv
    >>> table_to_csv({"n": [8, 16], "error": [0.5, None]}).decode().split()
    ['n,error', '8,0.5', '16,']
    """
    lengths = {name: len(values) for name, values in columns.items()}
    if len(set(lengths.values())) > 1:
        raise InputError(f"columns must be equally long, but their lengths are {lengths}")
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, columns))
    writer.writerows(map(_cell, row) for row in zip(*columns.values(), strict=True))
    return text.getvalue().encode(errors="replace")


def _cell(value: Any) -> str:
    if isinstance(value, bool | np.bool_):
        return str(bool(value)).lower()
    if isinstance(value, Integral):
        return str(value)
    if isinstance(value, Real):
        return "" if value != value else repr(float(value))
    text = "" if value is None else str(value)
    is_formula = text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
    return "'" + text if is_formula else text
