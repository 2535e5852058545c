"""A sweep of any page equals its views opened one by one, and keeps to the lab's limits."""

import asyncio
import math
import pickle
import runpy
import zlib
from pathlib import Path

import numpy as np
import pytest

import dashboard
import elastica as el
from dashboard import limits
from dashboard.components.numerals import numbers_in
from dashboard.components.packets import opened
from dashboard.links.query import write_link
from dashboard.models.shape import ShapeModel
from dashboard.pages import PAGES
from dashboard.pages.base import Numeral, Readout, number, small
from dashboard.pages.shape import ShapePage
from dashboard.questions.asked import usual_sweep
from dashboard.questions.readings import read_out, sliders
from dashboard.shell.visit import Visit
from dashboard.work.jobs import shared_jobs
from tests.dashboard.asked_pages import LongRoot, LongRootPage, Root, RootPage
from tests.dashboard.visiting import QUICK_PAGES, Guest, on_a_loop

OF_ROOTS = "sweep.x=x&sweep.from=-2&sweep.to=4&sweep.count=7"


def floats(cells):
    return np.array([float(cell or "nan") for cell in cells])


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        (number(-math.pi, 2), {"": -math.pi}),
        (small(math.pi * 1e-9), {"": math.pi * 1e-9}),
        ("about " + number(math.e) + " mm", {"": math.e}),
        (pickle.loads(pickle.dumps(Numeral("(1, 2)", {"x": 1.25, "y": math.nan}))), {"x": 1.25}),
        ("−1.5e−3", {"": -1.5e-3}),
        ("12,345.5 N", {"": 12345.5}),
        ("7%", {"": 7}),
        *((text, {}) for text in ("3₁", "3_1", "3 of 5", "1,5", "1 / 2", "(1, 2)", "…", "", "1e999", "nan")),
        (number(math.inf), {}),
        (number(1) + " / " + number(2), {}),
        ("−" + number(2.5, 2), {"": -2.5}),
    ],
)
def test_a_readouts_text_gives_its_number_or_none(text, numbers):
    assert numbers_in(text) == numbers


def test_readouts_that_share_a_label_with_each_other_or_with_the_input_are_all_kept():
    class Twice(RootPage):
        def readouts(self, root):
            return [Readout("x", number(root)), Readout("x", number(-root))]

    columns = dashboard.sweep(Twice(), "x", [9])
    assert sorted(column[0] for column in columns.values()) == [-3, 3, 9]
    assert columns["x"] == [9]


def figure_eight():
    app = runpy.run_path(str(Path(__file__).parents[2] / "apps/figure_eight.py"))
    return app["EightPage"]()


@pytest.mark.parametrize("name", [*QUICK_PAGES, "figure eight"])
def test_a_sweep_equals_the_views_opened_one_by_one(name):
    page = PAGES[name].load()() if name in PAGES else figure_eight()
    model, only = page.model, None if name in PAGES else page
    if name == "yours":
        model.param.update(source="sample", n=48)
    slider = sliders(model)[0]
    along = usual_sweep(model, slider).positions(model)
    positions = [along[len(along) * share // 8] for share in (5, 1, 3)]
    asked = write_link(name, model.values()) + f"&sweep.x={slider}"

    async def in_the_lab():
        guest = Guest(f"{asked}&sweep.from={positions[1]}&sweep.to={positions[0]}&sweep.count=2", only)
        return await (await guest.settled()).table("sweep-table")

    columns, table = dashboard.sweep(page, slider, positions), asyncio.run(in_the_lab())
    assert list(columns[slider]) == positions and len(columns) > 1
    for index, position in enumerate(positions):
        view = Visit(write_link(name, {**model.values(), slider: position}), {}, only and figure_eight())
        readouts = [one for one in view.page.live.snapshot["readouts"] if one["label"] != "Solve time"]
        numbers = read_out(readouts)["numbers"]
        assert numbers == {label: columns[label][index] for label in numbers}
        # Whatever has a decimal point carries more digits than it shows.
        assert all(isinstance(one["value"], Numeral) for one in readouts if "." in one["value"])
    for label in table.keys() - {"Solve time"}:
        assert floats(table[label]) == pytest.approx(columns[label][[1, 0]], rel=1e-9, abs=1e-9, nan_ok=True)


def test_a_page_that_was_written_with_no_thought_of_sweeps_gives_all_the_digits():
    lengths = dashboard.sweep(figure_eight(), "area", [0.3, 2])["Length L"]
    assert list(lengths) == [el.solve(area=area, volume=1, n=96).curve.length for area in (0.3, 2)]


@pytest.mark.parametrize(
    ("values", "name", "label", "at"),
    [
        ({}, "volume", "dL/dV", 1.0),
        ({}, "volume", "dL/dV", -6.0),
        ({}, "area", "dL/dA", -2.0),
        ({"source": "symmetric", "p": 2, "q": 3, "area": 6.0, "n": 72}, "volume", "dL/dV", 1.5),
        ({"source": "translation", "area": 0.5, "shift": 2.0}, "volume", "dL/dV", -0.5),
        ({"source": "screw", "area": 1.0, "angle": 1.0, "shift": 1.0}, "volume", "dL/dV", 0.3),
    ],
)
def test_the_slope_of_the_length_is_the_multiplier(values, name, label, at):
    step = 1e-3
    columns = dashboard.sweep(ShapePage(ShapeModel(**values)), name, at + step * np.arange(-2, 3))
    slope = columns["Length L"] @ [1, -8, 0, 8, -1] / (12 * step)
    assert slope == pytest.approx(columns[label][2], rel=1e-7)


def test_in_python_a_failure_is_nan_with_a_warning_and_the_page_stays_as_it_is():
    page = RootPage()
    with pytest.warns(el.ElasticaWarning, match="x = −2 to −1. A negative number has no root"):
        columns = dashboard.sweep(page, "x", range(-2, 2))
    np.testing.assert_array_equal(columns["Root"], [np.nan, np.nan, 0, 1])
    np.testing.assert_array_equal(columns["Inverse"], [np.nan, np.nan, np.nan, 1])
    assert page.model.x == 4


@pytest.mark.parametrize(
    ("page", "name", "values", "cause"),
    [
        (ShapePage, "volume", [1], "needs a page"),
        (ShapePage(), "Volume V", [1], "numbers are area, volume"),
        (ShapePage(), "shift", [1], "'shift' is not one"),
        (ShapePage(), "n", [8.5], "n cannot be 8.5: it must be a whole number"),
        (ShapePage(), "n", [2], "from 3 to"),
        (ShapePage(), "volume", 1, "list of numbers"),
        (ShapePage(), "volume", [math.nan], "values"),
    ],
)
def test_a_sweep_that_makes_no_sense_names_the_cause(page, name, values, cause):
    with pytest.raises(el.InputError, match=cause):
        dashboard.sweep(page, name, values)


@pytest.mark.parametrize(
    "page", [RootPage, LongRootPage, type("InAScript", (RootPage,), {"__module__": "__main__"})]
)
@on_a_loop
async def test_a_gap_says_why_wherever_the_work_is_done(page):
    guest = await Guest(f"{OF_ROOTS}&sweep.y1=Root&sweep.y2=Inverse", page()).settled()
    root, inverse, *_, crosses, _ = guest.sweep["chart"]["data"]
    np.testing.assert_allclose(root["y"], [np.nan, np.nan, *np.sqrt(range(5))], rtol=1e-6)
    assert np.isnan(inverse["y"]).sum() == 3 and list(crosses["x"]) == [-2, -1, 0]
    assert guest.sweep["settings"]["notes"] == [
        "No value at Square x = −2 to −1. A negative number has no root.",
        "No value at Square x = 0. Inverse reads “none”.",
    ]
    assert guest.sweep["here"] == {"x": 4, "y": [2, 0.5]}
    assert (await guest.table("sweep-table"))["why no result"][1:3] == ["A negative number has no root.", ""]
    film = opened(zlib.decompress((await guest.take("sweep-film"))["packed"]))
    assert [(at, frame["here"]["y"][0]) for at, frame in film] == [(x, math.sqrt(x)) for x in range(5)]
    assert not any(frame["picture"]["clock"] for _, frame in film)


@on_a_loop
async def test_a_sweep_follows_the_other_inputs_and_not_its_own_slider():
    guest = await Guest("area=3&sweep.x=volume&sweep.from=0&sweep.to=1&sweep.count=2").settled()
    start = len(guest.history)
    await guest.do("set", values={"volume": "2"})
    assert not any(news["questions"]["sweep"]["settings"]["working"] for news in guest.history[start:])
    await guest.do("set", values={"area": "12"})
    assert floats((await guest.table("sweep-table"))["Length L"])[0] == el.solve(12, 0).curve.length
    await guest.do("set", values={"source": "family"})
    assert "no slider “Volume V”" in guest.sweep["settings"]["notes"][0]
    await guest.do("page", name="spectrum")
    assert guest.sweep is None and "sweep" not in guest.link
    await guest.do("page", name="shape")
    assert guest.fields["sweep.to"] == "1"
    assert (await guest.do("reset")).sweep is None


@on_a_loop
async def test_the_link_holds_the_sweep_and_leaves_the_pages_own_fields_alone():
    first = await Guest("sweep=3", RootPage()).settled()
    await first.do("sweep", fields={})
    await first.do("sweep", fields={"from": "0,25", "to": "64", "count": "5", "log": "x,y", "y1": "Inverse"})
    second = await Guest(first.link, RootPage()).settled()
    assert second.link == first.link and second.visit.page.model.sweep == 3 and not second.state["warnings"]
    assert second.sweep["settings"]["positions"] == ["0.25", "1", "4", "16", "64"]
    assert second.sweep["chart"]["data"][0]["y"] == pytest.approx([2, 1, 0.5, 0.25, 0.125])
    await first.do("sweep", fields={"count": "1000000"})
    assert "“Values” was not set to “1000000”: it must be from 2 to 501" in first.sweep["fault"]
    assert first.link == second.link


@pytest.mark.parametrize(
    ("query", "note", "has_sweep"),
    [
        ("sweep.x=note", "sliders are x", False),
        ("sweep.x=x&sweep.count=502", "from 2 to 501", True),
        ("sweep.x=x&sweep.to=1e9", "from -4 to 400", True),
        ("sweep.x=x&sweep.from=abc", "must be a number", True),
        ("sweep.x=x&sweep.log=x", "above zero", True),
        ("sweep.x=x&sweep.y7=Root", "no such setting", True),
    ],
)
def test_a_bad_field_of_a_sweep_gets_a_note_and_the_rest_applies(query, note, has_sweep):
    class Here(RootPage):
        pass

    guest = Guest(f"x=9&{query}", Here())
    assert note in guest.state["warnings"][0] and guest.fields["x"] == "9"
    assert bool(guest.sweep) == has_sweep


@pytest.mark.parametrize(("page", "model"), [(RootPage, Root), (LongRootPage, LongRoot)])
@on_a_loop
async def test_a_long_sweep_fills_in_stops_at_the_limit_goes_on_and_can_be_cancelled(
    monkeypatch, page, model
):
    monkeypatch.setattr(limits, "MAX_SECONDS", 0.6)
    guest = await Guest(
        "sweep.x=x&sweep.from=0&sweep.to=400&sweep.count=401", page(model(effort=0.05))
    ).settled()
    counts = [
        news["questions"]["sweep"]["settings"]["done"]
        for news in guest.history[1:]
        if news["questions"]["sweep"]
    ]
    assert len(set(counts)) > 2 and 3 <= counts[-1] <= 13
    assert "limit of 0.6 s" in guest.sweep["settings"]["stopped"]
    assert {0, 200, 400} <= {*guest.sweep["chart"]["data"][0]["x"]}

    monkeypatch.setattr(limits, "MAX_SECONDS", 30)
    guest.tell("sweep-resume")
    await guest.until(lambda: guest.sweep["settings"]["done"] > counts[-1])
    other = await Guest("x=2.25", LongRootPage()).settled()
    assert other.visit.page.live.result == 1.5 and guest.sweep["settings"]["working"]
    await guest.do("sweep-stop")
    await guest.until(lambda: not shared_jobs.unfinished)
    assert guest.sweep["settings"]["stopped"] == "Cancelled." and guest.sweep["settings"]["done"] < 401
