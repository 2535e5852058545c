"""What every subcommand that reads a curve file shares: its options, and the guard on its input."""

import argparse
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from elastica.errors import InputError
from elastica.io import read


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading a file")
    ends = group.add_mutually_exclusive_group()
    ends.add_argument("--closed", action="store_const", const=True, help="join each curve's ends")
    ends.add_argument(
        "--open",
        action="store_const",
        const=False,
        dest="closed",
        help="leave its ends apart; where a curve must go on, it repeats by a translation",
    )
    ends.add_argument("--arc", action="store_true", help="take each as an arc, which stops at its two ends")
    group.add_argument(
        "--columns", metavar="X,Y[,Z]", help="a table's coordinates, by name or by position from 0"
    )
    group.add_argument(
        "--curve", type=int, metavar="K", help="take only the K-th curve of the file, from 1; -1 is the last"
    )


def read_curves(path: str | Path, arguments: argparse.Namespace, arcs: bool | None = False) -> list[Any]:
    """Return the curves that the reading options choose, unless `arguments.output` would replace the file.

    `arcs` is True for a command that wants open curves as arcs, None for one that takes what comes, and
    False for one that cannot use an arc.
    """
    if output := getattr(arguments, "output", None):
        refuse_to_overwrite(path, [Path(output)])
    if arguments.arc and arcs is False:
        raise InputError(
            "this command needs a closed or a periodic curve, not an arc; use --closed or --open"
        )
    curves = read(
        path, False if arguments.arc else arguments.closed, arguments.columns, arguments.arc or arcs
    )
    return chosen(curves, arguments.curve)


def read_one(path: str | Path, arguments: argparse.Namespace, arcs: bool | None = False) -> Any:
    """Like `read_curves`, for a command that works on a single curve."""
    curves = read_curves(path, arguments, arcs)
    if len(curves) > 1:
        raise InputError(f"{path} holds {len(curves)} curves; choose one with --curve")
    return curves[0]


def chosen(curves: list[Any], number: int | None) -> list[Any]:
    if number is None:
        return curves
    if not 1 <= abs(number) <= len(curves):
        raise InputError(f"--curve must be from 1 to {len(curves)}, or negative from the end, not {number}")
    return [curves[number - (number > 0)]]


def refuse_to_overwrite(source: str | Path, outputs: Iterable[Path]) -> None:
    """Refuse an output that is the input under any name, such as a link to it."""
    for output in outputs:
        if output.exists() and Path(source).exists() and output.samefile(source):
            raise InputError(f"{output} is the input itself; choose another name")
