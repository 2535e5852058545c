"""Each kind of layer lands where the camera sees it, and hides what is behind it."""

import numpy as np
import pytest

from elastica.figures.camera import Camera
from elastica.figures.compose import compose
from elastica.figures.layers import Arrows, Balls, Dots, Labels, Line, Surface, Tube, View
from elastica.figures.pdf import to_pdf
from tests.figures.pages import photographed, pixels, words

EYE, UNIT = (0, -3, 0), ((0, 0, 0), 1)
ACROSS = np.array([(-0.5, 0, 0), (0.5, 0, 0)])
SQUARE = np.array([(-1, 0, -1), (1, 0, -1), (1, 0, 1), (-1, 0, 1)]) / 2
HALVES = np.array([(0, 1, 2), (0, 3, 2)])
KINDS = {
    "tube": lambda at, **style: Tube(ACROSS + at, **style),
    "line": lambda at, **style: Line(ACROSS[:, ::-1] + at, width=12, **style),
    "dots": lambda at, **style: Dots(np.array([at]), size=12, **style),
    "balls": lambda at, **style: Balls(np.array([at]), **style),
    "arrows": lambda at, **style: Arrows(
        ACROSS[:1] + at, vectors=np.array([(0.7, 0, 0)]), radius=0.04, **style
    ),
    "surface": lambda at, **style: Surface(SQUARE + at, triangles=HALVES, **style),
}


def image(layers, eye=EYE, size=(200, 200), flat=False, **moment):
    return pixels(to_pdf(compose([View(layers, bounds=UNIT, flat=flat)], Camera(eye), size, **moment), []), 1)


def is_red(colour):
    return colour[..., 0] > colour[..., 2] + 40


@pytest.mark.parametrize("back", KINDS)
@pytest.mark.parametrize("front", KINDS)
def test_the_nearer_layer_hides_the_other(front, back):
    layers = [KINDS[front]((0, -0.2, 0), colour="#ff0000"), KINDS[back]((0, 0.2, 0), colour="#0000ff")]
    assert is_red(image(layers)[100, 100])
    assert is_red(image(layers, (0, 3, 0))[100, 100, ::-1])


def test_a_tube_goes_through_a_large_triangle():
    eye, rod = (2.1, -2.1, 0.3), np.array([(0, -0.4, 0), (0, 0.4, 0)])
    shown = image([Surface(2 * SQUARE, triangles=HALVES, colour="#0000ff"), Tube(rod, colour="#ff0000")], eye)
    page, _ = photographed(0.96 * np.outer((-0.35, -0.1, 0.2, 0.35), (0, 1, 0)), eye, 200)
    assert list(is_red(shown[tuple(page.astype(int).T[::-1])])) == [True, True, False, False]


def test_a_translucent_surface_tints_what_is_behind_it():
    veil = Surface(SQUARE - (0, 0.3, 0), triangles=HALVES, colour="#0000ff", opacity=0.4, lit=False)
    shown = image([veil, Dots(np.zeros((1, 3)), size=30, colour="#ff0000")])
    assert shown[100, 105] == pytest.approx((153, 0, 102), abs=2)


def test_a_flat_view_has_no_perspective_and_ignores_the_camera():
    shown = image([Dots(np.array([(0.5, y, 0.25) for y in (-1, 1)]), colour="#ff0000")], (3, 1, 2), flat=True)
    assert np.argwhere(is_red(shown)).mean(axis=0) + 0.5 == pytest.approx((100 - 21, 100 + 42), abs=0.5)


def test_a_moment_blends_frames_and_ends_a_trail():
    moving = Dots(np.array([[(-0.8, 0, 0.5)], [(0.8, 0, 0.5)]]), colour="#ff0000")
    trail = Line(np.outer(np.linspace(-1, 1, 11), (1, 0, 0)), trail=True, colour="#0000ff", width=6)
    shown = image([moving, trail], flat=True, frame=0.75, progress=0.3)
    assert np.argwhere(is_red(shown))[:, 1].mean() + 0.5 == pytest.approx(100 + 84 * 0.4, abs=0.5)
    assert np.flatnonzero(is_red(shown[100, :, ::-1])).max() == pytest.approx(100 - 84 * 0.4, abs=3)


def test_lines_break_at_nan_and_between_dashes():
    broken = np.array([(-1, 0, 0), (-0.2, 0, 0), (np.nan,) * 3, (0.2, 0, 0), (1, 0, 0)])
    runs = [
        np.diff(is_red(image([line], flat=True, size=(600, 600))[300]) * 1).clip(0).sum()
        for line in (Line(broken, colour="#ff0000"), Line(2 * ACROSS, colour="#ff0000", dashed=True))
    ]
    assert runs[0] == 2 and runs[1] > 8


def test_what_is_behind_the_eye_or_empty_is_left_out():
    layers = [make((0, -2.5, 0)) for make in KINDS.values()] + [
        Tube(np.empty((0, 3))),
        Tube(np.zeros((3, 3))),
    ]
    assert (image(layers, (0, -1, 0)) == 255).all()


def test_each_view_has_its_title_labels_and_legend():
    scale = Tube(ACROSS, values=np.array([-0.25, 1500.0]), name="torsion τ")
    views = [
        View([scale], "First"),
        View([Labels(ACROSS, texts=["Φ", "λ₁"]), Line(ACROSS, name="axis")], "Second"),
    ]
    text = words(to_pdf(compose(views, Camera(), (800, 400)), []))
    assert all(part in text for part in ("First", "Second", "torsion τ", "−0.25", "1500", "Φ", "λ₁", "axis"))
