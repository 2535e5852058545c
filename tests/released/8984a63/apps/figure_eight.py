"""A model and a page of your own: `panel serve apps/figure_eight.py`."""

import param

import elastica as el
from dashboard.components.layers import curve_tube
from dashboard.components.picture import Picture, View
from dashboard.models.base import Inputs, Model
from dashboard.pages.base import Page, Readout, number
from dashboard.shell import lab


class EightModel(Model):
    area = param.Number(0.0, bounds=(-6, 6), step=0.05, label="Area A", doc="The volume stays at 1.")
    main = ("area",)

    @staticmethod
    def compute(inputs: Inputs) -> el.Curve:
        return el.solve(area=inputs.area, volume=1, n=96).curve


class EightPage(Page):
    model_class = EightModel
    text = r"With no area $\A$, the shortest curve of volume $\V=1$ is a figure eight. Give it some."

    def picture(self, curve: el.Curve) -> Picture:
        return Picture([View([curve_tube(curve, by_curvature=True)])])

    def readouts(self, curve: el.Curve) -> list[Readout]:
        return [Readout("Length L", number(curve.length), colour="length")]


lab(EightPage()).servable()
