"""The options of `elastica rod` that give the rod mass: its vibrations, and its motion."""

import argparse
import math
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

import numpy as np
from tqdm import tqdm

import elastica as el
from elastica import checks
from elastica.cli._saving import until_interrupted
from elastica.errors import InputError
from elastica.limits import MAX_FRAMES
from elastica.rods.dynamics.simulation import FRAMES, TOLERANCE, check_motion_size, collect
from elastica.rods.supports import Support

_OF_A_MOTION = (
    "frames",
    "damping",
    "tolerance",
    "let_go",
    "then_force",
    "then_weight",
    "then_gravity",
    "shake",
)


def add_motion_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "vibrations and motion", "With --vibrations or --simulate, -o and --table save that, and not the rod."
    )
    either = group.add_mutually_exclusive_group()
    either.add_argument(
        "--vibrations", type=int, metavar="COUNT", help="find the lowest frequencies and modes"
    )
    either.add_argument("--simulate", type=float, metavar="DURATION", help="let the rod move from rest")
    group.add_argument("--mass", type=float, help="for each unit of length (default the section's, or 1)")
    group.add_argument("--frames", type=int, help=f"with the first and the last (default {FRAMES})")
    group.add_argument("--damping", type=float, metavar="RATE", help="a drag of this times the momentum")
    group.add_argument("--tolerance", type=float, help=f"the error of a time step (default {TOLERANCE:g})")
    group.add_argument(
        "--let-go",
        nargs="+",
        choices=("start", "end", "loads", "supports"),
        help="from t = 0, free an end of its hold and its load, or remove the loads or supports between the ends",
    )
    for name, text in (("force", "on a free far end"), ("weight", "on each unit of length"), ("gravity", "")):
        group.add_argument(
            f"--then-{name}", type=float, nargs=3, metavar=("X", "Y", "Z"), help=f"--{name} from t = 0 {text}"
        )
    group.add_argument(
        "--shake",
        type=float,
        nargs=4,
        metavar=("X", "Y", "Z", "OMEGA"),
        help="move the start's hold by (X, Y, Z) sin(OMEGA t)",
    )


def check_motion_options(given: argparse.Namespace) -> None:
    """Refuse what would have no effect."""
    if given.simulate is None:
        for name in _OF_A_MOTION:
            if getattr(given, name) is not None:
                raise InputError(f"--{name.replace('_', '-')} is for a motion, so it needs --simulate")
        if given.vibrations is None and given.mass is not None:
            raise InputError("--mass needs --vibrations or --simulate")
    elif not any(getattr(given, name) for name in _OF_A_MOTION[3:]):
        raise InputError(
            "nothing would move the rod from its rest; add --let-go, --shake, --then-force, --then-weight "
            "or --then-gravity"
        )
    if given.shake and (given.free_start or "start" in (given.let_go or ())):
        raise InputError("--shake moves the start's hold, so the start cannot be free")
    if given.then_force and given.end and "end" not in (given.let_go or ()):
        raise InputError("--then-force is for a free end, so with --end it needs --let-go end")


def frame_count(given: argparse.Namespace) -> int:
    return checks.integer("frames", FRAMES if given.frames is None else given.frames, 2, MAX_FRAMES)


def still_motion(n: int) -> el.Motion:
    """Return one frame of n edges, with which to try a destination."""
    points = np.outer(np.arange(n + 1), (1.0, 0, 0))
    return el.Motion([el.MotionFrame(0.0, el.Arc(points), points, 0.0, 0.0, 0.0)])


def vibrated(rod: el.Rod, given: argparse.Namespace) -> tuple[el.Vibrations, dict[str, Any]]:
    """Return the result, and what is printed of it."""
    found = el.vibrations(rod, given.vibrations, **_options(given, "mass"))
    return found, {"frequencies": found.frequencies, "hertz": found.hertz, "frequency_error": found.error}


def moved(rod: el.Rod, given: argparse.Namespace, saving: ExitStack) -> tuple[el.Motion, dict[str, Any]]:
    """Return the motion, even if it stopped early, and what is printed of it. Signals then wait for `saving`."""
    frames, options = frame_count(given), _options(given, "mass", "damping", "tolerance")
    coming = el.iter_motion(rod, given.simulate, frames, **options, **dict(_changes(rod, given)))
    check_motion_size(rod, frames)
    with tqdm(coming, total=frames, unit="frame", leave=False, disable=None) as progress:
        motion = collect(rod, until_interrupted(iter(progress), saving))
    printed: dict[str, Any] = {"frames": len(motion.frames), "time_steps": motion.steps}
    if motion.frames:
        printed |= {"last_time": motion.times[-1], "last_end_point": motion.points[-1, -1]}
        printed |= {"first_energy": motion.energies[0], "last_energy": motion.energies[-1]}
    return motion, printed


def _options(given: argparse.Namespace, *names: str) -> dict[str, Any]:
    return {name: getattr(given, name) for name in names if getattr(given, name) is not None}


def _changes(rod: el.Rod, given: argparse.Namespace) -> Iterator[tuple[str, Any]]:
    for name in given.let_go or ():
        yield name, el.Free() if name in ("start", "end") else ()
    if given.then_force:
        keeps_moment = given.moment and "end" not in (given.let_go or ())
        yield "end", el.Free(given.then_force, given.moment if keeps_moment else (0, 0, 0))
    for name in ("weight", "gravity"):
        if value := getattr(given, f"then_{name}"):
            yield name, value
    if given.shake:
        swing, rate = checks.vector("--shake", given.shake[:3]), checks.number("OMEGA", given.shake[3])
        hold: Any = rod.start

        def shaken(t: float) -> Support:
            return replace(hold, point=hold.point + swing * math.sin(rate * t))

        yield "start", shaken
