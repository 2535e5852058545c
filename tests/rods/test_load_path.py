import numpy as np
import pytest

import elastica as el
from benchmarks.rod_values import closed_far_away

ORIGIN, (X, Y, Z) = (0, 0, 0), np.eye(3)


def test_a_column_buckles_at_eulers_loads_and_only_the_first_branch_is_stable():
    path = el.load_path(el.solve_rod(1, el.Clamp(ORIGIN, Z), el.Free()), end=el.Free(-30 * Z))
    assert [one.kind for one in path.critical] == ["branch", "branch"]
    assert [30 * one.fraction for one in path.critical] == pytest.approx(
        np.pi**2 / 4 * np.array([1, 9]), rel=1e-3
    )
    assert [branch.indices[-1] for branch in path.branches] == [4, 0, 2]
    bent = el.solve_rod(1, el.Clamp(ORIGIN, Z), el.Free(-30 * Z))
    assert path.branches[1].rods[-1].points == pytest.approx(bent.points, abs=1e-7)


def test_unloading_a_bent_column_finds_the_straight_one():
    path = el.load_path(el.solve_rod(1, el.Clamp(ORIGIN, Z), el.Free(), weight=-20 * Z), weight=ORIGIN)
    assert [one.rod.weight[2] for one in path.critical] == pytest.approx([-7.837347], rel=2e-4)
    straight = [rod for rod in path.branches[1].rods if rod.shape is not path.critical[0].rod.shape]
    assert max(rod.bending_energy for rod in straight) < 1e-20
    assert sorted(path.branches[1].fractions[[0, -1]]) == [0, 1]


def test_a_taut_rod_starts_at_its_buckling_load_and_later_leaves_the_plane():
    taut = el.solve_rod(1, el.Clamp(ORIGIN, X), el.Clamp(X, X))
    path = el.load_path(taut, end=el.Clamp(0.2 * X, X))
    assert path.branches[0].rods[0].end_force[0] == pytest.approx(-4 * np.pi**2, rel=1e-3)
    (leaving,) = path.critical
    for offset, flat in ((0.005, True), (-0.005, False)):
        rod = el.solve_rod(1, taut.start, el.Clamp(np.add(leaving.rod.end.point, offset * X), X))
        assert (np.ptp(rod.points[:, 2]) < 1e-9) == flat


def test_an_arch_snaps_where_the_path_loses_stability():
    def arch(weight):
        return el.solve_rod(
            1, el.Clamp(ORIGIN, (2, 0, 1)), el.Clamp(0.9 * X, (2, 0, -1)), 32, weight=weight, plane=Y
        )

    path = el.load_path(arch(ORIGIN), weight=-200 * Z)
    snap = path.critical[0]
    assert snap.indices == (0, 1)
    assert arch(0.99 * snap.rod.weight).points[16, 2] > 0 > arch(1.01 * snap.rod.weight).points[16, 2]
    landed = [
        rod for branch in path.branches for rod in branch.rods if rod.index == 0 and rod.weight[2] < -199.9
    ]
    assert [rod.energy for rod in landed] == pytest.approx([arch(-200 * Z).energy])


def test_a_cable_without_thickness_goes_through_two_folds_and_sheds_two_turns():
    ends = el.Clamp(ORIGIN, X), el.Clamp(0.7 * X, X)
    path = el.load_path(el.solve_rod(1, *ends, thickness=0), twist=6 * np.pi)
    assert [(one.kind, one.indices) for one in path.critical] == [("fold", (0, 1)), ("fold", (1, 0))]
    assert path.critical[0].rod.twist + path.critical[1].rod.twist == pytest.approx(4 * np.pi, abs=1e-5)
    (branch,) = path.branches
    assert max(rod.imbalance for rod in branch.rods) < 1e-8
    assert branch.rods[-1].energy == pytest.approx(el.solve_rod(1, *ends, 64, 2 * np.pi).energy)


def test_a_cable_snaps_into_a_loop_that_it_cannot_pass_through():
    ends = el.Clamp(ORIGIN, X), el.Clamp(0.7 * X, X)
    path = el.load_path(el.solve_rod(1, *ends, 64), twist=6 * np.pi)
    assert [branch.ending for branch in path.branches] == ["touches itself or an obstacle", "complete"]
    last = path.branches[1].rods[-1]
    assert len(last.contacts) and last.twist == 6 * np.pi and last.index == 0
    assert last.total_twist / (2 * np.pi) + el.writhe(closed_far_away(last)) == pytest.approx(3, abs=1e-3)


def test_a_strut_that_is_free_to_spin_turns_to_where_its_weight_takes_it():
    ends = el.Pin(ORIGIN), el.Pin(0.6 * X)
    branch = el.load_path(el.solve_rod(1, *ends), weight=(0, 3, -20)).branches[0]
    assert list(branch.fractions[[0, -1]]) == [0, 1] and not any(branch.indices)
    assert branch.rods[-1].points == pytest.approx(
        el.solve_rod(1, *ends, 64, weight=(0, 3, -20)).points, abs=1e-6
    )


def test_every_one_of_eulers_loads_is_found_however_many_lie_in_a_step(monkeypatch):
    monkeypatch.setattr("elastica.numerics.tracing.MAX_BRANCHES", 1)
    path = el.load_path(el.solve_rod(1, el.Clamp(ORIGIN, Z), el.Free(), 64), end=el.Free(-5000 * Z))
    exact = (128 * np.sin(np.pi / 256 * np.arange(1, 48, 2))) ** 2  # Those of the polygon.
    assert [5000 * one.fraction for one in path.critical] == pytest.approx(exact[exact < 5000], rel=1e-5)


def test_a_path_that_cannot_reach_its_end_raises_with_the_way_so_far():
    rod = el.solve_rod(1, el.Clamp(ORIGIN, X), el.Free(), 8)
    with pytest.raises(el.ConvergenceError, match="the path stops at fraction") as caught:
        el.load_path(rod, end=el.Free(1e6 * Y), thickness=0.5, step=0.5)
    assert not caught.value.partial.completed and caught.value.partial.branches[0].fractions[0] == 0


def test_too_long_a_path_is_refused_at_once():
    rod = el.solve_rod(1, el.Clamp(ORIGIN, X), el.Clamp(0.7 * X, X), 2000)
    with pytest.raises(el.InputError, match="use fewer edges"):
        el.load_path(rod, twist=200)


@pytest.mark.parametrize(
    "change",
    [
        {"length": 1.2},
        {"rest_curvature": (1, 0, 0)},
        {"loads": [el.Load(0.5, 3 * Z)]},
        {"stiffness": lambda s: 2 + s},
        {"end": el.Clamp((0.7, 0, 0.1), (1, 0, 1))},
        {"start": el.Clamp(0.1 * Z, X)},
    ],
)
def test_a_path_ends_at_the_rod_of_the_changed_inputs(change):
    inputs = {
        "length": 1,
        "start": el.Clamp(ORIGIN, (1, 0, 1)),
        "end": el.Clamp(0.8 * X, X),
        "weight": 9 * Z,
        "twist": 2,
    }
    branch = el.load_path(el.solve_rod(**inputs, n=24), since=-0.2, **change).branches[0]
    assert list(branch.fractions[[0, -1]]) == [-0.2, 1]
    assert branch.rods[-1].points == pytest.approx(el.solve_rod(**inputs | change, n=24).points, abs=1e-7)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({}, "the input to change"),
        ({"mass": 1}, "'mass'"),
        ({"end": el.Free()}, "stay of its kind"),
        ({"end": el.Pin(2 * X)}, "out of reach"),
        ({"twist": 1}, "only two clamps"),
        ({"start": el.Clamp(ORIGIN, -X)}, "half a turn"),
        ({"weight": Z, "step": 0}, "step must be"),
    ],
)
def test_bad_changes_are_named(change, cause):
    with pytest.raises(el.InputError, match=cause):
        el.load_path(el.solve_rod(1, el.Clamp(ORIGIN, X), el.Pin(0.5 * X)), **change)
