"""Describe a model's controls for web/frame/controls.js, from its Param declarations."""

import param

from dashboard.links.query import write_value
from dashboard.messages import Control, ControlPanel
from dashboard.models.base import Model


def describe_controls(model: Model) -> ControlPanel:
    """Return the controls that apply now: the main sliders, and the others by section."""
    main = model.main_sliders()
    sections = {
        heading: [_describe(model, name) for name in names if name not in main and model.applies(name)]
        for heading, names in model.sections.items()
    }
    return {
        "main": [_describe(model, name) for name in main],
        "sections": [{"heading": heading, "controls": found} for heading, found in sections.items() if found],
    }


def _describe(model: Model, name: str) -> Control:
    declared = model.declaration(name)
    common: Control = {"kind": "text", "name": name, "label": model.label(name), "tip": declared.doc or ""}
    if isinstance(declared, param.Event):
        return {**common, "kind": "button"}
    if isinstance(declared, param.Boolean):
        return {**common, "kind": "switch"}
    if isinstance(declared, param.Selector):
        options = [(label, write_value(value)) for label, value in model.options(name).items()]
        return {
            **common,
            "kind": "several" if isinstance(declared, param.ListSelector) else "one",
            "options": options,
        }
    if isinstance(declared, param.Number):
        low, high = declared.bounds
        stops = [stop for stop in model.stops.get(name, ()) if low <= stop <= high]
        number: Control = {**common, "kind": "number", "colour": model.colours.get(name)}
        return {**number, "stops": stops} if stops else {**number, "range": model.slider_range(name)}
    return common
