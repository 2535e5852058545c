"""The Knots page shows the library's wires, at their true size, with the numbers that theory gives."""

import numpy as np
import pytest

import elastica as el
from dashboard.components.picture import Balls
from dashboard.models.knots import KnotsModel
from dashboard.models.packing import unpack_curve
from dashboard.pages.knots import KnotsPage
from dashboard.shell.taking import Taking
from dashboard.shell.visit import Visit


def shown(**values):
    page = KnotsPage(KnotsPage.model_class(**values))
    result = page.model.result()
    return page, result, {readout.label: readout.value for readout in page.readouts(result)}


def test_the_trefoil_falls_towards_the_bound_and_is_drawn_as_thick_as_it_is():
    page, result, readouts = shown()
    assert readouts["Knot"] == "right-handed trefoil (3₁)" and 4 < float(readouts["Bending"]) < 4.05
    marks = {mark.name: mark for mark in page.charts(result)[0].marks}
    assert marks["bending"].y[0] > marks["bending"].y[-1] > marks["Fáry–Milnor bound for knots"].y[0] == 4
    picture = page.picture(result)
    (tube, contacts), (_, reach) = picture.views[0].layers, picture.views[0].bounds
    assert 2 * tube.radius * reach == pytest.approx(result.rest.curve.length / 100)
    assert len(tube.points) == len(picture.clock.times) and (np.diff(picture.clock.times) > 0).all()
    assert isinstance(contacts, Balls)
    touches = result.rest.contacts.points.mean(axis=1)
    assert np.linalg.norm(contacts.points[-1][:, None] - touches, axis=2).min(axis=1).max() == 0


@pytest.mark.parametrize("linking", [3.0, -3.0])
def test_the_stripe_winds_round_the_wire_as_often_as_the_slider_says(linking):
    page, result, readouts = shown(knot="0_1", twisted=True, linking=linking, thickness=1.5, n=64)
    tube, stripe = page.picture(result).views[0].layers[:2]
    for frame in (0, len(tube.points) // 2, -1):
        np.testing.assert_allclose(stripe.points[frame, 0], stripe.points[frame, -1], atol=1e-8)
        pair = [el.Curve(tube.points[frame]), el.Curve(stripe.points[frame, :-1])]
        assert el.linking_numbers(pair)[0, 1] == linking
    assert sum(float(readouts[name].replace("−", "-")) for name in ("Twist", "Writhe")) == pytest.approx(
        linking
    )


def test_the_lessons_ring_buckles_between_two_stops_of_the_slider():
    ring = {"knot": "0_1", "twisted": True, "thickness": 1.5, "n": 96}
    assert shown(**ring, linking=1.7)[2]["Writhe"] == "0.00"
    assert float(shown(**ring, linking=1.75)[2]["Writhe"]) > 1


def test_what_is_taken_is_the_wire_on_show():
    page, result, readouts = shown(knot="hopf", thickness=3.0, n=192)
    names = {}
    exec(page.python(result), names)
    assert names["wire"].curves == result.rest.curves == page.downloads(result)[0].value.curves
    assert (readouts["Linking"], page.handover(result), result.points.shape[2]) == ("1", None, 192)
    page, result, _ = shown(n=48)
    page.time = 0.0
    assert unpack_curve(page.handover(result)["vertices"]) == result.wires[0].curve != result.rest.curve


def test_a_curve_from_another_page_keeps_its_knot():
    visit = Visit("source=symmetric&p=2&q=5&area=6&volume=1.5&n=100", {})
    knot = el.identify_knot(visit.page.live.result.solution)
    assert "knots" in visit.news()["state"]["targets"]
    Taking(visit).handle({"type": "handover", "name": "knots"})
    assert (
        visit.name == "knots" and el.identify_knot(visit.page.model.result().rest).name == knot.name == "5_1"
    )


def test_too_thick_a_wire_is_explained_in_the_sliders_unit():
    with pytest.raises(el.InputError, match="a thickness of 8% is too thick for this knot"):
        shown(thickness=8.0, n=48)


def test_no_sample_that_meets_itself_is_offered():
    offered = KnotsModel(source="sample").options("sample").values()
    assert {"trefoil", "bunny"} <= set(offered) and not {"spherical-soliton", "helix"} & set(offered)
