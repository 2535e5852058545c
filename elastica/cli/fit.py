"""Fit a piece of an elastica to the points in a file."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from elastica import checks, fit_elastica, write
from elastica.cli._reading import add_reading_options, read_one
from elastica.cli._report import add_json_option, report
from elastica.cli._saving import signals_held
from elastica.io import check_writable
from elastica.io.formats import READABLE
from elastica.limits import MAX_VERTICES

_PARAMETERS = ("a", "b", "c", "axis", "axis_point", "modulus", "period", "curvatures")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", help=" ".join(READABLE))
    add_reading_options(parser)
    parser.add_argument(
        "--flat", action="store_const", const=True, help="keep the fit in the points' best plane"
    )
    parser.add_argument("-n", "--n", type=int, default=256, help="edges in the written curve (default 256)")
    parser.add_argument(
        "--strays",
        type=int,
        nargs="*",
        metavar="K",
        help="leave out just these points, counted from 1, or with no number none; default: find them",
    )
    add_json_option(parser)
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="write the fitted curve; JSON holds the whole fit"
    )


def run(arguments: argparse.Namespace) -> None:
    n = checks.integer("n", arguments.n, 3, MAX_VERTICES)
    if arguments.output:
        check_writable(arguments.output)
    shape, strays = read_one(arguments.input, arguments, arcs=True), arguments.strays
    if strays is not None:
        strays = [
            checks.integer("--strays", number, 1, shape.n + (not shape.closed)) - 1 for number in strays
        ]
    fit = fit_elastica(shape, arguments.closed or None, arguments.flat, strays)
    results: dict[str, Any] = {"points": len(fit.points), "strays": [index + 1 for index in fit.strays]}
    results |= {"closed": fit.closed, "flat": fit.flat, "length": fit.length}
    results |= {"distance": fit.distance, "largest_distance": fit.greatest_distance}
    results |= {"bending_energy": fit.bending_energy, "greatest_curvature": fit.greatest_curvature}
    results |= {name: getattr(fit.elastica, name) for name in _PARAMETERS}
    report(results | {"forces_assume": "a uniform rod of stiffness 1, loaded only at its ends"}, arguments)
    if arguments.output:
        with signals_held():
            write(arguments.output, replace(fit, n=n))
