"""Name a knot, and relax it as a wire whose strands cannot cross."""

import argparse
import json
from itertools import combinations
from pathlib import Path
from typing import Any

from tqdm import tqdm

from elastica import io
from elastica.cli._reading import add_reading_options, chosen, read_curves
from elastica.cli._saving import signals_held
from elastica.errors import ConvergenceError, InputError
from elastica.geometry.arc import Arc
from elastica.geometry.curve import Curve
from elastica.io.formats import FORMATS, READABLE
from elastica.knots import KNOT_SAMPLES, identify_knot, knot_sample, linking_numbers, pd_code
from elastica.knots.tubes import tube
from elastica.rods.knots import iter_wires
from elastica.rods.wire import Wire

_DEFAULT_THICKNESS = 0.01
_MOST_OTHERS = 4
_SURFACES = [suffix for suffix, format in FORMATS.items() if format.write_mesh and suffix not in READABLE]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", help=f"a curve file, or one of the samples {', '.join(KNOT_SAMPLES)}")
    parser.add_argument(
        "--thickness", type=float, help="a diameter; default: 1%% of the shortest curve's length"
    )
    parser.add_argument(
        "-n", "--n", type=int, help="edges of each curve; default: its own, or more if needed"
    )
    parser.add_argument(
        "--linking", type=float, nargs="+", metavar="LK", help="hold twist: one number, or one for each curve"
    )
    parser.add_argument("--twist-stiffness", type=float, default=1.0, metavar="C", help="default: 1")
    parser.add_argument(
        "--closures",
        type=int,
        default=100,
        metavar="K",
        help="far points that close an open chain; default: 100",
    )
    result = parser.add_mutually_exclusive_group()
    result.add_argument("--name-only", action="store_true", help="do not relax it")
    result.add_argument(
        "--pd-code", action="store_true", help="only print its planar diagram code, for SnapPy"
    )
    result.add_argument(
        "-o",
        "--output",
        type=Path,
        help=f"save the centre lines; {' '.join(_SURFACES)} get the tube, to print",
    )
    parser.add_argument(
        "--tube", action="store_true", help="save the tube where a format holds both, as .obj does"
    )
    add_reading_options(parser)


def run(arguments: argparse.Namespace) -> None:
    source, output = arguments.source, arguments.output
    if arguments.tube and not output:
        raise InputError("--tube needs a file to save; name one with -o")
    as_tube = output and (arguments.tube or output.suffix.lower() in _SURFACES)
    if output:
        circle = knot_sample("0_1", 48)[0]
        io.check_writable(output, tube(circle) if as_tube else circle)
    if source in KNOT_SAMPLES:
        curves = chosen(knot_sample(source), arguments.curve)
    else:
        curves = read_curves(source, arguments, arcs=True)
    is_open = any(isinstance(curve, Arc) for curve in curves)
    if is_open and (arguments.pd_code or output or arguments.thickness or arguments.n or arguments.linking):
        raise InputError("an open chain can only be named; to join its ends by a straight edge, use --closed")
    if arguments.pd_code:
        print(json.dumps(pd_code(curves)))
        return
    print("\n".join(_names(curves, arguments.closures)), flush=True)
    if arguments.name_only or is_open:
        return
    wire, stop = _relaxed(curves, arguments)
    print("\n".join(_summary(wire)))
    # Before the end strands may overlap, so only the centre lines are worth saving.
    if output and not (stop and as_tube):
        with signals_held():
            io.write(output, wire.tube() if as_tube else wire)
    if stop:
        raise stop


def _relaxed(curves: list[Curve], arguments: argparse.Namespace) -> tuple[Wire, BaseException | None]:
    """Return the last wire, and what stopped it early."""
    thickness, linking = arguments.thickness, arguments.linking
    if thickness is None:
        thickness = _DEFAULT_THICKNESS * min(curve.length for curve in curves)
    if linking and len(linking) == 1:
        linking = linking[0]
    wires = iter_wires(curves, thickness, arguments.n, linking, arguments.twist_stiffness)
    wire = next(wires)
    with tqdm(total=1, bar_format="{l_bar}{bar}| {elapsed}{postfix}", leave=False, disable=None) as bar:
        try:
            for wire in wires:
                bar.set_postfix_str(f"step {wire.steps}, energy {wire.energy:.6g}", refresh=False)
                bar.update(wire.progress - bar.n)
        except (ConvergenceError, KeyboardInterrupt) as stop:
            return wire, stop
    return wire, None


def _names(curves: list[Any], closures: int) -> list[str]:
    lines = []
    for number, curve in enumerate(curves, 1):
        knot = identify_knot(curve, closures)
        label = f"curve {number}" if len(curves) > 1 else "knot"
        lines += [
            f"{label}: {knot.description}",
            f"  Alexander polynomial: {knot.formula}",
            f"  signature: {knot.signature}",
        ]
        lines += [f"  or {other}" for other in knot.others[:_MOST_OTHERS]]
    closed = {number: curve for number, curve in enumerate(curves, 1) if isinstance(curve, Curve)}
    if len(closed) > 1:
        numbers = linking_numbers(list(closed.values()))
        pairs = combinations(enumerate(closed), 2)
        lines += [f"linking number of {one} and {other}: {numbers[i, j]}" for (i, one), (j, other) in pairs]
    return lines


def _summary(wire: Wire) -> list[str]:
    lines = [
        f"{'at rest' if wire.converged else 'not yet at rest'} after {wire.steps} steps, "
        f"at thickness {wire.thickness:.6g}",
        f"energy: {wire.energy:.6g}, of which twist {wire.twist_energy:.6g}",
        f"contacts: {len(wire.contacts)} pairs of edges; "
        f"strands are at least {wire.clearance / wire.thickness:.3f} thicknesses apart",
        f"{'curve':>5}{'vertices':>10}{'length':>12}{'L∫κ²/4π²':>12}{'writhe':>10}{'twist':>10}",
    ]
    rows = zip(wire.curves, wire.bending_ratios, wire.writhes, wire.twists, strict=True)
    return lines + [
        f"{number:5}{curve.n:10}{curve.length:12.6g}{ratio:12.4f}{writhe:z10.4f}{twist:z10.4f}"
        for number, (curve, ratio, writhe, twist) in enumerate(rows, 1)
    ]
