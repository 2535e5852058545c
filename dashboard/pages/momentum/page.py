"""The Momentum page."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dashboard.components.picture import Picture
from dashboard.models.momentum import DomainResult, MomentumModel, MomentumResult, MotionResult, ShadowResult
from dashboard.models.source import source_code
from dashboard.pages.base import Download, Numeral, Page, Readout, Table, curve_downloads, number, words
from dashboard.pages.momentum import pictures
from elastica.arrays import FloatArray

_TEXTS = {
    "shadow": "Turn the direction $a$. The area $\\A$ measures the curve's shadow, "
    "and the volume $\\V$ what it sweeps about $a$.",
    "motion": "Move and turn the curve by $x\\mapsto Qx+c$. "
    "$\\A$ and $\\V$ follow as momentum and angular momentum do.",
    "domain": "Slide the period: only what stays put can be prescribed. "
    "The bare integrals leave out the boundary term.",
    "holonomy": "A normal carried round without twisting comes back turned. "
    "The classical theory fixes that angle and the length.",
}
_FORMULAS = {
    "shadow": r"\text{shadow}=a\cdot\A,\quad\text{sweep}=2\pi\,a\cdot\V",
    "identity": r"\A\mapsto Q\A,\quad\V\mapsto Q\V+c\times Q\A",
    "translation": r"\A\mapsto Q\A+c\times b,\;\;\V_s\mapsto(Q\V+c\times Q\A)_s-\tfrac12|b||c_\perp|^2",
    "screw": r"\A_s\mapsto\A_s,\quad\V_s\mapsto\V_s",
    "domain": r"\A=\frac12\int\gamma\times d\gamma\;\class{gold}{-\;\frac12\,b\times\gamma_0}",
    "holonomy": r"\class{accent}{\Phi}=\int\tau\,ds\pmod{2\pi}",
}
_KEPT = {
    "identity": "Every rigid motion keeps a curve closed.",
    "translation": "Only moves, and turns about the axis, keep a translation.",
    "screw": "Only turns about the axis and moves along it keep a screw.",
}
_UNDEFINED = "not defined"


class MomentumPage(Page):
    """What the area and volume vectors measure, and how they move.

    >>> from dashboard.models.momentum import MomentumModel
    >>> from dashboard.pages.momentum import MomentumPage
    >>> page = MomentumPage(MomentumModel(idea="holonomy"))
    """

    model_class = MomentumModel
    # The formula of a motion depends on the curve, which `picture` sees first.
    _kind = "identity"

    @words
    def text(self) -> str:
        return _TEXTS[self.model.idea]

    @words
    def formula(self) -> str:
        return _FORMULAS[self._kind if self.model.idea == "motion" else self.model.idea]

    def picture(self, result: MomentumResult) -> Picture:
        self._kind = result.curve.monodromy.kind
        if isinstance(result, ShadowResult):
            return pictures.shadow_picture(result, self.model.upright, self.model.part)
        if isinstance(result, MotionResult):
            return pictures.motion_picture(result, self.model.vectors)
        if isinstance(result, DomainResult):
            return pictures.domain_picture(result)
        return pictures.holonomy_picture(result)

    def readouts(self, result: MomentumResult) -> Sequence[Readout]:
        size = result.curve.length
        if isinstance(result, ShadowResult):
            area = _UNDEFINED if result.area is None else _clean(result.area, size**2)
            volume = _UNDEFINED if (sweep := _sweep(result)) is None else _clean(sweep, size**3)
            return [
                Readout(
                    "Shadow's area",
                    _clean(result.shadow.area, size**2),
                    "The filled triangles, added up.",
                    "area",
                ),
                Readout("a·A", area, "From the integral along the curve.", "area"),
                Readout(
                    "Swept volume",
                    _clean(result.swept.volume, size**3),
                    "From the surface's rings.",
                    "volume",
                ),
                Readout("2π a·V", volume, "From the integral along the curve.", "volume"),
            ]
        if isinstance(result, MotionResult):
            moved, law, measured = (
                result.moved,
                "From the vectors before the motion.",
                "From the moved vertices. A part that the monodromy does not define counts as 0.",
            )
            shown = [
                Readout("A predicted", _vector(moved.predicted_area, size**2), law, "area"),
                Readout("A measured", _vector(moved.curve.area, size**2), measured, "area"),
                Readout("V predicted", _vector(moved.predicted_volume, size**3), law, "volume"),
                Readout("V measured", _vector(moved.curve.volume, size**3), measured, "volume"),
            ]
            kept = Readout(
                "Monodromy",
                "kept" if moved.keeps_monodromy else "changed",
                _KEPT[result.curve.monodromy.kind],
            )
            return shown if result.curve.closed else [*shown, kept]
        if isinstance(result, DomainResult):
            if not result.twin:
                return _domain_readouts(result)
            both = ("Translation", result.twin), ("Screw", result)
            return [
                replace(area, label=f"{name}: {area.label}")
                for name, one in both
                for area in _domain_readouts(one)[:2]
            ]
        return [
            Readout("The ribbon misses by", _angle(result.ribbon.angle), "Between the two arrows.", "accent"),
            Readout("Holonomy Φ", _angle(result.curve.holonomy), "The same from every start.", "accent"),
            Readout("Length L", number(size), "The classical problem fixes this too.", "length"),
        ]

    def notes(self, result: MomentumResult) -> Sequence[str]:
        curve = result.curve
        if isinstance(result, ShadowResult) and not curve.closed:
            note = "The period is closed along its axis."
            if result.volume is None:
                note += " What is not defined depends on its start; set the tilt to 0."
            return [note]
        if isinstance(result, MotionResult) and not result.moved.keeps_monodromy:
            return [f"{_KEPT[curve.monodromy.kind]} The copies no longer join."]
        if isinstance(result, DomainResult) and curve.closed:
            return [
                "A closed curve has no ends, so nothing changes. Choose a Translation or a Screw as the curve."
            ]
        return []

    def table(self, result: MomentumResult) -> Table:
        if isinstance(result, ShadowResult):
            values = result.shadow.area, result.area, result.swept.volume, _sweep(result)
            labels = (readout.label for readout in self.readouts(result))
            rows = {label: value for label, value in zip(labels, values, strict=True) if value is not None}
            rows |= dict(zip(("a x", "a y", "a z"), result.shadow.normal, strict=True))
            return {"quantity": list(rows), "value": list(rows.values())}
        if isinstance(result, MotionResult):
            moved = result.moved
            return {
                "component": _MOMENTUM_NAMES,
                "before": result.curve.momentum,
                "predicted": np.concatenate((moved.predicted_volume, moved.predicted_area)),
                "measured": moved.curve.momentum,
            }
        if isinstance(result, DomainResult):
            study = result.everywhere
            twin = (
                zip(_MOMENTUM_NAMES, result.twin.everywhere.completed.T, strict=True) if result.twin else ()
            )
            return {
                "start": study.starts,
                **dict(zip(_MOMENTUM_NAMES, study.completed.T, strict=True)),
                **{
                    f"{k} without boundary term": v
                    for k, v in zip(_MOMENTUM_NAMES, study.bare.T, strict=True)
                },
                **{f"{k} of the translation": v for k, v in twin},
            }
        columns = np.hstack((result.ribbon.points, result.ribbon.normals)).T
        return dict(zip(("x", "y", "z", "normal x", "normal y", "normal z"), columns, strict=True))

    def downloads(self, result: MomentumResult) -> Sequence[Download]:
        files = curve_downloads(result.moved.curve if isinstance(result, MotionResult) else result.curve)
        if isinstance(result, ShadowResult):
            files.append(Download("Swept surface", "sweep", result.swept.mesh, (".obj", ".ply", ".stl")))
        return files

    def python(self, result: MomentumResult) -> str:
        if isinstance(result, ShadowResult):
            lines = (
                f"from elastica.studies.shadows import shadow, swept_surface\n\na = {result.shadow.normal.tolist()}\n"
                "print(shadow(curve, a).area, swept_surface(curve, a).volume)"
            )
        elif isinstance(result, MotionResult):
            lines = (
                "from elastica.studies.laws import transformation_law\n\n"
                f"moved = transformation_law(curve, {result.rotation.tolist()}, {result.translation.tolist()})\n"
                "print(moved.predicted_area, moved.curve.area, moved.predicted_volume, moved.curve.volume)"
            )
        elif isinstance(result, DomainResult):
            lines = (
                "from elastica.studies.laws import domain_integrals\n\n"
                f"integrals = domain_integrals(curve, {self.inputs.start!r})\n"
                "print(integrals.completed, integrals.bare)"
            )
            if result.twin:
                given = self.inputs
                shift = f"el.Monodromy.screw(0, {given.shift!r})"
                lines += (
                    f"\ntwin = el.solve({given.area!r}, {given.volume!r}, {given.n}, {shift})"
                    f"\nprint(domain_integrals(twin.curve, {given.start!r}).completed)"
                )
        else:
            lines = (
                "from elastica.studies.laws import fundamental_domain\nfrom elastica.studies.ribbon import ribbon\n\n"
                f"print(ribbon(fundamental_domain(curve, {self.inputs.start!r})).angle, curve.holonomy)"
            )
        return f"{source_code(self.inputs)}\n\n{lines}"


_MOMENTUM_NAMES = [f"{vector} {axis}" for vector in "VA" for axis in "xyz"]


def _sweep(result: ShadowResult) -> float | None:
    """Return 2π a·V, where it is defined."""
    return None if result.volume is None else math.tau * result.volume


def _domain_readouts(result: DomainResult) -> list[Readout]:
    kind, size = result.curve.monodromy.kind, result.curve.length
    area, volume = pictures.components(result.here, result.curve)[..., 0]
    steady, moving = "The monodromy defines it, so it stays put.", "It depends on the start."
    bare = "The integral along the edges alone."
    return [
        Readout("A along", _clean(area[0], size**2), steady, "length"),
        Readout("A across", _clean(area[1], size**2), moving if kind == "screw" else steady, "accent"),
        Readout("A across, bare", _clean(area[3], size**2), bare, "muted"),
        Readout("V along", _clean(volume[0], size**3), steady, "length"),
        Readout("V along, bare", _clean(volume[2], size**3), bare, "gold"),
        Readout("V across", _clean(volume[1], size**3), steady if kind == "identity" else moving, "accent"),
    ]


def _clean(value: float, scale: float, digits: int = 5) -> str:
    """Show round-off as zero, so that two numbers that agree look the same."""
    return number(value, digits) if abs(value) > 1e-13 * scale else "0"


def _vector(vector: FloatArray, scale: float) -> str:
    text = f"({', '.join(_clean(value, scale, 3) for value in vector)})"
    return Numeral(text, dict(zip("xyz", vector, strict=True)))


def _angle(radians: float) -> str:
    return Numeral(f"{_clean(radians, 1e3)} = {_clean(math.degrees(radians), 1e5, 4)}°", radians)
