"""One visitor's lab: which page is open, and what each message from the browser does. It needs no Panel."""

import asyncio
import zlib
from collections.abc import Mapping, Sequence
from concurrent.futures import Future
from contextlib import AbstractContextManager, nullcontext, suppress
from typing import Any, assert_never

import param
from cachetools import LRUCache

from dashboard.components.packets import Piece, packet
from dashboard.lessons.paper import packed_gallery
from dashboard.lessons.reading import Lesson
from dashboard.links.query import (
    Link,
    parse_link,
    parted,
    quoted,
    read_typed,
    read_value,
    read_values,
    unlinked,
    write_fields,
    write_link,
    write_values,
)
from dashboard.messages import Chrome, ForVisit, News, Reply, State, is_for_questions, is_for_visit
from dashboard.pages import PAGES
from dashboard.pages.base import Page, Slot
from dashboard.questions.asking import Questions
from dashboard.shell.chrome import FrameLayout, describe_chrome, with_lesson_step
from dashboard.shell.controls import describe_controls
from dashboard.work.ahead import Ahead
from elastica import InputError

_MOST_AHEAD = 64
_MOST_UNLINKED_BYTES = 20_000_000


class Screen:
    """Where a visit is shown. This one shows nothing."""

    def show_page(self, page: Page, pictures: Sequence[Any], tools: Sequence[Any]) -> None: ...

    def show_plots(self, page: Page) -> None: ...

    def send(self, news: News) -> None: ...

    def reply(self, content: Reply) -> None: ...

    def batch(self) -> AbstractContextManager[None]:
        return nullcontext()

    def figure(self, layout: Piece) -> Future[Piece] | None:
        """Start on the figure of a chart that the frame draws itself. With None, the browser has it already."""
        return None

    def is_connected(self) -> bool:
        return True


class Visit:
    """The whole lab, or with `only`, one page by itself."""

    def __init__(
        self,
        query: str,
        lessons: Mapping[str, Lesson],
        only: Page | None = None,
        standalone: bool = False,
        screen: Screen | None = None,
    ) -> None:
        self.name, self.link, self.lessons, self.screen = "", Link(), lessons, screen or Screen()
        self.page: Page
        self._only, self._standalone = only, standalone
        self._left: dict[str, dict[str, Any]] = {}
        self._memories: dict[str, dict[str, Any]] = {}
        # What this visitor's links left out, so that Back and the tabs return to the whole of it.
        self._unlinked: LRUCache[str, dict[str, bytes]] = LRUCache(
            _MOST_UNLINKED_BYTES, lambda kept: 10_000 + sum(map(len, kept.values()))
        )
        self._notes: list[str] = []
        self._received = self._acknowledged = self._entry = 0
        self._first_values = only.model.values() if only else {}
        self._chrome: tuple[Chrome, Piece[Chrome]] | None = None
        self._ahead, self.questions = Ahead(), Questions(self.screen, self.publish)
        self._sending_ahead: asyncio.Task[None] | None = None
        self.open(parse_link(query))

    def open(self, link: Link) -> None:
        """Show what a link names, with a note on each part that is wrong."""
        link = with_lesson_step(link, self.lessons)
        name = link.page or "shape"
        if self._only:
            name = type(self._only).__name__.removesuffix("Page").lower()
        elif name not in PAGES:
            link.notes.append(
                f"The link's page {quoted(name)} does not exist. The pages are {', '.join(PAGES)}."
            )
            name = "shape"
        page_class = type(self._only) if self._only else PAGES[name].load()
        fields, asked = parted(link.fields)
        values, notes = read_values(page_class.model_class, fields)
        self.link, values = link, {**self._first_values, **values}
        if self._unlinked:
            values |= self._unlinked.get(write_link(name, page_class.model_class(**values).values()), {})
        self._notes = [*link.notes, *notes][:8]
        with self.screen.batch():
            if name != self.name:
                self._replace_page(name, self._only or page_class(), values)
            else:
                self.page.model.reset(values)
            self._notes = [*self._notes, *self.questions.open(asked)][:8]
            self.page.live.look(link.camera, link.time)
            self.publish()

    def query(self, values: Mapping[str, Any]) -> str:
        """Return the link to this page, or this lesson's step, at some values."""
        place: dict[str, Any] = (
            {"lesson": self.link.lesson, "step": self.link.step} if self.link.lesson else {}
        )
        link = write_link(self.name, values, **place)
        return "&".join(filter(None, (link, write_fields(self.questions.fields(values, len(link))))))

    def news(self) -> News:
        """Return all that the frame shows, beside the page's views."""
        model, live = self.page.model, self.page.live
        values, shown = model.values(), live.snapshot
        if kept := unlinked(values):
            self._unlinked[write_link(self.name, values)] = kept
        takers = (entry.name for entry in PAGES.values() if entry.accepts(shown))
        state: State = {
            "notes": shown.get("notes", []),
            "downloads": shown.get("downloads", []),
            "playable": shown.get("playable", False),
            "working": live.progress,
            "error": live.failure,
            "stale": live.stale,
            "values": {name: text for name, text in write_values(values).items() if name != "vertices"},
            "link": self.query(values),
            "preset": model.current_preset(),
            "targets": [name for name in takers if name != self.name and not self._only],
            "warnings": self._notes,
            "backdrop": live.background.update.done,
            "entry": self._entry,
            "acknowledged": self._acknowledged,
        }
        chrome = describe_chrome(self.name, self.page, self.link, self.lessons, self._layout)
        # With a lesson's images it is too large to pack at every move.
        if not self._chrome or chrome != self._chrome[0]:
            self._chrome = chrome, Piece.of(chrome)
        controls, questions = Piece.of(describe_controls(model)), self.questions.news()
        return {"chrome": self._chrome[1], "controls": controls, "state": state, "questions": questions}

    def publish(self) -> None:
        """Send the news. A message counts as answered once there is news of its values."""
        live = self.page.live
        if not live.awaits_news:
            self._acknowledged = self._received
        if self._received and live.progress and not self.screen.is_connected():
            live.cancel()
        self.screen.send(self.news())

    def close(self) -> None:
        self.questions.close()
        if self._sending_ahead:
            self._sending_ahead.cancel()
        if live := vars(self.page).get("live"):
            live.close()

    def handle(self, message: dict[str, Any]) -> None:
        """Act on a message from web/frame/frame.js. A message that makes no sense is dropped."""
        with self.screen.batch():
            if is_for_visit(message):
                self._act(message)
            elif is_for_questions(message):
                self.questions.handle(message)
            if isinstance(message.get("serial"), int):
                self._received = message["serial"]
                if not self.page.live.awaits_news:
                    self.publish()

    def go(self, link: Link) -> None:
        """Open a link as a new entry in the browser's history."""
        self._entry += 1
        self.open(link)

    def _act(self, message: ForVisit) -> None:
        live, link = self.page.live, self.link
        match message["type"]:
            case "set":
                self._set((message.get("played") or {}) | message["values"])
            case "ahead":
                if self._sending_ahead:
                    self._sending_ahead.cancel()
                asked = message["name"], message["positions"][:_MOST_AHEAD], message["token"]
                self._sending_ahead = asyncio.create_task(self._send_ahead(*asked))
            case "preset":
                if message["name"] in self.page.model.presets:
                    self._notes, self._entry = [], self._entry + 1
                    self.page.model.choose_preset(message["name"])
                    live.look()
            case "reset":
                self.go(Link(lesson=link.lesson, step=link.step) if link.lesson else Link(self.name))
            case "open":
                self.go(parse_link(message["query"]))
            case "return":
                self.open(parse_link(message["query"]))
            case "page":
                if (name := message["name"]) in PAGES and name != self.name:
                    self.go(Link(name, write_values(self._left.get(name, {}))))
            case "leave-lesson":
                link.lesson, self._entry = None, self._entry + 1
            case "plots":
                self.screen.show_plots(self.page)
            case "gallery":
                self.screen.reply({"type": "gallery", "token": message["token"], "packed": packed_gallery()})
            case "cancel":
                self.questions.stop()
                live.cancel()
            case "resume":
                live.resume()
            case unknown:
                assert_never(unknown)

    def _controls(self) -> set[str]:
        model = self.page.model
        return {*model.main, *(name for names in model.sections.values() for name in names)}

    def _set(self, texts: Mapping[str, str | float]) -> None:
        model, values, notes = self.page.model, {}, []
        for name in self._controls() & texts.keys():
            declared, text = model.declaration(name), str(texts[name])
            try:
                values[name] = read_typed(declared, text)
            except InputError as error:
                notes.append(f"{model.label(name)} was not set to {quoted(text)}: {error}.")
        self._notes = notes
        model.param.update(values)

    async def _send_ahead(self, name: str, texts: list[str], token: int) -> None:
        page, positions = self.page, []
        if name in self._controls() and isinstance(declared := page.model.declaration(name), param.Number):
            with suppress(InputError):
                positions = [read_value(declared, text) for text in texts]
        found = await self._ahead.along(page, page.live.background, name, positions)
        finished = self.questions.finished_along(name, found)
        packed = await asyncio.to_thread(lambda: zlib.compress(packet([*finished])[0], 3))
        self.screen.reply({"type": "ahead", "token": token, "packed": packed})

    def _replace_page(self, name: str, page: Page, values: dict[str, Any]) -> None:
        if self.name:
            left = self.page.model
            self._left[self.name] = {field: getattr(left, field) for field in left.fields()}
            self._left[self.name] |= self.questions.fields(left.values())
            self.close()
        page.model.param.update(values)
        self.name, self.page = name, page
        self.questions.turn_to(page)
        page.live.memory = self._memories.setdefault(name, {})
        pictures, tools = page.pictures(), page.tools()
        views = [one.view if isinstance(one, Slot) else "" for one in pictures]
        self._layout = FrameLayout(views, len(tools), has_tabs=not self._only, is_standalone=self._standalone)
        self.screen.show_page(page, pictures, tools)
        page.live.param.watch(self._hear, ["revision", "entry"])

    def _hear(self, *events: Any) -> None:
        if events[0].name == "entry":
            self._entry += 1
        else:
            self.publish()
