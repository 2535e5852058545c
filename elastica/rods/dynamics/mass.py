"""From the caller's mass to that of a rod's cells, and to the solver's unit of time."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from elastica.errors import InputError
from elastica.rods.layout import RodLayout
from elastica.rods.model import Mechanics
from elastica.rods.profile import Profile
from elastica.rods.supports import size
from elastica.rods.terms.inertia import Masses

Mass = float | Callable[[float], float]


@dataclass(frozen=True, eq=False)
class Weighing:
    """A rod's mass for each unit of length over its mean m, and the solver's `unit` of time, √(m L⁴/B)."""

    profile: Profile
    unit: float

    @classmethod
    def of(cls, layout: RodLayout, mass: Mass) -> Weighing:
        section, units = layout.inputs.section, layout.units
        profile = Profile.of("mass", mass, lambda *one: [size(*one)])
        if section and section.mass:
            if (profile.values != 1).any():
                raise InputError("the section's density gives the mass, so leave out mass")
            profile = Profile(np.zeros(1), np.array([[section.mass]]))
        mean = float(profile.mean[0])
        return cls(
            profile.mapped(lambda rows: rows / mean), units.length**2 * (mean / units.stiffness) ** 0.5
        )

    def masses(self, layout: RodLayout, least_spread: float = 0.0) -> Masses:
        """Return the masses of the cells, which add up to the length."""
        spreads = np.full(2, least_spread)
        if section := layout.inputs.section:
            spreads = np.array(section.stiffness[::-1]) / section.stretch_stiffness / layout.units.length**2
        return Masses(np.add(*self.profile.shares(layout.bounds))[:, 0] * layout.model.arcs[-1], spreads)


def locks(layout: RodLayout, model: Mechanics) -> np.ndarray:
    """Return what may not turn. At rest a round rod without a clamp may not spin, but one with a section has to."""
    locked = model.locked.copy()
    if layout.inputs.section and not layout.clamped.any() and layout.strip_axis is None:
        locked[0, 2] = False
    return locked
