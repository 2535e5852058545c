"""Spectrum: does the discrete form behave like the smooth one?"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, ClassVar

import numpy as np
import param

import elastica as el
from dashboard.limits import MAX_VERTICES
from dashboard.models.base import Inputs, Model
from dashboard.models.resampling import ResamplingModel, resampled_curve, sample_preset
from dashboard.models.source import SOURCE_CONTROLS, vertex_count
from elastica import sample
from elastica.arrays import FloatArray, frozen
from elastica.flows import forbidden_band, spectrum
from elastica.flows.eigenvalues import mode_near
from elastica.geometry.derivatives import symplectic_form
from elastica.geometry.samples import SAMPLES
from elastica.studies.elements import SpectralEdges, element_study

LADDER = (8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256)
_MOST_QUICK = 256
PEERS = ("circle", "generic")


@dataclass(frozen=True)
class Level:
    """A polygon and its 3n values λ, ascending."""

    curve: el.Curve
    values: FloatArray
    mass: str = "consistent"

    @property
    def band(self) -> tuple[float, float] | None:
        """The interval that provably holds no |λ|."""
        return forbidden_band(self.curve, self.mass)

    @property
    def gap(self) -> tuple[float, float]:
        """The largest |λ| of the near-zero group, and the smallest of the branches."""
        sizes = np.sort(np.abs(self.values))
        return float(sizes[self.curve.n - 1]), float(sizes[self.curve.n])


@dataclass(frozen=True)
class SpectrumResult:
    """The chosen n, the coarser ones to overlay, and the ladder of n on which the gap is plotted.

    The `peers` are the same for the samples named in `PEERS`, if they were asked for.
    """

    level: Level
    coarser: tuple[Level, ...]
    ladder: tuple[Level, ...]
    notes: tuple[str, ...]
    peers: tuple["SpectrumResult", ...] = ()


@dataclass(frozen=True)
class Mode:
    """Two real fields of norm 1, with Ω(first, second) = `swept`, which equals their λ."""

    number: int
    value: float
    first: FloatArray
    second: FloatArray
    swept: float


class SpectrumModel(ResamplingModel):
    """The eigenvalues of M⁻¹Ω on a curve, under refinement.

    >>> from dashboard.models.spectrum import SpectrumModel
    >>> model = SpectrumModel(lumped=True, overlay=True)
    >>> "lumped" in model.inputs(), "overlay" in model.inputs()
    (True, False)
    """

    n = param.Integer(32, bounds=(3, MAX_VERTICES))
    sampling = param.Selector(
        objects={"Uniform in t": "uniform", "Equal edges": "equal"},
        label="Sampling",
        doc="Where the vertices sit on the formula. The paper samples uniformly in its parameter t.",
    )
    lumped = param.Boolean(
        False,
        label="Lumped mass",
        doc="Give each vertex half of its two edges, instead of the exact L² product.",
    )
    mode = param.Integer(
        10,
        bounds=(1, 3 * MAX_VERTICES),
        label="Mode",
        doc="The eigenvalue whose mode is drawn, counted from the top. Clicking an eigenvalue sets it too.",
    )
    overlay = param.Boolean(
        True, label="Overlay n/2 and n/4", doc="Also plot the spectra of two coarser polygons."
    )
    volumes = param.Boolean(
        True,
        label="Swept volume",
        doc="Draw the box that X and Y span with each edge. Ω adds up their volumes.",
    )
    turning = param.Boolean(
        False, label="Turn the mode", doc="Run through the mode's phases. The swept volume stays the same."
    )

    peers = param.Boolean(
        False,
        label="Beside two other samples",
        doc="Plot its spectrum between those of the circle and the generic curve, in place of the mode.",
    )

    main = ("n", "mode")
    sections: ClassVar = {
        "": (
            *SOURCE_CONTROLS[:-1],
            "sampling",
            "resample",
            "lumped",
            "overlay",
            "volumes",
            "turning",
            "peers",
        )
    }
    view_settings = frozenset({"mode", "overlay", "volumes", "turning"})
    stops: ClassVar = {"n": LADDER}
    on_arrival: ClassVar = {"sampling": "equal"}  # As on every other page.
    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Trefoil": {"mode": 10, "overlay": True},
        "Circle": sample_preset("circle", 32, mode=1),
        "Generic curve": sample_preset("generic", 32, mode=16),
        "A sliding mode": sample_preset("trefoil", 32, mode=43),
        "Forbidden bands": sample_preset("trefoil", 64, mode=24, overlay=False),
        "Lumped mass": sample_preset("trefoil", 96, lumped=True, mode=12),
        "Helix": sample_preset("helix", 32, mode=1),
        "Three curves": sample_preset("trefoil", 64, peers=True, overlay=True),
        "Benchmark ring": {"source": "closed", "mode": 16},
    }

    def applies(self, name: str) -> bool:
        if name in ("mode", "volumes", "turning"):
            return not (self.peers and self.applies("peers"))
        return self.source == "sample" if name in ("sampling", "peers") else super().applies(name)

    def slider_range(self, name: str) -> tuple[float, float, float]:
        return (1, 3 * _vertex_count(self.inputs()), 1) if name == "mode" else super().slider_range(name)

    @classmethod
    def is_long(cls, inputs: Inputs) -> bool:
        return _vertex_count(inputs) > _MOST_QUICK

    @staticmethod
    def compute(inputs: Inputs) -> SpectrumResult:
        if inputs.get("peers"):
            alone = inputs.replaced(peers=False)
            peers = tuple(SpectrumModel.compute(alone.replaced(sample=name)) for name in PEERS)
            return replace(SpectrumModel.compute(alone), peers=peers)
        level = _level(inputs)
        # A curve's own vertices have no n to vary, so the other levels are resampled.
        refinable = inputs.replaced(resample=True) if inputs.source == "vertices" else inputs
        n, failed = level.curve.n, set()

        def levels(counts: tuple[int, ...]) -> dict[int, Level]:
            found = {}
            for count in counts:
                try:
                    other = _level(refinable.replaced(n=count))
                    found[other.curve.n] = other
                except el.ElasticaError:
                    failed.add(count)
            return found

        coarser = levels(tuple(n // divisor for divisor in (4, 2) if n // divisor >= 5))
        ladder = levels(LADDER) | {n: level}
        missing = ", ".join(map(str, sorted(failed)))
        notes = (
            (f"No such polygon was found at n = {missing}, so the plots leave that out.",) if failed else ()
        )
        return SpectrumResult(
            level,
            tuple(other for count, other in coarser.items() if count < n),
            tuple(ladder[count] for count in sorted(ladder)),
            notes,
        )


class ElementsModel(Model):
    """The gap of a sample with elements of order 1 to 3."""

    sample = param.Selector(objects=list(SAMPLES))

    @staticmethod
    def compute(inputs: Inputs) -> tuple[SpectralEdges, ...]:
        return tuple(element_study(inputs.sample))


def mode_of(level: Level, number: int) -> Mode:
    """Return a mode, counted from the largest λ. A number past the last gives the last."""
    number = min(number, len(level.values))
    value = float(level.values[-number])
    field = math.sqrt(2) * mode_near(level.curve, value, seed=number, mass=level.mass)
    first, second = field.real, -field.imag
    return Mode(number, value, first, second, float(np.vdot(second, symplectic_form(level.curve) @ first)))


def _vertex_count(inputs: Inputs) -> int:
    try:
        return vertex_count(inputs) if "n" in inputs else resampled_curve(inputs).n
    except el.InputError:  # `compute` explains a damaged curve.
        return 1


@lru_cache(maxsize=256)
def _level(inputs: Inputs) -> Level:
    """Cached, since the ladder stays the same while the n slider moves."""
    if inputs.get("sampling") == "uniform":
        curve = sample(inputs.sample, inputs.n, equal_edges=False)
    else:
        curve = resampled_curve(inputs)
    mass = "lumped" if inputs.lumped else "consistent"
    return Level(curve, frozen(spectrum(curve, mass=mass)), mass)
