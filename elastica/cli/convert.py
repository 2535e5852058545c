"""Save the curves of one file in another format, which the suffix selects."""

import argparse

from elastica.cli._reading import add_reading_options, read_curves
from elastica.io import check_writable, write
from elastica.io.formats import FORMATS, READABLE
from elastica.knots.tubes import tube


def add_arguments(parser: argparse.ArgumentParser) -> None:
    writable = [suffix for suffix, format in FORMATS.items() if format.write_curves]
    parser.add_argument("input", help=" ".join(READABLE))
    parser.add_argument("output", help=" ".join(writable))
    add_reading_options(parser)
    parser.add_argument("--resample", type=int, metavar="N", help="give each curve N equal edges")
    parser.add_argument("--radius", type=float, help="save a tube of this radius, as a mesh")


def run(arguments: argparse.Namespace) -> None:
    check_writable(arguments.output)
    curves = read_curves(arguments.input, arguments, arcs=None)
    if arguments.resample is not None:
        curves = [curve.resampled(arguments.resample) for curve in curves]
    if arguments.radius is None:
        write(arguments.output, curves)
    else:
        write(arguments.output, tube(curves, arguments.radius))
