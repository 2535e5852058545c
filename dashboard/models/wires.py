"""Relaxing wires for a page, whose Thickness is in per cent of the length."""

from collections.abc import Iterator, Sequence
from typing import Any

import elastica as el


def relaxing(curves: Sequence[el.Curve], percent: float, **options: Any) -> Iterator[el.Wire]:
    """Yield the steps of `el.iter_wires`. A refusal gives the thickness as the visitor did."""
    thickness = percent / 100 * min(curve.length for curve in curves)
    try:
        yield from el.iter_wires(curves, thickness, **options)
    except el.InputError as error:
        raise el.InputError(
            str(error).replace(f"thickness {thickness:.4g}", f"a thickness of {percent:g}%")
        ) from None
