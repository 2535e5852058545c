"""The Knots page."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from dashboard.components.chart import Axis, Band, Chart, Trace
from dashboard.components.picture import Picture
from dashboard.models.knots import KnotsModel, KnotsResult, wire_options
from dashboard.models.packing import pack_curve
from dashboard.models.source import source_code
from dashboard.pages.base import Download, Numeral, Page, Readout, Table, number, words
from dashboard.pages.knots.naming import knot_readout
from dashboard.pages.knots.picture import knot_picture
from elastica.arrays import FloatArray, norm

_KNOTTED = (
    "A springy wire is let go, and cannot pass through itself. No knot bends less than a circle covered twice, "
    "and a thin trefoil comes as close to that as you like."
)
_LINKED = (
    "Linked wires are let go. Each would be a circle, and bends more only where the others are in its way."
)
_TWISTED = (
    r"The glued wire keeps its linking number, so it sheds twist only by writhing, as DNA does. "
    r"A ring stays flat up to $\class{accent}{Lk}=\sqrt3/C$."
)
_LINKS = ("hopf", "solomon", "whitehead", "borromean")
_TIME = Axis("time t", limits=(0, 1))


class KnotsPage(Page):
    """A knotted wire on its way to rest.

    >>> from dashboard.models.knots import KnotsModel
    >>> from dashboard.pages.knots import KnotsPage
    >>> page = KnotsPage(KnotsModel(knot="4_1"))
    """

    model_class = KnotsModel

    @property
    def _is_link(self) -> bool:
        return self.inputs.get("knot") in _LINKS

    @words
    def text(self) -> str:
        return _TWISTED if self.model.twisted else _LINKED if self._is_link else _KNOTTED

    @words
    def formula(self) -> str:
        if self.model.twisted:
            return r"\class{accent}{Lk}=\class{gold}{Tw}+\class{area}{Wr}"
        bending = r"\class{length}{\frac{L}{4\pi^2}\int\kappa^2\,ds}"
        return bending + (r"\ge 1" if self._is_link else r">4\ \text{ for a knot}")

    def picture(self, result: KnotsResult) -> Picture:
        return knot_picture(result, self.model)

    def readouts(self, result: KnotsResult) -> Sequence[Readout]:
        wire, knot = result.rest, result.knots[0]
        if result.linking_numbers:
            numbers = ", ".join(map(str, result.linking_numbers)).replace("-", "−")
            shown = [Readout("Linking", numbers, "How often each two wires wind round each other.")]
        elif self.inputs.get("knot") == "0_1":
            shown = []
        else:
            shown = [knot_readout(knot)]
        each = " The mean of the wires." * self._is_link
        tip = f"L∫κ² ds/4π² at rest: 1 for a circle, and 4 for one covered twice.{each}"
        shown.append(Readout("Bending", number(wire.bending_ratios.mean(), 4), tip, "length"))
        if self.model.twisted:
            tip = f"The turns that the stripe makes round the wire, at rest.{each}"
            shown.append(Readout("Twist", _turns(wire.twists), tip, "gold"))
        tip = f"The signed crossings at rest, averaged over all views.{each}"
        shown.append(Readout("Writhe", _turns(wire.writhes), tip, "area"))
        force = norm(wire.contacts.forces).sum() * min(curve.length for curve in wire.curves) ** 2
        tip = "The sum of the forces between strands at rest, for a wire of length 1 and bending stiffness 1."
        return [
            *shown,
            Readout(
                "Contact", Numeral(f"{force:,.0f}" if force >= 10 else f"{force:.2g}", force), tip, "volume"
            ),
        ]

    def notes(self, result: KnotsResult) -> Sequence[str]:
        notes = [f"Knot: {knot.description}." for knot in result.knots if not knot.certain]
        if self.model.thickness < 0.2:
            notes.append("A wire this thin may be drawn thicker than it is.")
        return notes

    def charts(self, result: KnotsResult) -> Sequence[Chart]:
        numbers, times, span = self._numbers(result), result.times, (0, 1)
        bending, energy = numbers["bending"], numbers["energy"]
        # The marks for twist stay in the layout, without points where there is none.
        twisted = slice(None if self.model.twisted else 0)
        bound = () if self._is_link else span
        top = 1.1 * max(min(energy.max(), 3 * energy[-1] + 20), 1.5 if self._is_link else 4.2)
        energies = [
            Band(bound, [4] * len(bound), colour="grey"),
            Trace(bound, [4] * len(bound), colour="ink", dash="dashed", name="Fáry–Milnor bound for knots"),
            Trace(span, (1, 1), colour="muted", dash="dotted", name="circle"),
            Trace(times[twisted], energy[twisted], colour="gold", width=3, name="bending + C Tw²"),
            Trace(times, bending, width=3, name="bending"),
        ]
        turns = [
            Trace(times, numbers["writhe"], colour="area", width=3, name="writhe"),
            Trace(times[twisted], numbers["twist"][twisted], colour="gold", width=3, name="twist"),
            Trace(
                times[twisted], (numbers["writhe"] + numbers["twist"])[twisted], colour="accent", name="sum"
            ),
        ]
        seen = np.concatenate(([0, 0.5], *(np.ravel(mark.y) for mark in turns)))
        return [
            Chart(
                "Energy as the wire settles",
                energies,
                _TIME,
                Axis("L∫κ² ds / 4π²", limits=(0, top)),
                cursor=True,
            ),
            Chart(
                "Writhe and twist" if self.model.twisted else "Writhe",
                turns,
                _TIME,
                Axis("turns", limits=(seen.min() - 0.3, seen.max() + 0.3)),
                cursor=True,
            ),
        ]

    def table(self, result: KnotsResult) -> Table:
        return {"time": result.times, "step": [wire.steps for wire in result.wires], **self._numbers(result)}

    def downloads(self, result: KnotsResult) -> Sequence[Download]:
        return [
            Download("Centre line", "curve", result.at(self.time), (".json", ".csv", ".obj", ".vect")),
            Download("Tube at rest, to print", "tube", result.rest.tube, (".stl", ".ply", ".glb")),
        ]

    def handover(self, result: KnotsResult) -> Mapping[str, Any] | None:
        if self._is_link:
            return None
        return {"source": "vertices", "vertices": pack_curve(result.at(self.time).curve).text}

    def python(self, result: KnotsResult) -> str:
        inputs = self.inputs
        if inputs.source == "knot":
            start = f"import elastica as el\n\ncurves = el.knot_sample({inputs.knot!r}, n={inputs.n})"
        else:
            start = f"{source_code(inputs)}\ncurves = [curve]"
        options = ", ".join(f"{name}={value!r}" for name, value in wire_options(inputs).items())
        return (
            f"{start}\nthickness = {inputs.thickness!r} / 100 * min(curve.length for curve in curves)\n"
            f"wire = el.relax_knot(curves, thickness, {options})\nprint(wire.bending_ratios, wire.writhes)\n"
            f"print(el.{'linking_numbers(wire)' if self._is_link else 'identify_knot(wire).description'})"
        )

    def _numbers(self, result: KnotsResult) -> dict[str, FloatArray]:
        """The means over the curves of a link, at each time. Energies are in units of the circle's."""
        bending, twists, writhes = (
            np.array([getattr(wire, name) for wire in result.wires])
            for name in ("bending_ratios", "twists", "writhes")
        )
        energy = bending + self.inputs.get("twist_stiffness", 0) * twists**2
        columns = {"bending": bending, "energy": energy, "twist": twists, "writhe": writhes}
        return {name: values.mean(axis=1) for name, values in columns.items()}


def _turns(values: FloatArray) -> str:
    return Numeral(f"{values.mean():z.2f}".replace("-", "−"), values.mean())
