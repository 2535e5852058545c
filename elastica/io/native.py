"""The library's own JSON: curves with their monodromy, and results with all that they hold. It is exact."""

import json
import math
import reprlib
from collections.abc import Callable, Sequence
from dataclasses import fields, is_dataclass
from statistics import mode
from typing import Any

import numpy as np

from elastica import checks
from elastica.arrays import frozen
from elastica.errors import InputError
from elastica.geometry.arc import Arc, Shape
from elastica.geometry.curve import Curve
from elastica.geometry.monodromy import Monodromy
from elastica.io import records
from elastica.io.base import MAX_CURVES, Format, Notes, Room, Source, Strand, check_size
from elastica.io.npy import strands_in
from elastica.io.text import at_line, decoded
from elastica.limits import MAX_FILE_BYTES, MAX_VERTICES
from elastica.result import Result
from elastica.solvers.problem import Problem
from elastica.solvers.solution import History, Multipliers, Solution
from elastica.solvers.variations.bending import BendingProblem

_NAME = "elastica"
_VERSION = 1
_MOST_LISTS = 2 * MAX_VERTICES
# A point of a run has its velocity too.
_MOST_NUMBERS = 8 * MAX_VERTICES
_ROOM = Room(curves=10 * MAX_CURVES, size=2 * MAX_FILE_BYTES)


def read(source: Source) -> Sequence[Shape | Strand]:
    document = _parsed(source.data)
    if not isinstance(document, list):
        if source.columns:
            raise InputError("columns can be chosen only in a table or an array")
        return _curves(document)
    try:
        parts = document if np.ndim(document[0]) == 2 else [document]
    except (IndexError, ValueError):
        raise InputError("the list must hold points, or lists of points") from None
    check_size(0, len(parts))
    return [strand for part in parts for strand in strands_in(checks.real_array("the list", part), source)]


def result_from(data: bytes) -> Result:
    """Return what `write_result` saved."""
    document = _parsed(data)
    shapes = _curves(document, may_be_empty=True)
    if "solution" in document and shapes:
        return _solution(shapes[0], _entry(document, "solution", dict))
    if "result" not in document:
        raise InputError('this file holds curves but no "result" or "solution"; `read` gives the curves')
    try:
        result = records.unpacked(document["result"], shapes)
        checks.instance('"result"', result, Result)
        result.curves, result.table  # noqa: B018  (They fail now, not later, if the fields do not fit.)
    except InputError:
        raise
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError) as error:
        raise InputError(f'the entry "result" is damaged: {reprlib.repr(error)}') from None
    return result


def _solution(curve: Shape, saved: dict[str, Any]) -> Solution:
    if not isinstance(curve, Curve):
        raise InputError("a solution's curve cannot be an arc")
    asked = _entry(saved, "problem", dict)
    area, volume = _entry(asked, "area", list), _entry(asked, "volume", list)
    return Solution(
        curve=curve,
        problem=Problem(area, volume, _entry(asked, "n", int), curve.monodromy),
        multipliers=_built(Multipliers, _entry(saved, "multipliers", dict), _series),
        history=_built(History, _entry(saved, "history", dict), _series),
        converged=_entry(saved, "converged", bool),
        method=_entry(saved, "method", str),
        message=_entry(saved, "message", str),
        rod=_built(BendingProblem, saved["rod"], checks.number) if "rod" in saved else None,
    )


def write_result(result: Result, notes: Notes) -> bytes:
    shapes = [shape for shape in result.curves if shape is not None]
    if isinstance(result, Solution):  # Its entries are documented, for other programs to read.
        return write_curves(shapes, notes, solution=_solution_entry(result))
    times = {} if result.frame_times is None else {"times": result.frame_times.tolist()}
    return write_curves(shapes, notes, **times, result=records.packed(result, shapes))


def _solution_entry(solution: Solution) -> dict[str, Any]:
    return {
        "problem": {key: value for key, value in _plain(solution.problem).items() if key != "monodromy"},
        "method": solution.method,
        "converged": bool(solution.converged),
        "message": solution.message,
        "multipliers": _plain(solution.multipliers),
        "residuals": {"violation": _plain(solution.violation), "optimality": _plain(solution.optimality)},
        "history": _plain(solution.history),
        **({"rod": _plain(solution.rod)} if solution.rod else {}),
    }


def write_curves(curves: Sequence[Shape], notes: Notes, **more: Any) -> bytes:
    saved = [
        {"points": curve.points.tolist()}
        if isinstance(curve, Arc)
        else {"monodromy": _plain(curve.monodromy), "vertices": curve.vertices.tolist()}
        for curve in curves
    ]
    document = {"format": _NAME, "version": _VERSION, **more, "curves": saved}
    text = json.dumps(document, allow_nan=False)
    if _is_too_large(text):
        raise InputError("this is too much for JSON, which could not be read back; an .npz file holds more")
    return text.encode() + b"\n"


def _plain(value: Any) -> Any:
    """Return dataclasses as objects, arrays as lists, and null for a number that JSON cannot spell."""
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, np.ndarray | list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return value


def _is_too_large(text: str) -> bool:
    """Parsed JSON takes many times the memory of its text, so its lists and numbers are counted first."""
    return text.count("[") + text.count("{") > _MOST_LISTS or text.count(",") > _MOST_NUMBERS


def _parsed(data: bytes) -> Any:
    if _is_too_large(text := decoded(data)):
        raise InputError(f"the file has more points than the limit of {MAX_VERTICES:,}")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise at_line(error.lineno, f"the JSON is damaged at column {error.colno}: {error.msg}") from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or has a number that is too long") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(record := dict(pairs)) < len(pairs):
        raise InputError(f"the entry {reprlib.repr(mode(key for key, _ in pairs))} is given twice")
    return record


def _curves(document: Any, may_be_empty: bool = False) -> list[Shape]:
    if not isinstance(document, dict) or document.get("format") != _NAME:
        raise InputError(f'this JSON is no list of points, nor this library\'s: it lacks "format": "{_NAME}"')
    if (version := _entry(document, "version", int)) != _VERSION:
        raise InputError(f"the file has version {reprlib.repr(version)}, and this library reads {_VERSION}")
    if not (saved := _entry(document, "curves", list)) and not may_be_empty:
        raise InputError('"curves" is empty')
    _ROOM.check(curves=len(saved))
    return [_shape(item) for item in saved]


def _shape(item: Any) -> Shape:
    if isinstance(item, dict) and "points" in item:
        return Arc(item["points"])
    return Curve(_entry(item, "vertices", list), _built(Monodromy, _entry(item, "monodromy", dict)))


def _built(kind: Any, record: Any, clean: Callable[[str, Any], Any] = lambda _, value: value) -> Any:
    return kind(*(clean(field.name, _entry(record, field.name, object)) for field in fields(kind)))


def _series(key: str, values: Any) -> Any:
    if not isinstance(values, list) or not values:
        raise InputError(f'"{key}" must be a list of numbers')
    return frozen([math.nan if value is None else checks.number(key, value) for value in values])


def _entry(record: Any, key: str, kind: type) -> Any:
    if not isinstance(record, dict) or key not in record:
        raise InputError(f'the entry "{key}" is missing')
    checks.instance(f'"{key}"', record[key], kind)
    return record[key]


FORMAT = Format(read, write_curves, write_result, has_columns=True, room=_ROOM, bytes_a_point=140)
