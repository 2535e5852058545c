"""Pages without Panel, and the views and one-line drawings without a browser."""

import subprocess
import sys

import numpy as np
import panel as pn
import pytest

import dashboard
import elastica as el
from dashboard.components.packets import opened
from dashboard.models.shape import ShapeModel
from dashboard.pages import PAGES
from dashboard.pages.shape import ShapePage
from dashboard.pages.spectrum import SpectrumPage
from dashboard.views import Controls, Plots, Readouts, Scene

RING = el.solve(3, 1, 12)
RUN = el.evolve(RING, el.RigidMotion(translation=(0, 0, 1)), frames=4)


def sent(view):
    return opened(pn.panel(view).packet)["content"]


def drawn(view, layer=0):
    (shown,) = sent(view)["picture"]["views"]
    return shown["layers"][layer]["points"] * shown["radius"] + shown["centre"]


def test_every_page_is_described_without_panel():
    code = """
import sys
from importlib import import_module
from dashboard.pages import PAGES
pages = [entry.load()() for entry in PAGES.values()]
assert pages[0].live.snapshot["readouts"][0]["value"] == "9.9361"
sys.exit(bool({"panel", "bokeh", "holoviews", "plotly"} & set(sys.modules)))
"""
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_the_live_object_holds_result_and_failure_and_all_views_follow_it():
    page = ShapePage(ShapeModel(n=12))
    scene, numbers, heard = Scene(page), Readouts(page), []
    page.live.param.watch(lambda event: heard.append(event.new.solution.curve.length), "result")
    page.model.volume = 1
    curve = el.solve(np.pi, 1, 12).curve
    np.testing.assert_allclose(drawn(scene), curve.vertices, atol=1e-6)
    page.model.n = 4
    assert heard == [curve.length]
    assert (page.live.stale, page.live.values["n"], page.live.progress) == (True, 12, None)
    assert "quadrilateral" in page.live.failure == sent(numbers)["status"]["error"]
    assert sent(numbers)["readouts"][0]["value"] == f"{curve.length:#.5g}"


@pytest.mark.parametrize("name", PAGES)
def test_controls_are_panel_widgets_that_follow_every_preset_and_change_nothing(name):
    model_class = PAGES[name].load().model_class
    model, plain = model_class(), model_class()
    controls = Controls(model)
    (presets, *_) = pn.panel(controls).select(pn.widgets.Select)
    for preset in model.presets:
        presets.value = preset
        plain.choose_preset(preset)
        assert model.values() == plain.values()
        for field, widget in controls.widgets.items():
            assert isinstance(widget, pn.widgets.Widget)
            assert field not in model.fields() or widget.value == getattr(model, field)


def test_controls_set_the_model_and_hide_what_does_not_apply():
    page = ShapePage()
    controls = Controls(page)
    controls.widgets["source"].value = "screw"
    controls.widgets["n"].value = 32
    controls.widgets["angle"].value = 2.0
    assert (page.model.source, page.model.n, page.model.angle) == ("screw", 32, 2)
    assert (controls.widgets["volume"].start, controls.widgets["volume"].end) == (-3, 3)
    rows = {row[0]: row.visible for row in pn.panel(controls).select(pn.Row)}
    assert (rows[controls.widgets["angle"]], rows[controls.widgets["p"]]) == (True, False)


def test_plots_alone_show_all_of_a_pages_charts():
    content = sent(pn.panel(Plots(SpectrumPage()))[0])
    assert [chart["beside"] for chart in content["charts"]][:2] == [True, False]
    assert all("item" in figure for figure in content["figures"].values())


@pytest.mark.parametrize(
    ("value", "points"),
    [
        (RING, RING.curve.vertices),
        (RING.curve, RING.curve.vertices),
        (RING.curve.vertices, RING.curve.vertices),
        ([[0, 0], [1, 0], [1, 2]], [[0, 0, 0], [1, 0, 0], [1, 2, 0]]),
        ([RING, RING.curve.scaled(2).vertices], RING.curve.vertices),
        (el.Arc(RING.curve.vertices[:5]), RING.curve.vertices[:5]),
    ],
)
def test_show_and_figure_draw_the_values_own_points(value, points):
    np.testing.assert_allclose(drawn(dashboard.show(value)), points, atol=1e-6)
    trace = dashboard.figure(value).data[0]
    np.testing.assert_allclose(np.column_stack((trace.x, trace.y, trace.z))[: len(points)], points)


def test_a_run_moves_in_both():
    np.testing.assert_allclose(drawn(dashboard.show(RUN))[-1], RUN.curves[-1].vertices, atol=1e-6)
    frames = dashboard.figure(RUN).frames
    np.testing.assert_allclose([frame.data[0].z[0] - frames[0].data[0].z[0] for frame in frames], RUN.times)


def test_a_scene_follows_a_bound_function():
    slider = pn.widgets.FloatSlider(value=1, start=0, end=3)
    scene = Scene(pn.bind(el.solve, area=3, volume=slider, n=12))
    slider.value = 2
    np.testing.assert_allclose(drawn(scene), el.solve(3, 2, 12).curve.vertices, atol=1e-6)


@pytest.mark.parametrize(
    ("value", "cause"),
    [("ring", "not str"), ([], "1 to"), (np.zeros((4, 5)), "shape"), ([[0, np.nan]] * 2, "finite")],
)
@pytest.mark.parametrize("draw", ["show", "figure"])
def test_what_cannot_be_drawn_is_named(draw, value, cause):
    with pytest.raises(el.InputError, match=cause):
        getattr(dashboard, draw)(value)


def test_a_browser_that_missed_news_gets_all_of_it_when_it_says_hello():
    page = ShapePage(ShapeModel(n=12))
    scene = pn.panel(Scene(page))
    seen = sent(scene) and opened(scene.packet)["serial"]
    scene._handle_msg({"type": "hello", "has": seen})
    page.model.volume = 1
    page.live.look(time=1.0)
    with pytest.raises(KeyError):  # The picture has been sent, and is left out.
        sent(scene)
    scene._handle_msg({"type": "hello", "has": seen})
    np.testing.assert_allclose(drawn(scene), el.solve(np.pi, 1, 12).curve.vertices, atol=1e-6)
