"""What a caller can decide about reading a file."""

import reprlib
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any, TypedDict

import numpy as np

from elastica import checks
from elastica.errors import InputError

Columns = tuple[int | str, ...]
ColumnChoice = str | Sequence[int | str] | None


class Answers(TypedDict, total=False):
    """The keywords of `read` that are needed only after a `ChoiceError` has offered them."""

    header: bool | None
    split: bool | None
    order: str | None
    decimal: str | None
    sheet: str | None


@dataclass(frozen=True)
class Options:
    """The keywords of `read`. None leaves a matter to the file."""

    closed: bool | None = None
    columns: Columns | None = None
    arcs: bool | None = None
    header: bool | None = None
    split: bool | None = None
    order: str | None = None
    decimal: str | None = None
    sheet: str | None = None

    @classmethod
    def checked(cls, columns: ColumnChoice, **given: Any) -> "Options":
        for name, value in given.items():
            checks.choice("an option's name", name, cls.__dataclass_fields__)
            if name in ("closed", "arcs", "header", "split"):
                given[name] = checks.flag(name, value)
            elif value is not None and name == "sheet":
                checks.instance(name, value, str)
            elif value is not None:
                checks.choice(name, value, ("rows", "ids") if name == "order" else (".", ","))
        return cls(columns=_columns(columns), **given)


def _columns(columns: ColumnChoice) -> Columns | None:
    if columns is None:
        return None
    given: list[object] = list(columns) if isinstance(columns, list | tuple | range | np.ndarray) else []
    if isinstance(columns, str):
        words = [word.strip() for word in columns.split("," if "," in columns else None)]
        given = [int(word) if word.isdecimal() and len(word) < 9 else word for word in words]
    usable = [k if isinstance(k, str) else int(k) for k in given if isinstance(k, str | Integral)]
    if len(given) not in (2, 3) or len(set(usable)) != len(given) or bool in map(type, given):
        raise InputError(f"columns must be 2 or 3 different names or positions, not {reprlib.repr(columns)}")
    return tuple(usable)
