"""Views computed beforehand, as the files that web/site/site.js shows with no server."""

import hashlib
import json
import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np
import param

from dashboard.components.chart import Chart
from dashboard.components.encoding import describe_chart
from dashboard.components.packets import Piece, packet, unpack
from dashboard.lessons.needs import Needs, needs_of
from dashboard.lessons.paper import packed_gallery
from dashboard.links.figures import FIGURES
from dashboard.links.query import parse_link, quoted, write_link, write_values
from dashboard.shell.positions import Budget, Positions
from dashboard.shell.visit import Visit
from dashboard.views.assets import html_template, script, styles
from dashboard.views.internals import library_files
from dashboard.work.outcomes import Snapshot, Update
from elastica import InputError
from elastica.io import table_to_csv

_STYLES = {
    "frame": ("theme", "widgets", "status", "plots", "frame", "site"),
    "slots": ("slots",),
    "scene": ("theme", "widgets", "status", "scene", "handles"),
    "readouts": ("theme", "widgets", "readouts"),
    "plots": ("theme", "widgets", "plots"),
}
# How long the builder's machine took says nothing to a visitor, and would make each build differ from the last.
STOPWATCH = ("Solve time", "solve_seconds")
_CLICKS_ON_A_CHART, _PIXELS_OF_A_CHART = 40, 400


@dataclass
class StoredView:
    """A view's `entry` in the index, its `files` by name, and what was left out."""

    entry: dict[str, Any]
    files: dict[str, bytes] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def store_view(
    visit: Visit, budget: Budget | None, is_wanted: Callable[[], bool] = lambda: True
) -> StoredView:
    """Store the view of a visit that has no event loop, and so has its result already, with its main sliders."""
    return _store(visit, budget, Needs(), is_wanted)


def store_with_tasks(visit: Visit, budget: Budget | None) -> list[StoredView]:
    """The same, and for a lesson's step also the values and the further views that its tasks and links lead to."""
    link = visit.link
    needs = needs_of(visit.lessons[link.lesson].steps[link.step - 1]) if link.lesson else Needs()
    clicks = [*_clicks(visit)] if needs.clicks and not visit.page.live.failure else []
    views = [_store(visit, budget, needs, lambda: True, clicks)]

    def further(query: str, allowed: Budget | None) -> StoredView:
        other = Visit(query, visit.lessons)
        if mistakes := other.news()["state"]["warnings"]:
            raise InputError(mistakes[0].replace("was ignored", "is wrong").removesuffix("."))
        other.link.lesson = None
        view = store_view(other, allowed)
        return replace(view, entry={**view.entry, "preset": None, "isFurther": True})

    own = views[0].entry["values"]
    changed = (write_link(visit.name, own | parse_link(change).fields) for change in needs.changes)
    for written, query in zip((*needs.links, *needs.changes), (*needs.links, *changed), strict=True):
        try:
            views.append(further(query, budget and replace(budget, neighbours=0)))
        except InputError as error:
            raise InputError(f"its link {quoted('?' + written)} would not open: {error}") from None
    for query in dict.fromkeys(write_link(visit.name, own | click[-1]) for click in clicks):
        with suppress(InputError):  # On the server such a click would fail too.
            views.append(further(query, None))
    return views


def assemble(views: Sequence[StoredView], full_lab: str) -> tuple[dict[str, Any], dict[str, bytes]]:
    """Return the index of some views, and all the files that it names. `full_lab` is where the rest is computed."""
    files = {name: data for view in views for name, data in view.files.items()}
    return {
        "views": list({view.entry["file"]: view.entry for view in views}.values()),
        "pages": [],
        "fullLab": full_lab,
        "gallery": any(view.entry["lesson"] == FIGURES for view in views) and _add(files, packed_gallery()),
        "libraries": {name: add_file(files, _library(name)) for name in library_files()},
        "css": {name: styles(*parts) for name, parts in _STYLES.items()},
    }, files


def html_of(index: Mapping[str, Any]) -> str:
    parts = {"index": json.dumps(index, ensure_ascii=False), "script": script("site/site.js")}
    # Both hold text only inside strings, where this escape means the same.
    before, middle, after = html_template("site.html").split("/* text */")
    escaped = {name: text.replace("<", "\\u003c") for name, text in parts.items()}
    return before + escaped["index"] + middle + escaped["script"] + after


def add_file(files: dict[str, bytes], data: bytes) -> str:
    """Add a file, and return its name. That comes from its content, so no cache ever holds an old one."""
    name = hashlib.sha1(data, usedforsecurity=False).hexdigest()[:20] + ".bin"
    files[name] = data
    return name


def _store(
    visit: Visit,
    budget: Budget | None,
    needs: Needs,
    is_wanted: Callable[[], bool],
    clicks: Sequence[Any] = (),
) -> StoredView:
    live, link = visit.page.live, visit.link
    if live.failure:
        raise InputError(live.failure.removesuffix("."))
    page, sliders = live.page_on_show(), {}
    values = write_values(live.values)
    defaults = {name: text for name, text in write_values(page.model.defaults()).items() if name in values}
    stored = StoredView({"page": visit.name, "values": values, "defaults": defaults})
    for name in page.model.main_sliders():
        declared = page.model.declaration(name)
        if budget and name in values and isinstance(declared, param.Number):
            along = Positions(page, Update(live.result, done=True), name)
            along.spread(budget, is_wanted)
            along.serve(needs)
            if along.found:
                file = _add(stored.files, [(at, _timeless(snapshot)) for at, snapshot in along.found.items()])
                sliders[name] = {"file": file, "stops": sorted({getattr(page.model, name), *along.found})}
            else:
                stored.notes.append(f"the slider “{declared.label}” is left out, since it would be long work")
    news = visit.news()
    table = {name: column for name, column in page.table(live.result).items() if name not in STOPWATCH}
    view = {
        "chrome": Piece.of({**unpack(news["chrome"].data), "clicks": clicks}),
        "controls": news["controls"],
        "state": news["state"],
        "others": {"questions": news["questions"]},
        "snapshot": _timeless(live.snapshot),
        "python": page.python(live.result),
        "table": _add(stored.files, table_to_csv(table)),
        "sliders": sliders,
        "viewpoint": {"camera": link.camera, "time": link.time},
    }
    place = {
        "lesson": link.lesson,
        "step": link.step,
        "preset": None if link.lesson else page.model.current_preset(),
    }
    stored.entry |= {**place, "sliders": list(sliders), "file": _add(stored.files, view)}
    return stored


def _clicks(visit: Visit) -> Iterator[tuple[str, float, float, dict[str, str]]]:
    """Yield points spread over the marks of each chart that takes clicks, with the values that they choose."""
    page, result = visit.page.live.page_on_show(), visit.page.live.result
    for chart in page.charts(result):
        if isinstance(chart, Chart) and chart.name:
            spans = np.ptp(describe_chart(chart)["limits"], axis=1)
            points = np.concatenate(
                [np.column_stack((np.ravel(one.x), np.ravel(one.y))) for one in chart.marks]
            )
            for x, y in _far_apart(points[np.isfinite(points).all(axis=1)], spans).tolist():
                if chosen := page.clicked(result, chart.name, (x, y), tuple(spans / _PIXELS_OF_A_CHART)):
                    yield chart.name, x, y, write_values(chosen)


def _far_apart(points: Any, spans: Any) -> Any:
    chosen, gaps = list[Any](), np.full(len(points), np.inf)
    while len(chosen) < min(_CLICKS_ON_A_CHART, len(points)):
        chosen.append(gaps.argmax())
        gaps = np.minimum(gaps, np.hypot(*((points - points[chosen[-1]]) / spans).T))
    return points[chosen]


def _timeless(snapshot: Snapshot) -> Snapshot:
    readouts = [
        one | {"value": "–"} if one["label"] in STOPWATCH else one for one in snapshot.get("readouts", ())
    ]
    return {**snapshot, "readouts": readouts} if readouts else snapshot


def _add(files: dict[str, bytes], content: Any) -> str:
    return add_file(files, zlib.compress(packet(content)[0]))


@cache
def _library(name: str) -> bytes:
    # Compressed here, since a plain file server may not do it.
    return zlib.compress(library_files()[name].read_bytes())
