"""An answer that arrives while a visitor is at a control disturbs nothing. The tests choose when it arrives."""

from contextlib import contextmanager
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest

import elastica as el
from elastica.io import table_to_csv

# While `held` is a list, the server's messages wait in it.
HOLDING_SOCKET = """
WebSocket = class extends WebSocket {
  set onmessage(listener) { super.onmessage = (event) => window.held?.push(() => listener(event)) ?? listener(event); }
};"""


@pytest.fixture
def visit(visit):
    return lambda link: visit(link, script=HOLDING_SOCKET)


@contextmanager
def unanswered(lab):
    """What is done inside is done before any answer comes."""
    lab.page.evaluate("window.held = []")
    yield
    lab.page.evaluate("() => { const all = held; held = null; all.forEach((deliver) => deliver()); }")
    lab.settle()


def enter(lab, text):
    lab.page.keyboard.type(text)
    lab.page.keyboard.press("Enter")


@pytest.mark.parametrize(
    ("link", "first", "second", "before", "after"),
    [
        pytest.param("n=16", ("volume", "1"), "area", "", "2", id="a long value is selected"),
        pytest.param("n=16", ("volume", "1"), "area", "2.", "5", id="half is typed"),
        pytest.param("source=symmetric&p=2&q=3&n=48", ("q", "5"), "p", "", "3", id="the range changes"),
        pytest.param(
            "source=symmetric&p=2&q=3&n=48", ("q", "13"), "p", "1", "0", id="the range changes midway"
        ),
    ],
)
def test_what_is_typed_is_what_is_set(visit, link, first, second, before, after):
    lab = visit(link)
    with unanswered(lab):
        lab.box(first[0]).fill(first[1])
        lab.box(second).focus()
        lab.page.keyboard.type(before)
        assert lab.box(first[0]).input_value() == first[1]
    enter(lab, after)
    lab.settle()
    assert (lab.query[first[0]], lab.query[second]) == (first[1], before + after)
    slider = lab.control(second).locator("input[type=range]")
    assert float(slider.input_value()) == float(before + after)


def test_values_typed_at_once_after_a_preset_hold(visit):
    lab = visit("volume=1.25&n=16")
    with unanswered(lab):
        lab.page.get_by_label("Preset", exact=True).select_option("Circle")
        lab.box("volume").focus()
        enter(lab, "1.25")
    assert (lab.query["volume"], lab.query["n"]) == ("1.25", "64")

    with unanswered(lab):
        lab.page.get_by_label("Preset", exact=True).select_option("Circle")
        lab.box("volume").focus()
    assert lab.box("volume").input_value() == "0"
    enter(lab, "2")
    lab.settle()
    assert lab.state["values"]["volume"] == "2" == lab.box("volume").input_value()


def test_reset_replaces_what_is_typed_but_not_entered(visit):
    lab = visit("area=2&n=16")
    lab.box("area").fill("2.5")
    lab.tap_without_focus("Reset")
    lab.settle()
    assert float(lab.box("area").input_value()) == np.pi


def test_what_is_half_typed_on_one_page_is_not_set_on_the_next(visit):
    lab = visit("n=16")
    with unanswered(lab):
        lab.menu_entry("Spectrum").click()
        lab.box("n").fill("12")
    assert (lab.query["page"], lab.query["n"]) == ("spectrum", "32")


def test_a_menu_keeps_the_focus_when_its_options_change_and_the_newest_preset_stays_chosen(visit):
    lab = visit("page=rod")
    menu = lab.control("diagram").locator("select")
    offered = menu.locator("option").all_text_contents()
    with unanswered(lab):
        lab.control("end").locator("select").select_option("free")
        menu.focus()
    assert menu.locator("option").all_text_contents() != offered
    assert menu.evaluate("(node) => node.getRootNode().activeElement === node")

    presets = lab.page.get_by_label("Preset", exact=True)
    with unanswered(lab):
        (chosen,) = presets.select_option(index=2)
        lab.page.evaluate(
            "() => { const frame = labFrame(); frame.sidebar.show(frame.chrome, frame.state); }"
        )
        assert presets.input_value() == chosen


def test_a_typed_height_goes_to_its_own_point_and_into_a_link(visit):
    lab = visit("page=yours")
    height = lab.page.get_by_label("Height, exact value")
    height.fill("0.77")
    lab.page.locator(".pad").evaluate("(pad) => pad.scrollIntoView({ block: 'center' })")
    lab.wait_for_formulas()
    third = lab.page.evaluate(
        "deepAll('.pad-root')[0].pad.diagram.handles.children[3].getBoundingClientRect()"
    )
    lab.page.mouse.click(third["x"] + third["width"] / 2, third["y"] + third["height"] / 2)
    height.fill("-0.33")
    lab.tap_without_focus("Share")
    link = lab.page.get_by_label("Link", exact=True).input_value()
    points = np.array(dict(parse_qsl(urlsplit(link).query))["points"].split(","), float).reshape(-1, 3)
    assert points[[0, 3], 2].tolist() == [0.77, -0.33]


def test_columns_typed_while_a_file_is_read_again_are_kept_and_taken(visit, tmp_path):
    lab, ring = visit("page=yours"), el.sample("generic", 24)
    table = table_to_csv(dict(zip("xyz", ring.vertices.T, strict=True)))
    lab.page.locator("input[type=file]").set_input_files(
        {"name": "ring.csv", "mimeType": "text/csv", "buffer": table}
    )
    columns = lab.page.get_by_label("Columns", exact=True)
    columns.wait_for()
    with unanswered(lab):
        lab.page.get_by_label("Ends", exact=True).select_option("closed")
        columns.fill("y,z")
    lab.page.keyboard.type(",x")
    lab.tap_without_focus("Download")
    with lab.page.expect_download() as saved:
        lab.page.locator('[data-file="curve.json"]').dispatch_event("click")
    saved.value.save_as(tmp_path / "curve.json")
    assert el.read(tmp_path / "curve.json") == [el.Curve(ring.vertices[:, [1, 2, 0]])]


def test_each_of_several_quick_requests_gets_its_own_answer(visit):
    lab, names = visit("n=16"), []
    lab.page.on("download", lambda saved: names.append(saved.suggested_filename))
    with lab.dialog("Download") as dialog:
        dialog.locator('[data-file="numbers.csv"]').wait_for()
        with lab.page.expect_download(lambda _: len(names) == 2), unanswered(lab):
            dialog.locator('[data-file="numbers.csv"]').click()
            dialog.locator('[data-file="curve.json"]').click()
    assert names == ["shape-numbers.csv", "shape-curve.json"]

    with unanswered(lab):
        with lab.dialog("Share"):
            pass
        lab.page.get_by_role("button", name="Presentation mode", exact=True).click()
        lab.page.evaluate("void labFrame().dialogs.share()")
    assert "present=1" in lab.page.get_by_label("Link", exact=True).input_value()


def test_a_value_is_set_and_shared_while_no_scene_is_on_show(visit):
    lab = visit("n=16")
    lab.page.evaluate("labScene().node.remove()")  # As between two pages, or on a page of charts alone.
    lab.box("volume").fill("2")
    lab.tap_without_focus("Share")
    assert "&volume=2&" in lab.page.get_by_label("Link", exact=True).input_value()
