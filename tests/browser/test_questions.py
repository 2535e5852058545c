"""A sweep and pins, by clicks and keys, and for a second visitor by the link."""

from xml.etree import ElementTree

import numpy as np
import pytest

import elastica as el
from tests.browser.asking import SWEEP, pinned, saved, swept


def length(volume):
    return el.solve(np.pi, volume).curve.length


def test_a_sweep_and_pins_are_made_by_clicks_and_reach_a_phone_by_the_link(visit):
    lab = visit(viewport={"width": 1024, "height": 768})
    lab.press("Sweep")
    volumes, lengths = swept(lab)
    assert volumes == pytest.approx(np.linspace(-10, 10, 101), abs=1e-6)
    assert lengths[::25] == pytest.approx([*map(length, (-10, -5, 0, 5, 10))], rel=1e-6)

    lab.repeat_until(
        lambda: lab.page.mouse.click(*lab.point_in_chart((1.03, 12))),
        "labFrame().state.values.volume === '1'",
    )
    lab.press("Pin")
    for _ in range(10):
        lab.page.get_by_role("application").press("ArrowRight")
    lab.settle()
    assert lab.query["volume"] == "3" and lab.page.evaluate(f"{SWEEP}.here") == 3
    expected = {f"Volume V = {volume}": f"{length(volume):#.5g}" for volume in (1, 3)}
    assert pinned(lab) == expected
    lab.assert_tube_follows(el.solve(np.pi, 1).curve.vertices, layer=3)

    lab.press("Side by side")
    lab.press("Range")
    for label, text in {"from": "0,5", "to": "2", "values": "4"}.items():
        lab.page.get_by_label(f"Sweep: {label}").fill(text)
    lab.page.keyboard.press("Enter")
    lines = swept(lab)
    assert lines[1] == pytest.approx([*map(length, (0.5, 1, 1.5, 2))], rel=1e-6)
    assert saved(lab, "CSV").decode().splitlines()[2].startswith(f"1.0,{length(1)!r}"[:16])
    assert {"Volume V", "Length L"} <= {*ElementTree.fromstring(saved(lab, "SVG")).itertext()}

    phone = visit(lab.link, phone=True, dark=True)
    assert swept(phone) == pytest.approx(lines) and pinned(phone) == expected
    phone.assert_tube_follows(el.solve(np.pi, 1).curve.vertices, view=0)
    phone.assert_tube_follows(el.solve(np.pi, 3).curve.vertices, view=1)
    assert phone.page.evaluate("document.documentElement.scrollWidth") <= 390
    phone.press("Remove the pin Volume V = 1")
    phone.press("Close the sweep")
    assert not any(name.startswith(("pin", "sweep")) for name in phone.query)
    phone.page.go_back()
    assert swept(phone) == pytest.approx(lines)


def test_a_sweep_plays_and_records_and_the_view_at_its_pause_is_the_one_taken(visit):
    lab = visit("volume=7&sweep.x=volume&sweep.from=0&sweep.to=3&sweep.count=4")
    swept(lab)
    video = saved(lab, "Record the sweep")
    assert video.startswith(b"\x1a\x45\xdf\xa3") and len(video) > 10_000
    lab.wait("!labFrame().previewed")
    assert lab.query["volume"] == "7" and lab.readouts["Length L"] == f"{length(7):#.5g}"

    lab.page.get_by_role("button", name="Play the sweep").click()
    lab.wait(f"{SWEEP}.here === 2")
    lab.press("Pause the sweep")
    volume = int(lab.query["volume"])
    assert volume in range(4) and lab.readouts["Length L"] == f"{length(volume):#.5g}"
    lab.assert_tube_follows(el.solve(np.pi, volume).curve.vertices)


def test_a_saved_page_keeps_the_pins_and_the_sweep_along_its_slider(visit, tmp_path):
    lab = visit("n=16&volume=3&pin.1.volume=1&sweep.x=volume&sweep.count=5")
    lines, rows = swept(lab), pinned(lab)
    page = visit(lab.download("page.html", tmp_path).as_uri())
    assert swept(page) == pytest.approx(lines) and pinned(page) == rows and not page.state["warnings"]
    page.page.get_by_role("application").press("End")
    page.wait("labFrame().state.values.volume === '10'")
    page.settle()
    assert [*pinned(page)] == ["Volume V = 1", "Volume V = 10"] and page.page.evaluate(f"{SWEEP}.here") == 10
    page.assert_tube_follows(el.solve(np.pi, 1, 16).curve.vertices, layer=3)
    assert not page.page.get_by_role("button", name="Pin", exact=True).count()
