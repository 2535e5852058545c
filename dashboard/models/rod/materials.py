"""Materials and sections, and the units that they bring: mm, N and s, and so MPa and tonnes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import elastica as el

GRAVITY = 9810.0
_MPA_IN_A_GPA, _TONNES_A_MM3 = 1e3, 1e-12
_BREAKING_STRAIN = 0.01  # Taken for a material of the visitor's own, to size its sliders.
_LOADS_TO_BREAK = 10


class Material(NamedTuple):
    """Young's modulus in GPa, the density in kg/m³, Poisson's ratio, and in MPa what a strong grade can bear."""

    young: float
    density: float
    poisson: float
    strength: float | None = None


MATERIALS = {
    "steel": Material(210, 7850, 0.3, 1500),
    "aluminium": Material(70, 2700, 0.33, 500),
    "titanium": Material(114, 4430, 0.34, 900),
    "copper": Material(117, 8960, 0.34, 350),
    "nylon": Material(2.7, 1140, 0.39, 80),
    "rubber": Material(0.005, 1100, 0.49, 20),
}
SIZES = {"round": ("diameter",), "tube": ("diameter", "wall"), "rectangle": ("width", "height")}


def material_of(inputs: Mapping[str, Any]) -> Material:
    if inputs["material"] == "other":
        return Material(inputs["young"], inputs["density"], inputs["poisson"])
    return MATERIALS[inputs["material"]]


def section_arguments(inputs: Mapping[str, Any]) -> dict[str, float]:
    """Return the arguments of the method of `Section` that `inputs["section"]` names."""
    young, density, poisson, _ = material_of(inputs)
    return {name: inputs[name] for name in SIZES[inputs["section"]]} | {
        "young": rounded(young * _MPA_IN_A_GPA, 12),
        "density": rounded(density * _TONNES_A_MM3, 12),
        "poisson": poisson,
    }


def section_of(inputs: Mapping[str, Any]) -> el.Section | None:
    if inputs["material"] == "none":
        return None
    return getattr(el.Section, inputs["section"])(**section_arguments(inputs))


@dataclass(frozen=True)
class Scales:
    """A rod's length L, its B/L² and its mass for each length.

    A `usual` force sizes sliders and arrows. `extent` is about how large it looks: for a coil, less than L.
    """

    length: float = 1.0
    force: float = 1.0
    mass: float = 1.0
    usual: float = 1.0
    extent: float = 1.0

    @classmethod
    def of(cls, inputs: Mapping[str, Any]) -> "Scales":
        coils = abs(inputs["coils"])
        shrunk = (1 + coils) ** -0.5
        if inputs["material"] == "none":
            return cls(usual=(1 + coils) ** 2, extent=shrunk)
        # A wall that is too thick is for the solve to explain. The sliders must be there to mend it.
        wall = {"wall": min(inputs["wall"], inputs["diameter"] / 2)} if inputs["section"] == "tube" else {}
        section, material, length = section_of({**inputs, **wall}), material_of(inputs), inputs["length"]
        assert section
        axes = 1 if inputs["strip"] else 2
        force = min(section.stiffness[:axes]) / length**2
        strength = material.strength or _BREAKING_STRAIN * _MPA_IN_A_GPA * material.young
        breaking = strength * min(section.moduli[:axes]) * (1 + math.tau * coils) / length
        usual = min(force * (1 + coils) ** 2, breaking / _LOADS_TO_BREAK)
        own_weight = section.mass * length * GRAVITY * inputs["gravity"]
        return cls(length, force, section.mass, max(usual, own_weight / _LOADS_TO_BREAK), shrunk * length)


def unit_of(inputs: Mapping[str, Any], kind: str) -> str:
    """Return the unit of a kind of quantity, or nothing if the rod has no material."""
    units = {"length": "mm", "force": "N", "moment": "N·mm", "energy": "mJ", "stress": "MPa"}
    units |= {"curvature": "1/mm", "time": "s", "frequency": "Hz"}
    return "" if inputs["material"] == "none" else units.get(kind, "")


def named(inputs: Mapping[str, Any], label: str, kind: str) -> str:
    """Return a label with its unit."""
    return ", ".join(filter(None, (label, unit_of(inputs, kind))))


def rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}") + 0.0


def round_step(size: float) -> float:
    """Return the nearest of 1, 2 and 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(size))
    return rounded(min((power * k for k in (1, 2, 5, 10)), key=lambda step: abs(math.log(step / size))), 3)
