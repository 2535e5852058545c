"""Pinned views, and what they make of a page's snapshot: one picture, and the readouts in columns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import param

from dashboard.components.encoding import picture_piece
from dashboard.messages import PinRow, PinTable
from dashboard.models.base import Inputs, Model
from dashboard.pages.base import Page
from dashboard.questions.pictures import Part, compared, pin_colours
from dashboard.questions.readings import by_label, column, labels_in, read_out, short, sliders
from dashboard.work.outcomes import Snapshot, Update, collected_notes, explain

Values = Mapping[str, Any]

# Views that differ in more inputs are named by their presets, or by the fewest inputs that tell them apart.
_MOST_NAMED = 2
# As in the box beside a slider.
_DIGITS = 5


@dataclass(frozen=True, eq=False)
class PinnedView:
    """A model's values, and once they are computed, their `picture` and `readouts`, or an `error`."""

    values: Values
    shown: Snapshot | None = None


def pinned_view(page: Page, update: Update) -> Snapshot:
    """Return what a pin keeps of a view."""
    if update.error:
        return {"error": update.error}
    try:
        with collected_notes():
            picture, readouts = page.picture(update.result), page.readouts(update.result)
            return {"picture": picture and picture_piece(picture), "readouts": [*map(vars, readouts)]}
    except Exception as error:
        return {"error": explain(error)}


@dataclass(frozen=True, eq=False)
class Comparison:
    """Call it with the snapshot of a view and its values, in any thread, for the snapshot with the pins in it."""

    model: type[Model]
    pins: tuple[PinnedView, ...]
    side_by_side: bool

    def __call__(self, snapshot: Snapshot, values: Values) -> Snapshot:
        if "error" in snapshot:
            return snapshot
        *names, own = captions(self.model, [*(pin.values for pin in self.pins), values])
        shown = [pin.shown or {} for pin in self.pins]
        colours = pin_colours(snapshot["picture"])[: len(shown)]
        parts = [
            Part(one["picture"], name, colour)
            for one, name, colour in zip(shown, names, colours, strict=True)
            if one.get("picture")
        ]
        picture, notes = snapshot["picture"], list[str]()
        if picture and parts:
            picture, notes = compared(Part(picture, own), parts, self.side_by_side)
        cells = [by_label(one.get("readouts", ())) for one in (*shown, snapshot)]
        headings = list(dict.fromkeys(label for row in (cells[-1], *cells) for label in row))
        states = [one.get("error", "") if one else "Computing…" for one in shown]
        rows: list[PinRow] = [
            {
                "caption": name,
                "colour": colour,
                "state": state,
                "cells": [row.get(label, "") for label in headings],
            }
            for name, colour, state, row in zip(
                [*names, own], [*colours, ""], [*states, ""], cells, strict=True
            )
        ]
        table: PinTable = {"headings": headings, "rows": rows}
        return snapshot | {"picture": picture, "notes": [*snapshot["notes"], *notes], "comparison": table}

    def table(self, snapshot: Snapshot, values: Values) -> dict[str, Any]:
        """Return a row for each pin and for the view on show: the inputs that differ, and all the digits."""
        views = [*(pin.values for pin in self.pins), values]
        shown = [*(pin.shown or {} for pin in self.pins), snapshot]
        readings = [read_out(one.get("readouts", ())) for one in shown]
        table: dict[str, Any] = {"view": captions(self.model, views)}
        table |= {
            name: [view.get(name) for view in views] for name in _differing(views) if name != "vertices"
        }
        table = {name: cells for name, cells in table.items() if not any(isinstance(c, bytes) for c in cells)}
        for label in dict.fromkeys((*labels_in(readings), *(k for one in readings for k in one["texts"]))):
            numbers = column(label, readings)
            table[label] = [
                one["texts"].get(label, cell) for one, cell in zip(readings, numbers, strict=True)
            ]
        failures = [one.get("error", "") for one in shown]
        return table | ({"why no result": failures} if any(failures) else {})


def captions(model: type[Model], views: Sequence[Values]) -> list[str]:
    """Name each view by what tells it from the others: a few inputs, or else its preset."""
    differing = _differing(views)
    # An input that only some views have follows from another, such as the kind of curve.
    shared = [name for name in differing if all(name in view for view in views)]
    kinds = [name for name in shared if isinstance(model.declaration(name), param.Selector)]
    numbers = sliders(model(**views[-1]))
    names = [name for name in dict.fromkeys((*kinds, *numbers, *shared)) if name in shared] or numbers[:1]
    found = []
    for view in views:
        rivals = [other for other in views if Inputs(other) != Inputs(view)]
        told = names if len(differing) <= _MOST_NAMED else _telling(view, rivals, [*names, *differing])
        preset = len(differing) > _MOST_NAMED and model(**view).current_preset()
        words = [_setting(model, name, view, views) for name in told or names[:1] if name in view]
        is_clear = preset and sum(model(**other).current_preset() == preset for other in rivals) == 0
        found.append(preset if preset and is_clear else ", ".join(dict.fromkeys(words)) or "This view")
    return found


def _differing(views: Sequence[Values]) -> list[str]:
    names = dict.fromkeys(name for view in views for name in view)
    return [name for name in names if any(view.get(name) != views[0].get(name) for view in views)]


def _telling(view: Values, rivals: Sequence[Values], names: Sequence[str]) -> list[str]:
    """Return the first few inputs that together tell a view from all its rivals."""
    told = []
    for name in names:
        alike = [other for other in rivals if other.get(name) == view.get(name)]
        if name in view and len(alike) < len(rivals):
            told.append(name)
            rivals = alike
    return told


def _setting(model: type[Model], name: str, view: Values, views: Sequence[Values]) -> str:
    declared, value = model.declaration(name), view[name]
    if isinstance(declared, param.Boolean):
        return f"{declared.label} {'on' if value else 'off'}"
    if isinstance(declared, param.Selector):
        chosen = value if isinstance(declared, param.ListSelector) else [value]
        labels = [label for label, option in declared.get_range().items() if option in chosen]
        return f"{declared.label}: {' + '.join(labels) or 'none'}"
    if isinstance(declared, param.Number):
        rivals = {other[name] for other in views if name in other} - {value}
        is_clear = all(short(value, _DIGITS) != short(rival, _DIGITS) for rival in rivals)
        return f"{model(**view).label(name)} = {short(value, _DIGITS) if is_clear else value}"
    if name in ("vertices", "shape") or isinstance(value, bytes):
        count = [*dict.fromkeys(other.get(name) for other in views)].index(value) + 1
        return f"{'Shape' if name == 'shape' else 'Curve'} {count}"
    return f"{declared.label}: {value!s:.30}"
