"""The baseline for the page: one slider and one Plotly pane, with no solve."""

import sys

import numpy as np
import panel as pn
import plotly.graph_objects as go

ANGLES = np.linspace(0, 2 * np.pi, 65)


def page() -> pn.Column:
    pn.extension("plotly")
    slider = pn.widgets.FloatSlider(start=0, end=10, value=1)
    figure = go.Figure(go.Scatter3d(x=np.cos(ANGLES), y=np.sin(ANGLES), z=np.cos(2 * ANGLES), mode="lines"))
    pane = pn.pane.Plotly(figure, width=930, height=480)
    slider.param.watch(lambda event: figure.data[0].update(z=event.new * np.cos(2 * ANGLES)), "value")
    return pn.Column(slider, pane)


if __name__ == "__main__":
    pn.serve({"/": page}, port=int(sys.argv[-1]), address="localhost", show=False)
