"""What a lesson's step asks a visitor to try, so that a page with no server can hold it."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from dashboard.components.markup import lab_links
from dashboard.components.numerals import numbers_in
from dashboard.lessons.reading import Step
from dashboard.lessons.tasks import Target, Task, parts_of

_NUMBER = re.compile(r"(?<![\w.^{_/])[-−]?\d+(?:[.,]\d+)?(?:e[-−]?\d+)?")
_QUOTE = re.compile(r"^ {0,3}>.*\n?(?:^ *\S.*\n?)*", re.MULTILINE)
# Markdown takes such a line for the definition of a link, and shows nothing of it.
_STORED = re.compile(r"^ {0,3}\[stored\]: *<?\?([^\s>]+)", re.MULTILINE | re.IGNORECASE)
_THOUSANDS = re.compile(r"(?<![\d.])([1-9]\d{0,2}),(?=000(?!\d))")
# How a goal may name a readout such as "Length L", in the order of web/frame/judging.js: whole, "L", or "length".
_NAMINGS: tuple[Callable[[str, str], bool], ...] = (
    lambda label, name: label.lower() == name.lower(),
    lambda label, name: " " in label and label.rpartition(" ")[2] == name and "/" not in label,
    lambda label, name: label.lower().startswith(f"{name.lower()} "),
)


@dataclass(frozen=True)
class Needs:
    """The numbers in a step's `questions`, and those in its answers and hints; its goals; and whether it `clicks`.

    `links` are the queries of the links in its text, and `changes` those of its `[stored]` lines.
    """

    questions: tuple[float, ...] = ()
    others: tuple[float, ...] = ()
    goals: tuple[Target, ...] = ()
    clicks: bool = False
    links: tuple[str, ...] = ()
    changes: tuple[str, ...] = ()


def needs_of(step: Step) -> Needs:
    parts = parts_of(step.text)
    tasks = [part for part in parts if isinstance(part, Task)]
    plain = (quote for part in parts if isinstance(part, str) for quote in _QUOTE.findall(part))
    asked = "\n".join([*plain, *(task.question for task in tasks)])
    return Needs(
        _numbers(asked),
        _numbers("\n".join(_QUOTE.findall(step.text))),
        tuple(goal for task in tasks for goal in task.goals),
        bool(re.search(r"(?i)\b(click|tap)", asked)),
        tuple(lab_links(step.text)),
        tuple(_STORED.findall(step.text)),
    )


def miss(goal: Target, readouts: Sequence[Mapping[str, Any]]) -> float:
    """Return how far the readouts are from a goal: 0 if they reach it, and infinity if none has its name."""
    wanted = _amount(goal.value)
    allowed = _amount(goal.within.rstrip("%")) * (abs(wanted) / 100 if goal.within.endswith("%") else 1)
    named = (one["value"] for fits in _NAMINGS for one in readouts if fits(one["label"], goal.name))
    if not (found := numbers_in(next(named, "").partition(" ")[0])):
        return math.inf
    excess = found[""] - wanted
    return max(0.0, {"=": abs(excess) - allowed, "<": excess, "≤": excess}.get(goal.relation, -excess))


def _numbers(text: str) -> tuple[float, ...]:
    return tuple(dict.fromkeys(map(_amount, _NUMBER.findall(text))))


def _amount(text: str) -> float:
    """Read a number as tasks write it, such as −1,5, 10,000 or 2π/3."""
    text = _THOUSANDS.sub(r"\1", text)
    top, _, bottom = text.lower().replace("−", "-").replace(",", ".").replace(" ", "").partition("/")
    factor = top.removesuffix("π")
    with suppress(ZeroDivisionError):
        return (
            float(factor if factor.strip("+-") else f"{factor}1")
            * math.pi ** ("π" in top)
            / float(bottom or 1)
        )
    return math.nan
