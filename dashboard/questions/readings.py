"""A page's readouts as numbers, along one of its inputs."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import param

from dashboard.components.numerals import numbers_in
from dashboard.links.query import read_value, write_value
from dashboard.models.base import Model
from dashboard.pages.base import Page
from dashboard.work.ahead import results_along
from dashboard.work.outcomes import Update, collected_notes, explain
from elastica import ElasticaWarning, InputError, checks
from elastica.arrays import FloatArray

Reading = dict[str, Any]
"""The `numbers` of one view and the `texts` of its readouts that have none, both by label. Or else an `error`."""


def sweep(page: Page, name: str, values: Iterable[float]) -> dict[str, FloatArray]:
    """Return a page's readouts at these values of one input, with its other inputs as they are.

    The columns are the input, by its name, and each readout that has a number, by its label, with all its digits.
    A value with no result gives NaN, and a warning that says why. The page is left as it is.

    >>> import dashboard
    >>> from dashboard.models.shape import ShapeModel
    >>> from dashboard.pages.shape import ShapePage
    >>> columns = dashboard.sweep(ShapePage(ShapeModel(volume=0)), "area", [3, 12])
    >>> columns["area"], columns["Length L"].round(4)
    (array([ 3., 12.]), array([ 6.1424, 12.2849]))
    """
    if not isinstance(page, Page):
        kind = getattr(page, "__name__", type(page).__name__)
        raise InputError(f"a sweep needs a page, such as ShapePage(), not {kind}")
    declared = sweepable(page.model, name)
    asked = checks.real_array("values", list(values) if isinstance(values, Iterable) else values)
    if asked.ndim != 1:
        raise InputError(f"values must be a list of numbers, not of shape {asked.shape}")
    positions = []
    for text in map(write_value, asked.tolist()):
        try:
            positions.append(read_value(declared, text))
        except InputError as error:
            raise InputError(f"{name} cannot be {text}: {error}") from None
    readings = [reading_of(*found) for found in results_along(page, name, positions) if found]
    for reason, failed in gaps(positions, [reading.get("error", "") for reading in readings]).items():
        warnings.warn(f"no result at {name} = {failed}. {reason}", ElasticaWarning, stacklevel=2)
    return columns(name, positions, readings)


def sliders(model: Model) -> list[str]:
    """Return the numbers among the inputs that apply now, the main sliders first."""
    names = dict.fromkeys(
        (*model.main_sliders(), *(name for part in model.sections.values() for name in part))
    )
    return [
        name for name in names if model.applies(name) and isinstance(model.declaration(name), param.Number)
    ]


def sweepable(model: Model, name: str) -> Any:
    """Return the Param of an input that is a number, and that applies now."""
    numbers = [one for one in model.values() if isinstance(model.declaration(one), param.Number)]
    if name not in numbers:
        raise InputError(
            f"this view's numbers are {', '.join(numbers) or 'none'}, and {name!r:.40} is not one"
        )
    return model.declaration(name)


def reading_of(page: Page, update: Update) -> Reading:
    if update.error:
        return {"error": update.error}
    try:
        with collected_notes():
            return read_out([vars(readout) for readout in page.readouts(update.result)])
    except Exception as error:
        return {"error": explain(error)}


def read_out(readouts: Sequence[Mapping[str, Any]]) -> Reading:
    """Return the reading of a snapshot's readouts. A vector's parts are named after it, as in "Area A, x"."""
    numbers, texts = dict[str, float](), dict[str, str]()
    for label, value in by_label(readouts).items():
        found = numbers_in(value)
        numbers |= {f"{label}, {part}" if part else label: one for part, one in found.items()}
        texts |= {} if found else {label: str(value)}
    return {"numbers": numbers, "texts": texts}


def by_label(readouts: Sequence[Mapping[str, Any]]) -> dict[str, str]:
    """Return the readouts' values. A label that comes again is numbered, so that none is lost."""
    values: dict[str, str] = {}
    for readout in readouts:
        values[_unused(readout["label"], values)] = readout["value"]
    return values


def labels_in(readings: Iterable[Reading]) -> list[str]:
    return list(dict.fromkeys(label for reading in readings for label in reading.get("numbers", ())))


def column(label: str, readings: Sequence[Reading]) -> FloatArray:
    return np.array([reading.get("numbers", {}).get(label, np.nan) for reading in readings], float)


def columns(name: str, positions: Sequence[float], readings: Sequence[Reading]) -> dict[str, FloatArray]:
    found = {name: np.array(positions, float)}
    for label in labels_in(readings):
        found[_unused(label, found)] = column(label, readings)
    return found


def gaps(positions: Sequence[float], reasons: Sequence[str]) -> dict[str, str]:
    """Return for each reason the positions that have it, as in "0, 2 to 5"."""
    stretches: dict[str, list[list[float]]] = {}
    for index, (position, reason) in enumerate(zip(positions, reasons, strict=True)):
        if reason and index and reasons[index - 1] == reason:
            stretches[reason][-1][1:] = [position]
        elif reason:
            stretches.setdefault(reason, []).append([position])
    return {
        reason: ", ".join(" to ".join(map(short, stretch)) for stretch in found)
        for reason, found in stretches.items()
    }


def short(value: float, digits: int = 6) -> str:
    return f"{value + 0.0:.{digits}g}".replace("-", "−")


def _unused(label: str, taken: Mapping[str, Any]) -> str:
    tries = (label, *(f"{label} ({count})" for count in range(2, len(taken) + 2)))
    return next(one for one in tries if one not in taken)
