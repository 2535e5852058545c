"""A visitor's tour as one HTML file. It arrives as a lesson's Markdown, from web/questions/tour.js."""

from collections.abc import Callable

from dashboard.lessons.reading import lesson_in
from dashboard.limits import MAX_TOUR_VIEWS
from dashboard.models.base import Model
from dashboard.pages import PAGES
from dashboard.pages.base import Page
from dashboard.shell.webpage import lesson_page
from elastica import InputError


def tour_page(markdown: str, only: Page | None, is_wanted: Callable[[], bool]) -> tuple[str, list[str]]:
    """Return the file's text, and notes. `only` is the page of a lab that has no others."""

    def model_of(name: str) -> type[Model] | None:
        # Only the tour's own pages are loaded, since a site's engine cannot load them all.
        return type(only.model) if only else PAGES[name].load().model_class if name in PAGES else None

    tour = lesson_in(markdown.encode(errors="replace"), "the tour", model_of)
    if len(tour.steps) > MAX_TOUR_VIEWS:
        raise InputError(f"a tour has up to {MAX_TOUR_VIEWS} views, not {len(tour.steps)}")
    return lesson_page("tour", tour, only=only, is_wanted=is_wanted)
