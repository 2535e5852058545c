"""Try a link as a site's engine would open it. Whatever is missing for that raises an `ImportError`."""

from typing import Any

from dashboard.links.query import parse_link, read_values
from dashboard.models.base import steps
from dashboard.pages import PAGES
from dashboard.pages.base import Page, Slot
from dashboard.work.outcomes import Snapshot

# The browser makes these views by itself, in web/site/stage.js.
_DRAWN_BY_THE_BROWSER = {"Scene", "PlotsBeside"}


def page_of(query: str) -> Page:
    link = parse_link(query)
    page_class = PAGES[str(link.page)].load()
    page = page_class().at(read_values(page_class.model_class, link.fields)[0])
    views = {one.view if isinstance(one, Slot) else "" for one in (*page.pictures(), *page.tools())}
    if not views <= _DRAWN_BY_THE_BROWSER:
        raise ImportError("its views need Panel")
    return page


def tried(page: Page) -> tuple[Any, Snapshot]:
    """Return the result and its snapshot. Long work is followed only to its first result."""
    results = (one.result for one in steps(type(page.model), page.inputs) if one.result is not None)
    result = next(results) if page.model.is_long(page.inputs) else [*results][-1]
    return result, page.snapshot(result)
