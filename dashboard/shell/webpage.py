"""A page as one HTML file that needs no server: its animation, or a sweep of its main slider."""

import base64
import json
import re
import time
from collections.abc import Callable, Mapping, Sequence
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
_SWEEP_SECONDS = MAX_SECONDS / 2
_MOST_SWEEP_BYTES = 8_000_000


def web_page(
    page_class: type[Page],
    values: Mapping[str, Any],
    camera: Sequence[float] | None = None,
    result: Any = None,
    is_wanted: Callable[[], bool] = lambda: True,
) -> tuple[str, list[str]]:
    """Return the file's text and notes on what it leaves out. `result` is that of `values`, if known.

    A sweep ends early once `is_wanted` is false.
    """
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
            positions = _positions(model, slider, _MOST_SWEEP_BYTES // len(own["picture"]))
            content = _sweep(page, slider, own, positions, is_wanted)
            if not positions:
                notes.append("the page's slider has one position, since the scene is too large for more")
            elif len(content["stills"]) <= len(positions):
                notes.append(
                    f"the page's slider covers less of its range, to keep within {_SWEEP_SECONDS:g} s"
                )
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


def _positions(model: Model, name: str, room: int) -> list[float]:
    """Return fewer than `room` other values of a slider, over its whole range, the nearest first."""
    start, declared = getattr(model, name), model.declaration(name)
    low, high, step = model.slider_range(name)
    stops = np.array(model.stops.get(name) or np.arange(round(low / step), round(high / step) + 1) * step)
    stops = stops[(declared.bounds[0] <= stops) & (stops <= declared.bounds[1])]
    count = max(0, min(len(stops), _SWEEP_STEPS + 1, room - 1))
    kind = int if isinstance(declared, param.Integer) else float
    chosen = {kind(round(stops[round(index)], 10)) for index in np.linspace(0, len(stops) - 1, count)}
    return sorted(chosen - {start}, key=lambda value: abs(value - start))


def _sweep(
    page: Page, name: str, own: dict[str, Any], positions: Sequence[float], is_wanted: Callable[[], bool]
) -> dict[str, Any]:
    model, deadline = page.model, time.monotonic() + _SWEEP_SECONDS
    start = getattr(model, name)
    stills = {start: own}
    for value in positions:
        if time.monotonic() > deadline or not is_wanted():
            break
        setattr(model, name, value)
        page.inputs = model.inputs()
        try:
            result = model.result()
            stills[value] = _still(page, result, page.picture(result))
        except ElasticaError as error:
            stills[value] = {"error": explain(error)}
    ordered = sorted(stills)
    slider = {"label": model.declaration(name).label, "colour": model.colours.get(name), "values": ordered}
    return {"stills": [stills[value] for value in ordered], "first": ordered.index(start), "slider": slider}
