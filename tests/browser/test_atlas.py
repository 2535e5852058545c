import numpy as np
import pytest

import elastica as el
from dashboard.models.packing import pack_curve
from elastica import atlas

# The page coordinates of a point of the map, or null until a map that holds it has been painted.
ON_SCREEN = """([x, y]) => {
  const view = [...Bokeh.index.all_views()].findLast((view) => view.model.name === "atlas-map");
  if (!view?.is_idle || !view.el.isConnected || view.frame.bbox.width < 100) return null;
  const { left, top } = view.canvas_view.el.getBoundingClientRect();
  const [across, down] = [view.frame.x_scale.compute(x), view.frame.y_scale.compute(y)];
  return view.frame.bbox.contains(across, down) ? [left + across, top + down] : null;
}"""
DATA = "(name) => Bokeh.documents[0].get_model_by_name(name)?.data"


def point_at(lab, point):
    """Wait for the whole map, move the mouse to a point of it, and return the pixel."""
    lab.page.get_by_text("Click ").wait_for()
    lab.wait_for_formulas()
    pixel = None
    while pixel != (now := lab.page.wait_for_function(ON_SCREEN, arg=list(point)).json_value()):
        pixel = now
        lab.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    lab.page.mouse.move(pixel[0] + 1, pixel[1])
    lab.page.mouse.move(*pixel)
    return pixel


def click(lab, point):
    """Click a point of the map, and wait until the page shows another curve."""
    before = lab.state
    lab.repeat_until(
        lambda: lab.page.mouse.click(*point_at(lab, point)),
        "(before) => JSON.stringify(labFrame().state.readouts.map((r) => r.value)) !== JSON.stringify(before)",
        [r["value"] for r in before["readouts"]],
    )
    lab.settle()


def marked(lab, name):
    lab.wait(f"(name) => ({DATA})(name)?.x.length", name)
    data = lab.page.evaluate(f"(name) => {{ const {{ x, y }} = ({DATA})(name); return [...x, ...y]; }}", name)
    return np.array(data)


def test_a_click_shows_the_curve_of_that_point_and_its_link_restores_it(visit):
    own = pack_curve(el.sample("generic", 40))
    lab = visit(f"page=atlas&vertices={own.text}")
    lab.assert_tube_follows(el.family_member(1, 3, 0.8, 168).curve.vertices)
    assert (lab.readouts["Type"], lab.readouts["Index"]) == ("left trefoil", "2")

    target = atlas.Member.at(1, 4, 0.3, 168).place[:2]
    lab.wait(f"({DATA})('atlas-family-3-7')?.position.length > 20")
    tooltip = "deepAll('.bk-tooltip-content').some((tip) => tip.textContent.includes('(1, 4) at 0.'))"
    lab.repeat_until(lambda: point_at(lab, target), tooltip)
    click(lab, target)
    query = lab.query
    assert (query["p"], query["q"]) == ("1", "4")
    assert float(query["position"]) == pytest.approx(0.3, abs=0.005)
    member = atlas.Member.at(1, 4, float(query["position"]), 168)
    lab.assert_tube_follows(member.solution.curve.vertices)

    receiver = visit(lab.link)
    receiver.assert_tube_follows(member.solution.curve.vertices)
    assert receiver.readouts == lab.readouts
    assert marked(receiver, "atlas-marker") == pytest.approx(member.place[:2])
    assert marked(receiver, "atlas-own") == pytest.approx(atlas.scale_free_place(own.curve)[:2])
    receiver.press("Shape")
    receiver.assert_tube_follows(member.solution.curve.vertices)


def test_the_marker_follows_the_clock_and_the_other_maps_take_clicks(visit):
    lab = visit("page=atlas&play=1&time=0.5")
    lab.scrub(0.8)
    area, volume, _ = atlas.Member.at(1, 3, 0.8, 168).place
    lab.wait(f"(area) => Math.abs(({DATA})('atlas-marker').x[0] - area) < 1e-4", area)
    assert marked(lab, "atlas-marker")[1] == pytest.approx(volume, rel=0.01)

    lab.preset("Curves that repeat by a shift")
    click(lab, (-1.2, 0.9))
    area, volume = (float(lab.query[name]) for name in ("area", "volume"))
    assert (area, volume) == pytest.approx((-1.2, 0.9), abs=0.03)
    curve = el.solve(area, volume, 64, el.Monodromy.translation((0, 0, 2))).curve
    lab.assert_tube_follows(curve.repeated(3).polyline)

    lab.preset("Euler's free elastica")
    click(lab, (0, -20))
    assert lab.readouts["Type"] == "figure eight"
