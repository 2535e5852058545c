"""Views computed beforehand, as the files that web/site/site.js shows with no server."""

import hashlib
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import param

from dashboard.components.chart import Chart
from dashboard.components.encoding import describe_chart
from dashboard.components.packets import Piece, packet, unpack
from dashboard.lessons.needs import Needs, needs_of
from dashboard.links.query import parse_link, parted, quoted, write_link, write_values
from dashboard.shell.positions import Budget, Positions
from dashboard.shell.visit import Visit
from dashboard.work.outcomes import Snapshot, Update
from elastica import InputError
from elastica.io import table_to_csv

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


def listed(views: Sequence[StoredView]) -> tuple[list[dict[str, Any]], dict[str, bytes]]:
    """Return the entries of some views, each once, and all their files."""
    entries = {view.entry["file"]: view.entry for view in views}
    return [*entries.values()], {name: data for view in views for name, data in view.files.items()}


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
    defaults = write_values(page.model.defaults())
    defaults = {name: defaults[name] for name, text in values.items() if defaults.get(name, text) != text}
    questions, asked = visit.questions, parted(parse_link(visit.query(live.values)).fields)[1]
    stored = StoredView({"page": visit.name, "values": values, "defaults": defaults, "asked": asked})
    for name in page.model.main_sliders():
        declared = page.model.declaration(name)
        if budget and name in values and isinstance(declared, param.Number):
            along = Positions(page, Update(live.result, done=True), name)
            along.spread(budget, is_wanted)
            along.serve(needs)
            if along.found:
                snapshots = [
                    (at, questions.finish(_timeless(snapshot), {**live.values, name: at}))
                    for at, snapshot in along.found.items()
                ]
                file = add_packet(stored.files, snapshots)
                sliders[name] = {"file": file, "stops": sorted({getattr(page.model, name), *along.found})}
            else:
                stored.notes.append(f"the slider “{declared.label}” is left out, since it would be long work")
    news = visit.news()
    table = {name: column for name, column in page.table(live.result).items() if name not in STOPWATCH}
    view = {
        "chrome": Piece.of({**unpack(news["chrome"].data), "clicks": clicks}),
        "controls": news["controls"],
        "state": news["state"],
        "questions": news["questions"],
        "python": page.python(live.result),
        "table": add_packet(stored.files, table_to_csv(table)),
        "sliders": sliders,
        "viewpoint": {"camera": link.camera, "time": link.time},
    }
    place = {
        "lesson": link.lesson,
        "step": link.step,
        "preset": None if link.lesson else page.model.current_preset(),
    }
    # The snapshot is a file of its own, which a preset, a lesson's step and a figure can then share.
    shown = _timeless(live.snapshot) | questions.place(live.snapshot, live.values)
    files = {"file": add_packet(stored.files, view), "snapshot": add_packet(stored.files, shown)}
    stored.entry |= {**place, **files, "sliders": list(sliders)}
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


def add_packet(files: dict[str, bytes], content: Any) -> str:
    return add_file(files, zlib.compress(packet(content)[0]))
