import numpy as np
import pytest
from scipy.spatial import ConvexHull

import elastica as el
from dashboard.models.packing import pack_curve
from dashboard.models.spectrum import SpectrumModel, mode_of
from dashboard.pages.spectrum import SpectrumPage


def opened(**values):
    page = SpectrumPage(SpectrumModel(**values))
    return page, page.model.result()


@pytest.mark.parametrize(
    "values",
    [
        {},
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
