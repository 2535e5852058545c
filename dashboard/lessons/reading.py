"""Lessons: Markdown files whose steps are links. docs/teaching.md describes the format."""

import base64
import json
import mimetypes
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import unquote

from dashboard.components.markup import image_addresses
from dashboard.links.query import parse_link, parted, quoted, read_values
from dashboard.models.base import Model
from elastica import ElasticaWarning, InputError

FORMAT = "1"
MAX_LESSON_BYTES = 1_000_000
MAX_IMAGE_BYTES = 2_000_000
_LINK_LINE = re.compile(r"<?(?:https?://[^\s?>]*|[\w.:-]*/[^\s?>]*)?\?(\S+?=\S*?)(?:#\S*?)?>?")
_STRAY_LINK = re.compile(r"\b(v|page)=\w")
_SETTINGS = ("format", "title", "summary")

ModelLookup = Callable[[str], type[Model] | None]


@dataclass(frozen=True)
class Step:
    """A step with text alone has an empty `query`."""

    title: str
    query: str
    text: str
    images: tuple[tuple[str, str], ...] = ()
    """The images of the text, as pairs of an address there and a data URL."""


@dataclass(frozen=True)
class Lesson:
    title: str
    summary: str
    steps: tuple[Step, ...]


def read_lessons(folder: Path, model_of: ModelLookup | None = None) -> dict[str, Lesson]:
    """Return a folder's lessons in the order of their file names. A leading "2-" orders, and is not in links."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder")
    lessons = {}
    # Editors and archivers leave hidden files beside the real ones.
    files = [file for file in folder.glob("[!.]*.md") if file.is_file()]
    for file in sorted(files, key=lambda file: re.sub(r"^\d+", lambda digits: digits[0].zfill(6), file.name)):
        name = re.sub(r"^\d+-(?=.)", "", file.stem)
        if name in lessons:
            raise InputError(f"{file}: another file already gives the lesson {quoted(name)}")
        lessons[name] = read_lesson(file, model_of)
    return lessons


def read_lesson(file: Path, model_of: ModelLookup | None = None) -> Lesson:
    """Read one lesson, or name the file and line of its first mistake. `model_of` lets links be checked."""
    with file.open("rb") as opened:
        data = opened.read(MAX_LESSON_BYTES + 1)
    lesson = lesson_in(data, str(file), model_of)
    return replace(lesson, steps=tuple(_with_images(step, file) for step in lesson.steps))


def lesson_in(data: bytes, name: str, model_of: ModelLookup | None = None) -> Lesson:
    """The same for the contents of a file, which then has no images."""
    try:
        lines = _lines(data)
        settings, start = _read_settings(lines)
        return Lesson(settings["title"], settings.get("summary", ""), _read_steps(lines, start, model_of))
    except _Mistake as mistake:
        raise InputError(f"{name}, line {mistake.args[0] + 1}: {mistake.args[1]}") from None


def _with_images(step: Step, file: Path) -> Step:
    """Read the images that lie in the lesson's folder. Any other stays text, so that no other host is asked."""
    images, folder = {}, file.parent.resolve()
    for address in image_addresses(step.text):
        path, kind = (folder / unquote(address)).resolve(), mimetypes.guess_type(address)[0] or ""
        if not (path.is_relative_to(folder) and path.is_file() and kind.startswith("image/")):
            problem = "is not an image in the lesson's folder"
        elif path.stat().st_size > MAX_IMAGE_BYTES:
            problem = f"is past the limit of {MAX_IMAGE_BYTES:,} bytes"
        else:
            images[address] = f"data:{kind};base64,{base64.b64encode(path.read_bytes()).decode()}"
            continue
        warnings.warn(
            f"{file}: {quoted(address)} {problem}, so its text is shown instead", ElasticaWarning, 1
        )
    return replace(step, images=tuple(images.items()))


class _Mistake(Exception):
    """A line's index, and what is wrong there."""


def _lines(data: bytes) -> list[str]:
    if len(data) > MAX_LESSON_BYTES:
        raise _Mistake(0, f"the file is past the limit of {MAX_LESSON_BYTES:,} bytes")
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        raise _Mistake(data.count(b"\n", 0, error.start), "this is not UTF-8 text") from None
    return re.split(r"\r\n|\r|\n", text)


def _read_settings(lines: list[str]) -> tuple[dict[str, str], int]:
    fences = [index for index, line in enumerate(lines) if line.strip() == "---"]
    if len(fences) < 2 or any(line.strip() for line in lines[: fences[0]]):
        raise _Mistake(0, f"a lesson starts with the lines “---”, “format: {FORMAT}”, “title: …” and “---”")
    settings = {}
    for index in range(fences[0] + 1, fences[1]):
        key, _, value = (part.strip() for part in lines[index].partition(":"))
        value = re.sub(r"""^(["'])(.*)\1$""", r"\2", value)
        if key and (key not in _SETTINGS or key in settings):
            raise _Mistake(
                index, f"{quoted(key)} is unknown or repeated; the settings are {', '.join(_SETTINGS)}"
            )
        if key == "format" and value != FORMAT:
            raise _Mistake(index, f"this lab reads lesson format {FORMAT}, not {quoted(value)}")
        settings[key] = value
    for key in ("format", "title"):
        if not settings.get(key):
            raise _Mistake(fences[1], f"the setting “{key}” is missing")
    return settings, fences[1] + 1


def _read_steps(lines: list[str], start: int, model_of: ModelLookup | None) -> tuple[Step, ...]:
    headings, prose = [], _outside_code(lines, start)
    for index in range(start, len(lines)):
        if index in prose and re.match(r"##(\s|$)", lines[index]):
            headings.append(index)
        elif lines[index].strip() and not headings:
            raise _Mistake(index, "this text is before the first step; a step starts with “## Its title”")
    if not headings:
        raise _Mistake(len(lines) - 1, "the lesson has no steps; a step starts with “## Its title”")
    ends = [*headings[1:], len(lines)]
    spans = [range(first, end) for first, end in zip(headings, ends, strict=True)]
    return tuple(_read_step(lines, span, prose, model_of) for span in spans)


def _outside_code(lines: list[str], start: int) -> set[int]:
    """Return the indices of the lines that are not in a fenced block of code."""
    outside, opened = set(), None
    for index in range(start, len(lines)):
        if re.fullmatch(r"\s*```+[^`]*", lines[index]):
            opened = index if opened is None else None
        elif opened is None:
            outside.add(index)
    if opened is not None:
        raise _Mistake(opened, "this block of code is never closed with ```")
    return outside


def _read_step(lines: list[str], span: range, prose: set[int], model_of: ModelLookup | None) -> Step:
    first, title = span[0], lines[span[0]][2:].strip()
    if not title:
        raise _Mistake(first, "this step has no title")
    links = {i: found[1] for i in span if i in prose and (found := _LINK_LINE.fullmatch(lines[i].strip()))}
    if not links:
        text = "\n".join(lines[i] for i in span[1:]).strip()
        # Something that looks like a link was surely meant as this step's.
        strays = [
            i for i in span if i in prose and _STRAY_LINK.search(re.sub(r"\]\(.*?\)|`.*?`", "", lines[i]))
        ]
        if strays or not text:
            raise _Mistake(
                [*strays, first][0], "this step has no link; paste one from the lab on a line of its own"
            )
        return Step(title, "", text)
    (index, query), *others = links.items()
    if others:
        raise _Mistake(others[0][0], "this step has a link already; write other links as [text](address)")
    link = parse_link(query)
    if link.lesson and not link.page:
        raise _Mistake(index, "this link names only a lesson; open it, and copy the full link of the step")
    if model_of is not None:
        model = model_of(link.page or "shape")
        if model is None:
            raise _Mistake(index, f"there is no page {quoted(link.page or '')}")
        link.notes += read_values(model, parted(link.fields)[0])[1]
    if link.notes:
        raise _Mistake(index, link.notes[0].replace("was ignored", "is wrong"))
    text = "\n".join(lines[i] for i in span[1:] if i != index)
    return Step(title, query, text.strip())
