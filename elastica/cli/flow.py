"""Move a curve by the tangent, vortex-filament, mKdV or bending flow, by a mix of them, or by a rigid motion."""

import argparse
from contextlib import ExitStack
from itertools import chain
from pathlib import Path

import numpy as np
from tqdm import tqdm

from elastica import checks, io
from elastica.cli._reading import add_reading_options, chosen, read_one, refuse_to_overwrite
from elastica.cli._saving import INTERRUPTED, until_interrupted
from elastica.errors import ConvergenceError, InputError
from elastica.flows import Flow, Frame, RigidMotion, Run, iter_frames, mixed_flow
from elastica.flows.evolution import check_run_size, collect
from elastica.flows.schemes import CLOCKS, SCHEMES
from elastica.geometry.curve import Curve
from elastica.geometry.samples import SAMPLES, sample
from elastica.io.numbered import frame_names


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", help=f"a curve file, or one of the samples {', '.join(SAMPLES)}")
    parser.add_argument(
        "--flow", choices=[*SCHEMES, "mixed", "rigid"], default="vortex", help="default: vortex"
    )
    parser.add_argument(
        "--scheme",
        choices=dict.fromkeys(chain(*SCHEMES.values())),
        default="hamiltonian",
        help="default: hamiltonian",
    )
    parser.add_argument("--duration", type=float, default=1.0, help="default: 1")
    parser.add_argument("--frames", type=int, default=101, help="with the first and the last; default: 101")
    parser.add_argument("-n", "--n", type=int, help="resample to n equal edges; a sample has 64 by default")
    parser.add_argument("--clock", choices=CLOCKS, default="physical", help="default: physical")
    parser.add_argument("--step", type=float, help="the time step; automatic by default")
    parser.add_argument(
        "--weights",
        type=float,
        nargs=4,
        metavar=("TANGENT", "VORTEX", "MKDV", "BENDING"),
        help="for --flow mixed",
    )
    for name in ("rotation", "translation"):
        parser.add_argument(
            f"--{name}", type=float, nargs=3, metavar=("X", "Y", "Z"), help="for --flow rigid"
        )
    parser.add_argument(
        "-o", "--output", type=Path, help="save the run as .npz, .json or numbered .obj files"
    )
    add_reading_options(parser)


def run(arguments: argparse.Namespace) -> None:
    curve, flow = _curve(arguments), _flow(arguments)
    frames, scheme = arguments.frames, arguments.scheme
    coming = iter_frames(
        curve, flow, arguments.duration, frames, scheme, clock=arguments.clock, step=arguments.step
    )
    check_run_size(curve, frames)
    if arguments.output:
        first = Run([Frame(0.0, curve, np.zeros((curve.n, 3)))], "rigid", scheme)
        io.check_writable(arguments.output, first, frames)
        if arguments.output.suffix.lower() == ".obj":
            names = frame_names(arguments.output.stem, frames)
            refuse_to_overwrite(arguments.source, map(arguments.output.with_name, names))
    with ExitStack() as saving:
        with tqdm(coming, total=frames, unit="frame", leave=False, disable=None) as progress:
            result = collect(until_interrupted(iter(progress), saving), flow, scheme, strict=False)
        if arguments.output and result.frames:
            io.write(arguments.output, result)
    if result.frames:
        print(_summary(result))
    if result.message == INTERRUPTED:
        raise KeyboardInterrupt
    if not result.completed:
        raise ConvergenceError(result.message, result)


def _curve(arguments: argparse.Namespace) -> Curve:
    source, n = arguments.source, arguments.n
    if Path(source).suffix or (source not in SAMPLES and Path(source).exists()):
        curve = read_one(source, arguments)
        return curve if n is None else curve.resampled(n)
    if arguments.closed is not None or arguments.arc or arguments.columns:
        raise InputError("--closed, --open, --arc and --columns are for a file, not for a sample")
    name = checks.choice("a source that is not a file", source, SAMPLES)
    return chosen([sample(name, 64 if n is None else n)], arguments.curve)[0]


def _flow(arguments: argparse.Namespace) -> str | Flow | RigidMotion:
    if (arguments.flow == "mixed") != bool(arguments.weights):
        raise InputError("--flow mixed and --weights go only together")
    if (arguments.flow == "rigid") != bool(arguments.rotation or arguments.translation):
        raise InputError("--flow rigid and --rotation or --translation go only together")
    if arguments.weights:
        return mixed_flow(*arguments.weights)
    if arguments.flow != "rigid":
        return arguments.flow
    return RigidMotion(arguments.rotation or (0, 0, 0), arguments.translation or (0, 0, 0))


def _summary(result: Run) -> str:
    recorded = result.quantities
    lines = [
        f"{result.flow} flow, {result.scheme} scheme: {len(result.frames)} frames of "
        f"{result.curves[0].n} vertices, to time {result.times[-1]:.6g}"
        + f", by {result.steps} steps"
        * (result.flow != "rigid"),
        f"{'':8}{'at start':>12}{'largest drift':>16}{'largest rate':>16}",
    ]
    for name in ("length", "area", "volume"):
        values, rates = (recorded[key].reshape(len(result.frames), -1) for key in (name, f"{name}_rate"))
        start, drift, rate = (
            np.linalg.norm(a, axis=1).max() for a in (values[:1], values - values[0], rates)
        )
        lines.append(f"{name:8}{start:12.6g}{drift:16.2e}{rate:16.2e}")
    ratios = recorded["edge_ratio"]
    return "\n".join(
        [*lines, f"longest edge over shortest: {ratios[0]:.6g} at start, at most {ratios.max():.6g}"]
    )
