"""What the frame shows round a page: the list of pages, the words above the picture, and a lesson's place."""

from collections.abc import Mapping
from typing import NamedTuple

from dashboard.components.markup import to_html
from dashboard.lessons.reading import Lesson
from dashboard.lessons.tasks import step_html
from dashboard.links.query import Link, parse_link, quoted
from dashboard.messages import Chrome, LessonPlace
from dashboard.pages import PAGES
from dashboard.pages.base import Page


class FrameLayout(NamedTuple):
    """What stays as it is while a page is open: the names of its pictures' views, and the count of its tools."""

    pictures: list[str]
    tools: int
    has_tabs: bool
    is_standalone: bool


def describe_chrome(
    name: str, page: Page, link: Link, lessons: Mapping[str, Lesson], layout: FrameLayout
) -> Chrome:
    shown = page.live.snapshot
    place: LessonPlace | None = None
    if link.lesson:
        lesson = lessons[link.lesson]
        step = lesson.steps[link.step - 1]
        place = {
            "name": link.lesson,
            "title": lesson.title,
            "step": link.step,
            "count": len(lesson.steps),
            "textOnly": not step.query,
        }
        heading, html, formula = step.title, step_html(step.text, step.images), ""
    else:
        heading = PAGES[name].question if name in PAGES else ""
        html, formula = (shown["html"], shown["formula"]) if shown else (to_html(page.text), page.formula)
    has_plots = type(page).plots is not Page.plots or any(
        not chart["beside"] for chart in shown.get("charts", ())
    )
    return {
        "heading": heading,
        "html": html,
        "formula": formula,
        "page": name,
        "pages": [
            (one.name, one.title, one.question, one.group) for one in PAGES.values() if layout.has_tabs
        ],
        "lessons": [(key, one.title, one.summary) for key, one in lessons.items()],
        "lesson": place,
        "modes": sorted(link.modes),
        "presets": list(page.model.presets),
        "pictures": [view for view in layout.pictures if page.shows(view)],
        "widths": list(page.picture_widths),
        "tools": layout.tools,
        "plots": page.plots_heading if has_plots else None,
        "standalone": layout.is_standalone,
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
