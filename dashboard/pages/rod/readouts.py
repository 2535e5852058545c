"""The numbers of a rod, each with the Python that gives it."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

import elastica as el
from dashboard.components.chart import Sheet
from dashboard.models.base import Inputs
from dashboard.models.rod.materials import Scales, named, unit_of
from dashboard.models.rod.model import MODES, RodModel
from dashboard.pages.base import Numeral, Readout, number
from elastica.arrays import norm

_ROUND_OFF = 1e-7  # Of a quantity's usual size.
_NOTABLE_ERROR = 0.02
_WITHOUT_UNITS = {"force": "B/L²", "moment": "B/L", "energy": "B/L", "frequency": "√(B/mL⁴)"}


class Measure(NamedTuple):
    """A number, or x, y and z. `code` is an expression of `rod` for it, and `kind` says which unit it has."""

    label: str
    value: Any
    code: str
    kind: str = ""
    tip: str = ""
    colour: str = ""
    folded: bool = False


def measures(rod: el.Rod, model: RodModel) -> list[Measure]:
    found = [*_of_the_shape(rod, model), *_reactions(rod, model)]
    is_real = rod.section is not None
    if is_real:
        tip = "Von Mises's stress at the surface, from bending, tension and twist, where it is greatest."
        found.append(Measure("Peak stress", rod.peak_stress, "rod.peak_stress", "stress", tip))
    energy = rod.bending_energy + rod.twist_energy + rod.stretch_energy
    code, tip = "rod.bending_energy + rod.twist_energy + rod.stretch_energy", "What the rod has stored."
    found.append(Measure("Elastic energy", energy, code, "energy", tip, "length", folded=is_real))
    if model.applies("mode"):
        tip, found_modes = "Of small vibrations about this shape.", vibrations_of(rod)
        name = "hertz" if is_real else "frequencies"
        k = int((found_modes.frequencies != 0).argmax())  # A free turn of the whole rod is no vibration.
        code = f"el.vibrations(rod, {MODES}).{name}[{k}]"
        found.append(Measure("Lowest frequency", getattr(found_modes, name)[k], code, "frequency", tip))
    return found


def _of_the_shape(rod: el.Rod, model: RodModel) -> Iterator[Measure]:
    if model.end == "free":
        reach, code = rod.points[-1] - rod.points[0], "rod.points[-1] - rod.points[0]"
        yield Measure("Tip", reach, code, "length", "Where the far end is, measured from the start.")
    if model.end != "free" or model.supports:
        is_beam = (model.end == "roller" and not model.table) or model.loads or model.supports
        code, tip = (
            "rod.points[0, 2] - rod.points[:, 2].min()",
            "How far the lowest point is below the start.",
        )
        yield Measure(
            "Sag", rod.points[0, 2] - rod.points[:, 2].min(), code, "length", tip, folded=not is_beam
        )
    if model.applies("twist"):
        tip = "The turns that stay in the rod as twist. The rest of the clamp's have gone into coiling."
        code = "rod.total_twist / (2 * np.pi)"
        yield Measure("Twist Θ, turns", rod.total_twist / math.tau, code, tip=tip, colour="accent")
        yield Measure(
            "Torque", rod.torque, "rod.torque", "moment", "At the far clamp.", "accent", folded=True
        )


def _reactions(rod: el.Rod, model: RodModel) -> Iterator[Measure]:
    """An engineer's rod shows them all at once. One without units shows the far end's."""
    is_plain = model.material == "none" and not model.loads and not model.supports

    def size(label: str, vector: Any, code: str, kind: str, tip: str, folded: bool) -> Measure:
        colour = "volume" if kind == "force" else ""
        return Measure(label, float(norm(vector)), f"np.linalg.norm(rod.{code})", kind, tip, colour, folded)

    if model.start != "free":
        tip = "The size of the reaction on the start."
        yield size("Start force", rod.start_force, "start_force", "force", tip, is_plain)
    if model.start == "clamp":
        tip, folded = "The size of the clamp's moment on the start.", is_plain and model.end != "free"
        yield size("Start moment", rod.start_moment, "start_moment", "moment", tip, folded)
    for k, force in enumerate(rod.support_forces):
        yield size(
            f"Support {k + 1}", force, f"support_forces[{k}]", "force", "The size of its reaction.", False
        )
    if model.end != "free":
        tip = "The size of the force on the far end."
        yield size("End force F", rod.end_force, "end_force", "force", tip, False)
    if model.end == "clamp":
        tip = "The size of the clamp's moment on the far end."
        yield size("End moment", rod.end_moment, "end_moment", "moment", tip, True)


def rod_readouts(rod: el.Rod, model: RodModel) -> list[Readout]:
    inputs, shown = model.inputs(), []
    for one in measures(rod, model):
        unit, plain = unit_of(inputs, one.kind), _WITHOUT_UNITS.get(one.kind)
        if np.ndim(one.value):
            parts = {
                axis: part
                for axis, part in zip("xyz", one.value, strict=True)
                if axis != "y" or not model.strip
            }
            text: str = Numeral(
                ", ".join(f"{k} {written(v, inputs, one.kind)}" for k, v in parts.items()), parts
            )
        else:
            text = written(one.value, inputs, one.kind)
        tip = one.tip if unit or not plain else f"{one.tip} In units of {plain}."
        shown.append(Readout(one.label, text + f" {unit}" if unit else text, tip, one.colour, one.folded))
    return [*shown, _stability(rod.index), _error(rod)]


def _error(rod: el.Rod) -> Readout:
    error = 100 * rod.error
    tip = (
        f"The worst of shape, forces and moments, as estimated on these {rod.n:,} edges. More edges lower it."
    )
    text = Numeral(f"{max(error, 0.01):.2g}%" if error < 100 else "large", error)
    return Readout("Error", text, tip, folded=rod.error < _NOTABLE_ERROR)


def _stability(index: int | None) -> Readout:
    tip = "A stable rod comes back after any small push. The index counts the ways in which it would not."
    if index is None:
        return Readout(
            "Stability", "unknown", "A moment of fixed direction has no energy in space.", folded=True
        )
    return Readout(
        "Stability", Numeral(f"index {index}" if index else "stable", index), tip, folded=not index
    )


def written(value: float, inputs: Inputs, kind: str) -> str:
    """Return four digits, with no exponent at an engineer's sizes, and nothing of round-off."""
    scales = Scales.of(inputs)
    usual = {"length": scales.length, "force": scales.usual, "moment": scales.usual * scales.length}
    if abs(value) < _ROUND_OFF * usual.get(kind, 0.01):
        return Numeral("0", value)
    return Numeral(f"{value:.0f}".replace("-", "−"), value) if 9999 < abs(value) < 1e7 else number(value, 4)


def reaction_sheet(rod: el.Rod, inputs: Inputs) -> Sheet:
    held = [("Start", rod.start_force, rod.start_moment)] * (inputs.start != "free")
    held += [(f"Support {k + 1}", force, np.zeros(3)) for k, force in enumerate(rod.support_forces)]
    held += [("Far end", rod.end_force, rod.end_moment)] * (inputs.end != "free")
    forces, moments = ((0, 2), (1,)) if inputs.strip else ((0, 1, 2), (0, 1, 2))
    headings = [f"F{'xyz'[k]}" for k in forces] + [f"M{'xyz'[k]}" for k in moments]
    rows = [
        [
            name,
            *(written(f[k], inputs, "force") for k in forces),
            *(written(m[k], inputs, "moment") for k in moments),
        ]
        for name, f, m in held
    ]
    units = " and ".join(unit_of(inputs, kind) or _WITHOUT_UNITS[kind] for kind in ("force", "moment"))
    return Sheet(f"Reactions on the rod, in {units}", ["Held at", *headings], rows)


@lru_cache(maxsize=8)  # A readout, a table and a picture all ask.
def vibrations_of(rod: el.Rod) -> el.Vibrations:
    return el.vibrations(rod, MODES)


def mode_sheet(rod: el.Rod, inputs: Inputs, chosen: int) -> Sheet:
    found = vibrations_of(rod)
    heading = named(inputs, "Frequency", "frequency") if rod.section else "ω, in √(B/mL⁴)"
    frequencies = found.hertz if rod.section else found.frequencies
    rows: Sequence[Sequence[str]] = [
        [
            f"Mode {k + 1}",
            written(frequency, inputs, "frequency"),
            _character(rod, found.modes[k]) if frequency else "turns freely",
        ]
        for k, frequency in enumerate(frequencies)
    ]
    caption = "Click it again to stop." if chosen else "Click a mode to see it."
    return Sheet(
        caption,
        ["Play", heading, "Kind"],
        rows,
        beside=True,
        name="modes",
        chosen=chosen - 1 if chosen else None,
    )


def _character(rod: el.Rod, moves: Any) -> str:
    """A mode's largest move is 1, and that of a twisting one is at the section's edge."""
    if norm(moves).max() < 0.5:
        return "twists"
    across, along = (moves[:, 1] ** 2).sum(), (np.vecdot(moves, rod.frames[:, 2]) ** 2).sum()
    shares = {
        "sideways": across,
        "lengthwise": 0.2 * along,
        "in plane": (moves**2).sum() - across - along,
    }
    return max(shares, key=shares.__getitem__)
