"""The Kirchhoff page."""

from collections.abc import Sequence

import numpy as np

from dashboard.components.chart import Axis, Chart, Trace
from dashboard.components.picture import Picture
from dashboard.models.kirchhoff import KirchhoffModel, KirchhoffResult, with_source
from dashboard.models.source import source_code
from dashboard.pages.base import Download, Page, Readout, Table, curve_downloads, number, small, words
from dashboard.pages.kirchhoff import pictures
from elastica.arrays import norm

_TANGENT, _GRAVITY = r"\class{accent}{T}", r"\class{volume}{c_1}"
_TEXTS = {
    "top": f"Travel along the wire at unit speed: its tangent ${_TANGENT}$ moves as the axis of a heavy top, "
    "and its twist is the spin.",
    "pendulum": "A planar wire's tangent is a pendulum. Raise the energy past 1 for full turns, "
    "and $n$ to settle the edges on the orbit.",
    "vortex": "As a vortex filament, an elastica keeps its shape: it screws along an axis, and the camera follows.",
}
_FORMULAS = {
    "top": rf"{_TANGENT}'=m\times{_TANGENT},\quad m'={_GRAVITY}\times{_TANGENT}",
    "pendulum": r"\tfrac12\class{accent}{\theta}'^2-\cos\class{accent}{\theta}=\text{energy}",
    "vortex": r"\class{accent}{T\times T'}=\class{volume}{c_1\times x}+\class{area}{c_2}+\lambda_3T",
}
_CONSERVED = (
    ("The energy is conserved", "energy", "½ |T′|²", "c₁·T", "sum"),
    ("So is the angular momentum about the vertical", "momentum", "c₁·T × T′", "−λ₃ c₁·T", "sum"),
)
_SHRINKS = "It falls fourfold when n doubles."


class KirchhoffPage(Page):
    """An elastica beside its spinning top, its pendulum or its vortex filament.

    >>> from dashboard.models.kirchhoff import KirchhoffModel
    >>> from dashboard.pages.kirchhoff import KirchhoffPage
    >>> page = KirchhoffPage(KirchhoffModel(idea="vortex"))
    """

    model_class = KirchhoffModel

    @words
    def text(self) -> str:
        return _TEXTS[self.model.idea]

    @words
    def formula(self) -> str:
        return _FORMULAS[self.model.idea]

    def picture(self, result: KirchhoffResult) -> Picture:
        if self.inputs.idea == "pendulum" and result.pendulum:
            return pictures.pendulum_picture(result, result.pendulum, self.inputs.energy)
        return (
            pictures.vortex_picture(result) if self.inputs.idea == "vortex" else pictures.top_picture(result)
        )

    def readouts(self, result: KirchhoffResult) -> Sequence[Readout]:
        top = result.top
        if self.inputs.idea == "vortex":
            split = top.velocity_split()
            return [
                Readout("Rotation", number(split.angular_speed), "The angular speed |c₁| = |λ_V|.", "volume"),
                Readout("Translation", number(split.speed), "The speed along the axis.", "area"),
                Readout("Sliding λ₃", number(-top.spin), "The speed along the curve itself.", "muted"),
                Readout("Left over", small(split.remainder), f"The largest unexplained speed. {_SHRINKS}"),
            ]
        if self.inputs.idea == "pendulum" and result.pendulum:
            energies = result.pendulum.energies
            return [
                Readout(
                    "Edges' mean energy", number(energies.mean()), "½ θ′² − cos θ of the polygon.", "length"
                ),
                Readout(
                    "Off the orbit by",
                    small(np.abs(energies - self.inputs.energy).max()),
                    f"The largest error in an edge's energy. {_SHRINKS}",
                ),
                Readout(
                    "Period",
                    number(top.curve.length / result.pendulum.unit),
                    "The pendulum's, in unit gravity. Small swings take 2π.",
                ),
            ]
        shown = [
            Readout(
                "Gravity", number(float(norm(top.gravity))), "|c₁|, the size of the multiplier λ_V.", "volume"
            ),
            Readout("Spin", number(top.spin), "−λ₃, from both multipliers: the wire's twist.", "gold"),
            Readout("Energy varies by", small(np.ptp(top.energy)), _SHRINKS),
            Readout("Momentum varies by", small(np.ptp(top.vertical_momentum)), _SHRINKS),
        ]
        if result.integrated is not None:
            tip = f"The tangents' largest distance from an integrated top in a period. {_SHRINKS}"
            shown.append(Readout("Off the top by", small(norm(result.integrated - top.axes).max()), tip))
        return shown

    def notes(self, result: KirchhoffResult) -> Sequence[str]:
        if "separatrix" in result.solution.message:
            return [
                "On the separatrix the pendulum needs for ever to reach the top, so this is its neighbour."
            ]
        if self.inputs.idea != "top":
            return []
        if result.pendulum:
            energy = number(result.pendulum.energies.mean(), 3)
            return [f"This wire is planar, so its top does not spin: it is a pendulum of energy {energy}."]
        if result.integrated is None:
            return ["This top turns too fast to integrate it for comparison."]
        return ["This wire has λ_V = 0, so its top is weightless."] if result.top.weightless else []

    def charts(self, result: KirchhoffResult) -> Sequence[Chart]:
        top, charts = result.top, []
        count = result.periods * top.curve.n + 1
        unit = self._unit(result)
        s = np.linspace(0, result.times[-1], count) / unit
        along = Axis("time t" if self.inputs.idea == "pendulum" else "arc length s", limits=(0, s[-1]))
        sums = (top.energy, top.potential), (top.vertical_momentum, top.spin * top.potential)
        for (caption, quantity, *names), (total, part), scale in zip(
            _CONSERVED, sums, (unit**2, unit**3), strict=True
        ):
            columns = np.array([np.resize(values, count) for values in (total - part, part, total)])
            # A planar wire's momentum is zero, and its round-off must not fill the plot.
            columns[np.abs(columns) < 1e-9 * min(top.curve.length**-2, top.curve.length**-3)] = 0
            styles = zip(names, scale * columns, ("accent", "volume", "length"), (2, 2, 4), strict=True)
            marks = [
                Trace(s, values, name=name, colour=colour, width=width)
                for name, values, colour, width in styles
            ]
            # The vortex flow's clock is not arc length.
            charts.append(Chart(caption, marks, along, Axis(quantity), cursor=self.inputs.idea != "vortex"))
        return charts

    def table(self, result: KirchhoffResult) -> Table:
        top, unit = result.top, self._unit(result)
        columns = {
            "s of the edge": top.times,
            **dict(zip(("T x", "T y", "T z"), top.axes.T, strict=True)),
            "energy at its first vertex": unit**2 * top.energy,
            "momentum at its first vertex": unit**3 * top.vertical_momentum,
        }
        if swing := result.pendulum:
            columns |= {"pendulum angle": swing.angles, "pendulum rate": swing.rates}
            columns |= {"pendulum time": swing.times, "pendulum energy": swing.energies}
        if self.inputs.idea == "vortex":
            split = top.velocity_split()
            for name in ("velocity", "rotation", "translation", "sliding"):
                columns |= {f"{name} {axis}": getattr(split, name)[:, k] for k, axis in enumerate("xyz")}
        return columns

    def _unit(self, result: KirchhoffResult) -> float:
        """The arc length that is one unit of time on show. The pendulum's makes gravity 1."""
        return result.pendulum.unit if self.inputs.idea == "pendulum" and result.pendulum else 1.0

    def downloads(self, result: KirchhoffResult) -> Sequence[Download]:
        return curve_downloads(result.solution)

    def python(self, result: KirchhoffResult) -> str:
        top = "from elastica.studies.kirchhoff import kirchhoff_top\n\ntop = kirchhoff_top(solution)\n"
        lines = {
            "top": f"{top}print(top.gravity, top.spin, top.energy, top.vertical_momentum)",
            "pendulum": "from elastica.studies.pendulum import pendulum\n\nswing = pendulum(solution)\n"
            "print(swing.times, swing.angles, swing.rates, swing.energies)",
            "vortex": f"{top}split = top.velocity_split()\nprint(split.axis, split.angular_speed, split.speed)",
        }
        return f"{source_code(with_source(self.inputs))}\n\n{lines[self.inputs.idea]}"
