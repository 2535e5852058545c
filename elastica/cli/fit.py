"""Fit a piece of an elastica to the points in a file."""

import argparse
from pathlib import Path

from elastica import fit_elastica, write
from elastica.cli._reading import add_reading_options, read_one
from elastica.cli._report import add_json_option, report
from elastica.io.formats import READABLE

_PARAMETERS = ("a", "b", "c", "axis", "axis_point", "modulus", "period", "curvatures")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", help=" ".join(READABLE))
    add_reading_options(parser)
    parser.add_argument(
        "--flat", action="store_const", const=True, help="keep the fit in the points' best plane"
    )
    parser.add_argument("-n", "--n", type=int, default=256, help="edges in the written curve (default 256)")
    add_json_option(parser)
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write the fitted curve")


def run(arguments: argparse.Namespace) -> None:
    fit = fit_elastica(read_one(arguments.input, arguments, arcs=True), flat=arguments.flat)
    curve = fit.sampled(arguments.n)
    results = {"points": len(fit.points), "closed": fit.closed, "flat": fit.flat, "length": fit.length}
    results |= {"distance": fit.distance, "largest_distance": fit.distances.max()}
    report(results | {name: getattr(fit.elastica, name) for name in _PARAMETERS}, arguments)
    if arguments.output:
        write(arguments.output, curve)
