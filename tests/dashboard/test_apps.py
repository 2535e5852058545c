import runpy
from pathlib import Path

import pytest

from dashboard.components.packets import opened, unpack
from dashboard.models.shape import ShapeModel
from dashboard.pages import PAGES
from dashboard.pages.shape import ShapePage
from dashboard.shell import session, view
from dashboard.shell.visit import Visit

APPS = Path(__file__).parents[2] / "apps"


def visit_of(script, monkeypatch):
    visits = []
    monkeypatch.setattr(session, "Visit", lambda *given: visits.append(Visit(*given)) or visits[-1])
    runpy.run_path(str(APPS / script))
    (visit,) = visits
    return visit


def first_number(page):
    return float(page.live.snapshot["readouts"][0]["value"].replace("−", "-"))


@pytest.mark.parametrize(
    ("script", "page_count", "low", "high"),
    [
        ("lab.py", len(PAGES), 9.92, 9.94),  # The benchmark ring's length.
        ("volume.py", 0, 6.29, 7.15),  # Between the circle's length and its tangent, 2π + √3 V.
        ("figure_eight.py", 0, 6.37, 6.38),  # Euler's figure eight.
        ("smoke_ring.py", 0, 0, 1e-5),  # The drift of the length.
    ],
)
def test_an_app_opens_on_its_result(monkeypatch, script, page_count, low, high):
    visit = visit_of(script, monkeypatch)
    assert len(unpack(visit.news()["chrome"].data)["pages"]) == page_count
    assert low <= first_number(visit.page) < high


def test_a_demo_resets_to_its_own_values(monkeypatch):
    visit = visit_of("volume.py", monkeypatch)
    first = first_number(visit.page)
    visit.handle({"type": "set", "values": {"volume": "3"}, "serial": 1})
    assert first_number(visit.page) > first
    visit.handle({"type": "reset", "serial": 2})
    assert first_number(visit.page) == first


def test_a_view_follows_its_model():
    page = ShapePage(ShapeModel(volume=1))
    shown = view(page)
    page.model.volume = 0
    (numbers,) = shown.numbers.objects
    # The regular 64-gon of area π.
    assert opened(numbers.packet)["content"]["readouts"][0]["value"] == "6.2857"
