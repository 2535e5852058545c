import numpy as np
import pytest

import elastica as el
from dashboard.models.packing import pack_curve
from elastica import atlas


def point_at(lab, point):
    lab.page.get_by_text("Click ").wait_for()
    return lab.point_in_chart(point)


def click(lab, point):
    """Click a point of the map, and wait until the page shows another curve."""
    before = lab.state["link"]
    lab.repeat_until(
        lambda: lab.page.mouse.click(*point_at(lab, point)),
        "(link) => labFrame().state.link !== link",
        before,
    )
    lab.settle()


def marked(lab, name=None):
    """The place of a named mark of the map, or of the ring."""
    mark = [mark for mark in lab.chart() if name in (None, mark["name"])][-1]
    return np.array([*mark["x"], *mark["y"]])


def test_a_click_shows_the_curve_of_that_point_and_its_link_restores_it(visit):
    own = pack_curve(el.sample("generic", 40))
    lab = visit(f"page=atlas&vertices={own.text}")
    lab.assert_tube_follows(el.family_member(1, 3, 0.8, 168).curve.vertices)
    assert (lab.readouts["Type"], lab.readouts["Index"]) == ("left trefoil", "2")

    target = atlas.Member.at(1, 4, 0.3, 168).place[:2]
    point_at(lab, target)
    assert len(marked(lab, "(3, 7)")) > 40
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
    assert marked(receiver) == pytest.approx(member.place[:2])
    assert marked(receiver, "your curve") == pytest.approx(atlas.scale_free_place(own.curve)[:2])
    receiver.press("Shape")
    receiver.assert_tube_follows(member.solution.curve.vertices)


def test_the_marker_follows_the_clock_and_the_other_maps_take_clicks(visit):
    lab = visit("page=atlas&play=1&time=0.5")
    lab.scrub(0.8)
    area, volume, _ = atlas.Member.at(1, 3, 0.8, 168).place
    ring = "labCharts()[0].figure.source(labCharts()[0].described.names.length - 1).data_source.data"
    lab.chart()
    lab.wait(f"(area) => Math.abs({ring}.x[0] - area) < 1e-4", area)
    assert marked(lab)[1] == pytest.approx(volume, rel=0.01)

    lab.preset("Curves that repeat by a shift")
    click(lab, (-1.2, 0.9))
    area, volume = (float(lab.query[name]) for name in ("area", "volume"))
    assert (area, volume) == pytest.approx((-1.2, 0.9), abs=0.03)
    curve = el.solve(area, volume, 64, el.Monodromy.translation((0, 0, 2))).curve
    lab.assert_tube_follows(curve.repeated(3).polyline)

    lab.preset("Euler's free elastica")
    click(lab, (0, -20))
    assert lab.readouts["Type"] == "figure eight"


def test_unticking_play_keeps_the_member_on_show(visit):
    lab = visit("page=atlas&play=1&n=48&time=0.5", round_trip=200)
    lab.scrub(0.3)
    lab.set("play", False)
    assert float(lab.query["position"]) == 0.3
    lab.assert_tube_follows(el.family_member(1, 3, 0.3, 48).curve.vertices)


def test_the_family_plays_on_from_the_member_on_show(visit):
    lab = visit("page=atlas&n=48&position=0.6")
    lab.page.evaluate("labScene().player.play = () => {}")  # So that the clock stays where it begins.
    lab.set("play", True)
    assert lab.page.evaluate("labScene().player.time") == 0.6
