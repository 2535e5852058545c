"""What the frame shows round a page: the list of pages, the words above the picture, and a lesson's place."""

from collections.abc import Mapping
from typing import Any

from dashboard.components.markup import to_html
from dashboard.lessons.reading import Lesson
from dashboard.lessons.tasks import step_html
from dashboard.links.query import Link, parse_link, quoted
from dashboard.pages import PAGES
from dashboard.pages.base import Page


def describe_chrome(
    name: str, page: Page, link: Link, lessons: Mapping[str, Lesson], alone: bool
) -> dict[str, Any]:
    """A page that is `alone` has no tabs."""
    shown, lesson = page.live.snapshot, None
    words = {
        "heading": PAGES[name].question if name in PAGES else "",
        "html": shown["html"] if shown else to_html(page.text),
        "formula": shown["formula"] if shown else page.formula,
    }
    if link.lesson:
        whole = lessons[link.lesson]
        step = whole.steps[link.step - 1]
        lesson = {"name": link.lesson, "title": whole.title, "step": link.step, "count": len(whole.steps)}
        lesson["textOnly"] = not step.query
        words = {"heading": step.title, "html": step_html(step.text, step.images), "formula": ""}
    has_plots = type(page).plots is not Page.plots or any(
        not chart["beside"] for chart in shown.get("charts", ())
    )
    return {
        **words,
        "page": name,
        "pages": [[one.name, one.title, one.question, one.group] for one in PAGES.values() if not alone],
        "lessons": [[key, one.title, one.summary] for key, one in lessons.items()],
        "lesson": lesson,
        "modes": sorted(link.modes),
        "presets": list(page.model.presets),
        "widths": page.picture_widths,
        "plots": has_plots and {"heading": page.plots_heading},
    }


def with_lesson_step(link: Link, lessons: Mapping[str, Lesson]) -> Link:
    """Return a lesson step's own link, unless the address goes on to say what the visitor changed."""
    if link.lesson is None:
        return link
    if link.lesson not in lessons:
        link.notes.append(f"The link's lesson {quoted(link.lesson)} is not on this server.")
        link.lesson = None
        return link
    steps = lessons[link.lesson].steps
    if link.step > len(steps):
        link.notes.append(f"The link's step {link.step} does not exist: this lesson has {len(steps)}.")
        link.step = len(steps)
    if link.page:
        return link
    # Behind a step of text alone, the view of the step before stays ready.
    own = parse_link(next((step.query for step in steps[link.step - 1 :: -1] if step.query), ""))
    own.lesson, own.step, own.modes, own.notes = link.lesson, link.step, link.modes, link.notes
    own.fields.update(link.fields)
    return own
