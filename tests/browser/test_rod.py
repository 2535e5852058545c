import numpy as np
import pytest

import elastica as el


def knob(lab, name):
    lab.wait_for_formulas()
    lab.settle()
    box = lab.page.locator(f'[data-handle="{name}"]').bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def drag(lab, name, by):
    """Drag a knob, and check that it is under the mouse once the picture has followed."""
    target = knob(lab, name) + by
    lab.page.mouse.move(*(target - by))
    lab.page.mouse.down()
    lab.page.mouse.move(*target, steps=2)
    assert knob(lab, name) == pytest.approx(target, abs=2 if name in ("start", "end") else 12)
    lab.page.mouse.up()
    lab.settle()


def test_dragged_ends_give_a_second_visitor_the_same_rod(visit):
    lab = visit("page=rod&twist=0.5&end_x=0.7", round_trip=60)
    drag(lab, "end", (-25, -30))
    drag(lab, "start-direction", (3, 20))
    values = {name: float(text) for name, text in lab.query.items() if name.startswith(("start_", "end_"))}
    assert values["end_x"] < 0.68
    assert values["end_z"] > 0.04
    assert values["start_angle"] > 10
    assert values["end_y"] == values["start_swing"] == 0
    assert "camera" not in lab.query

    slope = np.radians(values["start_angle"])
    start = el.Clamp((0, 0, 0), (np.cos(slope), 0, np.sin(slope)))
    end = el.Clamp((values["end_x"], 0, values["end_z"]), (1, 0, 0))
    rod = el.solve_rod(1, start, end, twist=np.pi, side=(0, 0, 1))
    lab.assert_tube_follows(rod.points)
    other = visit(lab.link.partition("?")[2])
    other.assert_tube_follows(rod.points)
    assert other.readouts == lab.readouts

    lab.page.go_back()
    lab.wait("labFrame().state.values.start_angle === '0'")


def test_a_finger_pulls_a_cantilever_and_the_diagram_follows(visit):
    lab = visit("page=rod&end=free&strip=1&force_down=1&diagram=force_down", phone=True)
    x, y = knob(lab, "force")
    touch = lab.context.new_cdp_session(lab.page)
    for kind, drop in (("touchStart", 0), ("touchMove", 20), ("touchMove", 40), ("touchEnd", None)):
        points = [] if drop is None else [{"x": x - drop / 4, "y": y + drop}]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    lab.settle()
    force = float(lab.query["force_down"])
    assert force > 1.3
    assert lab.page.evaluate("scrollY") == 0

    lab.wait("labCharts()[0]?.described.caption.startsWith('Click')")
    marks = {mark["name"]: mark for mark in lab.chart()}
    (drop,), (load,) = marks["here"]["x"], marks["here"]["y"]
    stable = np.array([marks["stable"]["y"], marks["stable"]["x"]], float)
    assert load == pytest.approx(force, rel=1e-6)
    assert np.interp(load, *stable[:, np.isfinite(stable[0])]) == pytest.approx(drop, abs=5e-3)
