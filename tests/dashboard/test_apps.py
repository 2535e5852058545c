import json
import runpy
from pathlib import Path

import pytest

from dashboard.models.shape import ShapeModel
from dashboard.pages.shape import ShapePage
from dashboard.shell import document, view

APPS = Path(__file__).parents[2] / "apps"


def frame_of(script, monkeypatch):
    visits, visit_class = [], document.Visit
    monkeypatch.setattr(document, "Visit", lambda *a, **k: visits.append(visit_class(*a, **k)) or visits[-1])
    runpy.run_path(str(APPS / script))
    (visit,) = visits
    return visit.frame


def first_number(frame):
    return float(json.loads(frame.state)["readouts"][0]["value"].replace("−", "-"))


@pytest.mark.parametrize(
    ("script", "page_count", "low", "high"),
    [
        ("lab.py", 9, 9.92, 9.94),  # The benchmark ring's length.
        ("volume.py", 0, 6.29, 7.15),  # Between the circle's length and its tangent, 2π + √3 V.
        ("figure_eight.py", 0, 6.37, 6.38),  # Euler's figure eight.
        ("smoke_ring.py", 0, 0, 1e-5),  # The drift of the length.
    ],
)
def test_an_app_opens_on_its_result(monkeypatch, script, page_count, low, high):
    frame = frame_of(script, monkeypatch)
    assert len(json.loads(frame.chrome)["pages"]) == page_count
    assert low <= first_number(frame) < high


def test_a_demo_resets_to_its_own_values(monkeypatch):
    frame = frame_of("volume.py", monkeypatch)
    first = first_number(frame)
    frame._handle_msg({"type": "set", "values": {"volume": "3"}, "serial": 1})
    assert first_number(frame) > first
    frame._handle_msg({"type": "reset", "serial": 2})
    assert first_number(frame) == first


def test_a_view_follows_its_model():
    model = ShapeModel(volume=1)
    frame = view(ShapePage(model))
    model.volume = 0
    assert first_number(frame) == pytest.approx(6.2857, abs=1e-4)  # The regular 64-gon of area π.
