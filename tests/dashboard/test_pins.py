"""Pinned views: in the picture, in the table, in the link and in the vector figure."""

import math
import zlib
from xml.etree import ElementTree

import numpy as np
import pytest

import elastica as el
from dashboard import limits
from dashboard.components.packets import opened, packet, unpack
from dashboard.lessons.reading import lesson_in
from dashboard.links.query import write_link
from dashboard.models.shape import ShapeModel
from dashboard.pages import PAGES
from dashboard.questions.comparison import captions
from dashboard.questions.readings import sliders
from dashboard.shell.visit import Visit
from dashboard.work.jobs import shared_jobs
from tests.dashboard.asked_pages import LongRootPage, RootPage
from tests.dashboard.visiting import QUICK_PAGES, Guest, on_a_loop


def views_of(guest):
    return unpack(guest.visit.page.live.snapshot["picture"].data)["views"]


def points_of(view, layer):
    """In the library's coordinates."""
    return view["layers"][layer]["points"] * view["radius"] + view["centre"]


def captions_of(guest):
    return [row["caption"] for row in guest.pins["comparison"]["rows"]]


@on_a_loop
async def test_pins_lie_over_the_view_or_beside_it_on_one_scale_and_a_link_brings_them():
    first = await Guest("area=3&volume=1").settled()
    await first.take("pin")
    assert "pinned already" in (await first.take("pin"))["error"]
    await first.do("set", values={"volume": "3"})
    one, three = (el.solve(3, volume).curve for volume in (1, 3))
    (view,) = views_of(first)
    assert points_of(view, 0) == pytest.approx(three.vertices, abs=1e-5)
    assert points_of(view, -1) == pytest.approx(one.vertices, abs=1e-5)
    assert (view["layers"][-1]["name"], view["title"]) == ("Volume V = 1", "Volume V = 3")

    await first.do("pin-layout", layout="side")
    second = await Guest(first.link).settled()
    assert second.link == first.link and not second.state["warnings"]
    left, right = views_of(second)
    assert points_of(left, 0) == pytest.approx(one.vertices, abs=1e-5)
    assert points_of(right, 0) == pytest.approx(three.vertices, abs=1e-5)
    assert left["radius"] == right["radius"]
    assert left["layers"][0]["value_range"] == right["layers"][0]["value_range"]
    table = await second.table("pin-table")
    assert table["volume"] == ["1.0", "3.0"] and table["Length L"] == [repr(one.length), repr(three.length)]

    figure = ElementTree.fromstring((await second.take("download", file="picture.svg"))["content"])
    assert {"Volume V = 1", "Volume V = 3"} <= {*figure.itertext()}

    second.handle({"type": "ahead", "name": "volume", "positions": ["2"], "token": 99})
    await second.until(lambda: 99 in second.replies)
    ((_, ahead),) = opened(zlib.decompress(second.replies[99]["packed"]))
    assert [view["title"] for view in ahead["picture"]["views"]] == ["Volume V = 1", "Volume V = 2"]

    await second.do("pin-open", index=0)
    assert second.fields["volume"] == "1"
    await second.do("pin-remove", index=0)
    assert "pin" not in second.link and len(views_of(second)) == 1 and not second.pins["comparison"]
    assert "pin" in first.link and len(views_of(first)) == 2


@pytest.mark.parametrize("name", QUICK_PAGES)
@on_a_loop
async def test_every_page_with_quick_results_can_be_compared_in_both_ways(name):
    model = PAGES[name].load().model_class(**{"source": "sample", "n": 48} if name == "yours" else {})
    slider = sliders(model)[0]
    other = getattr(model, slider) - model.slider_range(slider)[2]
    guest = Guest(f"{write_link(name, model.values())}&pin.1.{slider}={other}")
    for layout in ("over", "side"):
        await guest.do("pin-layout", layout=layout)
        pin, own = guest.pins["comparison"]["rows"]
        assert not guest.state["error"] and not pin["state"] and pin["caption"] != own["caption"]
        assert any(pin["cells"]) and any(own["cells"])
    guest.close()


@on_a_loop
async def test_a_pinned_animation_runs_on_the_clock_of_the_view_on_show():
    guest = await Guest("x=4&pin.1.x=2&pin.2.x=9", RootPage()).settled()
    (view,) = views_of(guest)
    radii = [points_of(view, layer)[:, :, 1].max(axis=1) for layer in range(3)]
    assert np.square(radii) == pytest.approx(np.array([range(5), [0, 1, 2, 2, 2], range(5)]), abs=1e-4)
    assert max(np.linalg.norm(layer["points"], axis=-1).max() for layer in view["layers"]) <= 1 + 1e-6


@on_a_loop
async def test_three_pins_are_the_most_and_one_that_fails_says_why():
    guest = await Guest(
        "pin.1.x=1&pin.2.x=-1&pin.3.x=9&pin.4.x=16&pin.1.y=0&pin.layout=up", RootPage()
    ).settled()
    assert captions_of(guest) == [f"Square x = {x}" for x in ("1", "−1", "9", "4")]
    assert guest.pins["comparison"]["rows"][1]["state"] == "A negative number has no root."
    for warning, cause in zip(
        guest.state["warnings"], ("1 to 3", "no such setting", "over, side"), strict=True
    ):
        assert cause in warning
    assert "Remove one" in (await guest.take("pin"))["error"]


@on_a_loop
async def test_beside_a_failure_the_picture_on_show_is_pinned():
    guest = await Guest("x=9", RootPage()).settled()
    await guest.do("set", values={"x": "-1"})
    await guest.take("pin")
    assert guest.fields["pin.1.x"] == "9" and guest.state["stale"]


@on_a_loop
async def test_a_pin_too_large_for_the_link_is_said_to_be_so_and_comes_back_with_back():
    guest = await Guest(f"note={'a' * 5000}", RootPage()).settled()
    await guest.take("pin")
    assert not guest.pins["notes"]
    guest.visit.page.model.note = "b" * 5000
    link = (await guest.settled()).link
    assert len(link) < limits.MAX_LINK_CHARACTERS and "too large" in guest.pins["notes"][0]
    await guest.do("reset")
    await guest.do("return", query=link)
    assert guest.visit.questions.pinning.pins[0].values["note"] == "a" * 5000
    other = await Guest(link, RootPage()).settled()
    assert "too large" in other.state["warnings"][0] and other.fields["note"] == "b" * 5000


@on_a_loop
async def test_removing_a_pin_that_is_long_work_ends_that_work():
    guest = Guest("pin.1.effort=25&pin.2.x=9", LongRootPage())
    await guest.until(lambda: guest.pins["comparison"])
    assert guest.pins["comparison"]["rows"][0]["state"] == "Computing…"
    await guest.do("pin-remove", index=0)
    assert guest.pins["comparison"]["rows"][0]["cells"][0] == "3.0" and not shared_jobs.unfinished


def test_a_lessons_step_may_have_pins_and_a_sweep():
    step = "?v=1&page=shape&volume=3&pin.1.volume=1&sweep.x=volume&sweep.count=3"
    text = f"---\nformat: 1\ntitle: Two volumes\n---\n\n## Compare\n\n{step}\n"
    lesson = lesson_in(text.encode(), "it", lambda _: ShapeModel)
    news = opened(packet(Visit("lesson=it", {"it": lesson}).news())[0])["questions"]
    assert len(news["pins"]["comparison"]["rows"]) == 2 and news["sweep"]["settings"]["done"] == 3


def test_captions_tell_the_views_apart():
    def named(*views):
        return captions(ShapeModel, [ShapeModel(**view).values() for view in views])

    presets = ShapeModel.presets
    assert named(presets["Trefoil"], presets["Helix"]) == ["Trefoil", "Helix"]
    assert named({"volume": 1, "n": 32}, {"volume": 2})[0] == "Volume V = 1, Vertices n = 32"
    assert named({"show_floor": False}, {}) == ["Floor off", "Floor on"]
    assert len({*named({"volume": 1}, {"volume": math.nextafter(1, 2)})}) == 2
    rng = np.random.default_rng(5)
    choices = {"source": ["closed", "screw", "family"], "volume": [1, 2], "shift": [1, 2], "n": [32, 64]}
    for _ in range(60):
        views = [{name: one[rng.integers(len(one))] for name, one in choices.items()} for _ in range(4)]
        assert len({*named(*views)}) == len({str(ShapeModel(**view).values()) for view in views})
