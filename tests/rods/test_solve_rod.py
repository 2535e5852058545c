import pickle

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import elastica as el
from benchmarks.rod_hunt import faults, outcome
from elastica.rods import settling

ORIGIN, (X, Y, Z) = (0, 0, 0), np.eye(3)
START, END = el.Clamp(ORIGIN, X), el.Clamp((0.6, 0.1, 0.2), Y)


@pytest.mark.parametrize("first", range(0, 60, 10))
def test_problems_of_every_kind_are_solved_or_explained(first):
    outcomes = [outcome(seed, compare=first == 20) for seed in range(first, first + 10)]
    assert not [words for words, _ in outcomes if words.startswith("FAILED")]
    assert sum(ratio > 2 for _, ratio in outcomes) <= 1


@pytest.mark.parametrize("twist", [0, -28])
def test_opposed_clamps_on_a_line_are_solved(twist):
    inputs = {"length": 1, "start": START, "end": el.Clamp(0.7 * X, -X), "twist": twist, "thickness": 0}
    assert not faults(el.solve_rod(**inputs), inputs)


def test_end_force_and_torque_are_derivatives_of_the_energy():
    def solved(x=0.7, twist=5.0):
        return el.solve_rod(
            1.5, el.Clamp(ORIGIN, (1, 0, 1)), el.Clamp(x * X, X), twist=twist, stiffness=2, weight=-5 * Z
        )

    assert (solved(x=0.7001).energy - solved(x=0.6999).energy) / 2e-4 == pytest.approx(
        solved().end_force[0], rel=1e-5
    )
    assert (solved(twist=5.001).energy - solved(twist=4.999).energy) / 2e-3 == pytest.approx(
        solved().torque, rel=1e-5
    )


def test_a_rod_turns_with_its_ends():
    turn = Rotation.random(rng=3).as_matrix()
    moved = [el.Clamp(turn @ end.point + 5, turn @ end.tangent) for end in (START, END)]
    rod, other = (
        el.solve_rod(1, START, END, twist=4, weight=Z),
        el.solve_rod(1, *moved, twist=4, weight=turn @ Z),
    )
    assert other.points == pytest.approx(rod.points @ turn.T + 5, abs=1e-9)


def test_a_free_start_mirrors_a_free_end():
    rod = el.solve_rod(2, el.Clamp(Z, X), el.Free(Y), weight=-Z, stiffness=lambda s: 2 - s)
    other = el.solve_rod(2, el.Free(Y), el.Clamp(Z, -X), weight=-Z, stiffness=lambda s: 1 + s)
    assert other.points[::-1] == pytest.approx(rod.points, abs=1e-9)
    work = (rod.points[-1] - Z) @ Y - 2 * np.mean(rod.points[1:, 2] + rod.points[:-1, 2] - 2) / 2
    assert other.energy == pytest.approx(rod.energy) == pytest.approx(rod.bending_energy - work)


def test_the_untwisted_rod_bears_no_torque_and_is_flat_if_it_can_be():
    assert el.solve_rod(1, START, END).torque == pytest.approx(0, abs=1e-9)
    flat, tilted = (el.solve_rod(1, START, el.Clamp((0.5, 0, 0), (1, -0.1, tilt))) for tilt in (0, 1e-3))
    assert not flat.points[:, 2].any()
    assert tilted.points == pytest.approx(flat.points, abs=5e-3)
    assert np.ptp(el.solve_rod(1, START, el.Clamp((0.25, 0, 0), X)).points[:, 2]) > 0.1


@pytest.mark.parametrize("twist", [3, -14, 40, 1e6])
def test_the_far_clamp_is_turned_by_any_twist(twist):
    rest, rod = (el.solve_rod(1, START, END, 64, turn, thickness=0) for turn in (0, twist))
    turned = Rotation.from_rotvec(twist * Y).apply(np.array(rest.frames[-1]))
    assert rod.frames[-1] == pytest.approx(turned, abs=1e-7)
    assert rod.index == 0


@pytest.mark.parametrize("twist", [0, 13])
def test_more_edges_give_the_same_rod(twist):
    coarse, fine = (el.solve_rod(1, START, END, n, twist, thickness=0) for n in (64, 3200))
    assert fine.points[::50] == pytest.approx(coarse.points, abs=1e-3)


def test_the_pose_is_fixed_and_side_chooses_another():
    for twist in (0, 5):
        middle = el.solve_rod(1, START, el.Clamp(0.7 * X, X), twist=twist).points[32]
        assert middle[1] > 0.2
        assert middle[2] == pytest.approx(0, abs=1e-9)
    ends = el.Pin(ORIGIN), el.Pin(0.9 * X)
    assert el.solve_rod(1, *ends, weight=-Z, plane=Y).points[32, 2] < 0
    assert el.solve_rod(1, *ends, weight=-Z, plane=Y, side=Z).points[32, 2] > 0
    assert el.solve_rod(1, *ends, weight=-Z, side=Z).points[32, 2] < 0


def test_a_rod_is_drawn_measured_and_pickled():
    rod = el.solve_rod(1, START, END, twist=2, stiffness=lambda _: 1)
    assert el.bending_energy(rod) == rod.bending_energy == pytest.approx(el.bending_energy(rod.arc), rel=5e-3)
    assert len(el.tube(rod, sides=4).vertices) == 4 * 65 + 2
    assert np.array_equal(pickle.loads(pickle.dumps(rod)).frames, rod.frames)
    assert rod.frames @ rod.frames.transpose(0, 2, 1) == pytest.approx(np.tile(np.eye(3), (65, 1, 1)))


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"end": el.Pin(1.001 * X)}, "out of reach"),
        ({"start": el.Free(), "end": el.Free()}, "both ends are free"),
        ({"end": el.Clamp(X, Y)}, "end's clamp does not point along"),
        ({"end": el.Pin(X), "weight": Z}, "no finite tension"),
        ({"stiffness": 0}, "stiffness must be positive"),
        ({"stiffness": lambda s: 1 - s}, r"stiffness\(1\) must be positive"),
        ({"stiffness": lambda s: np.nan if s > 0.5 else 1}, r"stiffness\(0.502\) must be finite"),
        ({"twist_stiffness": -1}, "twist_stiffness must be positive"),
        ({"twist": np.nan}, "twist must be finite"),
        ({"length": -1}, "length must be positive"),
        ({"n": 3}, "n must be at least 4"),
        ({"n": 10**7}, "past the limit"),
        ({"weight": 1e20 * Z}, "past the limit"),
        ({"start": ORIGIN}, "start must be a Clamp or a Pin or a Slide or a Free"),
        ({"plane": Z}, "the line between the ends leaves the plane"),
        ({"end": el.Clamp(0.5 * X, X), "plane": Z, "twist": 1}, "cannot be twisted"),
    ],
)
def test_bad_input_is_named(inputs, cause):
    with pytest.raises(el.InputError, match=cause):
        el.solve_rod(**{"length": 1, "start": START, "end": END} | inputs)


def test_losses_are_warned_of():
    with pytest.warns(el.ElasticaWarning, match="only two clamps"):
        el.solve_rod(1, START, el.Pin(0.5 * X), twist=1)
    with pytest.warns(el.ElasticaWarning, match="raise n"):
        el.solve_rod(1, START, el.Free(1e5 * Y), 64)


def test_an_unconverged_rod_is_not_returned(monkeypatch):
    monkeypatch.setattr(settling, "MOST_STEPS", 2)
    with pytest.raises(el.ConvergenceError, match="did not come to rest"):
        el.solve_rod(1, START, END, twist=9)
