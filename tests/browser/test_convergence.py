import numpy as np
import pytest

import elastica as el


def test_refinement_shows_the_librarys_polygons_and_slopes_and_follows_the_problem(visit):
    lab = visit("page=convergence&largest_n=128")
    lab.assert_tube_follows(el.solve(np.pi, np.pi, 16).curve.vertices, view=1)
    assert lab.readouts["Smooth length"] == "9.926153971"
    assert abs(float(lab.readouts["Slope, cond. of bending"]) - 4) < 0.1
    errors, conditions = lab.chart(0)[0], lab.chart(1)[0]
    assert errors["x"] == [8, 16, 32, 64, 128]
    assert errors["y"][-1] == pytest.approx(
        el.solve(np.pi, np.pi, 128).curve.length / 9.926153971 - 1, rel=1e-4
    )
    assert conditions["y"][-1] / conditions["y"][-2] == pytest.approx(16, rel=0.05)

    lab.set("volume", 0.1)
    assert lab.readouts["Smooth length"] == "6.453195571"


def test_a_race_names_the_methods_that_ran_out_of_time_and_gives_way_to_the_other_study(visit):
    lab = visit("page=convergence&study=race&time_limit=0.001&largest_n=32&n=16")
    assert lab.readouts["Algorithm 1"] == "out of time"
    lab.assert_tube_follows(el.solve(np.pi, np.pi, 16).curve.vertices, view=1)
    lab.page.get_by_role("cell", name="not started").first.wait_for()
    assert len(lab.chart(3)[0]["y"]) >= 3

    lab.set("study", "refinement")
    lab.page.get_by_role("cell", name="9.9661731").wait_for()
    lab.page.get_by_text("Every run").wait_for(state="hidden")
