"""The options of every subcommand that reads a curve file."""

import argparse

from elastica import checks
from elastica.geometry.curve import Curve
from elastica.io import read


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    closure = parser.add_mutually_exclusive_group()
    closure.add_argument("--closed", action="store_const", const=True, help="join each curve's ends")
    closure.add_argument(
        "--open",
        action="store_const",
        const=False,
        dest="closed",
        help="take each as one period of a translation",
    )
    parser.add_argument(
        "--columns", metavar="X,Y[,Z]", help="a table's coordinates, by name or by position from 0"
    )
    parser.add_argument("--curve", type=int, metavar="K", help="take only the K-th curve of the file, from 1")


def read_curves(path: str, arguments: argparse.Namespace) -> list[Curve]:
    curves = read(path, arguments.closed, arguments.columns)
    if arguments.curve is None:
        return curves
    return [curves[checks.integer("--curve", arguments.curve, 1, len(curves)) - 1]]
