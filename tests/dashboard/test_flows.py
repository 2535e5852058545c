import numpy as np
import pytest

import elastica as el
from dashboard.components.encoding import encode
from dashboard.components.picture import Arrows
from dashboard.models.base import steps
from dashboard.models.flows import FlowsModel
from dashboard.models.flows.plan import BUDGET_SECONDS, make_plan
from dashboard.models.packing import pack_curve
from dashboard.pages.flows import FlowsPage


@pytest.fixture(autouse=True)
def few_frames(monkeypatch):
    monkeypatch.setattr("dashboard.models.flows_plan._MOST_FRAMES", 13)


def opened(**values):
    page = FlowsPage(FlowsModel(**{"n": 16, "span": 0.25, **values}))
    return page, page.model.result()


@pytest.mark.parametrize(
    "values",
    [
        {"schemes": ["hamiltonian", "local"]},
        {"flow": "tangent", "sample": "helix", "schemes": ["local", "lax-wendroff"], "marks": True},
        {"flow": "mkdv", "sample": "spherical-soliton"},
        {"flow": "rotation", "sample": "hasimoto-soliton", "follow": False, "arrows": True},
        {"source": "screw", "compare": "resolutions", "n": 24},
        {"source": "vertices", "vertices": pack_curve(el.sample("star", 30)).text, "resample": True},
    ],
)
def test_the_page_shows_the_run_that_its_python_lines_compute(values):
    page, result = opened(**values)
    exec(page.python(result), names := {})
    assert list(names["runs"]) == [lane.plan.title for lane in result.lanes]
    for lane, run in zip(result.lanes, names["runs"].values(), strict=True):
        np.testing.assert_array_equal(lane.vertices, [curve.vertices for curve in run.curves])
        np.testing.assert_array_equal(lane.numbers["length"], run.quantities["length"])
    assert result.run().curves == names["runs"][result.principal.plan.title].curves
    assert len(page.picture(result).views) == len(result.lanes)
    assert encode(page.picture(result))
    assert {len(column) for column in page.table(result).values()} == {13 * len(result.lanes)}


def test_results_come_from_the_first_frame_on():
    counts = [len(step.result.times) for step in steps(FlowsModel, FlowsModel(n=8).inputs()) if step.result]
    assert counts[0] == 1 and counts[-1] == 13 and len(counts) > 2


@pytest.mark.parametrize("name", FlowsModel.presets)
def test_presets_fit_the_budget_uncut(name, monkeypatch):
    monkeypatch.undo()
    model = FlowsModel()
    model.choose_preset(name)
    assert make_plan(model.inputs()).notes == ()


def test_a_long_run_is_cut_and_says_so():
    plan = make_plan(FlowsModel(n=256, span=20.0).inputs())
    assert f"ends at t = {plan.duration:g}" in plan.notes[0]
    assert plan.seconds < 2 * BUDGET_SECONDS


def test_following_holds_a_rising_ring_still():
    page, result = opened(sample="circle", arrows=True)
    tube, *_, arrows = page.picture(result).views[0].layers
    np.testing.assert_allclose(tube.points[-1], tube.points[0], atol=1e-9)
    assert isinstance(arrows, Arrows) and (arrows.vectors[..., 2] > 0).all()
    page.model.follow = False
    heights = page.picture(result).views[0].layers[0].points[:, 0, 2]
    np.testing.assert_allclose(heights, result.times / np.cos(np.pi / 16), atol=1e-9)


def test_repeated_periods_are_those_of_the_librarys_curve():
    page, result = opened(source="screw", periods=3, follow=False)
    drawn = page.picture(result).views[0].layers[0].points[-1]
    np.testing.assert_allclose(drawn, result.run().curves[-1].repeated(3).polyline, atol=1e-12)


def test_an_elastica_is_nearer_its_predicted_motion_at_larger_n():
    _, result = opened(source="closed", compare="resolutions", n=48, span=0.5)
    coarse, middle, fine = (lane.numbers["distance"].max() for lane in result.lanes)
    assert coarse > 3 * middle > 9 * fine > 0


def test_the_mkdv_solitons_stripe_has_its_smooth_slope():
    """On the unit sphere the soliton with η = 2 travels along the curve at speed η² + 3/2."""
    _, result = opened(flow="mkdv", sample="spherical-soliton", n=48, span=0.2)
    lane = result.lanes[0]
    phases = np.unwrap(np.angle(lane.waves**4 @ np.exp(2j * np.pi * np.arange(48) / 48)))
    speeds = np.diff(phases) / np.diff(result.times) * lane.plan.curve.length / (2 * np.pi)
    np.testing.assert_allclose(speeds, 5.5, rtol=0.06)


def test_a_lane_that_collapses_is_explained_and_the_others_go_on():
    page, result = opened(flow="tangent", sample="circle", n=8, span=3.0, schemes=["local", "lax-friedrichs"])
    assert len(result.lanes[1].vertices) < len(result.lanes[0].vertices) == 13
    assert page.notes(result)[0].startswith("Lax–Friedrichs: the run stopped")


def test_choices_that_cannot_be_met_are_explained():
    with pytest.raises(el.InputError, match="at least one scheme"):
        make_plan(FlowsModel(schemes=[]).inputs())
    many = FlowsModel(flow="tangent", schemes=["hamiltonian", "local", "maccormack", "lax-wendroff"])
    assert "leaves out Lax–Wendroff" in make_plan(many.inputs()).notes[0]
    uneven = pack_curve(el.sample("trefoil", 24, equal_edges=False)).text
    model = FlowsModel(source="vertices", vertices=uneven, flow="mkdv")
    assert "Resample to equal edges" in make_plan(model.inputs()).notes[0]
    model.param.update(resample=True, n=24)
    assert make_plan(model.inputs()).notes == ()
