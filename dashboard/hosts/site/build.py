"""Compute a site's views, find out which of them its engine can compute too, and write it all."""

import pickle
import zlib
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Future, ProcessPoolExecutor, as_completed
from dataclasses import dataclass, replace
from importlib import metadata
from pathlib import Path
from typing import Any

from tqdm import tqdm

from dashboard.hosts.engine.packing import licences, own_code
from dashboard.hosts.engine.parts import NoEngine, find_parts
from dashboard.hosts.site.abilities import Abilities, agrees, try_engine
from dashboard.hosts.site.contents import Wanted, pages_used, site_lessons, site_queries
from dashboard.hosts.site.folder import Files, SiteFolder, key_of
from dashboard.hosts.site.workers import store, workers
from dashboard.lessons.reading import Lesson
from dashboard.links.query import parse_link, write_link
from dashboard.pages import PAGES
from dashboard.shell.binding import assemble, html_of
from dashboard.shell.positions import Budget
from dashboard.shell.stored import StoredView, add_file
from dashboard.views.assets import script

# The size is what counts. The seconds are far more than a built-in page needs, so every machine stores the same.
_FOR_A_PRESET = Budget(seconds=5, size=250_000, neighbours=1)
# A page's first view and a lesson's steps are used most.
_FOR_OTHERS = Budget(seconds=5, size=300_000, neighbours=2)
LICENCES = "engine-licences.txt"


@dataclass(frozen=True)
class Report:
    """How many views and bytes were written, which pages compute wholly or in part, and what is missing."""

    views: int
    size: int
    computing: list[str]
    partly: list[str]
    notes: list[str]


def write_site(
    folder: Path,
    lessons: Path | None = None,
    queries: Sequence[str] | None = None,
    only_lessons: bool = False,
    public_url: str = "",
    engine: Path | bool = True,
) -> Report:
    """Write the site, or only some of its views. An earlier site in the folder stays whole until then.

    `engine` is a folder of the engine's files, or whether to fetch them.
    """
    site, taught = SiteFolder(folder), site_lessons(lessons, only_lessons)
    pages = pages_used(taught) if only_lessons else list(PAGES)
    wanted = [Wanted.of(query, taught) for query in queries or site_queries(taught, pages)]
    pages = [name for name in pages if any(one.page == name for one in wanted)]
    notes, abilities = [], Abilities()
    with workers() as pool:
        views = _Views(site, taught, pool)
        # These need their sliders in any case, so they need not wait for the engine's trial.
        views.start((one for one in wanted if not one.is_preset and not one.is_long), abilities)
        try:
            if engine:
                parts = find_parts(None if engine is True else engine)
                abilities = try_engine(site, parts, [one.link for one in wanted if one.page in pages])
        except NoEngine as error:
            notes.append(f"the site has no engine, and only shows stored views: {error}")
        views.start(wanted, abilities)
        views.finish()
        for one in wanted:
            if abilities.computes(one.link) and not agrees(
                views.of(one)["readouts"], abilities.readouts[one.link]
            ):
                del abilities.readouts[one.link]
                notes.append(f"{one.name} stays stored, since the engine gives other numbers")
        views.start(wanted, abilities)
        views.finish()

    stored = [view for one in wanted for view in views.stored(one, abilities)]
    index, data = assemble(stored, public_url)
    index["pages"] = pages
    if only_lessons:
        index["start"] = write_link("", {}, lesson=next(iter(taught)))
    partly = [
        name for name in pages if any(one.page == name and abilities.computes(one.link) for one in wanted)
    ]
    whole = [
        name for name in partly if abilities.computes(next(one.link for one in wanted if one.page == name))
    ]
    files = {}
    if partly:
        recorded = dict.fromkeys(views.of(one)["backdrop"] for one in wanted if abilities.computes(one.link))
        settings = dict(taught), partly, [zlib.decompress(data[name]) for name in recorded if name]
        index["engine"] = _described(abilities, settings, data) | {"pages": partly, "takers": whole}
        files[LICENCES] = licences(parts)
    files |= {f"data/{name}": content for name, content in data.items()} | {
        "index.html": html_of(index).encode()
    }
    site.write(files, {"computes": partly})
    size = sum(map(len, files.values()))
    return Report(len(wanted), size, whole, [name for name in partly if name not in whole], notes)


def _described(abilities: Abilities, settings: Any, data: Files) -> dict[str, Any]:
    """Add the engine's files to the site's, and return its entry in the index."""
    roles = abilities.files | {"settings": zlib.compress(pickle.dumps(settings))}
    return {
        "script": script("engine/worker.js"),
        "files": {role: add_file(data, content) for role, content in roles.items()},
        "size": sum(len(content) for role, content in roles.items() if not role.startswith("+")),
        "options": abilities.lacking_options,
        "lacking": abilities.lacking_files,
    }


class _Views:
    """Has the workers store each view, unless the last build did so from the same inputs."""

    def __init__(self, site: SiteFolder, lessons: Mapping[str, Lesson], pool: ProcessPoolExecutor) -> None:
        self._site, self._lessons, self._pool = site, dict(lessons), pool
        listing = [(name, lesson.title, lesson.summary) for name, lesson in lessons.items()]
        self._common = key_of(own_code(), listing, *map(metadata.version, ("numpy", "scipy")))
        self._keys: dict[Wanted, str] = {}
        self._done: dict[str, tuple[Any, Files]] = {}
        self._running: dict[str, Future[tuple[Any, Files]]] = {}

    def start(self, views: Iterable[Wanted], abilities: Abilities) -> None:
        # Long work goes first, so that no core is left with it alone at the end.
        for one in sorted(views, key=lambda one: not one.is_long):
            budget: Budget | None = _FOR_A_PRESET if one.is_preset else _FOR_OTHERS
            if abilities.computes(one.link) and (one.is_preset or one.is_long):
                budget = None if one.is_preset else replace(_FOR_OTHERS, neighbours=1)
            lesson = self._lessons.get(parse_link(one.query).lesson or "")
            key = self._keys[one] = key_of(self._common, one.query, lesson, budget)
            if key not in self._done and key not in self._running:
                if recalled := self._site.recall(key):
                    self._done[key] = recalled
                else:
                    self._running[key] = self._pool.submit(store, one, self._lessons, budget)

    def finish(self) -> None:
        if running := self._running:
            for done in tqdm(
                as_completed(running.values()),
                "Computing the views",
                len(running),
                unit="view",
                mininterval=1,
            ):
                done.result()
        self._done |= {key: self._site.keep(key, *future.result()) for key, future in running.items()}
        self._running = {}

    def of(self, view: Wanted) -> dict[str, Any]:
        return self._done[self._keys[view]][0]

    def stored(self, view: Wanted, abilities: Abilities) -> list[StoredView]:
        """A further view counts as its step does, or else as its page's first view."""
        about, files = self._done[self._keys[view]]
        firsts = {one.page: one for one in reversed(self._keys) if not one.is_preset}
        like = (
            view if entry["page"] == view.page else firsts.get(entry["page"]) for entry in about["entries"]
        )
        return [
            StoredView(
                {
                    **entry,
                    "computes": bool(one and abilities.computes(one.link)),
                    "isLong": one and one.is_long,
                },
                files,
            )
            for entry, one in zip(about["entries"], like, strict=True)
        ]
