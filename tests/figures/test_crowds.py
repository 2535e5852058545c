"""Crowded figures, tubes inside tubes, and panels side by side."""

import numpy as np
import pytest

import elastica as el
from elastica.figures import order
from elastica.figures.camera import Camera
from elastica.figures.compose import compose
from elastica.figures.layers import Tube, View
from elastica.figures.pdf import to_pdf
from tests.figures.pages import pixels, words
from tests.figures.test_crossings import EYES, strands_on_top, trefoil


@pytest.mark.parametrize("eye", EYES[:3])
def test_painting_by_slabs_keeps_the_crossings(eye, monkeypatch):
    monkeypatch.setattr(order, "_MOST_PAIRS", 0)
    assert strands_on_top(trefoil(), eye, "pdf") == [True] * 3


def test_a_runs_frames_are_drawn_without_comparing_their_pieces(monkeypatch):
    monkeypatch.setattr(order, "_clear_at_crossings", lambda *_: pytest.fail("pieces were compared"))
    frames = [el.sample("trefoil").moved(translation=(0, 0, k / 100)) for k in range(50)]
    page = pixels(el.io.to_bytes(frames, ".pdf"))
    assert 0.05 < (page < 250).any(axis=2).mean() < 0.5


def test_too_many_curves_are_refused():
    with pytest.raises(el.InputError, match="draw fewer"):
        el.io.to_bytes([el.sample("trefoil", 400)] * 700, ".pdf")


@pytest.mark.parametrize("eye", [(0.75, -2.25, 1.3), (0, -3, 0.1), (0.1, -0.2, 3)])
def test_a_tube_inside_a_thicker_one_shows_only_where_it_comes_out(eye):
    def red_pixels(wobble):
        inner = trefoil(200) + wobble * np.sin(40 * trefoil(200)[:, ::-1])
        tubes = [
            Tube(trefoil(), closed=True, radius=0.04, colour="#0000ff"),
            Tube(inner, closed=True, radius=0.02, colour="#ff0000"),
        ]
        page = pixels(to_pdf(compose([View(tubes, bounds=((0, 0, 0), 1))], Camera(eye), (400, 400)), []))
        return np.sum(page[..., 0] > page[..., 2] + 40)

    assert red_pixels(0.004) == 0 and red_pixels(0.05) > 1000


def test_panels_share_a_scale_and_each_is_centred_under_its_title(tmp_path):
    ring, file = el.sample("circle"), tmp_path / "rings.pdf"
    rings = [ring.scaled(2), ring.moved(translation=(50, 0, 0))]
    el.write_figure(file, rings, panels=["large", "small & far"], radius=0.02)
    assert words(file).split() == ["large", "small", "&", "far"]
    page = pixels(file)
    spans = [
        np.flatnonzero((np.ptp(half, axis=2) > 60).any(axis=0))[[0, -1]]
        for half in np.array_split(page, 2, 1)
    ]
    assert np.ptp(spans[0]) / np.ptp(spans[1]) == pytest.approx(2.02 / 1.02, rel=0.02)
    assert np.mean(spans, axis=1) == pytest.approx([page.shape[1] / 4] * 2, abs=3)


@pytest.mark.parametrize(
    ("value", "panels", "cause"),
    [
        (el.sample("circle"), ["a"], "need a list"),
        ([el.sample("circle")] * 2, ["a"], "2 in all"),
        ([el.sample("circle")] * 2, "ab", "one text a value"),
        ([el.sample("circle")] * 25, [""] * 25, "24"),
    ],
)
def test_wrong_panels_are_named(value, panels, cause, tmp_path):
    with pytest.raises(el.InputError, match=cause):
        el.write_figure(tmp_path / "a.svg", value, panels=panels)
