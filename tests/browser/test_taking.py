"""What is taken is what is shown, and work can be got back: in a hurry, by touch, on a slow link."""

import csv
from contextlib import suppress
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest

import elastica as el
from dashboard.links.query import parse_link, read_values
from dashboard.pages import PAGES
from elastica.io import table_to_csv

# A cheap view of each page that needs one, and the input that is typed into.
QUERIES = {"flows": "flow=rotation&n=12", "convergence": "largest_n=32", "knots": "n=48"}


def hurried_input(model):
    """A main slider that changes the result, or else n, and its next position up, or else down."""
    name = next(
        k for k in (*model.main, "n") if k in model.inputs() and type(getattr(model, k)) in (int, float)
    )
    _, high, step = model.slider_range(name)
    value = getattr(model, name)
    return name, type(value)(round(value + (step if value + 2 * step <= high else -step), 6))


def type_and_tap(lab, name, value, button):
    lab.box(name).fill(str(value))
    lab.tap_without_focus(button)


def shared_link(lab):
    link = lab.page.get_by_label("Link", exact=True).input_value()
    lab.page.get_by_role("button", name="Close", exact=True).tap()
    return dict(parse_qsl(urlsplit(link).query))


def test_share_and_download_give_the_value_just_typed_on_every_page(visit, tmp_path):
    lab = visit(phone=True, round_trip=200, reduced_motion="reduce")
    for page_name, entry in PAGES.items():
        query = f"page={page_name}&{QUERIES.get(page_name, '')}"
        lab.page.evaluate("(query) => labFrame().send({ type: 'open', query })", query)
        lab.wait("(page) => labFrame().chrome.page === page", page_name)
        page_class = entry.load()
        model = page_class.model_class(**read_values(page_class.model_class, parse_link(query).fields)[0])
        name, value = hurried_input(model)
        type_and_tap(lab, name, value, "Share")
        assert float(shared_link(lab)[name]) == value, page_name

        setattr(model, name, value)
        before = numbers_of(page_class(model))
        name, value = hurried_input(model)
        setattr(model, name, value)
        type_and_tap(lab, name, value, "Download")
        with lab.page.expect_download() as saved:
            lab.page.locator('[data-file="numbers.csv"]').tap()
        lab.page.get_by_role("button", name="Close", exact=True).tap()
        if page_name == "rod":  # It goes on from the shape before, which only its link tells.
            lab.settle()
            model.shape = lab.query["shape"]
        expected, got = numbers_of(page_class(model)), numbers_in(saved.value.path().read_bytes())
        assert expected != pytest.approx(before, rel=1e-6, abs=1e-9), page_name
        # The Atlas adds its map's rows.
        assert {cell: got[cell] for cell in expected} == pytest.approx(expected, rel=1e-6, abs=1e-9), (
            page_name
        )


def numbers_of(page):
    return numbers_in(table_to_csv(page.table(page.model.result())))


def numbers_in(table):
    """A CSV's numbers by row and column, without timings and condition numbers, which vary from run to run."""
    numbers = {}
    for index, row in enumerate(csv.DictReader(table.decode().splitlines())):
        for name, cell in row.items():
            if "seconds" not in name and "condition" not in name:
                with suppress(ValueError):
                    numbers[index, name] = float(cell)
    return numbers


def test_beside_an_error_all_that_is_taken_is_the_picture_on_show_and_says_so(visit, tmp_path):
    lab = visit("source=symmetric&p=2&q=3&n=48")
    type_and_tap(lab, "q", 4, "Share")
    lab.page.get_by_text("the picture on show: Periods q = 3").wait_for()
    assert "q=3" in lab.page.get_by_label("Link", exact=True).input_value()
    lab.press("Close")
    assert "coprime" in lab.state["error"]
    assert el.read(lab.download("curve.json", tmp_path)) == [el.closed_elastica(2, 3, n=48).curve]
    lab.page.get_by_role("button", name="Momentum", exact=True).click()
    lab.wait("labFrame().chrome.page === 'momentum'")
    assert (lab.query["q"], lab.state["error"]) == ("3", "")
    assert "picture on show" in lab.state["warnings"][0]


def test_back_undoes_a_preset_and_reset_and_a_comma_is_a_decimal_point(visit):
    lab = visit("volume=1.25&n=16")
    lab.set("area", "3,14")
    lab.set("volume", "1,250")
    assert "write 1.250 or 1250" in lab.state["warnings"][0]
    lab.turn()
    camera = lab.camera
    lab.preset("Circle")
    assert "camera" not in lab.query
    lab.set("n", 20)
    lab.press("Reset")
    for expected in ({"volume": "0", "n": "20"}, {"volume": "1.25", "area": "3.14", "n": "16"}):
        lab.page.go_back()
        lab.wait("(n) => labFrame().state.values.n === n", expected["n"])
        lab.settle()
        assert expected.items() <= lab.query.items()
    np.testing.assert_allclose(lab.camera, camera, atol=1e-3)


def test_a_drag_is_shown_from_results_sent_ahead_and_ends_with_link_and_picture_agreeing(visit):
    lab = visit("volume=1&n=16", round_trip=200)
    slider = lab.control("volume").locator("input[type=range]")
    slider.hover()
    lab.wait("labFrame().ahead.along?.found.has(1.3)")
    moved = """(slider, value) => {
      const serial = labFrame().serial;
      Object.assign(slider, { value }).dispatchEvent(new Event("input"));
      return [deepAll(".readouts dd")[0].textContent, labFrame().serial - serial];
    }"""
    for volume in (1.1, 1.3):
        curve = el.solve(np.pi, volume, 16).curve
        length, messages = slider.evaluate(moved, volume)
        assert (length, messages) == (f"{curve.length:#.5g}", 0)
    lab.settle()
    lab.assert_tube_follows(curve.vertices)
    assert (lab.query["volume"], lab.readouts["Length L"]) == ("1.3", length)

    lab.set("area", 2)
    assert lab.page.evaluate("labFrame().ahead.along?.spec.name") != "volume"


def test_a_dropped_connection_is_noticed_after_a_link_to_a_file_and_ends_a_download(visit):
    lab = visit("n=16")
    lab.page.get_by_role("button", name="Download", exact=True).click()
    lab.page.locator('[data-file="numbers.csv"]').wait_for()
    lab.page.route("**/bokeh.min.js*", lambda route: None)  # The server does not come back.
    lab.page.evaluate(
        """() => {
          dispatchEvent(new Event("beforeunload"));
          WebSocket.prototype.send = function () { this.close(); };
        }"""
    )
    lab.page.locator('[data-file="numbers.csv"]').click()
    lab.page.locator("dialog").get_by_text("The connection to the server is lost").wait_for()
    lab.errors.clear()  # Bokeh logs the closed socket.


def test_a_lessons_numbers_and_every_page_are_in_reach_on_small_screens(visit):
    lab = visit("lesson=isoperimetric&step=2", phone=True)
    lab.wait_for_formulas()
    numbers = lab.page.locator(".readouts").bounding_box()
    assert numbers["y"] + numbers["height"] <= 664
    assert lab.control("tilt").locator("input[type=range]").bounding_box()["width"] > 150
    lab.press("Leave the lesson")
    for width, height in ((390, 664), (1024, 768), (1280, 720)):
        lab.page.set_viewport_size({"width": width, "height": height})
        for entry in PAGES.values():
            box = lab.menu_entry(entry.title).bounding_box()
            assert 0 <= box["x"] <= width - box["width"] and box["y"] + box["height"] <= height
        assert lab.page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_on_a_phone_neither_of_two_pictures_lies_under_the_sliders(visit):
    lab = visit("page=spectrum&n=12", phone=True)
    lab.wait(
        """() => {
          const boxOf = (selector) => deepAll(selector)[0]?.getBoundingClientRect();
          const [dock, ...pictures] = [".dock", ".chart", ".scene-root"].map(boxOf);
          const isClear = (box) => box?.height > 180 && (box.bottom <= dock.top + 1 || box.top >= dock.bottom - 1);
          return pictures.every(isClear) && dock.bottom <= innerHeight;
        }"""
    )


def test_on_a_phone_notes_and_progress_leave_the_picture_in_sight(visit):
    lab = visit("page=flows&flow=rotation&n=12&junk=1", phone=True, reduced_motion="reduce")
    lab.wait_for_formulas()
    picture, notes, progress = lab.page.evaluate(
        """() => {
          const { status, state } = labFrame();
          status.show({ ...state, working: { fraction: 0.5, activity: "Computing every frame of the run…" } });
          return [labScene().grid, status.notes, status.progress].map((node) => node.getBoundingClientRect().toJSON());
        }"""
    )
    assert notes["height"] > 10 and notes["top"] >= picture["bottom"]
    assert 0 < progress["width"] * progress["height"] < 0.07 * picture["width"] * picture["height"]
