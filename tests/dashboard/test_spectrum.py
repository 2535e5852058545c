import numpy as np
import pytest
from scipy.spatial import ConvexHull

import elastica as el
from dashboard.components.chart import Band
from dashboard.models.packing import pack_curve, unpack_curve
from dashboard.models.spectrum import SpectrumModel, mode_of
from dashboard.pages.spectrum import SpectrumPage


def opened(**values):
    page = SpectrumPage(SpectrumModel(**values))
    return page, page.model.result()


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"lumped": True},
        {"sampling": "equal", "n": 20},
        {"source": "vertices", "vertices": pack_curve(el.sample("helix", 20)).text},
    ],
)
def test_the_page_shows_the_spectrum_that_its_python_lines_compute(values):
    page, result = opened(**values)
    exec(page.python(result), names := {})
    table, n = page.table(result), result.level.curve.n
    np.testing.assert_array_equal(table["lambda"][table["n"] == n], names["values"][::-1])
    assert [level.curve.n for level in result.coarser] == [n // 4, n // 2]
    assert result.ladder[-1].gap[0] < result.level.gap[0] or result.level.gap[0] < 1e-12


def test_near_zero_modes_slide_and_the_others_turn_normals():
    level = opened(n=64)[1].level
    tangents = el.velocity(level.curve, "tangent", "local")

    def tangential_share(number):
        mode = mode_of(level, number)
        fields = np.array([mode.first, mode.second])
        assert mode.swept == pytest.approx(level.values[-number], abs=1e-12)
        return np.sum(np.vecdot(fields, tangents) ** 2) / np.sum(fields**2)

    assert tangential_share(90) > 0.95
    assert max(tangential_share(5), tangential_share(180)) < 0.05


def test_the_drawn_boxes_add_up_to_the_form_of_a_smooth_mode():
    page, result = opened(sample="circle", n=48, mode=1)
    _, first, _, boxes = page.picture(result).views[0].layers
    scale = np.linalg.norm(first.vectors) / np.linalg.norm(mode_of(result.level, 1).first)
    total = sum(ConvexHull(corners).volume for corners in boxes.points.reshape(-1, 8, 3))
    assert total / scale**2 == pytest.approx(result.level.values[-1], rel=0.01)


def test_a_mode_past_the_last_is_explained():
    page, result = opened(n=8, mode=99, turning=True)
    assert page.picture(result).views[0].title.startswith("Mode 24:")
    assert "24 modes" in page.notes(result)[0]


@pytest.mark.parametrize("chart", ["groups", "near zero"])
@pytest.mark.parametrize(
    "values", [{}, {"source": "vertices", "vertices": pack_curve(el.sample("generic", 32)).text}]
)
def test_a_click_on_a_coarser_dot_draws_that_dots_mode(chart, values):
    page, result = opened(**values)
    value = result.coarser[-1].values[::-1][17]
    page.model.param.update(page.clicked(result, chart, (17.5 / 16, value), (0.01, 1e-5)))
    level = page.model.result().level
    assert (level.curve.n, mode_of(level, page.model.mode).value) == (16, value)


@pytest.mark.parametrize("lumped", [False, True])
def test_the_forbidden_bands_are_drawn_and_hold_no_dot(lumped):
    page, result = opened(n=64, lumped=lumped, mode=64)
    upper, lower = (mark for mark in page.charts(result)[0].marks if isinstance(mark, Band))
    low, high = upper.base, upper.y[0]
    assert (lower.base, lower.y[0]) == (-low, -high)
    assert low * (1 - low) == pytest.approx(3 * np.sin(result.level.curve.turning_angles.max() / 2) ** 2)
    assert high == pytest.approx((1 - low) / (3 if lumped else 1))
    assert result.level.gap[0] < low < high < result.level.gap[1]
    assert mode_of(result.level, 64).swept == pytest.approx(1 / 3 if lumped else 0.966, abs=4e-3)


def test_a_sharp_polygon_has_no_band_but_is_told_where_one_is():
    page, result = opened()
    *_, upper, _, words = page.charts(result)[0].marks
    assert not len(upper.x) and "n = 48" in words.texts[0]


def test_the_element_study_is_that_of_the_chosen_sample():
    page = SpectrumPage(SpectrumModel(sample="generic", n=8))
    shown = page.at(page.live.values, page.live.background)
    consistent, lumped = shown.charts(page.live.result)[-2:]
    polygon = el.sample("generic", 24, equal_edges=False)
    assert "generic" in consistent.caption
    assert consistent.marks[0].y[0] == pytest.approx(1 - el.spectrum(polygon)[-24])
    assert [mark.y[-1] for mark in lumped.marks[::3]] == pytest.approx([1 / 3, 2 / 5, 3 / 7], abs=1e-3)


def test_the_polygon_on_show_is_handed_over_with_its_own_sampling():
    page, result = opened()
    assert unpack_curve(page.handover(result)["vertices"]) == el.sample("trefoil", 32, equal_edges=False)
    page, result = opened(sampling="equal")
    assert page.handover(result) == {"source": "sample", "sample": "trefoil", "n": 32}
