"""Find the stable shape of a rod that is held at its ends, its vibrations, or its motion."""

import argparse
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np

import elastica as el
from elastica import solve_rod
from elastica.cli._report import add_json_option, report
from elastica.cli._rod_motion import (
    add_motion_options,
    check_motion_options,
    frame_count,
    moved,
    still_motion,
    vibrated,
)
from elastica.cli._saving import INTERRUPTED, signals_held
from elastica.errors import ConvergenceError, InputError
from elastica.io import check_writable, table_to_csv
from elastica.io.disk import save
from elastica.rods.supports import Support

_RESULTS = (
    *("length", "n", "energy", "bending_energy", "twist_energy", "index", "total_twist", "torque"),
    *("start_force", "start_moment", "end_force", "end_moment", "error"),
)
_POINT = ("X", "Y", "Z")
_SECTIONS = {"round": ("D",), "tube": ("D", "WALL"), "rectangle": ("WIDTH", "HEIGHT")}


def _named(letter: str) -> tuple[str, ...]:
    return tuple(letter + axis for axis in _POINT)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group: Any = parser

    def numbers(name: str, text: str, names: tuple[str, ...] = _POINT, **options: Any) -> None:
        group.add_argument(name, type=float, nargs=len(names), metavar=names, help=text, **options)

    def listed(name: str, text: str, *names: str) -> None:
        numbers(name, text, names, action="append", default=[])

    parser.add_argument("--length", type=float, default=1.0, help="the rod's length (default 1)")
    parser.add_argument(
        "-n", "--n", type=int, help="the number of edges (default: enough for an error of 0.2%%)"
    )
    numbers("--plane", "make the rod a strip that bends only in the plane with this normal")
    numbers("--side", "the direction in which to bulge, where there is a choice")
    parser.add_argument(
        "--initial", type=Path, metavar="FILE", help="go on from the rod that -o saved as this JSON"
    )
    add_json_option(parser)
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="write the rod; JSON holds all of it"
    )
    parser.add_argument(
        "--table", type=Path, metavar="FILE", help="write forces, moments and stress along it as CSV"
    )

    group = parser.add_argument_group("ends")
    numbers("--start", "where the start is held (default the origin)")
    group.add_argument("--free-start", action="store_true", help="leave the start free")
    numbers("--end", "where the far end is held; without it that end is free")
    for end in ("start", "end"):
        numbers(f"--{end}-tangent", f"clamp the {end} along this; without it the {end} is pinned")
        numbers(f"--{end}-normal", f"the direction of d₁ in the {end}'s clamp")
        numbers(f"--{end}-slide", f"let the {end} slide along this direction")
        group.add_argument(f"--{end}-pull", type=float, metavar="F", help="the force along that slide")
    group.add_argument("--twist", type=float, default=0.0, help="the turn of the far clamp, in radians")
    numbers("--force", "the force on a free far end")
    numbers("--moment", "the moment on a free far end")

    group = parser.add_argument_group("material")
    along = "or several at equal steps from the start to the end"
    for name, letter, text in (
        ("stiffness", "B", f"one number (default 1), {along}"),
        ("second-stiffness", "B2", "the same about d₂, if that differs"),
        ("twist-stiffness", "C", "the same of twist (default the lesser B)"),
    ):
        group.add_argument(f"--{name}", type=float, nargs="+", metavar=letter, help=text)
    for name, sizes in _SECTIONS.items():
        numbers(f"--{name}", "a section of that shape, which needs --young", sizes)
    group.add_argument("--young", type=float, metavar="E", help="the section's Young's modulus")
    group.add_argument("--density", type=float, help="its density (default 0)")
    group.add_argument("--poisson", type=float, help="its Poisson's ratio (default 0.3)")
    numbers(
        "--rest-curvature", "the rod's natural curvatures and twist", ("K1", "K2", "TAU"), action="append"
    )
    group.add_argument(
        "--thickness", type=float, help="its diameter in contact; with 0 it passes through itself"
    )

    group = parser.add_argument_group(
        "loads, supports and obstacles", "AT is s/L. Each of these but gravity may be repeated."
    )
    numbers("--weight", f"the force on each unit of length, {along}", action="append")
    numbers("--gravity", "the acceleration that acts on the section's mass", default=(0, 0, 0))
    listed("--load", "a force at a point", "AT", *_named("F"))
    listed("--couple", "a moment at a point", "AT", *_named("M"))
    listed("--pin", "a pin between the ends", "AT", *_POINT)
    listed("--roller", "a support that slides along a direction", "AT", *_POINT, *_named("D"))
    listed("--clamp", "a clamp along a tangent", "AT", *_POINT, *_named("T"))
    listed("--wall", "a plane through a point, with the rod on its normal's side", *_POINT, *_named("N"))
    listed("--ball", "a ball", *_POINT, "R")
    listed("--cylinder", "a cylinder about the axis through a point", *_POINT, *_named("A"), "R")
    add_motion_options(parser)


def run(arguments: argparse.Namespace) -> None:
    check_motion_options(arguments)
    _try_destinations(arguments)
    rod = solve_rod(**rod_inputs(arguments))
    result: el.Result = rod
    printed, more = _printed(rod), dict[str, Any]()
    with ExitStack() as saving:
        if arguments.simulate is not None:
            _try_destinations(arguments, rod.n)
            result, more = moved(rod, arguments, saving)
        else:
            if arguments.vibrations is not None:
                result, more = vibrated(rod, arguments)
            saving.enter_context(signals_held())
        if arguments.output and result.curves:
            el.write(arguments.output, result)
        if arguments.table and result.curves:
            save([(arguments.table, table_to_csv(result.table))])
    report(printed | more, arguments)
    if result.message == INTERRUPTED:
        raise KeyboardInterrupt
    if not result.completed:
        raise ConvergenceError(result.message, result)


def _try_destinations(given: argparse.Namespace, n: int = 2) -> None:
    if given.output and given.simulate is not None:
        check_writable(given.output, still_motion(n), frame_count(given))
    elif given.output:
        check_writable(given.output, el.Arc([(0, 0, 0), (1, 0, 0), (1, 1, 0)]))
    if given.table:
        if given.table.suffix.lower() != ".csv":
            raise InputError(f"--table writes CSV, so its name must end in .csv, not {given.table.name!r}")
        if given.output and given.table.resolve() == given.output.resolve():
            raise InputError(f"-o and --table both name {given.table}; give each a file of its own")
        check_writable(given.table)


def _printed(rod: el.Rod) -> dict[str, Any]:
    results = {name: getattr(rod, name) for name in _RESULTS} | {"end_point": rod.points[-1]}
    for k, at in enumerate(at for at, _ in rod.inputs.supports):
        results |= {f"force_at_{at:g}": rod.support_forces[k], f"moment_at_{at:g}": rod.support_moments[k]}
    if rod.section:
        results["peak_stress"] = rod.peak_stress
    return results | {"contacts": len(rod.contacts)}


def rod_inputs(given: argparse.Namespace) -> dict[str, Any]:
    """Return the arguments of `solve_rod`."""
    stiffness = _varying(given.stiffness or [1.0], positive=True)
    return {
        **{
            name: getattr(given, name)
            for name in ("length", "n", "twist", "plane", "side", "gravity", "thickness")
        },
        "start": _end(given, "start", None if given.free_start else given.start or (0, 0, 0)),
        "end": _end(given, "end", given.end),
        "stiffness": (stiffness, _varying(given.second_stiffness, True))
        if given.second_stiffness
        else stiffness,
        "twist_stiffness": given.twist_stiffness and _varying(given.twist_stiffness, positive=True),
        **{name: _varying(getattr(given, name) or [(0, 0, 0)]) for name in ("weight", "rest_curvature")},
        "section": _section(given),
        "loads": [el.Load(at, force) for at, *force in given.load]
        + [el.Load(at, moment=rest) for at, *rest in given.couple],
        "supports": [(at, el.Pin(point)) for at, *point in given.pin]
        + [(at, el.Slide(rest[:3], rest[3:])) for at, *rest in given.roller]
        + [(at, el.Clamp(rest[:3], rest[3:])) for at, *rest in given.clamp],
        "obstacles": [el.Plane(one[:3], one[3:]) for one in given.wall]
        + [el.Ball(one[:3], one[3]) for one in given.ball]
        + [el.Cylinder(one[:3], one[3:6], one[6]) for one in given.cylinder],
        "initial": given.initial and _saved_rod(given.initial),
    }


def _end(given: argparse.Namespace, end: str, point: Any) -> Support:
    options = {name: getattr(given, f"{end}_{name}") for name in ("tangent", "normal", "slide", "pull")}
    tangent, normal, slide, pull = options.values()
    loads = {
        name: getattr(given, name) for name in ("force", "moment") if end == "end" and getattr(given, name)
    }
    if point is None:
        for name in [name for name, value in options.items() if value is not None] + [end] * bool(
            getattr(given, end)
        ):
            cause = "needs --end" if end == "end" else "cannot go with --free-start"
            raise InputError(f"--{end}{f'-{name}' * (name != end)} holds the {end}, so it {cause}")
        return el.Free(**loads)
    for name in loads:
        raise InputError(f"--{name} is for a free end, so it cannot go with --end")
    if normal and not tangent:
        raise InputError(f"--{end}-normal is for a clamp, so it needs --{end}-tangent")
    if pull is not None and not slide:
        raise InputError(f"--{end}-pull acts along a slide, so it needs --{end}-slide")
    if slide:
        return el.Slide(point, slide, pull or 0, tangent, normal)
    return el.Clamp(point, tangent, normal) if tangent else el.Pin(point)


def _section(given: argparse.Namespace) -> el.Section | None:
    shapes = [name for name in _SECTIONS if getattr(given, name)]
    material = {
        name: getattr(given, name)
        for name in ("young", "density", "poisson")
        if getattr(given, name) is not None
    }
    if not shapes and not material:
        return None
    if len(shapes) != 1 or "young" not in material:
        raise InputError("a section needs --young and one of --round, --tube and --rectangle")
    return getattr(el.Section, shapes[0])(*getattr(given, shapes[0]), **material)


def _varying(values: list[Any], positive: bool = False) -> Any:
    if len(values) == 1 or (positive and not np.min(values) > 0):
        return float(np.min(values)) if positive else values[0]
    places, columns = np.linspace(0, 1, len(values)), np.reshape(values, (len(values), -1)).T
    return lambda s: np.squeeze([np.interp(s, places, column) for column in columns])


def _saved_rod(file: Path) -> el.Rod:
    if not isinstance(saved := el.read_result(file), el.Rod):
        raise InputError(f"{file} holds a {type(saved).__name__}, and --initial needs a rod")
    return saved
