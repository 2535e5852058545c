import numpy as np
import pytest

import elastica as el
from dashboard.models.packing import unpack_curve
from dashboard.models.rod import RodModel
from dashboard.models.rod.diagram import DiagramModel, _is_on, place
from dashboard.pages.rod import RodPage
from dashboard.pages.rod.chart import picked
from dashboard.work.pointing import follow_drag


def page_of(preset, **changes):
    model = RodModel()
    model.choose_preset(preset)
    model.param.update(changes)
    return RodPage(model)


def knobs(page):
    return {handle.name: handle.point for handle in page.picture(page.model.result()).handles}


@pytest.mark.parametrize(
    ("preset", "changes", "critical"),
    [
        ("Twisted cable", {}, None),
        ("Twisted cable", {"end_y": 0.2, "end_swing": 30.0, "diagram": "end_x"}, None),
        ("Euler's strut", {}, np.pi**2),
        ("Cantilever", {"force_down": 0.0, "diagram": "force_back"}, np.pi**2 / 4),
        ("Heavy column", {}, 7.837),
        ("Snapping arch", {}, None),
    ],
)
def test_every_rod_along_a_slider_is_on_a_stable_branch(preset, changes, critical):
    model = page_of(preset, **changes).model
    varied, first = model.diagram, DiagramModel.about(model)
    diagram, (low, high, _) = first.result(), model.slider_range(varied)
    if critical:
        assert diagram.critical[0, 1] == pytest.approx(critical, rel=1e-3)
    for value in [getattr(model, varied)] if "end_y" in changes else np.linspace(low, high, 9)[1:-1].tolist():
        setattr(model, varied, value)
        assert DiagramModel.about(model).inputs() == first.inputs()
        assert _is_on(diagram, place(model.result(), varied), high - low)


def test_a_click_on_the_other_branch_puts_its_side_in_the_link():
    model = page_of("Snapping arch").model
    chosen = picked(DiagramModel.about(model).result(), model, (0.07, 60), (1e-3, 1))
    assert chosen == {"weight": pytest.approx(60, abs=3), "side": "down"}
    model.param.update(chosen)
    assert model.result().points[32, 2] < 0


@pytest.mark.parametrize(
    ("preset", "name", "move"),
    [
        ("Twisted cable", "start", (0.1, 0.05, -0.1)),
        ("Twisted cable", "end", (0.1, -0.2, 0)),
        ("Twisted cable", "end-direction", (-0.16, 0.096, 0.128)),
        ("Twisted cable", "start-direction", (0.16, 0.096, -0.128)),
        ("Cantilever", "force", (-0.1, 0, -0.1)),
        ("Heavy column", "force", (0.2, 0.1, -0.2)),
    ],
)
def test_a_knob_goes_where_it_is_dragged(preset, name, move):
    page = page_of(preset)
    target, replies = knobs(page)[name] + move, []
    follow_drag(page.live, {"handle": name, "at": target.tolist()}, replies.append)
    assert knobs(page)[name] == pytest.approx(target, abs=0.01)
    assert len(replies) == 1


def test_an_end_stops_at_the_rods_reach_and_bad_moves_are_answered():
    page, replies = page_of("Euler's strut"), []
    for name, at in (("end", [30, 0, 40]), ("end", "here"), ("force", [0, 0, 0]), ("other", [0, 0, 0])):
        follow_drag(page.live, {"handle": name, "at": at}, replies.append)
    assert (page.model.end_x, page.model.end_z, page.live.failure, len(replies)) == (0.597, 0.796, "", 4)


@pytest.mark.parametrize("preset", RodModel.presets)
def test_the_python_lines_give_the_rod_on_show(preset):
    page, names = page_of(preset, taper=0.5), {}
    rod = page.model.result()
    exec(page.python(rod), names)
    assert np.array_equal(names["rod"].points, rod.points)


def test_the_periodic_curve_goes_along_only_if_there_is_one():
    page = page_of("Twisted cable", show_curve=True)
    rod = page.model.result()
    curve = unpack_curve(page.handover(rod)["vertices"])
    assert el.fit_elastica(curve).elastica.a == pytest.approx(rod.end_force, abs=1e-2)
    heavy = page_of("Heavy column", show_curve=True)
    assert heavy.handover(heavy.model.result()) is None
    assert "without weight" in heavy.notes(heavy.model.result())[0]
