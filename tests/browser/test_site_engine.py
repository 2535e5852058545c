"""A site that computes: its engine, under a sub-path of a plain file server."""

import csv
import os
import re
import shutil
import subprocess

import numpy as np
import pytest

import elastica as el
from dashboard.hosts.site import site_queries, write_site
from dashboard.lessons.reading import read_lesson
from dashboard.shell.document import load_lessons
from dashboard.shell.published import published_link
from tests.browser.asking import pinned, saved, swept
from tests.browser.driver import FILE_SERVER, LAB_COMMAND, Server
from tests.browser.lesson_tasks import CHANGES, do_lesson
from tests.browser.seeded import outcome, seeded_views

# `make test-site` names a whole one, with every lesson.
WHOLE_SITE = os.environ.get("WHOLE_SITE")
LESSONS = [*CHANGES] if WHOLE_SITE else ["isoperimetric"]
FULL_LAB = "https://lab.invalid/"
# The engine's worker is made only when the test says so.
HELD_BACK = """
window.Worker = class {
  constructor(...parts) {
    window.letEngineStart = () => {
      const real = new this.constructor.real(...parts);
      real.onmessage = (event) => this.onmessage?.(event);
      [this.postMessage, this.terminate] = [real.postMessage.bind(real), real.terminate.bind(real)];
    };
  }
  static real = Worker;
};
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    root = tmp_path_factory.mktemp("www")
    if WHOLE_SITE:
        shutil.copytree(WHOLE_SITE, root / "course/lab")
    else:
        steps = [query for query in site_queries(load_lessons(), ()) if "lesson=isoperimetric" in query]
        presets = site_queries({}, ["shape"])[:2]
        others = ["page=flows&flow=rotation&n=12", "page=spectrum&n=8", "page=kirchhoff&n=12"]
        report = write_site(root / "course/lab", None, [*presets, *others, *steps], public_url=FULL_LAB)
        assert not report.notes and {"shape", "momentum", "flows", "spectrum"} <= {*report.computing}
    with Server(root / "log", command=FILE_SERVER, cwd=root) as server:
        yield server.url


def computing(lab):
    lab.wait("labFrame().board.host === 'engine' || labFrame().board.engine.state === 'failed'")
    assert lab.page.evaluate("labFrame().board.engine.state") == "ready"
    lab.settle()
    return lab


def test_values_wait_for_the_engine_and_then_all_is_as_on_the_server(visit, site, tmp_path):
    lab = visit(f"{site}?page=shape", script=HELD_BACK)
    lab.drag("volume", to=0)
    lab.assert_tube_follows(el.solve(np.pi, -10).curve.vertices)
    lab.turn()
    camera = lab.camera
    for name, value in (("area", "2"), ("volume", "1,5")):
        lab.box(name).fill(value)
        lab.box(name).press("Enter")
    lab.page.get_by_text("Starting the engine").wait_for()
    assert (lab.state["stale"], lab.query["area"], lab.query["volume"]) == (True, "2", "1.5")
    lab.page.evaluate("letEngineStart()")
    computing(lab).assert_tube_follows(el.solve(2, 1.5).curve.vertices)
    np.testing.assert_allclose(lab.camera, camera, atol=1e-3)

    lab.set("n", 21)
    lab.set("area", "much")
    assert "must be a number" in lab.state["warnings"][0]
    solved = el.solve(2, 1.5, 21).curve
    np.testing.assert_allclose(
        el.read(lab.download("curve.json", tmp_path))[0].vertices, solved.vertices, atol=1e-9
    )
    assert lab.download("tube.stl", tmp_path).stat().st_size > 5000
    rows = [*csv.DictReader(lab.download("numbers.csv", tmp_path).open(encoding="utf-8-sig"))]
    assert float(rows[0]["length"]) == pytest.approx(solved.length)
    assert not lab.control("source").locator("option[value=euler]").count()
    with lab.dialog("Share") as dialog:
        dialog.locator("canvas").wait_for()
        assert lab.page.get_by_label("Link", exact=True).input_value() == lab.link
        assert "--lan" not in dialog.inner_text()

    lab.preset("Circle")
    assert lab.readouts["Length L"] == "6.2857"
    lab.go("Kirchhoff")
    assert lab.page.evaluate("labFrame().board.host") == "stored"
    assert not lab.page.get_by_role("button", name=re.compile("^(Sweep|Pin)$")).count()
    for query in ({"page": "shape", "volume": "0"}, {"page": "shape", "volume": "1.5", "n": "21"}):
        lab.page.go_back()
        lab.wait(
            "(query) => Object.entries(query).every(([k, v]) => labFrame().state.link.includes(`${k}=${v}`))",
            query,
        )
        computing(lab)
    lab.assert_tube_follows(solved.vertices)

    lab.press("Spectrum")
    lab.set("source", "sample")
    lab.set("n", 19)
    values = el.spectrum(el.sample("trefoil", 19))[::-1]
    mark = next(mark for mark in lab.chart() if mark["name"] == "n = 19")
    np.testing.assert_allclose(mark["y"], values, atol=1e-6)
    point = mark["x"][28], mark["y"][28]
    lab.repeat_until(
        lambda: lab.page.mouse.click(*lab.point_in_chart(point)),
        "Math.abs(labFrame().state.values.mode - 29) < 8",
    )


def test_long_work_shows_progress_and_gives_way(visit, site):
    lab = visit(f"{site}?page=flows&flow=vortex&n=32&span=20", wait=False, reduced_motion="reduce")
    lab.wait("labFrame()?.board.host === 'engine' && labFrame().state.working?.fraction > 0")
    lab.box("n").fill("14")
    lab.box("n").press("Enter")
    reached = "labScene().picture.clock?.times.length"
    state = lab.page.wait_for_function(
        f"labScene().picture.views[0].layers[0].points.shape.at(-2) < 16 && {reached} > 1 && labFrame().state"
    ).json_value()
    assert state["working"] and not state["error"]
    lab.press("Cancel")
    assert lab.state["error"] == "Cancelled."

    lab.page.evaluate("labFrame().send({ type: 'open', query: 'page=shape&source=euler' })")
    lab.page.get_by_role("alert").get_by_text("needs the package “scipy”").wait_for()
    assert (
        lab.page.get_by_role("link", name="Open it in the full lab")
        .get_attribute("href")
        .startswith(f"{FULL_LAB}?v=1")
    )


def test_a_browser_that_cannot_start_the_engine_offers_only_what_is_stored(visit, site):
    lab = visit(f"{site}?page=shape", script="window.Worker = undefined;")
    lab.wait("labFrame().board.engine.state === 'failed' && !deepAll('.control[data-name=n]').length")
    lab.drag("volume", to=1)
    lab.assert_tube_follows(el.solve(np.pi, 10).curve.vertices)
    lab.set("area", 0.123)
    assert "did not start" in lab.state["warnings"][0]
    assert "area=0.123" in lab.page.get_by_role("link", name="Open it in the full lab").get_attribute("href")
    assert not lab.state["targets"]


@pytest.mark.parametrize("name", LESSONS)
def test_every_task_of_a_lesson_can_be_done(visit, site, name):
    do_lesson(visit(f"{site}?lesson={name}", reduced_motion="reduce"), name, load_lessons()[name])


def test_seeded_views_and_short_links_give_the_servers_readouts(visit, site):
    views = seeded_views(["shape", "momentum", "flows", "spectrum"], 12)
    short = published_link(site, next(iter(views)), "", {}, None, True)
    assert short["url"] == f"{site}?{next(iter(views))}"
    lab = computing(visit(short["url"], reduced_motion="reduce"))
    # The engine then takes over afresh, and must not show the view that it last had.
    lab.set("volume", 0.321)
    lab.go("Kirchhoff")
    outcomes = [outcome(lab.page, link, readouts) for link, readouts in views.items()]
    assert {*outcomes} <= {"same", "lacks"} and outcomes.count("same") >= 10, outcomes


def test_a_phone_sweeps_pins_and_collects_and_its_saved_tour_opens_from_disk(visit, site, tmp_path):
    lab = visit(f"{site}?page=shape&sweep.x=volume&sweep.count=5", phone=True, script=HELD_BACK)
    lab.control("volume").locator("input[type=range]").press("End")
    lab.settle()
    lab.page.evaluate("letEngineStart()")
    computing(lab).set("n", 12)
    lines = swept(lab)
    assert lines[1] == pytest.approx([el.solve(np.pi, volume, 12).curve.length for volume in lines[0]])
    lab.press("Pin")
    lab.set("volume", 1.5)
    rows = pinned(lab)
    assert rows == {f"Volume V = {v}": f"{el.solve(np.pi, v, 12).curve.length:#.5g}" for v in (10, 1.5)}
    lab.page.get_by_role("button", name="Collect").click()
    lab.page.get_by_label("Caption", exact=True).fill("</script> Two rings")
    lab.press("Add this view")
    lab.page.get_by_text("Added.").wait_for()
    for button, name in (("Save as lesson", "tour.md"), ("Save as web page", "tour.html")):
        (tmp_path / name).write_bytes(saved(lab, button))
    assert "volume=1.5&n=12" in read_lesson(tmp_path / "tour.md").steps[0].query

    tour = visit((tmp_path / "tour.html").as_uri(), phone=True)
    assert tour.page.locator(".prose").inner_text() == "</script> Two rings"
    assert swept(tour) == pytest.approx(lines) and pinned(tour) == rows and not tour.state["warnings"]
    tour.assert_tube_follows(el.solve(np.pi, 1.5, 12).curve.vertices)


@pytest.mark.skipif(not WHOLE_SITE, reason="it takes minutes; run make test-site")
@pytest.mark.parametrize("name", CHANGES)
def test_every_task_can_be_done_in_a_saved_lesson(visit, tmp_path, name):
    subprocess.run([*LAB_COMMAND, "--save", f"?lesson={name}", tmp_path / "lesson.html"], check=True)
    do_lesson(visit((tmp_path / "lesson.html").as_uri(), reduced_motion="reduce"), name, load_lessons()[name])
