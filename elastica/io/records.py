"""Results as plain JSON values and back, exactly, by the fields of their classes."""

import math
import reprlib
from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from elastica.errors import InputError
from elastica.geometry.arc import Arc, Shape
from elastica.geometry.curve import Curve
from elastica.result import Record

_DTYPES = ("float64", "int64", "bool", "object")


def packed(record: Record, shapes: Sequence[Shape]) -> Any:
    """Return JSON's values for a record. One of the `shapes`, which the file lists anyway, is only named."""
    places = {id(shape): place for place, shape in enumerate(shapes)}

    def pack(value: Any) -> Any:
        if id(value) in places:
            return {"type": "listed", "place": places[id(value)]}
        if isinstance(value, Curve):
            return {"type": "curve", "vertices": pack(value.vertices), "monodromy": pack(value.monodromy)}
        if isinstance(value, Arc):
            return {"type": "arc", "points": pack(value.points)}
        if isinstance(value, Record):
            own = {one.name: pack(getattr(value, one.name)) for one in fields(value) if one.init}  # type: ignore[arg-type]
            return {"type": type(value).__name__, "fields": own}
        if isinstance(value, np.ndarray):
            return _packed_array(value)
        if isinstance(value, Mapping):
            return {"type": "table", "items": {key: pack(item) for key, item in value.items()}}
        if isinstance(value, list | tuple):
            return [pack(item) for item in value]
        value = value.item() if isinstance(value, np.generic) else value
        if isinstance(value, float) and not math.isfinite(value):
            return {"type": "number", "value": repr(value)}
        if not isinstance(value, str | int | float | None):
            raise InputError(f"JSON cannot hold {reprlib.repr(value)}, which this result contains")
        return value

    return pack(record)


def unpacked(value: Any, shapes: Sequence[Shape]) -> Any:
    """Return what `packed` was given. Only the library's own records are ever built."""
    if isinstance(value, list):
        return tuple(unpacked(item, shapes) for item in value)
    if not isinstance(value, dict):
        return value
    match value["type"]:
        case "listed":
            return shapes[value["place"]]
        case "curve":
            return Curve(unpacked(value["vertices"], shapes), unpacked(value["monodromy"], shapes))
        case "arc":
            return Arc(unpacked(value["points"], shapes))
        case "number":
            return float(value["value"])
        case "table":
            return {key: unpacked(item, shapes) for key, item in value["items"].items()}
        case "array" if value["dtype"] in _DTYPES:
            array = np.array(value["values"], dtype=value["dtype"]).reshape(value["shape"])
            array.setflags(write=False)
            return array
        case kind if kind in Record.kinds:
            return Record.kinds[kind](**{k: unpacked(item, shapes) for k, item in value["fields"].items()})
    raise InputError(
        f"this library knows no {reprlib.repr(value['type'])}; a later release may have saved it"
    )


def _packed_array(array: np.ndarray) -> dict[str, Any]:
    dtype = {"f": "float64", "i": "int64", "u": "int64", "b": "bool", "O": "object", "U": "object"}
    values = array.ravel().tolist()
    if array.dtype.kind == "f" and not np.isfinite(array).all():
        values = [value if math.isfinite(value) else repr(value) for value in values]
    return {"type": "array", "dtype": dtype[array.dtype.kind], "shape": array.shape, "values": values}
