"""A view, or a whole lesson, as one HTML file that needs no server."""

import base64
import json
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from dashboard.lessons.reading import Lesson
from dashboard.links.query import write_fields, write_link
from dashboard.pages.base import Page
from dashboard.shell.positions import Budget
from dashboard.shell.sharing import addresses
from dashboard.shell.stored import StoredView, listed, store_view, store_with_tasks
from dashboard.shell.visit import Visit
from elastica import InputError

_FOR_ONE_VIEW = Budget(seconds=7.0, size=4_000_000)
_FOR_A_STEP = Budget(seconds=2.0, size=600_000)
_STEPS_AT_FULL_BUDGET = 8


def web_page(
    page_class: type[Page] | Page,
    values: Mapping[str, Any],
    camera: Sequence[float] | None = None,
    result: Any = None,
    is_wanted: Callable[[], bool] = lambda: True,
    time: float | None = None,
    asked: Mapping[str, str] = {},
) -> tuple[str, list[str]]:
    """Return the file's text and notes on what it leaves out. The sliders get no finer once `is_wanted` is false.

    `result` is not needed: one that was computed lately is in the cache. `asked` has a link's sweep and pins.
    """
    page = (page_class if isinstance(page_class, Page) else page_class()).at(values)
    visit = Visit(write_fields(asked), {}, only=page)
    visit.link.camera, visit.link.time = camera and tuple(camera), time  # type: ignore[assignment]
    return _one_file([store_view(visit, _FOR_ONE_VIEW, is_wanted)], visit.query(page.model.values()))


def lesson_page(
    name: str,
    lesson: Lesson,
    first_step: int = 1,
    only: Page | None = None,
    is_wanted: Callable[[], bool] = lambda: True,
    with_tasks: bool = False,
) -> tuple[str, list[str]]:
    """The same for all the steps of a lesson. `only` is the page of them all, if it is not a built-in one.

    `with_tasks` adds all that the tasks and links need, however long that takes, so it is not for a visitor's text.
    """
    steps, views = range(1, len(lesson.steps) + 1), []
    share = min(1, _STEPS_AT_FULL_BUDGET / len(steps))
    budget = replace(_FOR_A_STEP, seconds=share * _FOR_A_STEP.seconds, size=int(share * _FOR_A_STEP.size))
    for step in steps:
        if not is_wanted():
            raise InputError("the page is no longer wanted")
        page = only and only.at(only.model.defaults())
        try:
            visit = Visit(write_link("", {}, lesson=name, step=step), {name: lesson}, page)
            if with_tasks:
                views += store_with_tasks(visit, replace(budget, neighbours=2))
            else:
                views.append(store_view(visit, budget, is_wanted))
        except InputError as error:
            raise InputError(f"step {step} cannot be stored: {error}") from None
    return _one_file(views, write_link("", {}, lesson=name, step=min(first_step, steps[-1])))


def _one_file(views: Sequence[StoredView], start: str) -> tuple[str, list[str]]:
    notes = list(dict.fromkeys(note for view in views for note in view.notes))
    if sys.platform == "emscripten":
        # A site's engine has no scripts to bind. web/site/saving.js puts these views into a copy of the site's page.
        entries, files = listed(views)
        return json.dumps({"views": entries, "start": start, "files": _as_text(files)}), notes
    from dashboard.shell.binding import assemble, html_of

    index, files = assemble(views, addresses.public_url)
    return html_of(index | {"start": start, "files": _as_text(files)}), notes


def _as_text(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: base64.b64encode(data).decode() for name, data in files.items()}
