"""A site of stored views alone, under a sub-path of a plain file server."""

import base64
import json
import zlib
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import elastica as el
from dashboard.components.packets import Piece, packet, unpack
from dashboard.hosts.site import site_queries, write_site
from dashboard.links.fragment import write_fragment
from dashboard.pages.shape import ShapePage
from dashboard.shell.document import load_lessons
from tests.browser.driver import FILE_SERVER, ROOT, Server

LESSON = """---
format: 1
title: Mine
---
## Words first
A table of $\\L$:

| n | L |
|---|---|
| 8 | 7 |

![A dot](dot.svg)
## A ring
?v=1&page=shape&volume=1&n=16&camera=1,2,1,0,0,0,0,0,1
## It moves
?v=1&page=flows&flow=rotation&n=12
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    root, lessons = tmp_path_factory.mktemp("www"), tmp_path_factory.mktemp("lessons")
    (lessons / "mine.md").write_text(LESSON)
    (lessons / "dot.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>')
    queries = site_queries(load_lessons(lessons))
    spectrum = next(query for query in queries if "page=spectrum" in query)
    chosen = [*queries[:2], spectrum, *(q for q in queries if "lesson=mine" in q)]
    write_site(root / "course/lab", lessons, chosen, engine=False)
    with Server(root / "log", command=FILE_SERVER, cwd=root) as server:
        yield server.url


def test_pages_presets_sliders_charts_and_addresses_work(visit, site):
    lab = visit(site)
    assert lab.coloured_pixels() > 3000
    lab.drag("volume", to=0)
    lab.assert_tube_follows(el.solve(np.pi, -10).curve.vertices)
    link = lab.link
    lab.preset("Circle")
    assert lab.readouts["Length L"] == "6.2857"
    lab.set("volume", 0.123)
    assert "computed beforehand" in lab.state["warnings"][0]
    assert "localhost" not in lab.page.locator(".notes").inner_html()

    lab.go("Spectrum")
    values = el.spectrum(el.sample("trefoil", 32, equal_edges=False))[::-1]
    np.testing.assert_allclose(next(m["y"] for m in lab.chart() if m["name"] == "n = 32"), values, atol=1e-6)
    with lab.page.expect_download() as saved:
        lab.page.get_by_role("button", name="Save as SVG").first.click()
    drawing = ElementTree.parse(saved.value.path()).getroot()
    assert {"n = 32", "mode number / n"} <= set(drawing.itertext())
    assert len(drawing.findall(".//{*}path")) > 96
    assert not drawing.findall(".//{*}image")

    lab.page.goto(link)
    lab.settle()
    lab.assert_tube_follows(el.solve(np.pi, -10).curve.vertices)
    lab.page.goto(f"{site}?page=shape&volume=1&area=2")
    lab.page.get_by_text("This view is not here").wait_for()


def test_a_lesson_has_text_alone_its_camera_and_a_playing_flow_when_embedded(visit, site):
    lab = visit(f"{site}?lesson=mine&embed=1")
    lab.wait_for_formulas()
    assert lab.page.get_by_role("cell", name="8").is_visible()
    assert lab.page.get_by_alt_text("A dot").evaluate("i => i.decode().then(() => i.naturalWidth)") == 9
    assert not lab.page.locator(".viewports").is_visible()
    lab.press("Next step")
    lab.assert_tube_follows(el.solve(np.pi, 1, 16).curve.vertices)
    np.testing.assert_allclose(lab.camera[:3], (1, 2, 1), atol=1e-3)
    lab.press("Next step")
    lab.wait("labScene().frame > 2")
    assert (lab.query["step"], lab.query["embed"]) == ("3", "1")
    lab.control("n").locator("input[type=range]").press("End")
    lab.wait("labScene().shown.views[0].layers[0].points.shape[1] === 16")


def test_a_published_link_shows_the_senders_own_result(visit, site, tmp_path):
    arguments = "--published", site, "--public-url", "https://example.org/lab"
    with Server(tmp_path / "log", *arguments) as server:
        sender = visit(f"{server.url}?volume=1.234&area=2.5&n=20&camera=1,2,1,0,0,0,0,0,1")
        with sender.dialog("Share"):
            link = sender.page.get_by_label("Published link", exact=True).input_value()
            assert (
                sender.page.get_by_label("Link", exact=True)
                .input_value()
                .startswith("https://example.org/lab?v=1")
            )
        readouts = sender.readouts
        sender.page.goto("about:blank")
    receiver = visit(link)
    receiver.assert_tube_follows(el.solve(2.5, 1.234, 20).curve.vertices)
    assert receiver.readouts == readouts
    np.testing.assert_allclose(receiver.camera[:3], (1, 2, 1), atol=1e-3)
    assert receiver.link.partition("#")[2] == link.partition("#")[2]


def test_a_fragment_is_checked_and_its_text_stays_text(visit, site):
    def fragment_of(data):
        return "1" + base64.urlsafe_b64encode(zlib.compress(data)).decode().rstrip("=")

    snapshot = ShapePage().live.snapshot
    markup = "<img src=x onerror=alert(1)>"
    good = write_fragment(markup, {**snapshot, "notes": [markup]})[0]
    picture = unpack(snapshot["picture"].data)
    picture["views"][0]["layers"][1]["colour"] = "#000 url(//example.org/a.png)"
    lab = visit(f"{site}#{good}")
    assert lab.page.locator(".notes p").first.inner_text() == markup
    for fragment, cause in (
        (good[:-40], "damaged"),
        ("2" + good[1:], "format"),
        ("1" + "A" * 70_000, "past the limit"),
        (fragment_of(bytes(30_000_000)), "more than the limit"),
        (fragment_of(packet({**snapshot, "link": "", "picture": Piece.of(picture)})[0]), "damaged"),
    ):
        lab.page.evaluate("(fragment) => { location.hash = fragment; }", fragment)
        lab.wait(
            "([fragment, cause]) => labFrame().state.fragment === fragment && labFrame().state.error.includes(cause)",
            [fragment, cause],
        )

    stored = Path(__file__).with_name("fragment-1.txt").read_text().strip()
    lab.page.evaluate("(fragment) => { location.hash = fragment; }", stored)
    lab.wait("!labFrame().state.error")
    lab.settle()
    lab.assert_tube_follows(el.solve(2, 1, 8).curve.vertices)

    released = json.loads((ROOT / "tests/released/8984a63/results.json").read_bytes())
    for stored in released["fragments"]:
        lab.page.goto(f"{site}?v=1&page={stored['page']}#{stored['text']}")
        lab.settle()
        assert lab.readouts == {one["label"]: one["value"] for one in stored["readouts"]}
        assert lab.coloured_pixels() > 1000 and not lab.state["error"]
