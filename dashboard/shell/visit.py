"""One visitor's lab: which page is open, and what each message from the browser does."""

from collections.abc import Mapping
from typing import Any

import panel as pn
import param

from dashboard.components.batching import batched
from dashboard.components.controls import describe_controls
from dashboard.components.frame import Frame
from dashboard.components.text import to_html
from dashboard.models.lessons import Lesson
from dashboard.models.links import Link, parse_link, quoted, read_value, read_values, write_link, write_value
from dashboard.pages import PAGES
from dashboard.pages.base import Page
from dashboard.shell import takeaway
from dashboard.shell.display import Display
from elastica import InputError


class Visit:
    """The whole lab, or with `only`, one page by itself. A `standalone` one leaves the address alone."""

    def __init__(
        self, query: str, lessons: Mapping[str, Lesson], only: Page | None = None, standalone: bool = False
    ) -> None:
        self.frame = Frame(self.handle, standalone)
        self.name = ""
        self.display: Display
        self._lessons, self._only, self._standalone = lessons, only, standalone
        self._document = pn.state.curdoc
        self._link = Link()
        self._left: dict[str, dict[str, Any]] = {}
        self._notes: list[str] = []
        self._has_plots = False
        self._received = self._acknowledged = 0
        self._first_values = only.model.values() if only else {}
        self.open(parse_link(query))

    @property
    def page(self) -> Page:
        return self.display.page

    def open(self, link: Link) -> None:
        """Show what a link names, with a note on each part that is wrong."""
        link = self._with_lesson_step(link)
        name = link.page or "shape"
        if self._only:
            name = type(self._only).__name__.removesuffix("Page").lower()
        elif name not in PAGES:
            link.notes.append(
                f"The link's page {quoted(name)} does not exist. The pages are {', '.join(PAGES)}."
            )
            name = "shape"
        page_class = type(self._only) if self._only else PAGES[name].load()
        values, notes = read_values(page_class.model_class, link.fields)
        self._link, values = link, {**self._first_values, **values}
        self._notes = notes = [*link.notes, *notes][:8]
        with batched():
            if name != self.name:
                self._replace_page(name, self._only or page_class(), values)
            else:
                self.page.model.reset(values)
                if self.page.inputs != self.page.model.inputs():
                    scene = self.page.scene
                    self.display.on_next_result = lambda: scene.look(link.camera, link.time)
            self.page.scene.look(link.camera, link.time)
            self.publish()

    def publish(self) -> None:
        """Send the frame everything that it shows. A message counts as answered once its result is in."""
        if not self.display.awaits_update:
            self._acknowledged = self._received
        if self._received and not self.display.update.done and not self._is_connected():
            self.display.cancel()
        model, link = self.page.model, self._link
        values, summary = model.values(), self.display.summary()
        reserved: dict[str, Any] = {"lesson": link.lesson, "step": link.step} if link.lesson else {}
        source = summary.pop("handover")
        state = {
            **summary,
            "values": {name: write_value(value) for name, value in values.items() if name != "vertices"},
            "link": write_link(self.name, values, **reserved),
            "preset": model.current_preset(),
            "targets": [
                entry.name for entry in PAGES.values() if source in entry.takes and entry.name != self.name
            ]
            * (not self._only),
            "warnings": self._notes,
            "acknowledged": self._acknowledged,
        }
        self.frame.publish(chrome=self._chrome(), controls=describe_controls(model), state=state)

    def close(self) -> None:
        self.display.close()

    def handle(self, message: dict[str, Any]) -> None:
        """Act on a message from web/frame.js. A message that makes no sense is dropped."""
        with batched():
            self._act(message)
            if isinstance(message.get("serial"), int):
                self._received = message["serial"]
                if not self.display.awaits_update:
                    self.publish()

    def _act(self, message: dict[str, Any]) -> None:
        match message:
            case {"type": "set", "values": dict(texts)}:
                self._set(texts)
            case {"type": "preset", "name": str(name)} if name in self.page.model.presets:
                self._notes = []
                self.page.model.choose_preset(name)
            case {"type": "reset"}:
                self.open(
                    Link(lesson=self._link.lesson, step=self._link.step)
                    if self._link.lesson
                    else Link(self.name)
                )
            case {"type": "open", "query": str(query)}:
                self.open(parse_link(query))
            case {"type": "page", "name": str(name)} if name in PAGES and name != self.name:
                self.open(parse_link(write_link(name, self._left.get(name, {}))))
            case {"type": "handover", "name": str(name)} if name in PAGES and self.display.result is not None:
                self.open(_handed_over(name, self.page.handover(self.display.result) or {}))
            case {"type": "leave-lesson"}:
                self._link.lesson = None
            case {"type": "plots"} if not self._has_plots:
                self._has_plots = True
                self.frame.fill(plots=self.page.plots())
                self.display.draw_plots()
            case {"type": "cancel"}:
                self.display.cancel()
            case {"type": "resume"}:
                self.display.resume()
            case {"type": "share", "url": str(url)}:
                self.frame.reply("share", **takeaway.sharing(url))
            case {"type": "python"} if self.display.result is not None:
                self.frame.reply("python", code=self.page.python(self.display.result))
            case {"type": "download", "file": str(file)} if self.display.result is not None:
                takeaway.send_file(self.frame, self.display, file, self.name, message.get("camera"))

    def _is_connected(self) -> bool:
        """A tab that crashes or loses its network says no goodbye, and its session lingers."""
        context = self._document and self._document.session_context
        return not context or (context.session is not None and context.session.connection_count > 0)

    def _set(self, texts: dict[Any, Any]) -> None:
        model, values, notes = self.page.model, {}, []
        controls = {*model.main, *(name for names in model.sections.values() for name in names)}
        for name in controls & texts.keys():
            declared, text = model.declaration(name), str(texts[name])
            try:
                values[name] = True if isinstance(declared, param.Event) else read_value(declared, text)
            except InputError as error:
                notes.append(f"{declared.label} was not set to {quoted(text)}: {error}.")
        self._notes = notes
        model.param.update(values)

    def _replace_page(self, name: str, page: Page, values: dict[str, Any]) -> None:
        if self.name:
            self._left[self.name] = self.page.model.values()
            self.display.close()
        page.model.param.update(values)
        self.name, self.display, self._has_plots = name, Display(page, self.publish), False
        self.frame.fill(pictures=page.pictures(), tools=page.tools(), plots=[])
        self.display.start()

    def _with_lesson_step(self, link: Link) -> Link:
        """Return a lesson step's own link, unless the address goes on to say what the visitor changed."""
        if link.lesson is None:
            return link
        if link.lesson not in self._lessons:
            link.notes.append(f"The link's lesson {quoted(link.lesson)} is not on this server.")
            link.lesson = None
            return link
        steps = self._lessons[link.lesson].steps
        if link.step > len(steps):
            link.notes.append(f"The link's step {link.step} does not exist: this lesson has {len(steps)}.")
            link.step = len(steps)
        if link.page:
            return link
        own = parse_link(steps[link.step - 1].query)
        own.lesson, own.step, own.modes, own.notes = link.lesson, link.step, link.modes, link.notes
        own.fields.update(link.fields)
        return own

    def _chrome(self) -> dict[str, Any]:
        page, link, lesson = self.page, self._link, None
        if link.lesson:
            whole = self._lessons[link.lesson]
            step = whole.steps[link.step - 1]
            lesson = {"name": link.lesson, "title": whole.title, "step": link.step, "count": len(whole.steps)}
            heading, text, formula = step.title, step.text, ""
        else:
            heading, text, formula = (
                PAGES[self.name].question if self.name in PAGES else "",
                page.text,
                page.formula,
            )
        lessons = [[name, one.title, one.summary] for name, one in self._lessons.items()]
        return {
            "page": self.name,
            "pages": []
            if self._only
            else [[entry.name, entry.title, entry.question] for entry in PAGES.values()],
            "lessons": lessons,
            "lesson": lesson,
            "modes": sorted(link.modes),
            "standalone": self._standalone,
            "heading": heading,
            "html": to_html(text),
            "formula": formula,
            "scene": page.scene in self.frame.pictures.objects,
            "pictures": len(self.frame.pictures.objects),
            "presets": list(page.model.presets),
            "plots": type(page).plots is not Page.plots and {"heading": page.plots_heading},
        }


def _handed_over(name: str, source: Mapping[str, Any]) -> Link:
    """Return the link that shows a curve on another page, with no more vertices than that page takes."""
    values, notes = dict(source), []
    if "n" in values:
        low, high = PAGES[name].load().model_class.declaration("n").bounds
        values["n"] = min(max(source["n"], low), high)
        if values["n"] != source["n"]:
            notes.append(
                f"This page takes {low} to {high} vertices, so n went from {source['n']} to {values['n']}."
            )
    link = parse_link(write_link(name, values))
    link.notes += notes
    return link
