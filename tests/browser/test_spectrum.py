import numpy as np

import elastica as el
from dashboard.pages.base import number

# The screen position of a point of the plot of all eigenvalues, once that plot has its data.
PLACE = """([x, y]) => {
  const isGroups = (view) => view.model.y_range?.end === 1.1 && view.frame;
  const view = [...Bokeh.index.all_views()].find(isGroups);
  if (!view?.model.renderers.some((renderer) => renderer.data_source?.data.value?.length === 96)) return null;
  const { left, top } = view.canvas_view.el.getBoundingClientRect();
  return [left + view.frame.x_scale.compute(x), top + view.frame.y_scale.compute(y)];
}"""
RINGED = "(place) => [...Bokeh.documents[0].all_models].some(({ data }) => data?.place?.[0] === place)"


def test_clicking_an_eigenvalue_draws_its_mode(visit):
    lab = visit("page=spectrum")
    curve = el.sample("trefoil", 32, equal_edges=False)
    values = el.spectrum(curve)[::-1]
    lab.assert_tube_follows(curve.vertices)
    assert lab.readouts["Branches from"] == "0.88341"
    arrows = lab.drawn(layer=1)

    lab.repeat_until(
        lambda: lab.page.mouse.click(
            *lab.page.wait_for_function(PLACE, arg=[80.5 / 32, values[80]]).json_value()
        ),
        "Math.abs(labFrame().state.values.mode - 81) <= 1",
    )
    lab.settle()
    mode = int(lab.query["mode"])
    assert abs(mode - 81) <= 1
    assert lab.readouts["Swept volume Ω(X, Y)"] == number(values[mode - 1])
    assert not np.array_equal(lab.drawn(layer=1), arrows)
    lab.wait(RINGED, (mode - 0.5) / 32)
