"""What every subcommand that reads a curve file shares: its options, and the guard on its input."""

import argparse
import shlex
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from elastica.errors import ChoiceError, InputError
from elastica.geometry.arc import Arc
from elastica.io import read

_ANSWERS = ("header", "split", "order", "decimal", "sheet")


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
    ends.add_argument(
        "--periodic", action="store_true", help="repeat each by a translation, even with a corner"
    )
    ends.add_argument("--arc", action="store_true", help="take each as an arc, which stops at its two ends")
    group.add_argument(
        "--columns", metavar="X,Y[,Z]", help="a table's coordinates, by name or by position from 0"
    )
    group.add_argument(
        "--curve", type=int, metavar="K", help="take only the K-th curve of the file, from 1; -1 is the last"
    )
    group = parser.add_argument_group("for a file that can be read in two ways; its error says which to use")
    either = argparse.BooleanOptionalAction
    group.add_argument("--header", action=either, help="whether a doubtful first row is a header")
    group.add_argument("--split", action=either, help="whether a gap starts a new curve")
    group.add_argument("--order", choices=("rows", "ids"), help="what gives the order of the points")
    group.add_argument("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark, . or ,")
    group.add_argument("--sheet", metavar="NAME", help="a workbook's sheet")


def read_curves(path: str | Path, arguments: argparse.Namespace, arcs: bool | None = False) -> list[Any]:
    """Return the curves that the reading options choose, unless `arguments.output` would replace the file.

    `arcs` is True for a command that wants open curves as arcs, None for one that takes what comes, and
    False for one that cannot use an arc.
    """
    if output := getattr(arguments, "output", None):
        refuse_to_overwrite(path, [Path(output)])
    if arguments.arc and arcs is False:
        raise InputError(
            "this command needs a closed or a periodic curve, not an arc; use --closed or --periodic"
        )
    closed, wanted = arguments.closed, arcs
    if arguments.arc or arguments.periodic:
        closed, wanted = False, arguments.arc
    elif arcs is False and closed is None:
        wanted = None  # An arc is not closed or repeated unasked.
    answers = {name: getattr(arguments, name) for name in _ANSWERS}
    try:
        curves = chosen(read(path, closed, arguments.columns, wanted, **answers), arguments.curve)
    except ChoiceError as error:
        raise InputError(error.spelled(_as_flag)) from None
    if arcs is False and any(isinstance(curve, Arc) for curve in curves):
        raise InputError(
            f"{path} holds an arc with two ends, and this command needs a curve that goes on. "
            "Choose: join its ends (--closed); or repeat it by a translation (--periodic)"
        )
    return curves


def _as_flag(name: str, value: Any) -> str:
    if isinstance(value, bool):
        return f"--{name}" if value else f"--no-{name}"
    return f"--{name} {shlex.quote(value)}"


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
