"""Views computed beforehand, as the files that web/site/site.js shows with no server."""

import hashlib
import json
import time
import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np
import param

from dashboard.components.packets import Piece, packet
from dashboard.links.query import write_value
from dashboard.pages.base import Page
from dashboard.shell.visit import Visit
from dashboard.views.assets import html_template, script, styles
from dashboard.views.figures import figure_of
from dashboard.views.internals import library_files
from dashboard.work.ahead import slider_positions, snapshots_along
from dashboard.work.outcomes import Snapshot, Update
from elastica import InputError

# Each count keeps the round values of the next.
_POSITION_COUNTS = (81, 41, 21, 11, 5, 3)
_STYLES = {
    "frame": ("theme", "widgets", "status", "frame"),
    "slots": ("slots",),
    "scene": ("theme", "widgets", "status", "scene"),
    "readouts": ("theme", "widgets", "readouts"),
    "plots": ("theme", "widgets", "plots"),
}


@dataclass(frozen=True)
class Budget:
    """What one slider's positions may take. Where they are long work it gets only `neighbours`, the lower first."""

    seconds: float
    size: int
    neighbours: int = 0


@dataclass
class StoredView:
    """A view's `entry` in the index, its `files` by name, the `layouts` of its charts, and what was left out."""

    entry: dict[str, Any]
    files: dict[str, bytes] = field(default_factory=dict)
    layouts: set[Piece] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)


def store_view(visit: Visit, budget: Budget, is_wanted: Callable[[], bool] = lambda: True) -> StoredView:
    """Store the view of a visit that has no event loop, and so has its result already, with its main sliders."""
    live, link = visit.page.live, visit.link
    if live.failure:
        raise InputError(live.failure.removesuffix("."))
    page, sliders = live.page_on_show(), {}
    values = {name: write_value(value) for name, value in live.values.items()}
    defaults = {name: write_value(value) for name, value in page.model.defaults().items() if name in values}
    stored = StoredView({"page": visit.name, "values": values, "defaults": defaults})
    for name in page.model.main_sliders():
        if name in values and isinstance(page.model.declaration(name), param.Number):
            found = _along(page, Update(live.result, done=True), name, budget, is_wanted)
            label = page.model.declaration(name).label
            if found:
                own = getattr(page.model, name)
                sliders[name] = {"file": _add(stored.files, [*found.items()]), "stops": sorted({own, *found})}
            else:
                stored.notes.append(
                    f"the slider “{label}” has one position, since the others would be long work"
                )
            stored.layouts |= _layouts(found.values())
    stored.layouts |= _layouts([live.snapshot])
    view = {
        **visit.news(),
        "snapshot": live.snapshot,
        "python": page.python(live.result),
        "sliders": sliders,
        "viewpoint": {"camera": link.camera, "time": link.time},
    }
    place = {"lesson": link.lesson, "step": link.step, "preset": page.model.current_preset()}
    stored.entry |= {**place, "sliders": list(sliders), "file": _add(stored.files, view)}
    return stored


def assemble(views: Sequence[StoredView]) -> tuple[dict[str, Any], dict[str, bytes]]:
    """Return the index of some views, and all the files that it names."""
    files = {name: data for view in views for name, data in view.files.items()}
    layouts = sorted({layout for view in views for layout in view.layouts}, key=lambda layout: layout.key)
    figures = _add(files, {layout.key: figure_of(layout).result() for layout in layouts})
    libraries = {name: _named(files, _library(name)) for name in library_files()}
    css = {name: styles(*parts) for name, parts in _STYLES.items()}
    return {
        "views": [view.entry for view in views],
        "figures": figures,
        "libraries": libraries,
        "css": css,
    }, files


def html_of(index: Mapping[str, Any]) -> str:
    parts = {"index": json.dumps(index, ensure_ascii=False), "script": script("site/site.js")}
    # Both hold text only inside strings, where this escape means the same.
    before, middle, after = html_template("site.html").split("/* text */")
    escaped = {name: text.replace("<", "\\u003c") for name, text in parts.items()}
    return before + escaped["index"] + middle + escaped["script"] + after


def _along(
    page: Page, own: Update, name: str, budget: Budget, is_wanted: Callable[[], bool]
) -> dict[float, Snapshot]:
    """Return snapshots at as many other, evenly spread positions of a slider as the budget allows."""
    positions, started = slider_positions(page.model, name), time.thread_time()
    found: dict[float, Snapshot] = {}
    for count in reversed(_POSITION_COUNTS):
        if found:
            share = min(count, len(positions)) / len(found)
            spent, size = time.thread_time() - started, len(zlib.compress(packet([*found.values()])[0], 1))
            if spent * share > budget.seconds or size * share > budget.size or not is_wanted():
                break
        spread = {positions[round(at)] for at in np.linspace(0, len(positions) - 1, count)}
        chosen = sorted(spread - {getattr(page.model, name), *found})
        computed = zip(chosen, snapshots_along(page, name, chosen, own), strict=True)
        found |= {position: snapshot for position, snapshot in computed if snapshot}
        if not found and count > 20:
            break
    return found or _neighbours(page, name, positions, budget.neighbours)


def _neighbours(page: Page, name: str, positions: Sequence[float], count: int) -> dict[float, Snapshot]:
    """Return snapshots a visible step to either side of a slider's own position."""
    own, coarse = getattr(page.model, name), positions[:: max(1, len(positions) // 12)]
    chosen = [*[at for at in coarse if at < own][-1:], *[at for at in coarse if at > own][:1]][:count]
    computed = zip(chosen, snapshots_along(page, name, chosen, long_too=True), strict=True)
    return {position: snapshot for position, snapshot in computed if snapshot}


def _layouts(snapshots: Iterable[Snapshot]) -> set[Piece]:
    return {chart["layout"] for one in snapshots for chart in one.get("charts", ()) if "layout" in chart}


def _add(files: dict[str, bytes], content: Any) -> str:
    return _named(files, zlib.compress(packet(content)[0]))


def _named(files: dict[str, bytes], data: bytes) -> str:
    """A file is named by its content, so no cache ever holds an old one."""
    name = hashlib.sha1(data, usedforsecurity=False).hexdigest()[:20] + ".bin"
    files[name] = data
    return name


@cache
def _library(name: str) -> bytes:
    # Compressed here, since a plain file server may not do it.
    return zlib.compress(library_files()[name].read_bytes())
