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


def test_a_slider_shows_hysteresis_and_a_click_undoes_it(visit):
    lab = visit("page=rod&strip=1&end_x=0.9&start_angle=26&end_angle=-26&weight=100&n=32&diagram=weight")
    lab.wait("labFrame().state.backdrop")
    slider = lab.control("weight").locator("input[type=range]")
    lab.wait_for_formulas()
    slider.hover()
    lab.wait("labFrame().ahead.along?.found.has(140)")
    # One stroke with no rest, over positions that the browser can show by itself.
    for weight in (104, 140, 112):
        slider.evaluate("(one, to) => { one.value = to; one.dispatchEvent(new Event('input')); }", weight)
        lab.wait("!labFrame().controls.busy || labFrame().controls.resting")
    lab.settle()
    assert lab.query["weight"] == "112"
    assert float(lab.readouts["Sag"]) > 0.1
    assert visit(lab.link.partition("?")[2]).readouts == lab.readouts
    lab.page.bring_to_front()
    lab.repeat_until(
        lambda: lab.page.mouse.click(*lab.point_in_chart((-0.115, 60))), "labFrame().state.values.weight < 70"
    )
    lab.settle()
    assert lab.readouts["Sag"] == "0"


def test_an_engineer_loads_a_ruler_and_sees_it_vibrate_and_swing(visit):
    lab = visit("page=rod&end=free&strip=1&diagram=force_down")
    for name, value in (("material", "steel"), ("section", "rectangle"), ("gravity", False)):
        lab.set(name, value)
    assert lab.control("force_down").locator(".label").text_content() == "Pull down, N"
    lab.control("add_load").click()
    lab.settle()
    lab.set("load1_down", 0.5)
    drag(lab, "load1", (40, 10))
    at = float(lab.query["load1_at"])
    assert at > 165
    assert float(lab.readouts["Start moment"].removesuffix(" N·mm")) == pytest.approx(0.5 * at, rel=2e-3)

    lab.set("show_modes", True)
    lab.page.get_by_role("button", name="Mode 2").click()
    lab.wait("labScene().player.clock?.key === 'mode 2' && labScene().player.playing")
    lab.press("Let go")
    lab.wait("labScene().player.clock?.label === 't (s)' && labCharts()[0]?.described.caption === 'Energy'")
    energies = {mark["name"]: mark["y"] for mark in lab.chart()}
    assert energies["kinetic"][0] == 0
    assert max(energies["kinetic"]) > 0.8 * energies["elastic"][0]
