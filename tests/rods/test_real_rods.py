"""Sections, units, supports and loads, the error estimate, and going on from another rod."""

import subprocess
import sys

import numpy as np
import pytest

import elastica as el

ORIGIN, (X, Y, Z) = (0, 0, 0), np.eye(3)
START = el.Clamp(ORIGIN, X)


def test_sections_have_the_handbooks_values():
    square, strip, tube = (
        el.Section.rectangle(2, 2, 2.6),
        el.Section.rectangle(10, 1, 2.6),
        el.Section.tube(2, 0.5, 1),
    )
    assert square.twist_stiffness == pytest.approx(0.1406 * 16, rel=1e-3)
    assert square.moduli == pytest.approx((8 / 6, 8 / 6, 0.208 * 8), rel=2e-3)
    assert strip.stiffness == pytest.approx((2.6 * 10 / 12, 2.6 * 1000 / 12))
    assert strip.twist_stiffness == pytest.approx(0.312 * 10, rel=2e-3)
    assert (tube.area, tube.stiffness[0]) == pytest.approx((0.75 * np.pi, 15 * np.pi / 64))


@pytest.mark.parametrize(("metre", "newton"), [(1e-9, 1e9), (1e9, 1e-9), (1e-9, 1e-9), (1e9, 1e9)])
def test_units_change_nothing(metre, newton):
    def solved(m, force):
        rod = el.solve_rod(
            2 * m,
            el.Clamp(m * Z, X, Y),
            el.Slide((1.5 * m, 0, m), (1, 0.2, 0), -0.5 * force),
            section=el.Section.rectangle(0.01 * m, 0.004 * m, 2e11 * force / m**2, 7850 / m**3),
            gravity=-9.81 * force * Z,
            rest_curvature=(0.3 / m, 0, 0.2 / m),
            loads=[el.Load(0.3, -5 * force * Z)],
            obstacles=[el.Plane(0.995 * m * Z, Z)],
            n=64,
        )
        assert len(rod.contacts)
        return rod.points / m, rod.moments / (force * m), rod.stresses * m**2 / force / 1e8, rod.error

    for one, other in zip(solved(1, 1), solved(metre, newton), strict=True):
        np.testing.assert_allclose(other, one, rtol=1e-5, atol=1e-6)


def test_stiffness_alone_sets_the_units():
    assert el.solve_rod(1, START, el.Clamp(0.6 * X, X), stiffness=1000).end_force == pytest.approx(
        [-49694, 0, 0], rel=1e-3, abs=1e-6
    )
    assert el.solve_rod(1000, START, el.Free(-Z), stiffness=2.1375e8).points[-1, 2] == pytest.approx(
        -1.5594, rel=1e-3
    )


def test_the_default_n_resolves_a_wires_thin_layer_and_a_soft_piece_counts_at_its_place():
    wire = el.solve_rod(30, START, el.Clamp(28.5 * X, X), None, 0, 0.009817, 0.00756, -0.06048 * Z)
    assert wire.error < 2e-3 and -wire.start_moment[1] == pytest.approx(0.0697, rel=4e-3)
    hinged = el.solve_rod(1, START, el.Free(1e-3 * Z), stiffness=lambda s: 0.001 if 0.3 < s < 0.31 else 1)
    assert hinged.points[-1, 2] == pytest.approx(5.159e-3, rel=1e-3)


def test_too_few_edges_are_warned_of_with_their_error():
    with pytest.warns(el.ElasticaWarning, match="with 100 edges the error is about"):
        rod = el.solve_rod(1, START, el.Clamp(0.97 * X, X), 100, 54 * np.pi, twist_stiffness=0.5866)
    assert rod.error < 1 - rod.end_force[0] / 2901 < 2 * rod.error


def test_a_taut_rod_has_the_tension_that_its_twist_needs():
    taut, nearly = (el.solve_rod(1, START, el.Clamp(span * X, X), 128, 20) for span in (1, 1 - 1e-8))
    assert taut.index == 0 and taut.end_force[0] == pytest.approx(nearly.end_force[0], rel=1e-4)
    assert 80 < taut.end_force[0] < 20**2 / 4
    assert not el.solve_rod(1, START, el.Clamp(X, X), twist=8).end_force.any()


def test_a_beam_on_three_supports_shares_its_weight_as_three_to_ten_to_three():
    beam = el.solve_rod(
        2, el.Pin(ORIGIN), el.Slide(2 * X, X), weight=-0.01 * Z, supports=[(0.5, el.Slide(X, X))]
    )
    reactions = beam.start_force[2], beam.support_forces[0, 2], beam.end_force[2]
    assert reactions == pytest.approx(np.array([3, 10, 3]) / 800, rel=2e-3)


def test_a_clamp_in_the_middle_bears_both_overhangs():
    rod = el.solve_rod(
        1, el.Free(-1e-3 * Z), el.Free(), supports=[(0.25, START)], weight=lambda s: -1e-3 * s * Z
    )
    assert rod.support_forces[0] == pytest.approx([0, 0, 1.5e-3])
    assert rod.support_moments[0] == pytest.approx([0, (0.25 - 1 / 3 + 1 / 8) * 1e-3, 0], rel=1e-3)


def test_a_stretched_wire_bears_a_load_as_a_string_does():
    wire = el.Section.round(1e-3, 2e11)
    rod = el.solve_rod(1, el.Pin(ORIGIN), el.Pin(1.002 * X), section=wire, loads=[el.Load(0.5, -0.1 * Z)])
    tension = 0.002 * wire.stretch_stiffness
    assert rod.end_force[0] == pytest.approx(tension, rel=1e-4)
    layer = (wire.stiffness[0] / tension) ** 0.5
    assert -rod.points[:, 2].min() == pytest.approx(0.1 / (2 * tension) * (0.501 - layer), rel=2e-3)


def test_stress_is_von_misess_of_bending_and_twist():
    shaft = el.solve_rod(100, START, el.Free(-Z, 40 * X), section=el.Section.round(10, 2e5))
    assert shaft.peak_stress == pytest.approx(32 / (np.pi * 1000) * np.hypot(100, 40 * 3**0.5 / 2), rel=1e-4)
    assert shaft.index is None and shaft.table["stress"].argmax() == 0
    assert shaft.table["torque"] == pytest.approx(40, rel=1e-4)


def test_an_end_moment_rolls_a_rod_into_a_circle_and_a_strip_twice():
    ring = el.solve_rod(1, START, el.Free(moment=2 * np.pi * Z))
    assert np.linalg.norm(ring.points - Y / (2 * np.pi), axis=1) == pytest.approx(1 / (2 * np.pi), abs=1e-3)
    twice = el.solve_rod(1, START, el.Free(moment=4 * np.pi * Z), plane=Z)
    assert twice.index == 0 and twice.points[twice.n // 2] == pytest.approx(ORIGIN, abs=1e-3)


def test_a_rod_at_rest_is_its_helix_at_second_order():
    def error(n):
        rod = el.solve_rod(1, el.Clamp(ORIGIN, Z, X), el.Free(), n, rest_curvature=(6, 0, 3))
        axis, rate = np.array([6, 0, 3]) / 45**0.5, 45**0.5
        across = Z - axis * axis[2]
        tip = axis * axis[2] + (across * np.sin(rate) + np.cross(axis, across) * (1 - np.cos(rate))) / rate
        return np.linalg.norm(rod.points[-1] - tip)

    assert error(64) < 1e-3 and error(32) / error(64) == pytest.approx(4, rel=0.02)


def test_a_tendril_reverses_its_hand():
    rod = el.solve_rod(1, el.Clamp(ORIGIN, X, Y), el.Clamp(0.75 * X, X, Y), 128, rest_curvature=(30, 0, 0))
    twists = rod.curvatures[:, 2]
    assert twists.min() < -5 and twists.max() > 5 and abs(rod.total_twist) < 1e-6


def test_an_arch_that_has_snapped_stays_down_from_the_rod_or_its_outline():
    def arch(weight, **more):
        return el.solve_rod(
            1, el.Clamp(ORIGIN, (2, 0, 1)), el.Clamp(0.9 * X, (2, 0, -1)), weight=-weight * Z, plane=Y, **more
        )

    down = arch(112, initial=arch(200))
    assert down.points[32, 2] < 0 < arch(112).points[32, 2]
    assert arch(112, initial=down.outline().round(3)).points == pytest.approx(down.points, abs=1e-7)


def test_with_normals_a_small_move_makes_a_small_change():
    def cable(y, swing, **more):
        end = el.Clamp((0.5, y, 0), (np.cos(swing), np.sin(swing), 0), Z)
        return el.solve_rod(1, el.Clamp(ORIGIN, X, Z), end, 64, 2.6 * np.pi, **more)

    rod = cable(0, 0)
    # On a line the loop is free to spin, and off it the loop hangs on one side.
    assert cable(1e-3, 0, initial=rod).points[:, 0] == pytest.approx(rod.points[:, 0], abs=0.01)
    assert cable(1e-3, 0).total_twist == pytest.approx(rod.total_twist, abs=0.01)
    rods = [cable(0, swing) for swing in np.radians([26, 28, 30, 32, 34, 36])]
    assert np.abs(np.diff([one.points for one in rods], axis=0)).max() < 0.02


@pytest.mark.parametrize("sides", [(10, 40), (40, 10)])
def test_in_a_plane_a_bar_bends_across_its_width(sides):
    bar, ends = el.Section.rectangle(*sides, 210e3), (el.Pin(ORIGIN), el.Slide(2000 * X, X))
    beam = el.solve_rod(2000, *ends, section=bar, weight=-1e-3 * Z, plane=Y)
    inertia = sides[0] * sides[1] ** 3 / 12
    assert -beam.points[:, 2].min() == pytest.approx(5e-3 * 2000**4 / (384 * 210e3 * inertia), rel=2e-3)


def test_a_bar_on_ball_joints_rolls_off_its_edge_and_says_so():
    bar, ends = el.Section.rectangle(10, 40, 210e3), (el.Pin(ORIGIN), el.Slide(2000 * X, X))
    with pytest.warns(el.ElasticaWarning, match="rolls over"):
        beam = el.solve_rod(2000, *ends, section=bar, weight=-1e-3 * Z)
    assert abs(beam.frames[32, 0, 2]) == pytest.approx(1)


@pytest.mark.parametrize(("hold", "load"), [(el.Pin, 12.423454), (lambda at: el.Clamp(at, X), 49.693816)])
def test_a_sheet_of_paper_bulges_the_easy_way(hold, load):
    paper = el.Section.rectangle(210, 0.1, 3e3)
    sheet = el.solve_rod(300, hold(ORIGIN), hold(180 * X), section=paper)
    assert -sheet.end_force[0] * 300**2 / paper.stiffness[0] == pytest.approx(load, rel=1e-3)
    assert not sheet.points[:, 1].any()


def test_a_fine_coil_is_not_taken_for_a_tangle():
    coil = el.solve_rod(1, START, el.Free(), 24_000, rest_curvature=(0, 30, 6), thickness=0.01)
    assert coil.energy < 1e-9 and not len(coil.contacts)


@pytest.mark.parametrize(
    ("start", "end", "cause"),
    [
        (el.Pin(ORIGIN), el.Free(X, X), "nothing holds it against its moments"),
        (START, el.Free(-20 * X, X), "may have no rest"),
    ],
)
def test_a_rod_that_a_moment_would_turn_for_ever_is_refused(start, end, cause):
    with pytest.raises(el.ConvergenceError, match=cause):
        el.solve_rod(1, start, end)


def test_a_rod_that_does_not_touch_itself_needs_no_scipy():
    script = """
import sys; sys.modules["scipy"] = None
import elastica as el
start = el.Clamp((0, 0, 0), (1, 0, 0))
rod = el.solve_rod(1, start, el.Clamp((0.6, 0.1, 0.2), (0, 1, 0)), twist=3)
lying = el.solve_rod(1, start, el.Free(), 32, weight=(0, 0, -50), obstacles=[el.Plane((0, 0, -0.1), (0, 0, 1))])
path = el.load_path(el.solve_rod(1, start, el.Free(), 32), end=el.Free((-3, 0, 0)))
bar = el.Section.rectangle(0.02, 0.005, 1e9)
beam = el.solve_rod(1, el.Pin((0, 0, 0)), el.Slide((1, 0, 0), (1, 0, 0)), 32, section=bar, weight=(0, 0, -1))
again = el.solve_rod(1, start, rod.end, 32, twist=3.1, initial=rod.outline())
coil = el.solve_rod(1, start, el.Free((0, 1, 0), (0, 0, 1)), rest_curvature=(0, 20, 4))
el.io.to_bytes(el.load_path(again, twist=5), ".json"), beam.table, coil.contacts, again.error
print(rod.energy, rod.index, lying.points[-1, 2], path.critical[0].fraction)
"""
    printed = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout
    energy = el.solve_rod(1, START, el.Clamp((0.6, 0.1, 0.2), Y), twist=3).energy
    assert np.array(printed.split(), float) == pytest.approx([energy, 0, -0.0975, np.pi**2 / 12], rel=5e-4)


@pytest.mark.parametrize(
    ("inputs", "cause"),
    [
        ({"obstacles": [el.Ball(0.1 * X, 0.2)]}, r"the start is inside obstacles\[0\], a Ball"),
        ({"obstacles": [el.Plane(ORIGIN, Z)]}, "half its thickness"),
        ({"end": el.Free(2000 * Y), "thickness": 0.1}, "too thick to bend so"),
        ({"start": el.Slide(ORIGIN, X), "end": el.Free(X)}, "nothing holds the rod along its slides"),
        ({"supports": [(0.5, el.Pin(0.6 * X))]}, "the start and the support at s/L = 0.5 are out of reach"),
        ({"supports": [(0.5, el.Pin(0.5 * X))]}, "let one be a Slide"),
        ({"supports": [(0.5, el.Pin(0.4 * X))] * 2}, "two supports hold the rod at s/L = 0.5"),
        ({"supports": [(1, el.Pin(X))]}, "start and end hold the ends"),
        ({"supports": [el.Pin(X)]}, "must be a pair of s/L"),
        ({"loads": el.Load(0.5, Z)}, "loads must be a list"),
        ({"loads": [el.Load(k / 10) for k in range(10)], "n": 8}, "raise n to 20"),
        ({"gravity": -Z}, "section with a density"),
        ({"section": el.Section.round(0.01, 1), "stiffness": 2}, "leave out stiffness"),
        ({"stiffness": (1, 2, 3)}, "one number, or two"),
        ({"thickness": -1}, "must not be negative"),
        ({"thickness": 2}, "no less than the length"),
        ({"end": el.Clamp(0.5 * X, X), "twist": 1000}, "100 turns"),
        ({"end": el.Free(moment=X), "plane": Z}, "about the normal"),
        ({"initial": np.zeros((5, 3))}, "initial must be"),
        ({"weight": lambda s: s}, r"weight\(0\) must be a 3-vector"),
    ],
)
def test_an_impossible_rod_is_refused_with_its_cause(inputs, cause):
    with pytest.raises(el.InputError, match=cause):
        el.solve_rod(**{"length": 1, "start": START, "end": el.Free()} | inputs)
