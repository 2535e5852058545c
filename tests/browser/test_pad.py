"""The pad draws what the hand meant. benchmarks/drawing.py draws many more, and web/tests has the rules one by one."""

import numpy as np
import pytest

from tests.browser.drawing import (
    PAD,
    click_round,
    drawing,
    pixels_of,
    placed_in_order,
    trefoil,
    uneven_trefoil,
)


@pytest.mark.parametrize("by_touch", [False, True], ids=["mouse", "touch"])
def test_clicks_keep_their_order_and_a_stroke_is_a_knot(visit, by_touch):
    lab = visit("page=yours&n=64&points=", phone=by_touch)
    lab.wait_for_formulas()
    lab.page.evaluate("labScene().draw = async () => {}")  # Software WebGL would take most of the time.
    places = uneven_trefoil(56)
    apart = np.linalg.norm(places[:, None] - places, axis=-1) + np.eye(len(places))
    assert apart.min() < 0.05
    click_round(lab, places, by_touch)
    assert placed_in_order(lab, places) == len(places)

    lab.page.evaluate(f"{PAD}.clearer.click()")
    first, *rest = pixels_of(lab, trefoil(np.linspace(0, 2.03 * np.pi, 60)))
    if by_touch:
        screen = lab.context.new_cdp_session(lab.page)
        for kind, pixels in (("Start", [first]), *(("Move", [pixel]) for pixel in rest), ("End", [])):
            touches = [{"x": x, "y": y} for x, y in pixels]
            screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": touches})
    else:
        lab.page.mouse.move(*first)
        lab.page.mouse.down()
        for pixel in rest:
            lab.page.mouse.move(*pixel)
        lab.page.mouse.up()
    lab.wait(f"!{PAD}.busy")
    assert 15 < len(drawing(lab)) < 45 and lab.page.locator(".touching").count() == 3

    # The rim of a ring is the ring, on the side away from the points.
    centre = np.array(lab.page.evaluate(f"{PAD}.outline.crossings[0].place"))
    (rim,) = pixels_of(lab, [centre * (1 + 0.115 / np.linalg.norm(centre))])
    (lab.page.touchscreen.tap if by_touch else lab.page.mouse.click)(*rim)
    lab.wait("labNumbers().own.readouts.some(({ value }) => value.includes('trefoil'))")
