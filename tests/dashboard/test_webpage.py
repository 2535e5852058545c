import asyncio
import base64
import json
import re
import struct

import numpy as np
import pytest

import elastica as el
from dashboard.components.encoding import encode
from dashboard.pages import PAGES
from dashboard.shell import takeaway, webpage
from dashboard.shell.visit import Visit
from dashboard.shell.webpage import web_page


def content_of(html):
    return json.loads(re.search(r'id="content">(.*?)</script>', html)[1])


def saved(name, **values):
    html, notes = web_page(PAGES[name].load(), values)
    return content_of(html), notes


def header(still):
    data = base64.b64decode(still["picture"])
    return json.loads(data[4 : 4 + struct.unpack_from("<I", data)[0]])


def test_a_sweep_covers_the_slider_and_holds_the_librarys_answers():
    content, notes = saved("shape", volume=1.23, n=16)
    values = content["slider"]["values"]
    assert (values[0], values[content["first"]], values[-1], notes) == (-10, 1.23, 10, [])
    assert len(values) > 60
    for index in (0, 30, content["first"]):
        length = el.solve(np.pi, values[index], 16).curve.length
        assert float(content["stills"][index]["readouts"][0]["value"]) == pytest.approx(length, rel=1e-4)
    page = PAGES["shape"].load()()
    page.model.param.update(volume=10, n=16)
    assert base64.b64decode(content["stills"][-1]["picture"]) == encode(page.picture(page.model.result()))


def test_a_position_without_a_solution_says_why():
    content, _ = saved("shape", area=0, volume=1, n=16)
    at_zero = content["stills"][content["slider"]["values"].index(0)]
    assert list(at_zero) == ["error"]
    assert len(at_zero["error"].split()) > 3


def test_a_large_scene_gets_fewer_positions_over_the_same_range(monkeypatch):
    monkeypatch.setattr(webpage, "_MOST_SWEEP_BYTES", 40_000)
    content, _ = saved("shape", n=16)
    assert sum(len(still["picture"]) for still in content["stills"]) < 44_000
    assert (content["slider"]["values"][0], content["slider"]["values"][-1]) == (-10, 10)


def test_a_sweep_that_is_no_longer_wanted_stops_and_says_so():
    answers = iter([True, True, False])
    html, notes = web_page(PAGES["shape"].load(), {"n": 16}, is_wanted=lambda: next(answers))
    assert len(content_of(html)["stills"]) == 3
    assert "less of its range" in notes[0]


def test_long_work_is_saved_without_a_slider_and_says_so():
    content, notes = saved("shape", n=8, method="augmented-lagrangian")
    assert content["slider"] is None
    assert "no slider" in notes[0]


def test_a_flow_is_saved_whole_from_the_download_box(monkeypatch):
    visit, replies = Visit("page=flows&sample=circle&n=8&span=0.1&schemes=hamiltonian,local", {}), []
    monkeypatch.setattr(type(visit.frame), "reply", lambda _, kind, **content: replies.append(content))

    async def download():
        visit.handle({"type": "download", "file": "page.html", "camera": [1, 2, 3, 0, 0, 0, 0, 0, 1]})
        await visit.display.download

    asyncio.run(download())
    content = content_of(base64.b64decode(replies[0]["content"]).decode())
    picture = header(content["stills"][0])
    assert (replies[0]["name"], content["camera"][:3], len(picture["views"])) == (
        "flows-page.html",
        [1, 2, 3],
        2,
    )
    assert picture["clock"]["times"][-1] == pytest.approx(visit.display.result.plan.duration)


def test_text_cannot_end_the_pages_script():
    html, _ = web_page(PAGES["kirchhoff"].load(), {}, camera=["</script><script>alert(1)"])
    assert content_of(html)["camera"] == ["</script><script>alert(1)"]


def test_a_link_too_long_for_a_qr_code_has_none():
    assert takeaway.sharing("http://example.org/?v=1")["rows"][0].startswith("11111110")
    assert takeaway.sharing("http://example.org/?vertices=" + 2000 * "a")["rows"] is None
