"""Willmore: which surfaces do these curves make?"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
import param

from dashboard.models.base import Inputs, Model, Partial
from elastica import Mesh
from elastica.arrays import norm
from elastica.studies.bobenko import discrete_willmore_energy
from elastica.studies.willmore import (
    FEWEST_VERTICES,
    PERIOD_LENGTH,
    WillmoreSurface,
    discrete_generator,
    smooth_generator,
)

ROWS = 32
# Meshes of one proportion: n edges a period, and cells across. The page opens on the second.
REFINEMENTS = ((6, 16), (12, 32), (24, 64), (48, 128), (96, 256))
CREST = float(smooth_generator(0.0)[0])


@dataclass(frozen=True)
class WillmoreResult:
    """The surfaces, their energies before and after the inversion, and how far the generators are apart."""

    surface: WillmoreSurface
    samples: int
    cylinder: Mesh
    smooth: Mesh
    discrete: Mesh
    cylinder_energy: float
    image_energy: float
    discrete_energies: tuple[float, float]
    generator_gap: float
    clearance: float


def _coordinate(default: float, label: str, doc: str) -> Any:
    return param.Number(default, bounds=(-100, 100), softbounds=(-3, 3), step=0.02, label=label, doc=doc)


class WillmoreModel(Model):
    """The cylinder over the free elastica, and a sphere to invert it in. Lengths are in periods.

    >>> from dashboard.models.willmore import WillmoreModel
    >>> result = WillmoreModel(periods=1, n=8).result()
    >>> round(result.image_energy / result.cylinder_energy, 4)
    1.0
    """

    morph = param.Number(
        1.0,
        bounds=(0, 1),
        step=0.01,
        label="Morph",
        doc="From the cylinder at 0 to its image in the sphere at 1.",
    )
    n = param.Integer(
        12, bounds=(FEWEST_VERTICES, 64), label="Vertices n", doc="The polygon's number of edges in a period."
    )
    periods = param.Integer(7, bounds=(1, 9), label="Periods", doc="How many waves the cylinder has.")
    width = param.Number(
        7.0,
        bounds=(0.01, 100),
        softbounds=(0.2, 20),
        step=0.1,
        label="Width",
        doc="The cylinder's extent along y.",
    )
    centre_x = _coordinate(
        1.8, "Centre x", f"The sphere's centre, across the waves. The crests are at {CREST:.3f}."
    )
    centre_y = _coordinate(0.0, "Centre y", "The sphere's centre, along the cylinder's straight lines.")
    centre_z = _coordinate(0.0, "Centre z", "The sphere's centre, along the waves. A period advances by 1.")
    radius = param.Number(
        2.0,
        bounds=(0.01, 100),
        softbounds=(0.3, 3),
        step=0.05,
        label="Radius",
        doc="The sphere's radius. It scales the image.",
    )
    show_cylinder = param.Boolean(True, label="Cylinder and sphere", doc="Show them beside the two images.")

    both_cylinders = param.Boolean(
        False,
        label="The polygon's cylinder too",
        doc="Show each cylinder, with its generator, and its image.",
    )

    main = ("morph", "centre_x")
    sections: ClassVar = {
        "": ("n", "periods", "width", "show_cylinder", "both_cylinders"),
        "The sphere": ("centre_y", "centre_z", "radius"),
    }
    view_settings = frozenset({"show_cylinder", "both_cylinders"})
    colours: ClassVar = dict.fromkeys(("centre_x", "centre_y", "centre_z", "radius"), "accent")
    presets: ClassVar[dict[str, dict[str, Any]]] = {
        "Inverted cylinder": {},
        "The cylinder": {"morph": 0.0},
        "Halfway": {"morph": 0.5},
        "Nearly closed": {"periods": 9, "width": 20.0, "centre_x": 2.6},
        "Centre on the surface": {"centre_x": CREST, "n": 32},
        "A ribbon": {"width": 0.8},
        "Six edges": {"n": 6},
        "Smooth and polygonal": {"n": 10, "periods": 5, "width": 5.0, "both_cylinders": True},
    }

    def applies(self, name: str) -> bool:
        return self.show_cylinder if name == "both_cylinders" else True

    @staticmethod
    def compute(inputs: Inputs) -> WillmoreResult:
        centre, n = (inputs.centre_x, inputs.centre_y, inputs.centre_z), inputs.n
        surface = WillmoreSurface(inputs.periods, inputs.width, centre, inputs.radius, inputs.morph)
        gaps = norm(discrete_generator(n).vertices - smooth_generator(np.arange(n) * PERIOD_LENGTH / n))
        clearance = min(surface.clearance(), surface.clearance(n))
        samples = 32 if clearance > 0.5 else 64  # What is near the centre is magnified.
        discrete = surface.discrete_mesh(n, ROWS)
        # An inversion undoes itself. This is the same mesh on the cylinder, with any hole that the centre cuts.
        flat = Mesh(surface.mapped(discrete.vertices), discrete.triangles)
        return WillmoreResult(
            surface,
            samples,
            surface.morphed(0).smooth_mesh(samples, 1),
            surface.smooth_mesh(samples, ROWS),
            discrete,
            surface.morphed(0).willmore_energy(),
            surface.willmore_energy(),
            (discrete_willmore_energy(flat), discrete_willmore_energy(discrete)),
            float(gaps.max()),
            clearance,
        )


class RefinementModel(Model):
    """The discrete energy of ever finer meshes. No inversion changes it, so it is taken on the cylinder."""

    periods = param.Integer(1)
    width = param.Number(1.0)
    # The cells are smallest near the sphere's centre.
    centre_x, centre_y, centre_z = param.Number(), param.Number(), param.Number()

    @staticmethod
    def compute(inputs: Inputs) -> Iterator[Partial]:
        centre = inputs.centre_x, inputs.centre_y, inputs.centre_z
        surface, energies = WillmoreSurface(inputs.periods, inputs.width, centre, morph=0), []
        for count, mesh in enumerate(REFINEMENTS, 1):
            energies.append(discrete_willmore_energy(surface.discrete_mesh(*mesh)))
            yield Partial(tuple(energies), count / len(REFINEMENTS))
