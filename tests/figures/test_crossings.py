"""Strands pass over and under as the geometry says, and a tube is whole."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import elastica as el
from elastica.figures import palette
from elastica.figures.camera import Camera
from elastica.figures.compose import compose
from elastica.figures.layers import Tube, View
from elastica.figures.marks import Detail
from elastica.figures.pdf import to_pdf
from elastica.figures.svg import to_svg
from tests.figures.pages import crossings, photographed, pixels, svg_colours

SIZE = 600
EYES = [(0.1, -0.2, 3), (0.8, -0.7, 2.8), (-0.9, 0.4, 2.8), (0.3, 0.9, -2.8), (-0.6, -0.5, -3.2), (0, 1.5, 6)]


def trefoil(n=90, height=1.0):
    t = 2 * np.pi * (np.arange(n) + 0.3) / n
    return (
        np.column_stack(
            (np.sin(t) + 2 * np.sin(2 * t), np.cos(t) - 2 * np.cos(2 * t), -height * np.sin(3 * t))
        )
        / 3
    )


def drawn(tube, eye, **options):
    return compose([View([tube], bounds=((0, 0, 0), 1), zoom=0.96)], Camera(eye), (SIZE, SIZE), **options)


def strands_on_top(points, eye, suffix):
    """Colour a loop by its index. For each crossing: is the colour there the upper strand's?"""
    n = len(points)
    figure = drawn(Tube(points, closed=True, values=np.arange(n)), eye, detail=Detail(tones=1))
    places, upper, lower = map(
        np.array, zip(*crossings(*photographed(0.96 * points, eye, SIZE)), strict=True)
    )
    if suffix == "svg":
        shown = svg_colours(to_svg(figure), places)
    else:
        shown = pixels(to_pdf(figure, []))[tuple((2 * places[:, ::-1]).astype(int).T)]
    miss = [np.abs(shown - palette.on_scale(strand / (n - 1))).max(axis=1) for strand in (upper, lower)]
    return list((miss[0] < 10) & (miss[1] > 30))


@pytest.mark.parametrize("suffix", ["svg", "pdf"])
@pytest.mark.parametrize("eye", EYES)
@pytest.mark.parametrize("height", [1, -1, 0.01], ids=["left", "right", "thinner than its tube"])
def test_a_trefoil_has_its_three_crossings_right(eye, height, suffix):
    assert strands_on_top(trefoil(height=height), eye, suffix) == [True] * 3


@pytest.mark.parametrize("eye", EYES[:4])
def test_the_shaded_upper_strand_is_unbroken_and_its_rim_cuts_the_lower(eye):
    points = trefoil()
    page, depths = photographed(0.96 * points, eye, SIZE)
    markup, found = to_svg(drawn(Tube(points, closed=True), eye)), list(crossings(page, depths))
    walks = np.array([strands for _, *strands in found])[..., None] + np.linspace(-1.5, 1.5, 200)
    places = np.stack([np.interp(walks.ravel(), np.arange(90), axis, period=90) for axis in page.T], axis=1)
    darkest = svg_colours(markup, places)[:, 1].reshape(3, 2, -1).min(axis=2)
    assert (darkest[:, 0] > 160).all() and (darkest[:, 1] < 110).all()


@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.sampled_from([7, 40, 3000]), st.booleans())
def test_a_tube_covers_its_silhouette_and_no_more(seed, n, closed):
    random, eye = np.random.default_rng(seed), (1, -2.5, 1.5)
    waves = np.outer(np.linspace(0, 2 * np.pi, n, endpoint=False), (1, 2, 3))
    points = np.hstack((np.cos(waves), np.sin(waves))) @ random.normal(size=(6, 3))
    points *= 0.9 / np.linalg.norm(points, axis=1).max()
    inked = pixels(to_pdf(drawn(Tube(points, closed=closed), eye), []), 1).min(axis=2) < 200

    steps = np.linspace(0, n - (not closed), 1500)
    centres = np.column_stack([np.interp(steps, np.arange(n), axis, period=n) for axis in points.T])
    page, depths = photographed(0.96 * centres, eye, SIZE)
    radii = 0.96 * 0.035 * SIZE / 2 / np.tan(np.pi / 8) / depths
    probes = (
        (page[random.integers(1500, size=1500)] + random.normal(size=(1500, 2)) * 8)
        .astype(int)
        .clip(0, SIZE - 1)
    )
    outside = (np.linalg.norm(probes[:, None] + 0.5 - page, axis=2) - radii).min(axis=1)
    shown = inked[probes[:, 1], probes[:, 0]]
    assert shown[outside < -1].all() and not shown[outside > 1].any()


@pytest.mark.parametrize("radius", [0.02, 0.15])
def test_no_seam_shows_where_a_tube_is_cut(radius):
    """A loop lies under two bars, so it is painted in several runs. Away from them it looks as if it were one."""
    loop = Tube(el.sample("circle", 64).vertices * 0.8, closed=True, radius=radius)
    bars = [Tube(np.array([(x, -1, 0.5), (x, 1, 0.5)]), colour="volume", radius=0.02) for x in (-0.2, 0.3)]
    alone, under, over = (
        pixels(to_pdf(compose([View(layers, bounds=((0, 0, 0), 1))], Camera((0, -0.1, 3)), (400, 400)), []))
        for layers in ([loop], [loop, *bars], bars)
    )
    clear = (over == 255).all(axis=2) & (alone[..., 0] < 100) & (alone[..., 1] > 140)
    assert clear.sum() > 1000 and np.abs(alone - under)[clear].max() < 20
