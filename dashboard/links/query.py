"""The link format: a model's values as a query string in readable words. docs/links.md describes it."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import parse_qsl, quote, urlencode

import param

from dashboard.limits import MAX_LINK_CHARACTERS
from dashboard.links.figures import FIGURES, read_figure, with_figure
from dashboard.models.base import Model
from elastica import InputError

VERSION = 1
MODES = ("present", "embed", "gallery")
# No Param can have a dot in its name, so these prefixes never take a page's own fields.
SWEEP, PIN = "sweep.", "pin."
_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]{1,3})?")
_FLAGS = {"1": True, "true": True, "0": False, "false": False}


@dataclass
class Link:
    """A parsed query. `fields` are still text, since only the page's model can read them."""

    page: str | None = None
    fields: dict[str, str] = field(default_factory=dict)
    camera: tuple[float, ...] | None = None
    time: float | None = None
    lesson: str | None = None
    step: int = 1
    modes: frozenset[str] = frozenset()
    notes: list[str] = field(default_factory=list)


def parse_link(query: str) -> Link:
    """Read a query string. Whatever is wrong with it becomes a note, and the rest still applies."""
    link = Link()
    if len(query) > MAX_LINK_CHARACTERS:
        link.notes.append(
            f"This link has {len(query):,} characters, past the limit of {MAX_LINK_CHARACTERS:,}, and was ignored."
        )
        return link
    for name, text in parse_qsl(query.removeprefix("?"), keep_blank_values=True):
        if link.fields.get(name, text) != text:
            link.notes.append(f"The link gives {quoted(name)} more than once. The last value counts.")
        if not name.startswith("bokeh-"):
            link.fields[name] = text
    link.page, link.lesson = link.fields.pop("page", None), link.fields.pop("lesson", None)
    for name in ("v", "camera", "time", "step", "figure", *MODES):
        if name in link.fields:
            text = link.fields.pop(name)
            try:
                _read_reserved(link, name, text)
            except InputError as error:
                link.notes.append(ignored(name, text, error))
    return link


def parted(fields: Mapping[str, str]) -> tuple[dict[str, str], dict[str, str]]:
    """Return the fields of a link that are the page's, and those of its sweep and its pins."""
    asked = {name: text for name, text in fields.items() if name.startswith((SWEEP, PIN))}
    return {name: text for name, text in fields.items() if name not in asked}, asked


def read_values(model: type[Model], fields: Mapping[str, str]) -> tuple[dict[str, Any], list[str]]:
    """Return the values that a link's fields give a model, and a note on each field that gives none."""
    values, notes, known = {}, [], model.fields()
    for name, text in fields.items():
        try:
            if name not in known:
                raise InputError("this page has no such setting")
            values[name] = read_value(model.declaration(name), text)
        except InputError as error:
            notes.append(ignored(name, text, error))
    return values, notes


def read_value(declared: Any, text: str) -> Any:
    """Return the value that text gives a Param, or raise an `InputError` that says what it must be."""
    if isinstance(declared, param.Bytes):
        raise InputError("a link cannot hold it")
    if isinstance(declared, param.Boolean):
        return _flag(text)
    if isinstance(declared, param.ListSelector):
        chosen = [_option(declared, part) for part in text.split(",") if part]
        return [option for option in declared.objects if option in chosen]
    if isinstance(declared, param.Selector):
        return _option(declared, text)
    if isinstance(declared, param.Number):
        value = _number(text)
        low, high = declared.bounds
        if isinstance(declared, param.Integer) and not value.is_integer():
            raise InputError("it must be a whole number")
        if not low <= value <= high:
            raise InputError(f"it must be from {low:,g} to {high:,g}")
        return int(value) if isinstance(declared, param.Integer) else value
    if declared.regex and not re.match(declared.regex, text):
        raise InputError("it is damaged")
    return text


def read_typed(declared: Any, text: str) -> Any:
    """Read what a visitor typed, who may write a decimal comma."""
    if isinstance(declared, param.Event):
        return True
    if isinstance(declared, param.Number):
        if re.fullmatch(r"\s*[-−+]?[1-9]\d{0,2},\d{3}\s*", text):
            raise InputError(f"write {text.replace(',', '.')} or {text.replace(',', '')}")
        text = text.replace(",", ".")
    return read_value(declared, text)


def write_value(value: Any) -> str:
    """Return the shortest text that reads back as the same value."""
    if isinstance(value, list | tuple):
        return ",".join(map(write_value, value))
    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, float):
        return repr(float(value) + 0.0).removesuffix(".0").replace("e+", "e")
    return str(value)


def write_values(values: Mapping[str, Any]) -> dict[str, str]:
    """Return the text of each value that a link can hold."""
    return {name: write_value(value) for name, value in values.items() if not isinstance(value, bytes)}


def unlinked(values: Mapping[str, Any]) -> dict[str, bytes]:
    """Return the values that a link leaves out."""
    return {name: value for name, value in values.items() if isinstance(value, bytes) and value}


def write_link(page: str, values: Mapping[str, Any], **reserved: Any) -> str:
    """Return the query string, without its question mark. That of a lesson's step may have no page."""
    pairs = {"v": VERSION, **with_figure(reserved), **({"page": page} if page else {}), **values}
    return write_fields(write_values(pairs))


def write_fields(texts: Mapping[str, str]) -> str:
    return urlencode(texts, safe=",", quote_via=quote)


def quoted(text: str) -> str:
    """Return a visitor's text, shortened, for a note."""
    return f"“{text if len(text) <= 40 else text[:39] + '…'}”"


def ignored(name: str, text: str, error: InputError | str) -> str:
    """Return the note on a field of a link that gives no value."""
    return f"The link's {quoted(f'{name}={text}')} was ignored: {error}."


def _read_reserved(link: Link, name: str, text: str) -> None:
    if name == "v" and text != str(VERSION):
        raise InputError(f"this lab knows link format {VERSION} only, and read the link as that")
    if name == "camera":
        link.camera = _camera(text)
    elif name == "time":
        link.time = _number(text)
    elif name == "step":
        link.step = read_value(param.Integer(1, bounds=(1, 1000)), text)
    elif name == "figure":
        link.lesson, link.step = FIGURES, read_figure(text)
    elif name in MODES and _flag(text):
        link.modes |= {name}


def _camera(text: str) -> tuple[float, ...]:
    numbers = tuple(map(_number, text.split(",")))
    if len(numbers) != 9 or max(map(abs, numbers)) > 1e4:
        raise InputError("it must be nine numbers of ordinary size: the eye, the centre and up")
    gaze, up = [e - c for e, c in zip(numbers[:3], numbers[3:6], strict=True)], numbers[6:]
    if math.hypot(*(gaze[i - 1] * up[i] - gaze[i] * up[i - 1] for i in range(3))) < 1e-6:
        raise InputError("it does not look anywhere")
    return numbers


def _number(text: str) -> float:
    text = text.strip().replace("−", "-")
    if len(text) > 400 or not _NUMBER.fullmatch(text) or not math.isfinite(float(text)):
        raise InputError("it must be a number")
    return float(text)


def _flag(text: str) -> bool:
    if text.lower() not in _FLAGS:
        raise InputError("it must be 0 or 1")
    return _FLAGS[text.lower()]


def _option(declared: Any, text: str) -> Any:
    options = {write_value(option): option for option in declared.objects}
    if text not in options:
        raise InputError(f"it must be one of {', '.join(options)}")
    return options[text]
