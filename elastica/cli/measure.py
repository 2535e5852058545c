"""Print the length, area and volume vectors, holonomy, writhe, bending energy and knot of each curve in a file."""

import argparse
import json
from collections.abc import Callable
from typing import Any

import numpy as np

from elastica.cli._reading import add_reading_options, read_curves
from elastica.errors import InputError
from elastica.geometry.arc import Arc
from elastica.geometry.bending import bending_energy
from elastica.geometry.curve import Curve
from elastica.geometry.mistakes import unintended_arc
from elastica.geometry.writhe import writhe
from elastica.io.formats import READABLE
from elastica.knots import identify_knot

_OF_A_CURVE: dict[str, Callable[[Any], Any]] = {
    "vertices": lambda curve: curve.n,
    "monodromy": lambda curve: curve.monodromy.kind,
    "length": lambda curve: curve.length,
    "area": lambda curve: (curve.area + 0.0).tolist(),
    "volume": lambda curve: (curve.volume + 0.0).tolist(),
    "holonomy": lambda curve: curve.holonomy + 0.0,
    "writhe": writhe,
    "knot": lambda curve: identify_knot(curve).description,
    "bending": lambda curve: bending_energy(unintended_arc(curve) or curve),
}
_OF_AN_ARC: dict[str, Callable[[Any], Any]] = {
    "points": lambda arc: arc.n + 1,
    "length": lambda arc: arc.length,
    "span": lambda arc: arc.span,
    "curvature": lambda arc: _least_and_most(arc.vertex_curvatures),
    "torsion": lambda arc: _least_and_most(arc.edge_torsions),
    "knot": lambda arc: identify_knot(arc).description,
    "bending": bending_energy,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Of an arc: its length, span, least and greatest curvature and torsion, bending energy and knot."
    )
    parser.add_argument("input", help=" ".join(READABLE))
    add_reading_options(parser)
    parser.add_argument("--json", action="store_true", help="print a JSON list, with every digit")


def run(arguments: argparse.Namespace) -> None:
    records = [_measured(curve) for curve in read_curves(arguments.input, arguments, arcs=None)]
    if arguments.json:
        print(json.dumps(records))
        return
    for number, record in enumerate(records, 1):
        if len(records) > 1:
            print(f"{'' if number == 1 else chr(10)}curve {number}")
        reasons = record.pop("undefined")
        if record.pop("bending_as_arc", False):
            record["bending"] = f"{_shown(record['bending'])} as an arc, without the corner at the seam"
        for name, value in record.items():
            print(f"{name:<10}{f'none: {reasons[name]}' if name in reasons else _shown(value)}")


def _measured(shape: Curve | Arc) -> dict[str, Any]:
    """Return each quantity, or None with a reason under "undefined"."""
    measures = _OF_AN_ARC if isinstance(shape, Arc) else _OF_A_CURVE
    values, reasons = dict.fromkeys(measures), {}
    for name, measure in measures.items():
        try:
            values[name] = measure(shape)
        except InputError as error:
            reasons[name] = str(error)
    if isinstance(shape, Curve) and unintended_arc(shape):
        values["bending_as_arc"] = True
    return values | {"undefined": reasons}


def _least_and_most(values: np.ndarray) -> list[float]:
    if not len(values):
        raise InputError("the arc has too few points")
    return [float(values.min()), float(values.max())]


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return " ".join(map(_shown, value))
    return f"{value:.10g}" if isinstance(value, float) else str(value)
