"""The picture on show as SVG, PDF and still markup, and the Kirchhoff page's one clock."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.special import ellipk

import elastica as el
from dashboard.components.encoding import picture_piece
from dashboard.components.picture import Clock, Dots, Labels, Picture, Surface, Tube, View
from dashboard.components.still import still_html
from dashboard.components.vector import figure_file
from dashboard.pages import PAGES
from dashboard.pages.kirchhoff import KirchhoffPage
from elastica.studies.grids import grid_triangles
from tests.dashboard.test_every_page import early_result
from tests.figures.pages import photographed, pixels, words

PLACES = np.array([[(0.5, 0.1, -0.2)], [(-0.4, 0.3, 0.5)], [(0, -0.6, 0)]])


@pytest.mark.parametrize("name", PAGES)
def test_every_page_has_a_figure_with_its_legend_and_a_light_still(name):
    page = PAGES[name].load()()
    picture = page.picture(early_result(page.model))
    packed = picture_piece(picture)
    svg, notes = figure_file("picture.svg", packed, None, None, [500, 350])
    text = " ".join(ElementTree.fromstring(svg).itertext())
    assert all(layer.name in text for view in picture.views for layer in view.layers) and not notes
    still = still_html(packed, None, None)
    assert still.count("<figure") == len(picture.views) and 1000 < len(still) < 50_000
    # Neutral colours are left to the theme.
    assert "#1b2230" not in still and "#dfe3e9" not in still


@pytest.mark.parametrize(
    ("blend", "place"), [(False, PLACES[1]), (True, 0.25 * PLACES[0] + 0.75 * PLACES[1])]
)
def test_a_figure_is_taken_from_the_camera_at_the_time(blend, place):
    view = View([Dots(7 + 3 * PLACES, colour="#ff0000", name="κ − 1")], bounds=((7, 7, 7), 3), zoom=0.9)
    packed, eye = picture_piece(Picture([view], Clock([1, 3, 4], blend=blend))), (1, 2, -1.5)
    pdf, _ = figure_file("picture.pdf", packed, (*eye, 0, 0, 0, 0, 0, 1), 2.5, [300, 300])
    red = np.argwhere(pixels(pdf, 1)[:300, :, 1] < 128).mean(axis=0) + 0.5
    assert red[::-1] == pytest.approx(photographed(0.9 * place, eye, 300)[0][0], abs=0.6)
    assert words(pdf) == "κ − 1"


def test_a_still_keeps_text_as_text_and_follows_the_link():
    layers = [Labels(PLACES[0], texts=["</svg><b>"]), Dots(PLACES)]
    packed = picture_piece(
        Picture([View(layers, "<i>")], Clock([0, 1, 2], link_scale=10), description='"><u>')
    )
    assert not re.search("<[biu]>", still_html(packed, None, None))
    assert still_html(packed, None, 2.0) == still_html(packed, None, None) != still_html(packed, None, 20.0)
    assert still_html(packed, (3, 0, 0, 0, 0, 0, 0, 0, 1), None) != still_html(packed, None, None)


def test_a_fine_surface_makes_a_small_still_of_its_own_extent():
    x, z = (axis.ravel() for axis in np.mgrid[-1:1:150j, -0.5:0.5:150j])
    sheet = Surface(
        np.column_stack((x, 0 * x, z)), triangles=grid_triangles(150, 150).reshape(-1, 3), lit=False
    )
    still = still_html(picture_piece(Picture([View([sheet], flat=True)])), None, None)
    rows = np.array(re.findall(r"M(\d+) (\d+)l(\d+) 0", still), float) / 2
    assert len(still) < 5000
    assert (rows[:, 2].max(), np.ptp(rows[:, 1])) == pytest.approx((0.84 * 600, 0.84 * 300), abs=8)


def test_a_tangle_or_a_camera_with_no_direction_has_no_still():
    tangle = picture_piece(Picture([View([Tube(np.random.default_rng(0).normal(size=(2000, 3)))])]))
    assert still_html(tangle, None, None) == still_html(tangle, (0,) * 9, None) == ""
    with pytest.raises(el.InputError, match="camera"):
        figure_file("picture.svg", tangle, (0,) * 9, None, None)


def pendulum(energy):
    page = KirchhoffPage(KirchhoffPage.model_class(idea="pendulum", energy=energy, n=256, periods=2))
    return page, page.model.result()


@pytest.mark.parametrize("energy", [-0.9, 0.0, 0.99, 2.0])
def test_the_pendulum_has_one_clock_and_one_energy(energy):
    page, result = pendulum(energy)
    m = (1 + energy) / 2
    period = 4 * ellipk(m) if energy < 1 else 2 * ellipk(1 / m) / np.sqrt(m)
    clock, chart, table = page.picture(result).clock, page.charts(result)[0], page.table(result)
    readout = next(float(shown.value) for shown in page.readouts(result) if shown.label == "Period")
    assert [readout, clock.times[-1] / 2, chart.marks[0].x[-1] / 2] == pytest.approx([period] * 3, rel=3e-3)
    for column in (table["energy at its first vertex"], table["pendulum energy"], chart.marks[2].y):
        assert column == pytest.approx(energy, abs=5e-3)
    # A link's time stays the arc length, and a longer period takes longer to watch.
    assert clock.link_scale * clock.times[-1] == pytest.approx(4 * np.pi, rel=1e-3)
    assert clock.seconds / clock.times[-1] == pytest.approx(0.6)
