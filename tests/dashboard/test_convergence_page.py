import logging

import numpy as np
import pytest

import elastica as el
from dashboard.components.packets import unpack
from dashboard.models.base import steps
from dashboard.models.convergence import ConvergenceModel, problem_of, sizes_of
from dashboard.models.source import solution_of
from dashboard.pages.convergence import ConvergencePage
from dashboard.views.figures import figure_of
from elastica.io import table_to_csv


def readouts(page, result):
    return {readout.label: readout.value for readout in page.readouts(result)}


@pytest.mark.parametrize(
    "source",
    [
        {"area_x": 1.0, "volume_y": -2.0},
        {"source": "translation", "area": 1.0, "volume": 1.0, "area_y": 0.5},
        {"source": "screw", "area": -1.0, "volume": 0.5, "angle": 2.0, "shift": -1.5},
        {"source": "symmetric", "p": 2, "q": 3, "area": 6.0, "volume": 1.5},
    ],
    ids=lambda source: source.get("source", "closed"),
)
def test_it_studies_the_problem_that_shape_solves(source):
    page = ConvergencePage(ConvergenceModel(largest_n=128, **source))
    result, periods = page.model.result(), source.get("q", 1)
    on_shape = solution_of(page.inputs.replaced(n=32 * periods)).curve
    np.testing.assert_allclose(
        page.picture(result).views[2].layers[0].points[:32], on_shape.vertices[:32], atol=1e-9
    )
    slopes = [float(value.replace("−", "-")) for value in list(readouts(page, result).values())[1:]]
    np.testing.assert_allclose(slopes, [-2, -2, 2, 4], atol=0.1)
    exec(page.python(result), names := {})
    assert list(names["conditions"].bending) == page.table(result)["condition_bending"]


def test_results_come_one_n_at_a_time():
    partials = list(steps(ConvergenceModel, ConvergenceModel(largest_n=100).inputs()))
    assert [partial.result.refinement.sizes[-1] for partial in partials] == [32, 64, 100]
    assert partials[-1].fraction == 1


def test_the_line_has_no_slope_and_says_why():
    page = ConvergencePage(ConvergenceModel(source="translation", area=0, volume=0, largest_n=32))
    result = page.model.result()
    assert readouts(page, result)["Slope, length error"] == "none"
    assert "exact to round-off" in page.notes(result)[0]


def test_a_symmetry_must_be_coprime():
    with pytest.raises(el.InputError, match="coprime"):
        problem_of(ConvergenceModel(source="symmetric", p=2, q=4).inputs())


def test_a_race_ignores_the_curve_and_the_shown_n():
    inputs = ConvergenceModel(study="race", largest_n=512).inputs()
    assert inputs == ConvergenceModel(study="race", largest_n=512, volume=1, n=16).inputs()
    assert sizes_of(inputs)[-2:] == (128, 256)


def test_every_stage_of_a_race_is_drawn_and_a_stopped_method_is_shown_as_such(caplog):
    page = ConvergencePage(ConvergenceModel(study="race", time_limit=0.001, largest_n=32, n=17))
    partials = list(steps(ConvergenceModel, page.inputs))
    assert page.picture(partials[0].result).views[0].title == "Algorithm 1: waiting"
    for partial in (partials[0], partials[-1]):
        for chart in page.snapshot(partial.result)["charts"][:4]:
            assert "error" not in unpack(figure_of(chart["layout"]).result().data)
            assert all(0 < low < high for low, high in chart["limits"])
    assert not [record for record in caplog.records if record.levelno >= logging.WARNING]

    result = partials[-1].result
    assert readouts(page, result)["Bending, SQP"] == "out of time"
    assert "n = 16 is shown" in page.notes(result)[0]
    assert [file.stem for file in page.downloads(result)] == ["newton"]
    assert b"bending-sqp,32,not started,,,,,," in table_to_csv(page.table(result))
    page.model.n = 32
    assert page.picture(result).views[3].title == "Bending, SQP: not started"
