"""The Willmore page."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from dashboard.components import aids
from dashboard.components.picture import Balls, Layer, Line, Picture, View
from dashboard.models.willmore import CREST, ROWS, WillmoreModel, WillmoreResult
from dashboard.pages.base import Download, Page, Readout, Table, number, small
from elastica import Mesh
from elastica.studies.willmore import FREE_ELASTICA, HOLE_RADIUS, WillmoreSurface

_FORMATS = (".obj", ".ply", ".stl")
# The free elastica's curvature is proportional to x, and this is the factor.
_CURVATURE = FREE_ELASTICA.advance**2


class WillmorePage(Page):
    model_class = WillmoreModel
    text = (
        "The cylinder over the free elastica makes the Willmore energy $\\class{length}{W}$ stationary. "
        "So does its image in any sphere."
    )
    formula = r"\kappa''+\tfrac12\kappa^3=0,\quad\class{length}{W}=\int(H^2-K)\,dA"

    def picture(self, result: WillmoreResult) -> Picture:
        n, surface = self.inputs.n, result.surface
        views = [
            View([_coloured(surface, result.smooth, name="κ")], "Smooth", group="images"),
            View([_coloured(surface, result.discrete, faceted=True)], f"Solver, n = {n}", group="images"),
        ]
        if self.model.show_cylinder:
            centre = np.asarray(surface.centre)
            before = [
                _coloured(surface.morphed(0), result.cylinder),
                Line(centre + surface.radius * aids.globe(), colour="accent", width=2, name="the sphere"),
                Balls(centre[None], colour="accent", radius=0.035),
            ]
            views.insert(0, View(before, "Before"))
        return Picture(views, eye=(-1.6, -1.9, 0.8), description="A smooth and a polygonal Willmore surface")

    def readouts(self, result: WillmoreResult) -> Sequence[Readout]:
        tip = "∫(H² − K) dA of the smooth surface, from finite differences of its points."
        return [
            Readout("W of the cylinder", number(result.cylinder_energy, 6), tip, "length"),
            Readout("W of the image", number(result.image_energy, 6), tip, "length"),
            Readout(
                "Generators differ by",
                small(result.generator_gap),
                "At the vertices. It falls fourfold when n doubles.",
            ),
            Readout(
                "Centre to surface",
                f"{result.clearance:.3f}",
                "The nearer it is, the larger the image.",
                "accent",
            ),
        ]

    def notes(self, result: WillmoreResult) -> Sequence[str]:
        if result.clearance >= HOLE_RADIUS:
            return []
        return [
            "The centre goes to infinity, so a surface through it opens out into a plane. "
            f"What lies within {HOLE_RADIUS:g} of the centre is left out."
        ]

    def table(self, result: WillmoreResult) -> Table:
        surface = result.surface
        return {
            "quantity": [
                "W of the cylinder",
                "W of the image",
                "generator gap",
                "centre to surface",
                "morph",
            ],
            "value": [
                result.cylinder_energy,
                result.image_energy,
                result.generator_gap,
                result.clearance,
                surface.morph,
            ],
        }

    def downloads(self, result: WillmoreResult) -> Sequence[Download]:
        return [
            Download("Smooth surface", "willmore-smooth", result.smooth, _FORMATS),
            Download("Polygonal surface", "willmore-polygonal", result.discrete, _FORMATS),
        ]

    def python(self, result: WillmoreResult) -> str:
        given = self.inputs
        return (
            "from elastica.studies.willmore import WillmoreSurface\n\n"
            f"surface = WillmoreSurface(periods={given.periods}, width={given.width!r}, "
            f"centre={(given.centre_x, given.centre_y, given.centre_z)!r}, "
            f"radius={given.radius!r}, morph={given.morph!r})\n"
            f"smooth, polygonal = surface.smooth_mesh({result.samples}, {ROWS}), "
            f"surface.discrete_mesh({given.n}, {ROWS})\n"
            "print(surface.willmore_energy())"
        )


def _coloured(surface: WillmoreSurface, mesh: Mesh, **style: Any) -> Layer:
    """Colour by the generator's curvature. An inversion undoes itself, which leads a vertex back there."""
    curvature, most = _CURVATURE * surface.mapped(mesh.vertices)[:, 0], _CURVATURE * CREST
    return aids.surface(mesh, values=curvature, value_range=(-most, most), **style)
