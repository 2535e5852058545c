"""What the build asks the engine. All of this runs inside it, through web/engine/trial.js."""

import json
import marshal
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from importlib import import_module
from importlib.util import MAGIC_NUMBER
from typing import Any

import param

from dashboard.components.packets import pack
from dashboard.components.vector import FIGURE_FILES, figure_file
from dashboard.links.query import parse_link, write_value
from dashboard.pages import PAGES
from dashboard.pages.base import Page
from dashboard.shell.trying import page_of, tried
from elastica import ElasticaError
from elastica.io import encode


def answer(call: str) -> bytes:
    name, *arguments = json.loads(call)
    trials: dict[str, Callable[..., Any]] = {"compiled": compiled, "abilities": abilities}
    return pack(trials[name](*arguments))


def compiled() -> dict[str, bytes]:
    """Return the bytecode of each module that a visit imports, by the path of its source."""
    # numpy.ma must be compiled like the rest of NumPy, since it checks their docstrings.
    pages = (f"dashboard.pages.{page}" for page in PAGES)
    for name in ("dashboard.hosts.engine.session", "numpy.random", "numpy.ma", *pages):
        with suppress(ModuleNotFoundError):
            import_module(name)
    found = {}
    for module in list(sys.modules.values()):
        spec = getattr(module, "__spec__", None)
        if spec and str(spec.origin).endswith(".py"):
            path = spec.origin.split("site-packages/")[-1].split(".zip/")[-1]
            code = compile(spec.loader.get_data(spec.origin), path, "exec", dont_inherit=True, optimize=2)
            found[path] = MAGIC_NUMBER + bytes(12) + marshal.dumps(code)
    return found


def abilities(queries: Sequence[str]) -> dict[str, Any]:
    """Return what the engine makes of some views, and the options and kinds of file that it must not offer.

    A view's outcome is its readouts, or none if it is long work, or the text of its failure.
    """
    outcomes: list[Any] = []
    working: set[str] = set()
    failing: dict[tuple[str | None, str], None] = {}
    files: dict[str, bool] = {}
    for query in queries:
        try:
            page = page_of(query)
            result, snapshot = tried(page)
        except Exception as error:
            outcomes.append(f"{type(error).__name__}: {error}")
            continue
        is_whole = not page.model.is_long(page.inputs)
        outcomes.append([[one["label"], one["value"]] for one in snapshot["readouts"]] if is_whole else [])
        for choice, work in _options(page):
            # Pages share most choices, such as those of a curve, and one that works for any is taken to work for all.
            if choice in working or _has_its_packages(work):
                working.add(choice)
            else:
                failing[parse_link(query).page, choice] = None
        for key, work in _files(page, result, snapshot):
            files[key] = files.get(key) or _has_its_packages(work)
    return {
        "outcomes": outcomes,
        "options": [f"{page} {choice}" for page, choice in failing if choice not in working],
        "files": [name for name, works in files.items() if not works],
    }


def _options(page: Page) -> Iterator[tuple[str, Callable[[], Any]]]:
    """Yield each choice of a menu or a switch, with the work that it leads to from this view."""
    values = page.model.values()
    for name in values:
        declared, choices = page.model.declaration(name), []
        if isinstance(declared, param.Boolean | param.Selector):
            choices = (
                [*page.model.options(name).values()]
                if isinstance(declared, param.Selector)
                else [False, True]
            )
        for choice in choices:
            changed = {**values, name: [choice] if isinstance(declared, param.ListSelector) else choice}
            yield f"{name}={write_value(choice)}", lambda to=changed: tried(page.at(to))  # type: ignore[misc]


def _files(page: Page, result: Any, snapshot: Mapping[str, Any]) -> Iterator[tuple[str, Callable[[], Any]]]:
    for file in FIGURE_FILES if snapshot["picture"] else ():
        yield file, lambda file=file: figure_file(file, snapshot["picture"], None, None, None)  # type: ignore[misc]
    for one in page.downloads(result):
        for suffix in one.suffixes:
            yield one.stem + suffix, lambda v=one.value, s=suffix: encode(v() if callable(v) else v, s)  # type: ignore[misc]


def _has_its_packages(work: Callable[[], Any]) -> bool:
    try:
        with suppress(ElasticaError):  # The server would refuse that too.
            work()
    except ImportError:
        return False
    return True
