"""Find the stable shape of a rod that is held at its ends."""

import argparse
from pathlib import Path

import numpy as np

from elastica import Clamp, Free, Pin, solve_rod, write
from elastica.cli._report import add_json_option, report
from elastica.errors import InputError
from elastica.rods.ends.inputs import Stiffness
from elastica.rods.ends.supports import Support

_RESULTS = (
    *("length", "n", "energy", "bending_energy", "twist_energy", "index", "total_twist", "torque"),
    *("start_force", "start_moment", "end_force", "end_moment"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    def vector(name: str, text: str, **options: object) -> None:
        parser.add_argument(name, type=float, nargs=3, metavar=("X", "Y", "Z"), help=text, **options)  # type: ignore[arg-type]

    parser.add_argument("--length", type=float, default=1.0, help="the rod's length (default 1)")
    vector("--start", "where the start is held (default the origin)", default=(0, 0, 0))
    vector("--start-tangent", "clamp the start along this; without it the start is pinned")
    vector("--end", "where the far end is held; without it that end is free")
    vector("--end-tangent", "clamp the far end along this; without it that end is pinned")
    vector("--force", "the force on a free far end")
    vector("--weight", "the force on each unit of length", default=(0, 0, 0))
    parser.add_argument("--twist", type=float, default=0.0, help="the turn of the far clamp, in radians")
    for name, letter in (("stiffness", "B"), ("twist-stiffness", "C")):
        text = "one number (default 1), or several at equal steps from the start to the end"
        parser.add_argument(f"--{name}", type=float, nargs="+", default=[1.0], metavar=letter, help=text)
    vector("--plane", "make the rod a strip that bends only in the plane with this normal")
    vector("--side", "the direction in which to bulge, where there is a choice")
    parser.add_argument("-n", "--n", type=int, default=64, help="the number of edges (default 64)")
    add_json_option(parser)
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write the rod's centre line")


def run(arguments: argparse.Namespace) -> None:
    if arguments.end and arguments.force:
        raise InputError("--force is for a free end, so it cannot go with --end")
    if arguments.end_tangent and not arguments.end:
        raise InputError("--end-tangent clamps the far end, so it needs --end")
    rod = solve_rod(
        arguments.length,
        _held(arguments.start, arguments.start_tangent),
        _held(arguments.end, arguments.end_tangent) if arguments.end else Free(arguments.force or (0, 0, 0)),
        arguments.n,
        arguments.twist,
        _stiffness(arguments.stiffness),
        _stiffness(arguments.twist_stiffness),
        arguments.weight,
        plane=arguments.plane,
        side=arguments.side,
    )
    report({name: getattr(rod, name) for name in _RESULTS} | {"end_point": rod.points[-1]}, arguments)
    if arguments.output:
        write(arguments.output, rod)


def _held(point: list[float], tangent: list[float] | None) -> Support:
    return Clamp(point, tangent) if tangent else Pin(point)


def _stiffness(values: list[float]) -> Stiffness:
    if len(values) == 1 or not np.min(values) > 0:
        return float(np.min(values))
    places = np.linspace(0, 1, len(values))
    return lambda s: float(np.interp(s, places, values))
