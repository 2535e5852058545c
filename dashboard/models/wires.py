"""Relaxing wires for a page, whose Thickness is in per cent of the length."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

import elastica as el
from elastica.arrays import FloatArray, interpolated


def relaxing(curves: Sequence[el.Curve], percent: float, **options: Any) -> Iterator[el.Wire]:
    """Yield the steps of `el.iter_wires`. A refusal gives the thickness as the visitor did."""
    thickness = percent / 100 * min(curve.length for curve in curves)
    try:
        yield from el.iter_wires(curves, thickness, **options)
    except el.InputError as error:
        raise el.InputError(
            str(error).replace(f"thickness {thickness:.4g}", f"a thickness of {percent:g}%")
        ) from None


def vertices_of(curve: el.Curve, n: int) -> FloatArray:
    """The early steps of a fine wire are coarse, and all frames of a picture need the same count of vertices."""
    return interpolated(np.arange(n) * (curve.n / n), np.arange(curve.n + 1), curve.polyline)
