from urllib.parse import urlsplit

import numpy as np
import segno

import elastica as el
from dashboard.hosts.server import free_port
from tests.browser.driver import Server, Visitor

LESSON = """---
format: 1
title: Mine
---
## First
http://localhost:5006/?v=1&page=shape&volume=1&n=16
The length $\\L$.
## Second
?v=1&page=shape&volume=2&n=16&camera=1,2,1,0,0,0,0,0,1
"""


def step_of(visitor):
    visitor.settle()
    return int(visitor.query["step"])


def qr_modules(visitor):
    visitor.page.locator(".qr canvas").wait_for()
    reds = visitor.page.locator(".qr canvas").evaluate(
        "c => [...c.getContext('2d').getImageData(4, 4, c.width - 8, c.width - 8).data].filter((_, i) => !(i % 4))"
    )
    return np.array(reds) == 0


def test_keys_step_through_a_lesson_whose_steps_have_addresses(visit):
    visitor = visit("lesson=isoperimetric&step=5&present=1")
    page = visitor.page
    assert not page.locator("aside").is_visible()
    for key in ("ArrowRight", "PageDown", "PageDown", "ArrowLeft"):  # The third is past the end.
        page.keyboard.press(key)
    assert (step_of(visitor), visitor.query["area"], visitor.query["present"]) == (6, "0", "1")
    assert page.locator("h1").inner_text() == "No area at all"

    # A slider keeps the arrows, and leaves the clicker's keys to the lesson.
    visitor.control("volume").locator("input[type=range]").press("ArrowRight")
    assert (step_of(visitor), visitor.query["volume"]) == (6, "1.05")
    page.keyboard.press("PageUp")
    assert (step_of(visitor), visitor.query["volume"]) == (5, "1")
    page.go_back()
    visitor.wait("labFrame().chrome.lesson.step === 6")
    assert (step_of(visitor), visitor.query["volume"]) == (6, "1.05")
    page.go_forward()
    visitor.wait("labFrame().chrome.lesson.step === 5")

    with visitor.dialog("Show the link and its QR code"):
        modules = qr_modules(visitor)
        shared = page.get_by_label("Link", exact=True).input_value()
    assert shared == visitor.link.replace("&present=1", "")
    assert (modules == np.ravel(segno.make_qr(shared.encode(), error="l", mask=2).matrix)).all()

    page.keyboard.press("Escape")
    visitor.press("Leave the lesson")
    assert not {"lesson", "present"} & visitor.query.keys()
    visitor.press("Presentation mode")
    assert page.locator("input[type=range]:visible").count() == 1
    assert not page.locator(".readouts").is_visible()


def test_a_saved_page_works_from_disk_without_a_request(visit, tmp_path):
    visitor = visit("volume=1&n=16")
    file = visitor.download("page.html", tmp_path)
    page, requests = visitor.page, []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(file.as_uri())
    visitor.settle()
    assert visitor.coloured_pixels() > 2000
    page.get_by_label("Volume V", exact=True).press("End")
    visitor.settle()
    page.get_by_text("How the solver converged").click()
    np.testing.assert_allclose(visitor.chart()[1]["y"], el.solve(np.pi, 10, 16).history.optimality, rtol=1e-6)
    visitor.wait_for_formulas()
    assert page.locator(".formula svg").count() == 1
    visitor.assert_tube_follows(el.solve(np.pi, 10, 16).curve.vertices)
    assert [url for url in requests if urlsplit(url).scheme not in ("data", "blob")] == [file.as_uri()]


def test_an_embedded_lesson_comes_back_after_a_restart(browser, tmp_path):
    (tmp_path / "mine.md").write_text(LESSON)
    arguments = "--port", str(free_port()), "--lessons", str(tmp_path)
    with Server(tmp_path / "log", *arguments) as server:
        visitor = Visitor(
            browser, f"{server.url}?lesson=mine&embed=1", viewport={"width": 640, "height": 480}
        )
        page = visitor.page
        assert not page.locator("nav").is_visible()
        assert page.evaluate("document.documentElement.scrollHeight") == 480
        visitor.press("Next step")
        visitor.set("volume", 2.5)
        link, readouts = visitor.link, visitor.readouts
        assert not visitor.errors
    page.get_by_text("The connection to the server is lost").wait_for()
    with Server(tmp_path / "log", *arguments):
        visitor.wait("labFrame() && !labFrame().lost")
        visitor.settle()
        assert (visitor.link, visitor.readouts["Length L"]) == (link, readouts["Length L"])
        assert page.locator("h1").inner_text() == "Second"
        assert np.allclose(visitor.camera[:3], (1, 2, 1), atol=1e-3)
        assert not visitor.foreign
        visitor.close()
