"""The Willmore page."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from dashboard.components import aids
from dashboard.components.chart import Axis, Chart, Points, Trace
from dashboard.components.picture import Balls, Layer, Line, Picture, Tube, View
from dashboard.models.willmore import CREST, REFINEMENTS, ROWS, RefinementModel, WillmoreModel, WillmoreResult
from dashboard.pages.base import Download, Numeral, Page, Readout, Table, number, small
from elastica import Mesh
from elastica.studies.willmore import FREE_ELASTICA, HOLE_RADIUS, WillmoreSurface

_ZOOM = 0.88  # The images fill their ball, and would run into their titles.
_FORMATS = (".obj", ".ply", ".stl")
# The free elastica's curvature is proportional to x, and this is the factor.
_CURVATURE = FREE_ELASTICA.advance**2


class WillmorePage(Page):
    """The cylinder over the free elastica, and its inversion in a sphere.

    >>> from dashboard.models.willmore import WillmoreModel
    >>> from dashboard.pages.willmore import WillmorePage
    >>> page = WillmorePage(WillmoreModel(periods=3))
    """

    model_class = WillmoreModel
    text = (
        "The cylinder over the free elastica, $\\kappa''+\\tfrac12\\kappa^3=0$, makes $\\class{length}{W}$ stationary. "
        "Inversion keeps it, and the angles $\\beta$ between a mesh's circumcircles too."
    )
    formula = (
        r"\class{length}{W}=\int(H^2-K)\,dA,\quad\class{area}{W_d}=\tfrac12\sum_v\bigl(\sum\beta-2\pi\bigr)"
    )

    def picture(self, result: WillmoreResult) -> Picture:
        n, surface = self.inputs.n, result.surface
        views = [
            View([_coloured(surface, result.smooth, name="κ")], "Smooth", group="images", zoom=_ZOOM),
            View([_coloured(surface, result.discrete, faceted=True)], f"n = {n}", group="images", zoom=_ZOOM),
        ]
        if self.model.show_cylinder and self.model.both_cylinders:
            flat = surface.morphed(0)
            views += [
                _cylinder(flat, result.cylinder, "Smooth"),
                _cylinder(flat, flat.discrete_mesh(n, 1), f"n = {n}", faceted=True),
            ]
        elif self.model.show_cylinder:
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
        discrete = (
            "Bobenko's energy of the polygonal surface. It falls short of W, since the vertices on the rim do not "
            "count, and the cells are wide."
        )
        before, after = (number(energy, 10) for energy in result.discrete_energies)
        return [
            Readout("W of the cylinder", number(result.cylinder_energy, 6), tip, "length"),
            Readout("W of the image", number(result.image_energy, 6), tip, "length"),
            Readout("Discrete W, cylinder", before, discrete, "area"),
            Readout("Discrete W, image", after, discrete, "area"),
            Readout(
                "Generators differ by",
                small(result.generator_gap),
                "At the vertices. It falls fourfold when n doubles.",
            ),
            Readout(
                "Centre to surface",
                Numeral(f"{result.clearance:.3f}", result.clearance),
                "The nearer it is, the larger the image.",
                "accent",
            ),
        ]

    def backdrop(self, result: WillmoreResult) -> RefinementModel:
        return RefinementModel(**{name: self.inputs[name] for name in RefinementModel.fields()})

    def charts(self, result: WillmoreResult) -> Sequence[Chart]:
        energies, every = self.background.result or (), [n for n, _ in REFINEMENTS]
        counts, ends = every[: len(energies)], (4.5, 1.2 * every[-1])
        marks = [
            Trace(ends, [result.image_energy] * 2, colour="length", dash="dashed", name="smooth"),
            Trace(counts, energies, colour="area", name="discrete, refined both ways"),
            Points(counts, energies, colour="area"),
            Points(
                [self.inputs.n],
                result.discrete_energies[1:],
                colour="accent",
                size=16,
                hollow=True,
                name="the mesh on show",
            ),
        ]
        across = Axis("edges in a period, n", log=True, limits=ends, ticks=every, format="%d")
        return [Chart("Finer meshes approach the smooth energy", marks, across, Axis("Willmore energy"))]

    def notes(self, result: WillmoreResult) -> Sequence[str]:
        if result.clearance >= HOLE_RADIUS:
            return []
        return [
            f"The centre goes to infinity, so the meshes leave out what is within {HOLE_RADIUS:g} of it. W counts it."
        ]

    def table(self, result: WillmoreResult) -> Table:
        surface = result.surface
        return {
            "quantity": [
                "W of the cylinder",
                "W of the image",
                "discrete W of the cylinder",
                "discrete W of the image",
                "generator gap",
                "centre to surface",
                "morph",
            ],
            "value": [
                result.cylinder_energy,
                result.image_energy,
                *result.discrete_energies,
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
            "from elastica.studies.bobenko import discrete_willmore_energy\n"
            "from elastica.studies.willmore import WillmoreSurface\n\n"
            f"surface = WillmoreSurface(periods={given.periods}, width={given.width!r}, "
            f"centre={(given.centre_x, given.centre_y, given.centre_z)!r}, "
            f"radius={given.radius!r}, morph={given.morph!r})\n"
            f"smooth, polygonal = surface.smooth_mesh({result.samples}, {ROWS}), "
            f"surface.discrete_mesh({given.n}, {ROWS})\n"
            "print(surface.willmore_energy(), discrete_willmore_energy(polygonal))"
        )


def _cylinder(surface: WillmoreSurface, mesh: Mesh, title: str, **style: Any) -> View:
    """A cylinder one cell across, with its generator along the nearer rim."""
    rim = mesh.vertices[mesh.vertices[:, 1] == mesh.vertices[:, 1].min()]
    return View(
        [_coloured(surface, mesh, **style), Tube(rim, colour="ink", radius=0.012)], title, group="cylinders"
    )


def _coloured(surface: WillmoreSurface, mesh: Mesh, **style: Any) -> Layer:
    """Colour by the generator's curvature. An inversion undoes itself, which leads a vertex back there."""
    curvature, most = _CURVATURE * surface.mapped(mesh.vertices)[:, 0], _CURVATURE * CREST
    return aids.surface(mesh, values=curvature, value_range=(-most, most), **style)
