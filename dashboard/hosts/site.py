"""Write the lab as plain files: every page's first view, every preset and every lesson step."""

import json
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

from threadpoolctl import threadpool_limits
from tqdm import tqdm

from dashboard.links.query import write_link
from dashboard.pages import PAGES
from dashboard.shell.document import load_lessons
from dashboard.shell.stored import Budget, StoredView, assemble, html_of, store_view
from dashboard.shell.visit import Visit
from dashboard.views.figures import figure_of
from elastica import ElasticaError, InputError, __version__
from elastica.io.disk import save

# It lists what a build wrote, which is all that the next one may replace.
MANIFEST = "elastica-site.json"
_FOR_A_PRESET = Budget(seconds=0.6, size=250_000, neighbours=1)
# A page's first view and a lesson's steps are used most.
_FOR_OTHERS = Budget(seconds=0.6, size=300_000, neighbours=2)
_MOST_PROCESSES = 8


def site_queries(lessons: Path | None) -> list[str]:
    """Return the links of all the views. Each page's first view comes before its others."""
    queries = []
    for name, entry in PAGES.items():
        model_class = entry.load().model_class
        for preset in (None, *model_class.presets):
            model = model_class()
            if preset:
                model.choose_preset(preset)
            queries.append(write_link(name, model.values()))
    for name, lesson in load_lessons(lessons).items():
        queries += [write_link("", {}, lesson=name, step=step) for step in range(1, len(lesson.steps) + 1)]
    return list(dict.fromkeys(queries))


def write_site(
    folder: Path, lessons: Path | None = None, queries: list[str] | None = None
) -> tuple[int, int]:
    """Write the site, or only some of its views. Return the number of views, and of bytes.

    An earlier site in the folder stays whole until the new one is complete.
    """
    earlier = _earlier_files(folder)
    views = _computed(queries or site_queries(lessons), lessons)
    index, data = assemble(views)
    files = {f"data/{name}": content for name, content in data.items()} | {
        "index.html": html_of(index).encode()
    }
    (folder / "data").mkdir(parents=True, exist_ok=True)

    def manifest(names: set[str]) -> list[tuple[Path, bytes]]:
        listed = {"format": 1, "written by": f"elastica-lab {__version__}", "files": sorted(names)}
        return [(folder / MANIFEST, json.dumps(listed, indent=0).encode())]

    save(manifest(earlier | files.keys()))
    save((folder / name, content) for name, content in files.items())
    for path in (folder / "data").iterdir():
        if f"data/{path.name}" in earlier - files.keys():
            path.unlink()
    save(manifest(set(files)))
    return len(views), sum(map(len, files.values()))


def _earlier_files(folder: Path) -> set[str]:
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    if not folder.exists() or all(path.name.startswith(".") for path in folder.iterdir()):
        return set()
    try:
        return set(json.loads((folder / MANIFEST).read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        raise InputError(
            f"{folder} holds files that elastica-lab did not write, and was left as it is; choose a new or empty folder"
        ) from None


def _computed(queries: list[str], lessons: Path | None) -> list[StoredView]:
    count = min(os.cpu_count() or 1, len(queries), _MOST_PROCESSES)
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"))
    try:
        futures = [pool.submit(_store, query, lessons) for query in queries]
        for done in tqdm(
            as_completed(futures), "Computing the views", len(futures), unit="view", mininterval=1
        ):
            for layout in done.result().layouts:
                figure_of(layout)
        return [future.result() for future in futures]
    finally:
        pool.shutdown(cancel_futures=True)


def _store(query: str, lessons: Path | None) -> StoredView:
    threadpool_limits(1)
    visit = Visit(query, load_lessons(lessons))
    model = visit.page.model
    is_preset = not visit.link.lesson and model.values() != type(model)().values()
    try:
        return store_view(visit, _FOR_A_PRESET if is_preset else _FOR_OTHERS)
    except ElasticaError as error:
        raise InputError(f"?{query} has no result: {error}") from None
