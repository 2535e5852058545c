"""What a student does for each task of the built-in lessons, on a site or in a saved lesson."""

from dashboard.lessons.needs import needs_of

UP, DOWN, CLICK = "ArrowRight", "ArrowLeft", "click"
# By lesson and step, the changes in turn: a value to type, or a key on the slider. Other tasks only ask for a look.
CHANGES = {
    "isoperimetric": {
        1: [("area", 1), ("area", 4)],
        2: [("tilt", 60)],
        3: [("tilt", 90), ("tilt", UP)],
        4: [("move", 2)],
        5: [("volume", 1.2)],
        6: [("volume", 8)],
    },
    "pendulum": {
        1: [("energy", UP)],
        3: [("energy", 0.65)],
        4: [("energy", 0.64)],
        5: [("energy", 0.99)],
        6: [("energy", 2), ("energy", 20)],
        7: [("area", 0)],
    },
    "knots": {
        1: [("position", 0.5)],
        2: [("position", 0.5)],
        3: [("position", 0.61), ("position", 0.63)],
        5: [("position", 0.4)],
        6: [("position", 0.8)],
        7: [("thickness", DOWN), ("thickness", 0.05)],
        8: [("linking", 1.7), ("linking", 1.8), ("linking", 3.5)],
    },
    "smoke-rings": {2: [("area", 0.785), ("volume", UP)], 5: [("n", 48)]},
    "convergence": {
        1: [("volume", UP)],
        3: [("volume", DOWN)],
        4: [("n", UP)],
        5: [("mode", 10), ("mode", 43)],
        7: [("n", 32), ("n", 64)],
    },
    "ruler": {
        1: [("end_x", 0.6)],
        2: [("end_x", "Home")],
        4: [("weight", "End"), ("weight", CLICK)],
        5: [("end_x", DOWN)],
        6: [("twist", UP)],
        7: [("twist", 0)],
        8: [("area", UP)],
    },
}


def do_lesson(lab, name, lesson):
    """Go through a lesson, and fail at the first task that cannot be done."""
    for number, step in enumerate(lesson.steps, 1):
        lab.page.evaluate(
            "(query) => labFrame().send({ type: 'open', query })", f"lesson={name}&step={number}"
        )
        lab.settle()
        changes, has_goal = CHANGES[name].get(number, []), bool(needs_of(step).goals)
        assert changes or not has_goal, f"step {number} of {name} has a goal, but nothing is listed for it"
        for index, (control, change) in enumerate(changes):
            is_goal = has_goal and not index
            before = lab.state["values"]
            _change(lab, control, _nearest_stop(lab, control, change) if is_goal else change)
            state, where = lab.state, f"{name}, step {number}, {control} {change}"
            assert not (state["error"] or state["warnings"] or state["stale"]), (where, state)
            assert state["values"] != before, where
            assert change == CLICK or all(
                before[k] == v for k, v in state["values"].items() if k != control and k in dict(changes)
            ), where
            assert isinstance(change, str) or is_goal or float(state["values"][control]) == change, where
            assert (lab.query["lesson"], lab.query["step"]) == (name, str(number)), where
            if is_goal:
                assert "Reached" in lab.page.locator(".verdict").inner_text(), (where, lab.readouts)


def _nearest_stop(lab, control, value):
    """A goal names no value, so a stored position will do."""
    stops = lab.page.evaluate(
        "(name) => !labFrame().board.mayCompute && labFrame().controls.built.get(name).spec.stops", control
    )
    return min(stops, key=lambda stop: abs(stop - value)) if stops else value


def _change(lab, control, change):
    if change == CLICK:
        index = lab.page.evaluate("labCharts().findIndex((chart) => chart.described.name)")
        before, mark = (
            lab.state["link"],
            max(lab.chart(index), key=lambda one: len(one.get("x", ())) * ("unstable" not in one["name"])),
        )
        points = [
            point
            for point in zip(mark["x"], mark["y"], strict=True)
            if all(x == x and x is not None for x in point)
        ]
        point = points[3 * len(points) // 4]
        lab.repeat_until(
            lambda: lab.page.mouse.click(*lab.point_in_chart(point, index)),
            "(link) => labFrame().state.link !== link",
            before,
        )
    elif isinstance(change, str):
        lab.control(control).locator("input[type=range]").press(change)
    else:
        lab.set(control, change)
    lab.settle()
