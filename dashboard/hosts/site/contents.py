"""Which views a site has."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from dashboard.lessons.needs import needs_of
from dashboard.lessons.reading import Lesson, read_lessons
from dashboard.links.figures import FIGURES
from dashboard.links.query import parse_link, quoted, read_values, write_link
from dashboard.pages import PAGES
from dashboard.shell.chrome import with_lesson_step
from dashboard.shell.document import load_lessons
from elastica import InputError


@dataclass(frozen=True)
class Wanted:
    """A view to store: its `query`, and the same as a `link` with all its values and no lesson.

    A figure of the paper counts as a preset.
    """

    query: str
    link: str
    page: str
    is_preset: bool
    is_long: bool

    @classmethod
    def of(cls, query: str, lessons: Mapping[str, Lesson]) -> "Wanted":
        link = with_lesson_step(parse_link(query), lessons)
        page = link.page or "shape"
        model_class = PAGES[page].load().model_class
        model = model_class(**read_values(model_class, link.fields)[0])
        is_preset = link.lesson == FIGURES or (not link.lesson and model.values() != model_class().values())
        return cls(query, write_link(page, model.values()), page, is_preset, model.is_long(model.inputs()))

    @property
    def name(self) -> str:
        link = parse_link(self.query)
        return f"step {link.step} of the lesson {quoted(link.lesson)}" if link.lesson else f"?{self.query}"


def site_lessons(folder: Path | None, only_own: bool) -> Mapping[str, Lesson]:
    lessons = load_lessons(folder)
    if only_own:
        if folder is None:
            raise InputError("--only-lessons needs --lessons DIR")
        lessons = {name: lessons[name] for name in read_lessons(folder)}
    for name, step, query in _links(lessons):
        link = with_lesson_step(parse_link(query), lessons)
        if link.page and link.page not in PAGES:
            link.notes.append(f"There is no page {quoted(link.page)}.")
        if link.notes:
            fault = link.notes[0].replace("on this server", "on this site").replace("was ignored", "is wrong")
            raise InputError(
                f"step {step} of the lesson {quoted(name)} has a link that would not open. {fault}"
            )
    return lessons


def pages_used(lessons: Mapping[str, Lesson]) -> list[str]:
    """Return the pages of the lessons' steps, and of the links in their text."""
    queries = [step.query for lesson in lessons.values() for step in lesson.steps if step.query]
    queries += [query for *_, query in _links(lessons)]
    used = {with_lesson_step(parse_link(query), lessons).page or "shape" for query in queries}
    return [name for name in PAGES if name in used]


def site_queries(lessons: Mapping[str, Lesson], pages: Collection[str] = PAGES) -> list[str]:
    """Return the links of all the views. Each page's first view comes before its others."""
    queries = []
    for name in pages:
        model_class = PAGES[name].load().model_class
        for preset in (None, *model_class.presets):
            model = model_class()
            if preset:
                model.choose_preset(preset)
            queries.append(write_link(name, model.values()))
    for name, lesson in lessons.items():
        queries += [write_link("", {}, lesson=name, step=step) for step in range(1, len(lesson.steps) + 1)]
    return list(dict.fromkeys(queries))


def _links(lessons: Mapping[str, Lesson]) -> Iterator[tuple[str, int, str]]:
    for name, lesson in lessons.items():
        for number, step in enumerate(lesson.steps, 1):
            yield from ((name, number, query) for query in needs_of(step).links)
