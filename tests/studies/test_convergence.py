import pickle

import numpy as np
import pytest

import elastica as el
from elastica.studies.conditioning import conditioning
from elastica.studies.race import RUNNERS, Rules, race
from elastica.studies.refinement import refinement
from elastica.studies.scaling import fitted_slope
from tests.curves import MONODROMIES

PROBLEMS = {
    "closed": (np.pi, np.pi, None),
    "translation": (1, 1, MONODROMIES["translation"]),
    "screw": (1, 0.3, MONODROMIES["screw"]),
}


@pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)
def test_length_and_shape_converge_quadratically(problem):
    stages = list(refinement(*problem, sizes=(64, 16, 32, 128)))
    assert [stage.sizes for stage in stages[:2]] == [[16], [16, 32]]
    study = pickle.loads(pickle.dumps(stages[-1]))
    assert study.length_slope == pytest.approx(-2, abs=0.1)
    assert study.shape_slope == pytest.approx(-2, abs=0.1)


@pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)
def test_conditioning_grows_with_the_second_and_the_fourth_power(problem):
    *_, study = conditioning(*problem, sizes=(16, 32, 64, 128))
    assert study.isoperimetric_slope == pytest.approx(2, abs=0.2)
    assert study.bending_slope == pytest.approx(4, abs=0.3)


@pytest.mark.parametrize("study", [refinement, conditioning])
def test_an_n_without_a_polygon_is_named_and_a_bad_problem_refused(study):
    *_, last = study(np.pi, np.pi, sizes=(4, 8))
    assert (last.unsolved, list(last.sizes)) == ((4,), [8])
    with pytest.raises(el.InputError, match="shrinks to a point"):
        next(study(0, 0))
    with pytest.raises(el.InputError, match="at least one"):
        next(study(1, 1, sizes=()))


def test_an_exact_answer_has_no_slope():
    *_, line = refinement(0, 0, MONODROMIES["translation"], (4, 8))
    assert (line.length_slope, line.shape_slope) == (None, None)
    assert fitted_slope([1, 2, 4, 8, 16], [7, 1 / 8, 1 / 64, 1 / 512, 1 / 4096]) == pytest.approx(-3)


def last_race(sizes, **rules):
    *_, study = race(sizes, Rules(**{"time_limit": 1e3, **rules}))
    return study


def test_all_four_methods_reach_the_same_ring_and_a_warm_start_saves_steps():
    cold, warm = last_race([32]), last_race([24, 32], warm=True)
    assert len(pickle.loads(pickle.dumps(warm)).laps) == warm.planned == 8
    for lap in (*cold.laps, *warm.laps[4:]):
        assert lap.outcome == "converged"
        assert lap.distance < 1.5e-3
        assert max(lap.solution.violation, lap.solution.optimality) < 1e-6
    for runner in ("augmented-lagrangian", "bending-augmented-lagrangian", "bending-sqp"):
        assert len(warm.of(runner)[1].solution.history) < len(cold.of(runner)[0].solution.history)


@pytest.mark.parametrize("holonomy", [np.pi, -np.pi])
def test_the_paper_s_holonomy_gives_another_curve(holonomy):
    for lap in last_race([32], holonomy=holonomy, dirichlet=True).laps:
        assert lap.outcome == "converged"
        assert (lap.distance > 3e-3) == lap.runner.startswith("bending")


def test_a_method_out_of_time_is_not_started_again():
    study = last_race([12, 16], time_limit=1e-9)
    for runner in list(RUNNERS)[1:]:
        assert [lap.outcome for lap in study.of(runner)] == ["out of time", "not started"]
        assert study.slope(runner) is None
