"""Each private hook of web/internals.js, which an upgrade of Plotly, Bokeh or Panel could break."""

import json

import numpy as np

from dashboard.components.chart import Axis, Chart, Heat, Trace
from dashboard.components.encoding import describe_chart
from dashboard.components.packets import unpack
from dashboard.views.assets import WEB
from dashboard.views.figures import figure_of

LOAD = """async (source) => {
  window.hooks = await import(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
}"""
FIGURE = """async (item) => {
  const node = document.createElement("div");
  node.style = "position: fixed; inset: 0; width: 400px; height: 300px";
  document.body.append(node);
  const documents = Bokeh.documents.length;
  item.doc.roots[0].attributes.output_backend = "svg";
  const figure = await hooks.embedFigure(item, node);
  for (const range of [figure.model.x_range, figure.model.y_range]) range.setv({ start: 0, end: 10 });
  await figure.painted();
  const { left, right, bottom } = figure.box;
  const found = {
    corner: figure.toData(left, bottom),
    right: figure.toScreen(10, 0)[0] - right,
    glyphs: [0, 1].map((index) => figure.source(index).glyph.type),
    svg: figure.svg().textContent,
    image: hooks.bokehImage({ data: new Float32Array(6), shape: [2, 3] }).shape,
  };
  figure.remove();
  node.remove();
  return { ...found, leftOver: Bokeh.documents.length - documents + node.childElementCount };
}"""


def test_every_hook_does_what_it_says(visit):
    lab = visit("n=16")
    lab.wait_for_formulas()
    page = lab.page
    page.evaluate(LOAD, (WEB / "internals.js").read_text(encoding="utf-8"))

    camera = [1, 2, 1.5, 0, 0, 0, 0, 0, 1]
    scene = page.evaluate(
        """(camera) => {
          const gl = hooks.glScene(labScene().viewports[0].plot);
          gl.aim(camera);
          gl.pixelRatio = 1.5;
          gl.redraw();
          const ratio = gl.canvas.width / gl.canvas.clientWidth;
          return { camera: gl.camera, ratio, lost: gl.context.isContextLost() };
        }""",
        camera,
    )
    np.testing.assert_allclose(scene["camera"][:6], camera[:6], atol=1e-5)
    assert (round(scene["ratio"], 1), scene["lost"]) == (1.5, False)

    assert "bokeh-mathjax" in page.evaluate("hooks.bokehScript('bokeh-mathjax')")
    assert (
        page.evaluate(
            "hooks.texToSvg('\\\\R^2', false, { R: 'x' }).querySelectorAll('[data-mml-node=msup]').length"
        )
        == 1
    )

    layout = describe_chart(Chart("", [Heat(), Trace()], Axis("across"), Axis("up")))["layout"]
    found = page.evaluate(FIGURE, json.loads(unpack(figure_of(layout).result().data)["item"]))
    np.testing.assert_allclose([*found["corner"], found["right"]], 0, atol=0.1)
    assert (found["glyphs"], found["image"], found["leftOver"]) == (["Image", "Line"], [2, 3], 0)
    assert "across" in found["svg"]

    repainted = """() => {
      const view = [...Bokeh.index.all_views()][0];
      let calls = 0;
      view.request_repaint = () => calls++;
      hooks.repaintFigures();
      const { PlotView } = Bokeh.require("models/plots/plot_canvas");
      return [calls, typeof PlotView.prototype.request_repaint];
    }"""
    assert page.evaluate(repainted) == [1, "function"]

    # After a change of page, the new components speak first. Without the hook Bokeh would send them back whole.
    lab.go("Momentum")
    lab.set("tilt", 20)
    assert lab.query["tilt"] == "20"
