"""The frame's history, dialogs, boxes and keys, and what it tells an old browser."""

import numpy as np
import pytest

FLOW = "page=flows&flow=tangent&sample=generic&n=16&span=1"
# Counts the clicks of a series on, as a mouse does, though the button under it has changed.
SECOND_CLICK = "(button) => button.dispatchEvent(new MouseEvent('click', { detail: 2 }))"
# As under --published, without a second server.
WITH_PUBLISHED_LINK = """() => {
  const [frame, published] = [labFrame(), { url: "http://localhost/site/#1", notes: ["It leaves the plots out."] }];
  const take = frame.take.bind(frame);
  frame.take = async (request) => ({ ...await take(request), published });
}"""


def test_back_after_a_handover_has_the_time_and_the_camera_and_no_dialog(visit):
    lab = visit(f"{FLOW}&time=0")
    lab.turn()
    lab.scrub(3)
    before, camera = lab.query, lab.camera
    lab.page.get_by_role("button", name="Momentum", exact=True).click()
    lab.wait("location.search.includes('page=momentum')")
    lab.settle()
    lab.page.get_by_role("button", name="Download", exact=True).click()
    lab.page.get_by_role("button", name="Numbers as CSV").wait_for()
    names = lab.page.locator("dialog button").evaluate_all(
        "all => all.map((b) => b.ariaLabel ?? b.textContent)"
    )
    assert len(set(names)) == len(names) > 10

    lab.page.go_back()
    lab.wait("labFrame().chrome.page === 'flows'")
    lab.settle()
    assert lab.query == before and float(before["time"]) == pytest.approx(3, abs=0.1)
    np.testing.assert_allclose(lab.camera, camera, atol=1e-3)
    assert not lab.page.locator("dialog").is_visible()


def test_a_box_replaces_its_number_after_enter_and_keeps_it_when_emptied(visit):
    lab = visit("n=16&volume=2", phone=True)
    lab.wait_for_formulas()
    box = lab.box("volume")
    for digit in "14":
        box.tap()
        lab.page.keyboard.type(digit)
        lab.page.keyboard.press("Enter")
        lab.settle()
        assert lab.query["volume"] == digit
    lab.set("volume", "")
    assert (box.input_value(), lab.query["volume"], lab.state["warnings"]) == ("4", "4", [])


def test_in_a_lesson_the_arrows_move_a_knob_that_has_the_focus(visit):
    lab = visit("lesson=ruler&step=2")
    before = lab.state["link"]
    lab.page.locator('[data-handle="end"]').press("ArrowLeft")
    lab.wait("(before) => labFrame().state.link !== before", before)
    lab.settle()
    assert lab.query["step"] == "2" and lab.query["lesson"] == "ruler"


def test_a_double_click_on_relax_does_not_go_back(visit):
    lab = visit("page=yours&n=32")
    lab.press("Relax")
    lab.page.get_by_role("button", name="Back to my curve").evaluate(SECOND_CLICK)
    lab.settle()
    assert lab.query["relax"] == "1"


def test_the_word_of_a_cancelled_run_covers_nothing(visit):
    lab = visit("page=convergence&n=32")
    lab.page.evaluate("const frame = labFrame(); frame.state.error = 'Cancelled.'; frame.showStatus()")
    failure = lab.page.locator(".failure").bounding_box()
    assert failure["y"] + failure["height"] <= lab.page.locator(".chart").first.bounding_box()["y"]


def test_the_qr_code_is_whole_beside_a_published_link(visit):
    lab = visit("n=16")
    lab.page.evaluate(WITH_PUBLISHED_LINK)
    for _ in ("in the lab", "while presenting"):
        lab.page.evaluate("labFrame().dialogs.share()")
        assert lab.page.get_by_label("Published link", exact=True).is_visible()
        code, dialog = (lab.page.locator(name).bounding_box() for name in (".qr canvas", "dialog"))
        assert code["height"] > 300 and code["y"] + code["height"] < dialog["y"] + dialog["height"] < 720
        lab.page.evaluate("labFrame().togglePresenting()")


def test_an_old_browser_is_told_which_ones_work(visit):
    lab = visit("n=16", script="delete window.DecompressionStream;", wait=False)
    assert "Safari or iOS 16.4" in lab.page.locator("#too-old").inner_text()
