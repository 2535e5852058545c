"""What a visitor takes away: a link, files, Python lines, or the curve to another page.

All of it comes from the result on show, and waits while a change is on its way.
"""

import asyncio
import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Any, Unpack, assert_never

from dashboard.components.vector import FIGURE_FILES, figure_file
from dashboard.limits import MAX_LINK_CHARACTERS
from dashboard.links.query import Link, parse_link, parted, unlinked, write_link, write_value
from dashboard.messages import Answer, ForTaking, TakeFile
from dashboard.pages import PAGES
from dashboard.pages.base import Page
from dashboard.shell.sharing import addresses, sharing
from dashboard.shell.visit import Visit
from dashboard.work.loop import off_the_loop
from dashboard.work.outcomes import Snapshot, collected_notes, explain, sentence
from elastica import InputError
from elastica.io import encode, table_to_csv

# A web page can take seconds, which other files should not wait for.
_file_writer, _page_writer = ThreadPoolExecutor(2, "download"), ThreadPoolExecutor(1, "web-page")
_WEB_PAGE = "page.html"
_MOST_BASE_CHARACTERS = 2000
# It is given a way to ask whether its file is still wanted, and returns the bytes and notes.
Writer = Callable[[Callable[[], bool]], tuple[bytes, list[str]]]


@dataclass(frozen=True)
class OnShow:
    """The view that a visitor sees: a copy of the page with its result, and their camera."""

    page: Page
    result: Any
    snapshot: Snapshot
    query: str
    camera: tuple[float, ...] | None
    paused_at: float | None
    size: list[float] | None


class Taking:
    """Answers a visitor's requests for these."""

    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self.writing: asyncio.Task[None] | None = None

    def handle(self, message: ForTaking) -> None:
        live = self._visit.page.live
        # A link names values, so it need not wait for the end of long work whose picture is already on show.
        if message["type"] == "share" and live.snapshot and not live.stale and not live.awaits_news:
            self._answer(message)
        else:
            live.when_settled(lambda: self._answer(message))

    def stop(self) -> None:
        if self.writing:
            self.writing.cancel()

    def _answer(self, message: ForTaking) -> None:
        visit = self._visit
        live, time = visit.page.live, message.get("time")
        if not live.snapshot:
            return self._reply(message, error="There is no result on show yet.")
        page = live.page_on_show(time if time is not None and math.isfinite(time) else None)
        viewpoint = parse_link(message.get("viewpoint", ""))
        shown = OnShow(
            page,
            live.result,
            live.snapshot,
            visit.query(live.values),
            viewpoint.camera,
            viewpoint.time,
            message.get("size"),
        )
        caveat = self._caveat()
        try:
            match message["type"]:
                case "share":
                    self._share(message, shown, caveat)
                case "python":
                    self._reply(message, code=page.python(shown.result), caveat=caveat)
                case "download":
                    self._download(message, shown, caveat)
                case "handover":
                    if message["name"] in PAGES:
                        visit.go(_handed_over(message["name"], shown, caveat))
                        self._reply(message)
                case unknown:
                    assert_never(unknown)
        except Exception as error:
            self._reply(message, error=explain(error))

    def _share(self, message: ForTaking, shown: OnShow, caveat: str) -> None:
        """Answer with the link, and with that to the published site too, if there is such a site."""
        live, viewpoint = self._visit.page.live, message.get("viewpoint", "")[:MAX_LINK_CHARACTERS]
        if unlinked(live.values):
            caveat += " Your curve is too fine for a link, so this one holds a rounded or coarser copy."
        base = message.get("base", "")[:_MOST_BASE_CHARACTERS]
        answer: Answer = {
            **sharing(f"{base}?{shown.query}{'&' * bool(viewpoint)}{viewpoint}"),
            "caveat": caveat,
        }
        if not addresses.published or not shown.snapshot["picture"]:
            return self._reply(message, **answer)
        from dashboard.shell.published import published_link  # A site's engine has no network.

        view = shown.query, viewpoint, shown.snapshot, shown.page.time, not live.progress
        off_the_loop(
            partial(published_link, addresses.published, *view),
            lambda link: self._reply(message, **answer | {"published": link()}),
        )

    def _download(self, message: TakeFile, shown: OnShow, caveat: str) -> None:
        name, file = self._visit.name, message["file"]
        if file == "tour.html" and "lesson" in message:
            is_built_in = name in PAGES and type(shown.page) is PAGES[name].load()
            self._write(
                partial(_tour, message["lesson"], None if is_built_in else shown.page), file, message, ""
            )
        else:
            self._write(partial(_file, shown, file), file, message, caveat)

    def _caveat(self) -> str:
        """Say how what is taken differs from what the controls ask for."""
        live, model = self._visit.page.live, self._visit.page.model
        if not live.failure:
            return ""
        if not live.stale:
            return "The work stopped early, so this is only the part on show."
        changed = (
            name
            for name, value in live.values.items()
            if value != getattr(model, name) and name != "vertices" and not isinstance(value, bytes)
        )
        named = [f"{model.label(name)} = {write_value(live.values[name])[:20]}" for name in changed]
        about = f": {', '.join(named[:4])}" if named else ""
        return f"The newest values have no result, so this is the picture on show{about}."

    def _write(self, writer: Writer, file: str, message: ForTaking, caveat: str) -> None:
        """Write a file in a thread, one at a time for each visitor."""
        if self.writing and not self.writing.done():
            raise InputError("the last file is still being written")
        name, pool = f"{self._visit.name}-{file}", _page_writer if file.endswith(".html") else _file_writer

        def is_wanted() -> bool:
            return not (self.writing and self.writing.cancelled())

        async def deliver() -> None:
            try:
                data, notes = await asyncio.get_running_loop().run_in_executor(pool, writer, is_wanted)
            except Exception as error:
                return self._reply(message, error=explain(error))
            self._reply(message, name=name, content=data, notes=[*map(sentence, notes)], caveat=caveat)

        self.writing = asyncio.create_task(deliver())

    def _reply(self, message: ForTaking, **content: Unpack[Answer]) -> None:
        self._visit.screen.reply({"type": message["type"], "token": message.get("token"), **content})


def _file(shown: OnShow, file: str, is_wanted: Callable[[], bool]) -> tuple[bytes, list[str]]:
    page, result = shown.page, shown.result
    if file == _WEB_PAGE:
        from dashboard.shell.webpage import web_page  # It needs Panel's scripts.

        values, asked = page.model.values(), parted(parse_link(shown.query).fields)[1]
        html, notes = web_page(page, values, shown.camera, result, is_wanted, shown.paused_at, asked)
        return html.encode(), notes
    if file in FIGURE_FILES and shown.snapshot["picture"]:
        return figure_file(file, shown.snapshot["picture"], shown.camera, page.time, shown.size)
    if file == "numbers.csv":
        return table_to_csv(page.table(result)), []
    for download in page.downloads(result):
        if (suffix := file.removeprefix(download.stem)) in download.suffixes:
            return encode(download.value() if callable(download.value) else download.value, suffix)
    raise InputError("that file is no longer on offer")


def _tour(markdown: str, only: Page | None, is_wanted: Callable[[], bool]) -> tuple[bytes, list[str]]:
    from dashboard.shell.tours import tour_page  # It needs Panel's scripts.

    html, notes = tour_page(markdown, only, is_wanted)
    return html.encode(errors="replace"), notes


def _handed_over(name: str, shown: OnShow, caveat: str) -> Link:
    """Return the link that shows a curve on another page, with no more vertices than that page takes."""
    page, model = shown.page, PAGES[name].load().model_class
    with collected_notes() as warned:
        source = page.handover(shown.result) or {}
    notes = [*filter(None, [caveat]), *warned]
    if page.time and source.get("source") not in PAGES[name].takes:
        page.time = None
        source = page.handover(shown.result) or {}
        notes = [*filter(None, [caveat]), "This page solves for its curve, so it has the one at time 0."]
    values = {**source, **model.on_arrival}
    if "n" in values:
        low, high = model.declaration("n").bounds
        values["n"] = min(max(source["n"], low), high)
        if values["n"] != source["n"]:
            notes.append(
                f"This page takes {low} to {high} vertices, so n went from {source['n']} to {values['n']}."
            )
    link = parse_link(write_link(name, values))
    link.notes += notes
    return link
