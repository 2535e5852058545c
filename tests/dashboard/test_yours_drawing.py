"""Crossings, undo and uploads, through the messages that the browser sends."""

import asyncio
import base64

import numpy as np
import pytest

import elastica as el
from dashboard.models.yours.crossings import DrawnDiagram
from dashboard.models.yours.drawing import DRAWINGS, control_points, points_text
from dashboard.shell.visit import Visit
from dashboard.views.pad import Pad
from dashboard.views.uploader import Uploader
from elastica.geometry.editing import arc_through, spline_through


def flat_torus_knot(q, count):
    t = np.arange(count) * 2 * np.pi / count
    radius = 1.2 + 0.6 * np.cos(q * t)
    return np.column_stack((radius * np.cos(2 * t), radius * np.sin(2 * t), 0 * t)).round(2)


def knot_of(points):
    return el.identify_knot(spline_through(points, 200)).name


@pytest.mark.parametrize(("q", "count"), [(3, 6), (3, 12), (5, 10), (7, 28)])
def test_a_flat_drawing_has_no_over_or_under_until_it_is_woven(q, count):
    flat = DrawnDiagram(flat_torus_knot(q, count), closed=True)
    assert flat.gaps.tolist() == [0] * q
    woven = DrawnDiagram(flat.switched(flat.places[0]), closed=True)
    assert knot_of(woven.points) == f"{q}_1"
    # Switching any one crossing of a (2, q) torus knot leaves the (2, q − 2) one.
    for place in woven.places:
        assert knot_of(woven.switched(place)) == ("0_1" if q == 3 else f"{q - 2}_1")


def test_switching_a_figure_eight_turns_its_writhe_round():
    points = control_points(DRAWINGS["eight"])
    switched = DrawnDiagram(points, closed=True).switched((0, 0))
    before, after = (el.writhe(spline_through(each)) for each in (points, switched))
    assert before * after < -0.3 and np.array_equal(points[:, :2], switched[:, :2])


def test_the_upper_strand_is_the_one_that_is_drawn_on_top():
    diagram = DrawnDiagram(control_points("-1,-1,1,1,1,1,1,-1,0,-1,1,0"), closed=False, periodic=False)
    ((start, *_, end),) = diagram.bridges(0.1)
    assert (end - start).prod() > 0 and diagram.gaps[0] > 0


def test_a_drawn_arc_runs_from_its_first_point_to_its_last():
    t = np.linspace(0, np.pi / 2, 12)
    arc = arc_through(np.column_stack((np.cos(t), np.sin(t), 0 * t)))
    assert arc.bending_energy == pytest.approx(np.pi / 4, rel=0.01)
    assert arc.points[[0, -1]] == pytest.approx(np.eye(3)[:2], abs=1e-12)


def test_undo_takes_back_gestures_edits_presets_and_clearing_even_after_another_page():
    visit = Visit("page=yours&n=24", {})
    pad, states = Pad(visit.page), [visit.page.model.values()]

    def draw(*texts, gesture):
        pad.act({"steps": [{"points": text, "gesture": gesture} for text in texts], "serial": 1})

    for act in (
        lambda: draw("0,0,0", "1,0,0", gesture="drag"),
        lambda: draw(points_text(flat_torus_knot(3, 9)), gesture="click"),
        lambda: pad.act({"steps": [{"switch": [0, 1]}], "serial": 1}),
        lambda: [visit.handle({"type": "set", "values": {"smooth": text}}) for text in "123"],
        lambda: visit.handle({"type": "preset", "name": "A flat heart"}),
        lambda: draw("", gesture="clear"),
    ):
        act()
        states.append(visit.page.model.values())
    for name in ("shape", "yours"):
        visit.handle({"type": "page", "name": name})
    pad = Pad(visit.page)
    for by, wanted in [(-1, state) for state in (*states[-2::-1], states[0])] + [(1, s) for s in states[1:]]:
        pad.act({"steps": [{"move": by}], "serial": 1})
        assert visit.page.model.values() == wanted


def with_uploader(steps):
    async def main():
        visit = Visit("page=yours&points=0,0,0,1,0,0,0,1,0", {})
        view = Uploader(visit.page)

        async def send(name=None, text="", **choices):
            content = {"name": name, "content": base64.b64encode(text.encode()).decode()}
            usual = {} if choices.keys() & {"move", "offer"} else {"index": 0, "ends": "auto", "columns": ""}
            view.act({"serial": 1, **(content if name else usual | choices)})
            await view._task
            return view._sent["file"]

        await steps(visit.page, send)
        visit.close()

    asyncio.run(main())


TWO = "u,v,w\n0,0,9\n2,0,9\n2,2,9\n0,2,9\n\n10,0,9\n11,0,9\n11,1,9\n10,1,9\n"


def test_a_corrected_paste_and_another_of_its_curves_keep_the_other_choices():
    async def steps(page, send):
        model = page.model
        await send("pasted.txt", TWO)
        await send(columns="u,v", ends="open")
        model.param.update(resample=True, n=30, smooth=1.0)
        await send(columns="u,v", ends="open", index=1)
        assert "line 8" in (await send("pasted.txt", TWO.replace("11,0", "11,O")))["error"]
        file = await send("pasted.txt", TWO.replace("11,", "13,"))
        assert (file["columns"], file["ends"], file["index"]) == ("u,v", "open", 1)
        assert (model.resample, model.n, model.smooth, model.result().original.length) == (True, 30, 1, 7)

        assert (await send("other.csv", "0 0\n3 0\n3 4"))["ends"] == "auto"
        assert (model.smooth, model.result().curve.length) == (0, 12)
        model.source = "drawing"
        assert model.points == "0,0,0,1,0,0,0,1,0"

    with_uploader(steps)


def test_an_error_leaves_the_name_of_the_file_as_it_is():
    async def steps(_, send):
        assert (await send("my curve.csv", "no numbers"))["error"].startswith("my curve.csv: no line holds")

    with_uploader(steps)


def test_undo_brings_back_the_drawing_that_a_file_replaced():
    async def steps(page, send):
        pad, drawn = Pad(page), page.model.values()
        await send("triangle.csv", "0 0\n3 0\n3 4")
        assert page.model.result().curve.length == 12
        pad.act({"steps": [{"move": -1}], "serial": 1})
        assert page.model.values() == drawn

    with_uploader(steps)
