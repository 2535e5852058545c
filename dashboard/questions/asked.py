"""What a sweep asks for, and its fields in a link. docs/links.md describes them."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import param

from dashboard import limits
from dashboard.links.query import read_value, write_values
from dashboard.models.base import Model
from dashboard.questions.readings import sliders
from elastica import InputError

# As many as the palette has colours.
MOST_SHOWN = 6
_SHOWN = tuple(f"y{place}" for place in range(1, MOST_SHOWN + 1))
_COUNT = param.Integer(2, bounds=(2, limits.MAX_SWEEP_VALUES))
_LOG = param.ListSelector([], objects=["x", "y"])
# Odd counts have a value in the middle, which is often zero.
_USUAL_COUNT, _COUNT_OF_LONG_WORK = 101, 9
# Values are rounded to this many digits of the range, so that they are those that a slider or a person would give.
_DIGITS = 10
_LONGEST_LABEL = 80


@dataclass(frozen=True)
class Asked:
    """`count` values of the input `name`, and the labels of the readouts to plot. `log` has "x", "y" or both."""

    name: str
    start: float
    end: float
    count: int
    shown: tuple[str, ...] = ()
    log: tuple[str, ...] = ()

    def positions(self, model: Model) -> list[float]:
        """Return the values, rising. Those of a whole number are rounded, and may then be fewer."""
        low, high = sorted((self.start, self.end))
        if "x" in self.log:
            inner = [float(f"{at:.{_DIGITS}g}") for at in np.geomspace(low, high, self.count)[1:-1]]
        else:
            places = _DIGITS - math.ceil(math.log10(high - low or 1))
            inner = [round(at, places) + 0.0 for at in np.linspace(low, high, self.count)[1:-1].tolist()]
        kind: Callable[[Any], float] = (
            round if isinstance(model.declaration(self.name), param.Integer) else float
        )
        return sorted({kind(min(max(at, low), high)) for at in (low, *inner, high)})

    def fields(self) -> dict[str, str]:
        values = {"x": self.name, "from": self.start, "to": self.end, "count": self.count}
        values |= dict(zip(_SHOWN, self.shown, strict=False))
        return write_values(values | ({"log": self.log} if self.log else {}))


def usual_sweep(model: Model, name: str) -> Asked:
    """Return the sweep of a slider's whole track, with fewer values where each is long work."""
    declared = model.declaration(name)
    least, most = declared.bounds or (None, None)
    stops = [
        at
        for at in model.stops.get(name, ())
        if (least is None or least <= at) and (most is None or at <= most)
    ]
    low, high = (stops[0], stops[-1]) if stops else model.slider_range(name)[:2]
    count = len(stops) or _USUAL_COUNT
    if isinstance(declared, param.Integer):
        count = min(count, int(high - low) + 1)
    if model.is_long(model.inputs()):
        count = min(count, _COUNT_OF_LONG_WORK)
    # Stops that are closer at the low end are meant for a logarithmic axis.
    is_log = len(stops) > 2 and low > 0 and stops[len(stops) // 2] < low + (high - low) / 3
    return Asked(name, low, high, max(count, 2), log=("x",) * is_log)


def read_sweep(
    model: Model,
    fields: Mapping[str, str],
    before: Asked | None = None,
    read: Callable[[Any, str], Any] = read_value,
) -> tuple[Asked | None, dict[str, str]]:
    """Return the sweep that some fields make of the one `before`, and why each field that is ignored is so."""
    name, faults = fields.get("x", before.name if before else next(iter(sliders(model)), "")), {}
    if before and name == before.name:
        asked = before
    elif name in _all_sliders(model):
        asked = usual_sweep(model, name)
        if before:
            asked = replace(asked, shown=before.shown, log=(*asked.log, *{"y"} & {*before.log}))
    else:
        return before, {"x": f"this view's sliders are {', '.join(sliders(model)) or 'none'}"}
    declared, changes = model.declaration(name), {}
    known = {
        "from": ("start", declared),
        "to": ("end", declared),
        "count": ("count", _COUNT),
        "log": ("log", _LOG),
    }
    for field, text in fields.items():
        try:
            if field in known:
                changes[known[field][0]] = read(known[field][1], text)
            elif field not in ("x", *_SHOWN):
                raise InputError("a sweep has no such setting")
        except InputError as error:
            faults[field] = str(error)
    if fields.keys() & _SHOWN:
        labels = (fields.get(field, "")[:_LONGEST_LABEL] for field in _SHOWN)
        changes["shown"] = tuple(dict.fromkeys(filter(None, labels)))
    # In a link, a range without `log` is evenly spaced, whatever the slider's stops.
    log = changes.pop("log", asked.log if before or not changes.keys() & {"start", "end"} else ())
    asked = replace(asked, **changes, log=tuple(log))
    if "x" in asked.log and min(asked.start, asked.end) <= 0:
        asked = replace(asked, log=asked.log[1:])
        faults["log"] = "a logarithmic range must be above zero"
    return asked, faults


def _all_sliders(model: Model) -> set[str]:
    """A sweep stays in the link while its slider is hidden, since the next view may have it again."""
    names = {*model.main, *(name for part in model.sections.values() for name in part), *sliders(model)}
    return {name for name in names if isinstance(model.declaration(name), param.Number)}
