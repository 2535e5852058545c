import numpy as np
import pytest

import elastica as el
from dashboard.pages.base import number


def click_mode(lab, values, mode):
    """Click a dot of n = 32, counted from 1, until the page has that mode or its neighbour."""
    assert abs(int(lab.query["mode"]) - mode) > 1
    lab.repeat_until(
        lambda: lab.page.mouse.click(*lab.point_in_chart(((mode - 0.5) / 32, values[mode - 1]))),
        f"Math.abs(labFrame().state.values.mode - {mode}) <= 1",
    )


def test_clicking_an_eigenvalue_draws_its_mode(visit):
    lab = visit("page=spectrum")
    curve = el.sample("trefoil", 32, equal_edges=False)
    values = el.spectrum(curve)[::-1]
    lab.assert_tube_follows(curve.vertices)
    assert lab.readouts["Branches from"] == "0.88341"
    arrows = lab.drawn(layer=1)

    click_mode(lab, values, 81)
    lab.settle()
    mode = int(lab.query["mode"])
    assert abs(mode - 81) <= 1
    assert lab.readouts["Swept volume Ω(X, Y)"] == number(values[mode - 1])
    assert not np.array_equal(lab.drawn(layer=1), arrows)
    assert next(mark["x"] for mark in lab.chart() if mark["name"] == "drawn") == [(mode - 0.5) / 32]


def test_no_toolbar_lies_over_the_top_branch(visit):
    lab = visit("page=spectrum&mode=60", dark=True, viewport={"width": 1280, "height": 800})
    values = el.spectrum(el.sample("trefoil", 32, equal_edges=False))[::-1]
    assert values[8] == pytest.approx(1, abs=0.1)
    click_mode(lab, values, 9)
    assert lab.page.locator(".bk-Canvas").count() and not lab.page.locator(".bk-Toolbar:visible").count()


def test_a_chart_says_that_it_is_being_drawn_until_it_is(visit):
    lab = visit("page=spectrum&n=8", phone=True)
    lab.chart()
    words = lab.page.locator(".chart").first.get_by_text("Drawing…")
    assert not words.is_visible()
    lab.page.evaluate(
        """() => {
          const [first] = labCharts();
          const unfinished = new first.constructor(() => {});
          unfinished.show(first.described, null);
          first.node.before(unfinished.node);
        }"""
    )
    assert words.is_visible()


def test_a_chart_may_leave_the_page_while_it_is_first_drawn(visit):
    lab = visit("page=spectrum&n=8")
    lab.chart()
    lab.page.evaluate(
        """async () => {
          const [first] = labCharts();
          const leaving = Object.assign(new first.constructor(() => {}), { isSeen: true });
          Object.assign(leaving, { described: first.described, item: first.item });
          first.node.before(leaving.node);
          const drawing = leaving.request();
          await new Promise((resolve) => queueMicrotask(resolve));
          leaving.remove();
          leaving.node.remove();
          await drawing;
        }"""
    )
    assert not lab.errors
