"""Print the length, area and volume vectors, holonomy and writhe of each curve in a file."""

import argparse
import json
from collections.abc import Callable
from typing import Any

from elastica.cli._reading import add_reading_options, read_curves
from elastica.errors import InputError
from elastica.geometry.curve import Curve
from elastica.geometry.writhe import writhe
from elastica.io.formats import READABLE

_MEASURES: dict[str, Callable[[Curve], Any]] = {
    "vertices": lambda curve: curve.n,
    "monodromy": lambda curve: curve.monodromy.kind,
    "length": lambda curve: curve.length,
    "area": lambda curve: (curve.area + 0.0).tolist(),
    "volume": lambda curve: (curve.volume + 0.0).tolist(),
    "holonomy": lambda curve: curve.holonomy + 0.0,
    "writhe": writhe,
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", help=" ".join(READABLE))
    add_reading_options(parser)
    parser.add_argument("--json", action="store_true", help="print a JSON list, with every digit")


def run(arguments: argparse.Namespace) -> None:
    records = [_measured(curve) for curve in read_curves(arguments.input, arguments)]
    if arguments.json:
        print(json.dumps(records))
        return
    for number, record in enumerate(records, 1):
        if len(records) > 1:
            print(f"{'' if number == 1 else chr(10)}curve {number}")
        for name in _MEASURES:
            reason = record["undefined"].get(name)
            print(f"{name:<10}{f'none: {reason}' if reason else _shown(record[name])}")


def _measured(curve: Curve) -> dict[str, Any]:
    """Return each quantity, or None with a reason under "undefined"."""
    values, reasons = dict.fromkeys(_MEASURES), {}
    for name, measure in _MEASURES.items():
        try:
            values[name] = measure(curve)
        except InputError as error:
            reasons[name] = str(error)
    return values | {"undefined": reasons}


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return " ".join(map(_shown, value))
    return f"{value:.10g}" if isinstance(value, float) else str(value)
