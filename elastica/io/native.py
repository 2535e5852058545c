"""The library's own JSON: curves with their monodromy, and a solution with its problem. It is exact."""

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
from elastica.flows.run import Run
from elastica.geometry.arc import Arc
from elastica.geometry.curve import Curve
from elastica.geometry.monodromy import Monodromy
from elastica.io.base import Format, Notes, Shape, Source, Strand, check_size
from elastica.io.npy import strands_in
from elastica.io.text import at_line, decoded
from elastica.limits import MAX_VERTICES
from elastica.solvers.problem import Problem
from elastica.solvers.solution import History, Multipliers, Solution
from elastica.solvers.variations.bending import Rod

_NAME = "elastica"
_VERSION = 1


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


def solution_from(data: bytes) -> Solution:
    """Return the solution that `write_solution` saved."""
    document = _parsed(data)
    curve, saved = _curves(document)[0], _entry(document, "solution", dict)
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
        rod=_built(Rod, saved["rod"], checks.number) if "rod" in saved else None,
    )


def write_run(run: Run, notes: Notes) -> bytes:
    return write_curves(run.curves, notes, times=_plain(run.times))


def write_solution(solution: Solution, notes: Notes) -> bytes:
    saved = {
        "problem": {key: value for key, value in _plain(solution.problem).items() if key != "monodromy"},
        "method": solution.method,
        "converged": bool(solution.converged),
        "message": solution.message,
        "multipliers": _plain(solution.multipliers),
        "residuals": {"violation": _plain(solution.violation), "optimality": _plain(solution.optimality)},
        "history": _plain(solution.history),
        **({"rod": _plain(solution.rod)} if solution.rod else {}),
    }
    return write_curves([solution.curve], notes, solution=saved)


def write_curves(curves: Sequence[Shape], notes: Notes, **more: Any) -> bytes:
    saved = [
        {"points": curve.points.tolist()}
        if isinstance(curve, Arc)
        else {"monodromy": _plain(curve.monodromy), "vertices": curve.vertices.tolist()}
        for curve in curves
    ]
    document = {"format": _NAME, "version": _VERSION, **more, "curves": saved}
    return json.dumps(document, allow_nan=False).encode() + b"\n"


def _plain(value: Any) -> Any:
    """Return dataclasses as objects, arrays as lists, and null for a number that JSON cannot spell."""
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, np.ndarray | list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return value


def _parsed(data: bytes) -> Any:
    text = decoded(data)
    # Parsed JSON takes many times the memory of its text, so count before parsing.
    if text.count("[") + text.count("{") > 1.1 * MAX_VERTICES or text.count(",") > 4 * MAX_VERTICES:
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


def _curves(document: Any) -> list[Shape]:
    if not isinstance(document, dict) or document.get("format") != _NAME:
        raise InputError(f'this JSON is no list of points, nor this library\'s: it lacks "format": "{_NAME}"')
    if (version := _entry(document, "version", int)) != _VERSION:
        raise InputError(f"the file has version {reprlib.repr(version)}, and this library reads {_VERSION}")
    if not (saved := _entry(document, "curves", list)):
        raise InputError('"curves" is empty')
    check_size(0, len(saved))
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


FORMAT = Format(read, write_curves, write_solution, write_run, has_columns=True)
