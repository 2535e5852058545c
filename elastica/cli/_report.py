"""Print named results, for people or as JSON."""

import argparse
import json
import math
from typing import Any

import numpy as np


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the results as JSON, with every digit")


def report(results: dict[str, Any], arguments: argparse.Namespace) -> None:
    plain = {
        name: None if np.all(value == math.inf) else np.asarray(value).tolist()
        for name, value in results.items()
    }
    if arguments.json:
        print(json.dumps(plain))
        return
    width = 2 + max(map(len, plain))
    print("\n".join(f"{name.replace('_', ' '):<{width}}{_shown(value)}" for name, value in plain.items()))


def _shown(value: Any) -> str:
    if isinstance(value, list):  # Round-off beside the largest part is shown as zero.
        return " ".join(_shown(part * (abs(part) > 1e-10 * max(map(abs, value)))) for part in value)
    return f"{value:z.10g}" if isinstance(value, float) else str(value).lower()
