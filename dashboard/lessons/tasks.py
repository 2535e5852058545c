"""A lesson's tasks: quotes with an answer, choices or a goal. web/frame/tasks.js judges what a visitor does.

A line that fits none of these forms stays text, so every quote is still a valid task.
"""

import html
import json
import re
from dataclasses import dataclass, field
from functools import lru_cache

from dashboard.components.markup import to_html

_DIGITS = r"(?:\d+(?:[.,]\d+)?|\.\d+)(?:e[-−+]?\d+)?"
_NUMBER = rf"[-−+]?(?:{_DIGITS}(?: ?π)?|π)(?: ?/ ?{_DIGITS})?"
_UNIT = r"[^\s\d±+π/,.$\\()=][^\s±$\\()=]{0,11}?"
_QUANTITY = re.compile(
    rf"(?P<value>{_NUMBER}) ?(?P<unit>{_UNIT})?"
    rf"(?:,? ?(?:±|\+/?-|within) ?(?P<within>{_DIGITS}) ?(?P<within_unit>{_UNIT})?)?\.?",
    re.IGNORECASE,
)
# 1,250 is 1.25 to some and 1250 to others. Nobody writes 10,000 for ten.
_AMBIGUOUS = re.compile(r"(?<![\d.])[1-9]\d{0,2},(?!000)\d{3}(?!\d)")
_CONDITION = re.compile(r"(?P<name>.+?) ?(?P<relation><=|>=|[=<>≤≥]) ?(?P<quantity>[^=<>≤≥]+)")
_KEYED = re.compile(r"(?:[-*+] )?[*_]*(answer|goal|hint|why)[*_]*:[*_]* *(.*)", re.IGNORECASE)
_CHOICE = re.compile(r"(?:[-*+]|\d+[.)]) +\[([ xX]?)\] +(.+)")
_RELATIONS = {"<=": "≤", ">=": "≥"}


@dataclass(frozen=True)
class Target:
    """A number as it was written, and how near one must come: a distance, or a share such as "1%"."""

    value: str
    within: str
    unit: str = ""
    name: str = ""
    relation: str = "="


@dataclass
class Task:
    """The texts are Markdown. A task has a `number`, `choices` or `goals`, or only a hint or an answer to show."""

    question: str = ""
    number: Target | None = None
    choices: list[tuple[str, bool]] = field(default_factory=list)
    goals: list[Target] = field(default_factory=list)
    hint: str = ""
    why: str = ""


def parts_of(text: str) -> list[str | Task]:
    """Split a step's Markdown into plain stretches and tasks."""
    parts: list[str | Task] = [""]
    for block in re.split(
        r"(^ {0,3}```(?s:.*?)^ {0,3}```.*\n?|^ {0,3}>.*\n?(?:^ *\S.*\n?)*)", text, flags=re.M
    ):
        if block.lstrip().startswith(">") and (task := _task(block)):
            parts += [task, ""]
        else:
            parts[-1] = f"{parts[-1]}{block}"
    return [part for part in parts if isinstance(part, Task) or part.strip()]


@lru_cache(maxsize=256)
def step_html(text: str, images: tuple[tuple[str, str], ...] = ()) -> str:
    """Like `to_html`. A task carries all that judging needs, so it works in a saved page too."""
    return "".join(
        to_html(p, images) if isinstance(p, str) else _task_html(p, images) for p in parts_of(text)
    )


def _task(quote: str) -> Task | None:
    lines = [re.sub(r"^ *> ?", "", line) for line in quote.splitlines()]
    has_choices = any((found := _CHOICE.fullmatch(line.strip())) and found[1].strip() for line in lines)
    task, goes_on = Task(), "question"
    for line in lines:
        key, text = (found[1].lower(), found[2]) if (found := _KEYED.fullmatch(line.strip())) else ("", line)
        if has_choices and (choice := _CHOICE.fullmatch(line.strip())):
            task.choices.append((choice[2], bool(choice[1].strip())))
        elif key == "answer" and not (task.number or has_choices) and (number := _target(text)):
            task.number = number
        elif key == "goal" and (goals := _goals(text)):
            task.goals += goals
        else:
            goes_on = {"answer": "why", "goal": "question", "": goes_on}.get(key, key)
            setattr(task, goes_on, f"{getattr(task, goes_on)}{line if key == 'goal' else text}\n")
    return None if task == Task(task.question) else task


def _target(text: str, name: str = "", relation: str = "=") -> Target | None:
    plain = " ".join(
        text.replace("$", "").replace(r"\pm", "±").replace(r"\pi", "π").replace(r"\%", "%").split()
    )
    if not (found := _QUANTITY.fullmatch(plain)) or _AMBIGUOUS.search(plain):
        return None
    unit = found["unit"] or ""
    is_share = found["within_unit"] == "%" and unit != "%"
    within = found["within"] + "%" * is_share if found["within"] else "1%"
    return Target(found["value"], within, unit, name, _RELATIONS.get(relation, relation))


def _goals(text: str) -> list[Target]:
    conditions = [_CONDITION.fullmatch(part.strip()) for part in re.split(r" and |; ", text)]
    goals = [
        one and _target(one["quantity"], one["name"].strip("$\\*`"), one["relation"]) for one in conditions
    ]
    return [goal for goal in goals if goal] if all(goals) else []


def _task_html(task: Task, images: tuple[tuple[str, str], ...]) -> str:
    rules = {
        "number": task.number and vars(task.number),
        "right": [is_right for _, is_right in task.choices],
        "goals": [vars(goal) for goal in task.goals],
    }
    pieces = [("question", task.question), *(("option", text) for text, _ in task.choices)]
    pieces += [(name, text) for name in ("hint", "why") if (text := getattr(task, name)).strip()]
    inner = "".join(f'<div class="{name}">{to_html(text, images)}</div>' for name, text in pieces)
    return f'<blockquote class="task" data-rules="{html.escape(json.dumps(rules))}">{inner}</blockquote>\n'
