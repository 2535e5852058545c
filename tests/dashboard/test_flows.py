import numpy as np
import pytest
from scipy.spatial import KDTree

import elastica as el
from dashboard.components.encoding import encode
from dashboard.components.picture import Arrows, Balls
from dashboard.models.base import steps
from dashboard.models.flows import FlowsModel
from dashboard.models.flows.choices import CHOICES
from dashboard.models.flows.costs import BUDGET_SECONDS
from dashboard.models.flows.plan import make_plan
from dashboard.models.packing import pack_curve, unpack_curve
from dashboard.pages.flows import FlowsPage
from dashboard.shell.taking import Taking
from dashboard.shell.visit import Visit


@pytest.fixture(autouse=True)
def few_frames(monkeypatch):
    monkeypatch.setattr("dashboard.models.flows.plan._MOST_FRAMES", 13)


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
        {"schemes": ["hamiltonian", "doubly-discrete"]},
        {"flow": "mkdv", "schemes": ["hamiltonian", "implicit"], "span": 0.01},
        {"flow": "bending", "sample": "generic", "arrows": True},
        {"flow": "mixed", "sample": "helix", "mix_vortex": -1.0, "mix_tangent": 0.5},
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
    saved = [file.value() for file in page.downloads(result) if file.label.startswith("All frames")]
    assert {(run.scheme, run.steps, run.curves) for run in saved} == {
        (run.scheme, run.steps, run.curves) for run in names["runs"].values()
    }
    assert len({file.stem for file in page.downloads(result)}) == 2 * len(result.lanes) + 1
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


def test_a_rising_ring_crosses_the_picture_even_if_the_camera_follows():
    page, result = opened(sample="circle", arrows=True, span=4.0)
    tube, *_, arrows = page.picture(result).views[0].layers
    np.testing.assert_allclose(tube.points[-1] - tube.points[0] - (0, 0, 1.5), 0, atol=1e-9)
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
    idle = FlowsModel(flow="mixed", mix_vortex=0, mix_mkdv=0, mix_bending=0)
    assert make_plan(idle.inputs()).notes == ("Every weight is zero, so nothing moves.",)
    many = FlowsModel(flow="tangent", schemes=["hamiltonian", "local", "maccormack", "lax-wendroff"])
    assert "leaves out Lax–Wendroff" in make_plan(many.inputs()).notes[0]
    uneven = pack_curve(el.sample("trefoil", 24, equal_edges=False)).text
    model = FlowsModel(source="vertices", vertices=uneven, flow="mkdv", span=20.0)
    assert "Resample to equal edges" in make_plan(model.inputs()).notes[-1]
    model.param.update(resample=True, n=24)
    assert make_plan(model.inputs()).notes == ()


def assert_stays_and_moves(page, result):
    for view in page.picture(result).views:
        (centre, radius), frames = view.bounds, view.layers[0].points
        assert (
            0.6 * radius
            < max(
                np.linalg.norm(other.layers[0].points - centre, axis=-1).max()
                for other in page.picture(result).views
            )
            < 1.05 * radius
        )
        # Vertices that slide along the tube show nothing, so measure from the whole first curve.
        first = KDTree(np.linspace(frames[0, :-1], frames[0, 1:], 20).reshape(-1, 3))
        moves = [first.query(frames[:, 1:-1])[0].max()]
        moves += [np.ptp(layer.points, axis=0).max() for layer in view.layers if isinstance(layer, Balls)]
        assert max(moves) > 0.05 * radius


@pytest.mark.parametrize("name", FlowsModel.presets)
def test_under_every_preset_the_curve_stays_in_the_picture_and_moves(name):
    page = FlowsPage()
    page.model.choose_preset(name)
    page.model.n = min(page.model.n, 24)
    assert_stays_and_moves(page, page.model.result())


@pytest.mark.parametrize("flow", CHOICES)
@pytest.mark.parametrize("sample", ["trefoil", "circle", "helix"])
def test_under_every_flow_the_curve_stays_in_the_picture_and_moves(flow, sample):
    page, result = opened(flow=flow, sample=sample, n=20, span=1.0)
    for page.model.follow in (True, False):
        assert_stays_and_moves(page, result)


@pytest.mark.parametrize(
    ("values", "why"),
    [
        ({"source": "euler", "energy": 0.6522, "flow": "mkdv"}, "only drifts"),
        ({"source": "euler", "energy": 0.6522, "flow": "mkdv", "schemes": ["implicit"]}, "only drifts"),
        ({"source": "closed", "volume": 2.0, "flow": "bending"}, "only drifts"),
        ({"sample": "circle", "flow": "mkdv"}, "only slides along itself"),
    ],
)
def test_a_shape_that_would_stand_still_gets_marks_that_move_and_a_reason(values, why):
    page, result = opened(n=40, span=1.0, **values)
    (view,), (note,) = page.picture(result).views, page.notes(result)
    moves = [np.ptp(layer.points, axis=0).max() for layer in view.layers if isinstance(layer, Balls)]
    assert why in note and len(moves) == 2 and min(moves) > 0.2 * view.bounds[1]


def test_a_curve_at_rest_is_said_to_be_and_one_that_changes_gets_no_marks():
    page, result = opened(source="euler", energy=0.0, flow="bending", n=40, span=1.0)
    assert "at rest" in page.notes(result)[0]
    page, result = opened(source="closed", n=40)
    assert not page.notes(result)
    assert not any(isinstance(layer, Balls) for layer in page.picture(result).views[0].layers)


def test_a_fine_polygon_runs_uncut_and_the_page_says_by_which_steps():
    assert make_plan(FlowsModel(n=1024).inputs()).notes == ()
    for n, steps_taken in ((16, "explicit"), (512, "implicit")):
        page, result = opened(n=n, span=0.01)
        assert {one.label: one.value for one in page.readouts(result)}["Time steps"] == steps_taken
    page, result = opened(flow="mkdv", sample="circle", n=256, span=1.0)
    assert "scheme='implicit'" in page.python(result) and "implicit scheme" in page.notes(result)[0]
    coarse = FlowsModel(flow="mkdv", sample="spherical-soliton", n=128, span=1.5)
    assert make_plan(coarse.inputs()).lanes[0].scheme == "hamiltonian"
    assert result.plan.duration == CHOICES["mkdv"].unit(result.principal.plan.curve)


def test_the_plots_end_with_the_last_frame_of_a_run_that_is_cut_short():
    page = FlowsPage(FlowsModel(n=16))
    result = [step.result for step in steps(FlowsModel, page.inputs) if step.result][-2]
    assert 0 < result.times[-1] < result.plan.duration
    waves, *histories = charts = page.charts(result)
    assert {chart.x.limits for chart in charts} == {(0, result.times[-1])}
    assert waves.marks[0].values.shape[1] == len(result.times)
    assert {chart.marks[0].x[-1] for chart in histories} == {result.times[-1]}


def test_a_flow_without_the_ticked_scheme_takes_the_hamiltonian_one():
    model = FlowsModel(flow="tangent", schemes=["maccormack"], n=8)
    model.flow = "vortex"
    assert model.values()["schemes"] == [lane.plan.scheme for lane in model.result().lanes] == ["hamiltonian"]
    model.flow = "tangent"
    assert model.values()["schemes"] == ["maccormack"]


def test_the_reference_lane_is_what_the_others_are_measured_from():
    page, result = opened(schemes=["hamiltonian", "doubly-discrete"], n=32)
    ours, reference = (el.Curve(lane.vertices[-1]) for lane in result.lanes)
    assert (
        result.lanes[0].numbers["distance"][-1] == el.flows.shape_distance(ours, reference) / ours.length > 0
    )
    assert [readout.label for readout in page.readouts(result)][:2] == ["Distance, Hamiltonian", "Drift of L"]


@pytest.mark.parametrize(
    ("weights", "speed"), [({"mix_vortex": 1.0}, 2), ({"mix_vortex": -0.5, "mix_tangent": 2.0}, -3)]
)
def test_the_weights_set_the_slope_of_the_solitons_stripe(weights, speed):
    page, result = opened(
        flow="mixed", sample="hasimoto-soliton", n=96, span=0.1, mix_mkdv=0, mix_bending=0, **weights
    )
    heat = page.charts(result)[0].marks[0]
    peaks = (
        np.unwrap(np.angle(np.exp(2j * np.pi * np.arange(96) / 96) @ heat.values**2))
        * heat.y[1]
        / (2 * np.pi)
    )
    np.testing.assert_allclose(np.diff(peaks) / np.diff(result.times), speed, rtol=0.05)


def taken_to(name, query, time):
    visit = Visit(f"page=flows&{query}", {})
    result = visit.page.live.result
    Taking(visit).handle({"type": "handover", "name": name, "time": time})
    return result, visit


def test_the_frame_on_show_is_handed_over_and_saved():
    result, visit = taken_to("spectrum", "n=16", 20)
    shown = result.run().curves[np.abs(result.times - 20).argmin()]
    assert visit.page.live.result.level.curve == unpack_curve(visit.page.model.vertices) == shown
    page = FlowsPage(FlowsModel(n=16))
    page.time = 20
    assert (
        {file.stem: file.value for file in page.downloads(result)}["curve"]()
        == shown
        != result.run().curves[-1]
    )


def test_the_first_frame_arrives_in_spectrum_with_its_equal_edges():
    _, visit = taken_to("spectrum", "n=16", 0)
    assert (visit.page.model.source, visit.page.live.result.level.curve) == (
        "sample",
        el.sample("trefoil", 16),
    )


def test_a_page_that_takes_only_elastica_is_given_the_first_frame_and_says_so():
    _, visit = taken_to("shape", "source=closed&volume=2&n=12&span=0.1", 0.1)
    assert (visit.page.model.source, visit.page.model.volume) == ("closed", 2)
    assert visit.news()["state"]["warnings"] == [
        "This page solves for its curve, so it has the one at time 0."
    ]
