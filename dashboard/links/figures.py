"""`figure=N` in a link, which is short for step N of the lesson that holds the paper's figures."""

import re
from collections.abc import Mapping
from typing import Any

from elastica import InputError

# No lesson's file can have this name.
FIGURES = "paper/figures"
FIGURE_COUNT = 23


def read_figure(text: str) -> int:
    number = re.fullmatch(r"\s*0*([0-9]{1,2})\s*", text)
    if not number or not 1 <= int(number[1]) <= FIGURE_COUNT:
        raise InputError(f"the paper has figures 1 to {FIGURE_COUNT}")
    return int(number[1])


def with_figure(reserved: Mapping[str, Any]) -> Mapping[str, Any]:
    """Return a link's reserved values, with a step of that lesson in its short form."""
    if reserved.get("lesson") != FIGURES:
        return reserved
    others = {name: value for name, value in reserved.items() if name not in ("lesson", "step")}
    return {"figure": reserved.get("step", 1), **others}
