"""A tour made by clicks alone survives a reload, and opens from disk."""

import html
import re

import numpy as np

import elastica as el
from dashboard.lessons.reading import read_lesson
from dashboard.lessons.tasks import step_html

CAPTION = (
    "<b>L</b> costs $5 & *more* $6\n## no step\n> Answer: 3\n?v=1&page=rod\n```\n1. [a](b) &amp; \\\n---"
)


def add(lab, caption):
    with lab.dialog(re.compile("^Collect")) as box:
        box.get_by_label("Caption", exact=True).fill(caption)
        box.get_by_role("button", name="Add this view").click()
        box.get_by_text("Added.").wait_for()


def test_a_tour_is_collected_kept_reordered_and_saved(visit, tmp_path):
    lab = visit("volume=1&n=16", phone=True)
    page = lab.page
    add(lab, "First")
    lab.set("volume", 2.5)
    add(lab, CAPTION)
    add(lab, "Once too often")
    page.reload()
    lab.settle()

    def press(name):
        page.get_by_role("button", name=name, exact=True).click()

    def saved(button):
        with page.expect_download() as download:
            press(button)
        download.value.save_as(file := tmp_path / download.value.suggested_filename)
        return file

    for name in ("Collect (3)", "Clear", "Undo", "Remove view 3", "Move view 2 up"):
        press(name)
    page.get_by_label("Title of the tour").fill('Two "rings" / <i>')
    page.get_by_label("caption of view 2").fill("Edited")
    assert page.evaluate("deepAll('dialog').every((box) => box.scrollWidth <= box.clientWidth)")

    lesson = read_lesson(saved("Save as lesson"))
    assert lesson.title == 'Two "rings" / <i>' and lesson.steps[1].text == "Edited"
    assert [re.search(r"volume=([\d.]+)", step.query)[1] for step in lesson.steps] == ["2.5", "1"]
    shown = step_html(lesson.steps[0].text).removeprefix("<p>").removesuffix("</p>\n").replace("<br />", "")
    assert "<" not in shown and html.unescape(shown) == CAPTION

    page.goto(saved("Save as web page").as_uri())
    lab.settle()
    assert page.locator(".prose").inner_text() == CAPTION
    lab.assert_tube_follows(el.solve(np.pi, 2.5, 16).curve.vertices)
    press("Next step")
    lab.settle()
    lab.assert_tube_follows(el.solve(np.pi, 1, 16).curve.vertices)
