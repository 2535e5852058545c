"""Rods that touch themselves and obstacles."""

import numpy as np
import pytest

import elastica as el
from benchmarks.rod_values import LIFTED, closed_far_away

ORIGIN, (X, Y, Z) = (0, 0, 0), np.eye(3)
START = el.Clamp(ORIGIN, X)
pytestmark = pytest.mark.filterwarnings("ignore:with .* edges the error")


@pytest.mark.parametrize("turns", [2, -4, 10])
def test_twist_and_writhe_add_up_to_the_turns(turns):
    rod = el.solve_rod(1, START, el.Clamp(0.7 * X, X), 128, 2 * np.pi * turns)
    assert rod.total_twist / (2 * np.pi) + el.writhe(closed_far_away(rod)) == pytest.approx(turns, abs=1e-3)
    assert rod.clearance > 0.995 * rod.thickness and (len(rod.contacts) > 0) == (turns != 2)


@pytest.mark.parametrize("name", LIFTED)
def test_a_heavy_rod_leaves_a_table_where_beam_theory_says(name):
    exact, measure = LIFTED[name]
    for n in (32, 64, 128):
        assert measure(n) == pytest.approx(exact, rel=4 / n**2)


def test_a_rod_drapes_over_a_peg_however_thin_and_the_peg_bears_its_share():
    peg = el.Cylinder((0.3, 0, -0.1), Y, 1e-4)
    rod = el.solve_rod(1, el.Pin(ORIGIN), el.Pin(0.6 * X), 128, weight=-3000 * Z, obstacles=[peg])
    assert np.interp(0.3, *rod.points[:, ::2].T) == pytest.approx(-0.1 + rod.thickness / 2, abs=2e-3)
    assert set(rod.contacts.curves[:, 1]) == {1}
    assert rod.contacts.forces.sum(axis=0) + rod.start_force + rod.end_force == pytest.approx(
        3000 * Z, abs=1e-3
    )


def test_a_knot_in_a_rod_stays_tied_as_its_ends_part():
    t = np.linspace(-2.2, 2.2, 120)
    arc = el.Arc(np.column_stack((t**5 - 10 * t, 3 * t**3 - 9 * t, 3 * t**4 - 12 * t**2)))
    rod = el.solve_rod(1, START, el.Clamp(0.5 * X, X), 128, initial=arc)
    assert el.alexander_polynomial(closed_far_away(rod)) == (1, -1, 1)
    assert rod.clearance > 0.995 * rod.thickness and rod.end_force[0] > 0


def test_a_plectoneme_comes_back_from_its_outline():
    ends = el.Clamp(ORIGIN, X, Y), el.Clamp((0.7, 0.02, 0), X, Y)
    rod = el.solve_rod(1, *ends, 128, 8 * np.pi)
    again = el.solve_rod(1, *ends, 128, 8 * np.pi, initial=rod.outline().round(3))
    assert again.energy == pytest.approx(rod.energy, rel=2e-3)
    assert again.points == pytest.approx(rod.points, abs=0.01)


def test_a_rod_with_no_room_for_its_thickness_says_so():
    walls = [el.Plane(0.01 * Z, -Z), el.Plane(-0.01 * Z, Z)]
    with pytest.raises(el.InputError, match="leaves the rod no room"):
        el.solve_rod(1, el.Slide(ORIGIN, Z), el.Free(), 16, thickness=0.05, obstacles=walls)


@pytest.mark.parametrize("loads", [[], [el.Load(0.3)]])
def test_a_coarse_plectoneme_keeps_its_turns_through_its_outline(loads):
    ends = el.Clamp((0, 0, 0), X, (0, 1, 0)), el.Clamp(0.5 * X, X, (0, 1, 0))
    rod = el.solve_rod(1, *ends, 64, 8 * np.pi, side=Z, loads=loads)
    again = el.solve_rod(1, *ends, 64, 8 * np.pi, loads=loads, initial=rod.outline().round(3))
    assert again.energy == pytest.approx(rod.energy, rel=0.01)


def test_a_bar_that_lies_flat_meets_the_stated_error():
    bar = el.Section.round(12, 210e3, 7.85e-9)
    table = el.Plane((0, 0, 0), Z)
    rod = el.solve_rod(2000, el.Pin(6 * Z), el.Free(), section=bar, gravity=-9810 * Z, obstacles=[table])
    assert rod.error < 2e-3
    assert rod.contacts.forces[:, 2].sum() == pytest.approx(2000 * 9810 * bar.mass, rel=2e-3)


def test_a_ruck_that_is_free_to_travel_ends_stable():
    ends, table = (el.Clamp((x, 0, 0.0025), X) for x in (0, 0.95)), el.Plane((0, 0, 0), Z)
    assert el.solve_rod(1, *ends, 512, weight=-100 * Z, plane=(0, 1, 0), obstacles=[table]).index == 0
