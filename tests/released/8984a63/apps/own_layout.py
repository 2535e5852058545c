"""Plain Panel round our scene, with a widget and a plot of your own: `panel serve apps/own_layout.py`."""

import holoviews as hv
import numpy as np
import panel as pn

from dashboard.pages.shape import ShapePage
from dashboard.views import Controls, Readouts, Scene

hv.extension("bokeh")

page = ShapePage()
volume = pn.widgets.FloatSlider(label="Volume V", start=-6, end=6, step=0.05, value=page.model.volume)
volume.link(page.model, value="volume")


def curvature_plot(result):
    curve = result and result.solution.curve
    points = (np.cumsum(curve.edge_lengths), curve.vertex_curvatures) if curve else []
    return hv.Curve(points, "arc length s", "curvature κ").opts(width=340, height=260, framewise=True)


plot = hv.DynamicMap(curvature_plot, streams={"result": page.live.param.result})

pn.Row(
    pn.Column("## The shortest ring", volume, Controls(page, ["area", "n", "show_vertices"]), plot),
    pn.Column(Scene(page, height=520), Readouts(page), sizing_mode="stretch_width"),
    sizing_mode="stretch_width",
).servable(title="A layout of your own")
