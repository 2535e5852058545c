"""What Shape answers beside the length: energy, index, slopes, and the other elastica of a problem."""

import math

import numpy as np
import pytest

import elastica as el
from dashboard.models.others import OthersModel
from dashboard.models.shape import ShapeModel
from dashboard.pages.shape import ShapePage
from dashboard.pages.shape.answers import INDEX_LABEL
from dashboard.work.outcomes import Background, Update
from elastica.atlas import helix_volume


def shown(**values):
    page = ShapePage(ShapeModel(**values))
    return {readout.label: readout.value for readout in page.readouts(page.model.result())}


def as_float(text):
    return float(text.replace("−", "-"))


def one_sided_slopes(values, name, step=1e-6):
    before, here, after = (
        ShapeModel(**{**values, name: values[name] + move}).result().solution.curve.length
        for move in (-step, 0, step)
    )
    return (here - before) / step, (after - here) / step


def listing(**values):
    page = ShapePage(ShapeModel(others=True, **values))
    result = page.model.result()
    backdrop = page.backdrop(result)
    page.background = Background(backdrop.inputs(), Update(backdrop.result(), done=True))
    return page, result, page.charts(result)[-1]


@pytest.mark.parametrize(
    "values",
    [
        {"area": 3.0, "volume": 2.0},
        {"area": -2.0, "volume": 0.7},
        {"area": 0.0, "volume": -1.0},
        {"area": 3.0, "volume": 0.0},
        {"area": 3.0, "volume": 1e-4},
        {"area": 1.0, "volume": 2.0, "area_x": 2.0, "volume_y": 1.0},
        {"area": 0.0, "volume": 0.0, "area_x": 2.0},
        {"source": "symmetric", "p": 2, "q": 3, "area": 6.0, "volume": -1.5},
        {"source": "symmetric", "p": 2, "q": 5, "area": 6.0, "volume": 0.0},
        {"source": "translation", "area": 1.0, "volume": 1.0, "shift": 2.0, "area_y": 0.5},
        {"source": "translation", "area": 2.0, "volume": helix_volume(2.0, 64, shift=2.0), "shift": 2.0},
        {"source": "screw", "area": -1.0, "volume": 0.5, "angle": 2.0, "shift": 1.5},
        {"source": "screw", "area": 1.0, "volume": 0.0, "angle": 1.0, "shift": 0.0},
        {"area": 3.0, "volume": 1.0, "n": 16, "method": "augmented-lagrangian"},
    ],
)
def test_the_slopes_are_those_of_the_length_and_a_kink_is_called_one(values):
    readouts = shown(**values)
    for label, name in (("dL/dA", "area"), ("dL/dV", "volume")):
        left, right = one_sided_slopes({**values, "method": "newton"}, name)
        if abs(left - right) > 0.01:
            assert readouts[label] == "a kink"
        else:
            assert as_float(readouts[label]) == pytest.approx((left + right) / 2, rel=1e-4, abs=1e-6)


def test_the_bending_energy_of_a_circle_is_pi_over_its_radius():
    assert as_float(shown(area=4 * math.pi, volume=0, n=1024)["Bending energy"]) == pytest.approx(
        math.pi / 2, 1e-4
    )


@pytest.mark.parametrize("preset", ShapeModel.presets)
def test_the_index_is_that_of_the_dense_hessian(preset):
    values = {**ShapeModel.presets[preset]}
    values["n"] = min(values.get("n", 64), 70)
    dense = el.reduced_hessian(ShapeModel(**values).result().solution).index
    assert shown(**values)[INDEX_LABEL] == str(dense)


def test_only_the_solvers_diagnostics_are_folded():
    page = ShapePage()
    folded = [readout.label for readout in page.readouts(page.model.result()) if readout.folded]
    assert folded == ["Constraint error", "Force residual", "Solve time"]


@pytest.mark.parametrize(
    "values",
    [
        {"area": 6.0, "volume": -1.5},
        {"area": 1.0, "volume": 2.0, "area_x": 2.0},
        {"source": "family", "p": 2, "q": 5},
    ],
)
def test_a_click_on_another_elastica_shows_the_listed_curve_with_the_same_area_and_volume(values):
    page, result, sheet = listing(**values)
    own = result.solution.curve
    lengths = [as_float(row[1]) for row in sheet.rows]
    assert len(lengths) == 17 and lengths == sorted(lengths) and sheet.rows[0][2] == "0"
    assert lengths[sheet.chosen] == pytest.approx(own.length, rel=0.01)
    for row in (0, 3, 16):
        chosen = {**values, **page.clicked(result, "others", (0, row), (1, 1))}
        readouts, curve = shown(**chosen), ShapeModel(**chosen).result().solution.curve
        assert [readouts["Length L"], readouts[INDEX_LABEL]] == sheet.rows[row][1:]
        assert np.linalg.norm(curve.area) == pytest.approx(np.linalg.norm(own.area))
        assert curve.area @ curve.volume == pytest.approx(own.area @ own.volume)
    assert page.clicked(result, "others", (0, 17), (1, 1)) == {}


def test_each_curve_is_listed_once():
    circles = OthersModel(area=-math.pi, volume=0).result()
    assert [other.length for other in circles] == pytest.approx(math.tau * np.sqrt(range(1, 7)), rel=2e-3)
    assert len(OthersModel(area=0, volume=1).result()) == len(el.atlas.families(7))


def test_the_list_costs_nothing_until_it_is_asked_for_and_is_never_that_of_another_problem():
    assert ShapePage().backdrop(ShapeModel().result()) is None
    page, _, _ = listing()
    moved = page.at({**page.model.values(), "volume": 1.0}, page.background)
    assert not moved.charts(moved.model.result())[-1].rows


def test_rows_hold_one_problem_at_rising_n():
    rows = ShapeModel(**ShapeModel.presets["Two curves, refined"]).result().rows
    assert [[solution.curve.n for solution in row] for row in rows] == [[12, 36, 108], [15, 36, 108]]
    for solution in (*rows[0], *rows[1]):
        assert solution.curve.momentum == pytest.approx([0, 0, math.pi, 0, 0, math.pi], abs=1e-9)
