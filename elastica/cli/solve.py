"""Find the shortest curve with a given area and volume."""

import argparse
from pathlib import Path

from elastica import Monodromy, closed_elastica, solve, write
from elastica.cli._saving import signals_held
from elastica.errors import InputError
from elastica.io import check_writable
from elastica.solvers.solve import METHODS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    for name in ("area", "volume"):
        parser.add_argument(
            f"--{name}",
            type=float,
            nargs="+",
            required=True,
            metavar="X",
            help="one number along z, or three",
        )
    parser.add_argument(
        "-n", "--n", type=int, help="vertices in a period (default 64); with --symmetry, in all"
    )
    parser.add_argument("--angle", type=float, default=0.0, help="the monodromy's turn about z, in radians")
    parser.add_argument("--shift", type=float, default=0.0, help="the monodromy's move along z")
    parser.add_argument(
        "--symmetry", type=int, nargs=2, metavar=("P", "Q"), help="a closed curve of Q periods"
    )
    parser.add_argument("--method", choices=METHODS, default="newton")
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="write the result; .json keeps all of it"
    )


def run(arguments: argparse.Namespace) -> None:
    area, volume = (given[0] if len(given) == 1 else given for given in (arguments.area, arguments.volume))
    if arguments.output:
        check_writable(arguments.output)
    if arguments.symmetry:
        if arguments.angle or arguments.shift:
            raise InputError("--symmetry makes a closed curve, so it cannot go with --angle or --shift")
        p, q = arguments.symmetry
        solution = closed_elastica(p, q, area, volume, arguments.n, method=arguments.method)
    else:
        n = 64 if arguments.n is None else arguments.n
        solution = solve(
            area, volume, n, Monodromy.screw(arguments.angle, arguments.shift), method=arguments.method
        )
    curve, multipliers = solution.curve, solution.multipliers
    vectors = {
        "area": curve.area,
        "volume": curve.volume,
        "lambda_A": multipliers.area,
        "lambda_V": multipliers.volume,
    }
    rows = {
        "length": f"{curve.length:.12g}",
        "vertices": str(curve.n),
        **{name: " ".join(f"{part + 0.0:.10g}" for part in vector) for name, vector in vectors.items()},
        "violation": f"{solution.violation:.1e}",
        "optimality": f"{solution.optimality:.1e}",
        "time": f"{1e3 * solution.history.time[-1]:.1f} ms",
    }
    print("\n".join(f"{name:<11}{text}" for name, text in rows.items()))
    if arguments.output:
        with signals_held():
            write(arguments.output, solution)
