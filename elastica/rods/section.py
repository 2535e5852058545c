"""A material and the shape of a cut through it, which give a rod its stiffnesses, thickness, mass and stress."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from elastica import checks
from elastica.arrays import FloatArray
from elastica.errors import InputError
from elastica.result import Record
from elastica.rods.supports import size

_ODD = np.arange(1.0, 200, 2)  # Saint-Venant's series for a rectangle then end within 1e-10.


@dataclass(frozen=True)
class Section(Record):
    """What a rod is made of, in any consistent units. Make one with `round`, `tube` or `rectangle`.

    `stiffness` is (B₁, B₂), about d₁ and d₂. `twist_stiffness` is GJ, `stretch_stiffness` EA, and `shear_stiffness`
    kGA with Cowper's k. `mass` is for each unit of length. `moduli` are the moments about d₁, d₂ and the tangent
    that raise a unit of stress. `width` is along d₁ and `height` along d₂.

    >>> import elastica as el
    >>> bar = el.Section.round(12, young=210e3)  # steel, in N and mm
    >>> rod = el.solve_rod(1000, el.Clamp((0, 0, 0), (1, 0, 0)), el.Free((0, 0, -1)), section=bar)
    >>> print(f"sag {-rod.points[-1, 2]:.2f} mm, stress {rod.peak_stress:.2f} MPa")
    sag 1.56 mm, stress 5.89 MPa
    """

    shape: str
    width: float
    height: float
    area: float
    mass: float
    stiffness: tuple[float, float]
    twist_stiffness: float
    stretch_stiffness: float
    shear_stiffness: float
    moduli: tuple[float, float, float]

    @classmethod
    def round(cls, diameter: float, young: float, density: float = 0, poisson: float = 0.3) -> Section:
        """Return a solid round bar, of Young's modulus `young`."""
        return cls.tube(diameter, size("diameter", diameter) / 2, young, density, poisson)

    @classmethod
    def tube(
        cls, diameter: float, wall: float, young: float, density: float = 0, poisson: float = 0.3
    ) -> Section:
        """Return a round tube of this outer diameter and thickness of wall."""
        diameter, wall = size("diameter", diameter), size("wall", wall)
        if 2 * wall > diameter:
            raise InputError(f"a wall of {wall:g} is more than half of the tube's diameter, {diameter:g}")
        young, rigidity, density, nu = _material(young, density, poisson)
        bore = (1 - 2 * wall / diameter) ** 2
        area = math.pi * wall * (diameter - wall)
        inertia = area * diameter**2 * (1 + bore) / 16
        factor = 6 * (1 + nu) / (7 + 6 * nu + (20 + 12 * nu) * bore / (1 + bore) ** 2)
        modulus = 2 * inertia / diameter
        return cls(
            *("tube" if bore else "round", diameter, diameter, area, density * area),
            *(
                (young * inertia, young * inertia),
                2 * rigidity * inertia,
                young * area,
                factor * rigidity * area,
            ),
            (modulus, modulus, 2 * modulus),
        )

    @classmethod
    def rectangle(
        cls, width: float, height: float, young: float, density: float = 0, poisson: float = 0.3
    ) -> Section:
        """Return a solid bar or strip, whose width is along d₁."""
        width, height = size("width", width), size("height", height)
        young, rigidity, density, nu = _material(young, density, poisson)
        area, short, long = width * height, min(width, height), max(width, height)
        fading = np.exp(-np.pi / 2 * long / short * _ODD)
        series = float(((1 - fading**2) / (1 + fading**2) / _ODD**5).sum())
        torsion = area * short**2 / 3 * (1 - 192 / np.pi**5 * short / long * series)
        lever = short * (1 - 8 / np.pi**2 * float((2 * fading / (1 + fading**2) / _ODD**2).sum()))
        return cls(
            *("rectangle", width, height, area, density * area),
            (young * area * height**2 / 12, young * area * width**2 / 12),
            *(rigidity * torsion, young * area, 10 * (1 + nu) / (12 + 11 * nu) * rigidity * area),
            (area * height / 6, area * width / 6, torsion / lever),
        )

    @property
    def thickness(self) -> float:
        """The diameter with which it touches things: for a rectangle, its shorter side."""
        return min(self.width, self.height)

    def stresses(self, forces: FloatArray, moments: FloatArray) -> FloatArray:
        """Return von Mises's stress at the surface, for forces and moments along d₁, d₂ and the tangent.

        For a rectangle it is an upper bound, since bending peaks at a corner and twist at the middle of a side.
        """
        first, second, shear = np.abs(moments / self.moduli).T
        bending = first + second if self.shape == "rectangle" else np.hypot(first, second)
        return np.hypot(np.abs(forces[:, 2]) / self.area + bending, 3**0.5 * shear)


def _material(young: float, density: float, poisson: float) -> tuple[float, float, float, float]:
    """Return Young's modulus, the modulus of shear, the density and Poisson's ratio."""
    young, density, poisson = (
        size("young", young),
        checks.number("density", density),
        checks.number("poisson", poisson),
    )
    if density < 0:
        raise InputError(f"density must not be negative, not {density:g}")
    if not -1 < poisson <= 0.5:
        raise InputError(f"poisson must be above -1 and at most 0.5, not {poisson:g}")
    return young, young / (2 + 2 * poisson), density, poisson
