"""A page as one HTML file that needs no server: its animation, or a sweep of its main slider."""

import base64
import json
import re
import time
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
import param
from panel.io.resources import BUNDLE_DIR

from dashboard.components.assets import SCENE_SCRIPTS, asset
from dashboard.components.encoding import encode
from dashboard.components.picture import Picture
from dashboard.limits import MAX_SECONDS
from dashboard.models.base import Model
from dashboard.pages import PAGES
from dashboard.pages.base import Page
from dashboard.work.outcomes import explain
from elastica import ElasticaError, InputError

_SWEEP_STEPS = 80
_MOST_SWEEP_BYTES = 8_000_000


def web_page(
    page_class: type[Page],
    values: Mapping[str, Any],
    camera: Sequence[float] | None = None,
    result: Any = None,
) -> tuple[str, list[str]]:
    """Return the file's text and notes on what it leaves out. `result` is that of `values`, if known."""
    page = page_class(page_class.model_class(**values))
    model, notes = page.model, []
    result = model.result() if result is None else result
    picture = page.picture(result)
    if picture is None:
        raise InputError("this view has no 3D scene to save as a web page")
    own = _still(page, result, picture)
    slider = next((name for name in model.main if _is_slider(model, name)), None)
    content: dict[str, Any] = {"stills": [own], "first": 0, "slider": None}
    if picture.clock is None and slider:
        if model.is_long(model.inputs()):
            notes.append("the page has no slider, since each of its positions would be long work")
        else:
            content = _sweep(page, slider, own)
            if len(content["stills"]) == 1:
                notes.append("the page's slider has one position, since the scene is too large for more")
    name = page_class.__name__.removesuffix("Page").lower()
    content |= {"heading": PAGES[name].question if name in PAGES else "Elastica Lab", "camera": camera}
    plotly = next((BUNDLE_DIR / "plotlyplot").glob("plotly-*.min.js")).read_text(encoding="utf-8")
    parts = {
        "style": asset("theme.css", "widgets.css", "scene.css", "webpage.css"),
        "plotly": plotly.replace("</script", "<\\/script"),
        "content": json.dumps(content).replace("<", "\\u003c"),
        "script": asset(*SCENE_SCRIPTS, "webpage.js"),
    }
    return re.sub(r"\{\{ (\w+) \}\}", lambda found: parts[found[1]], asset("webpage.html")), notes


def _is_slider(model: Model, name: str) -> bool:
    return model.applies(name) and isinstance(model.declaration(name), param.Number)


def _still(page: Page, result: Any, picture: Picture | None) -> dict[str, Any]:
    assert picture
    readouts = [asdict(readout) for readout in page.readouts(result)]
    return {"picture": base64.b64encode(encode(picture)).decode(), "readouts": readouts}


def _sweep(page: Page, name: str, own: dict[str, Any]) -> dict[str, Any]:
    """Compute the slider's positions outwards from the page's own value, within the limits of size and time."""
    model, declared = page.model, page.model.declaration(name)
    start, deadline = getattr(model, name), time.monotonic() + MAX_SECONDS / 2
    steps = min(_SWEEP_STEPS, _MOST_SWEEP_BYTES // len(own["picture"]) - 1)
    low, high, step = model.slider_range(name)
    positions = model.stops.get(name) or np.round(np.linspace(low, high, max(steps + 1, 0)) / step) * step
    kind = int if isinstance(declared, param.Integer) else float
    allowed = {kind(round(v, 10)) for v in positions if declared.bounds[0] <= v <= declared.bounds[1]}
    stills = {start: own}
    for value in sorted(allowed - {start}, key=lambda value: abs(value - start))[: max(steps + 1, 0)]:
        if time.monotonic() > deadline:
            break
        setattr(model, name, value)
        page.inputs = model.inputs()
        try:
            result = model.result()
            stills[value] = _still(page, result, page.picture(result))
        except ElasticaError as error:
            stills[value] = {"error": explain(error)}
    ordered = sorted(stills)
    slider = {"label": declared.label, "colour": model.colours.get(name), "values": ordered}
    return {"stills": [stills[value] for value in ordered], "first": ordered.index(start), "slider": slider}
